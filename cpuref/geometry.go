package cpuref

import (
	"github.com/glint/glint/cpuref/internal/raster"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene"
)

// binRuns empties bins for the current view, and splits total primitives into runs, a few for each worker.
// add puts the primitives from first up to end on a shelf.
func (f *frame) binRuns(bins *raster.Bins, total int, add func(shelf *raster.Shelf, first, end int)) {
	const (
		shortestRun = 512
		// step is how many primitives are added between looks at the context.
		step = 1 << 16
	)
	width, height := f.view.Samples()
	runs := min(8*len(f.workers), 128, (total+shortestRun-1)/shortestRun)
	bins.Habits = *f.habits
	bins.Reset(width, height, raster.TileSide/f.view.AA*f.view.AA, runs) // tiles hold whole pixels
	parallel.For(len(f.workers), runs, func(_, run int) {
		for first, end := total*run/runs, total*(run+1)/runs; first < end && f.ctx.Err() == nil; first += step {
			add(bins.Shelf(run), first, min(first+step, end))
		}
	})
}

// bin transforms, clips and bins batches for the current view.
func (f *frame) bin(bins *raster.Bins, batches []plan.Batch) {
	total := 0
	for _, b := range batches {
		total += b.Count
	}
	f.binRuns(bins, total, func(shelf *raster.Shelf, first, end int) {
		for _, b := range batches {
			// first and end count from the start of this batch.
			if from, to := max(first, 0), min(end, b.Count); from < to {
				f.addBatch(shelf, plan.Batch{Draw: b.Draw, First: b.First + from, Count: to - from})
			}
			first, end = first-b.Count, end-b.Count
			if end <= 0 {
				break
			}
		}
	})
}

func (f *frame) addBatch(shelf *raster.Shelf, b plan.Batch) {
	d, v := b.Draw, &f.view
	if v.shadow != nil && d.Bounded() && plan.Outside(d.Bounds, v.shadow) {
		return
	}
	corners := d.Elements.Primitive.Corners()
	draw := raster.Draw{
		Primitive: d.Elements.Primitive, Positions: f.meshes[d.Index].Positions,
		Indices:        d.Elements.Indices[b.First*corners:][:b.Count*corners],
		ClipFromObject: f.clipFromObject(d), First: f.firsts[d.Index] + uint32(b.First),
		Style: raster.Style{Mirrored: d.Mirrored, Cull: v.shadow == nil && !v.keepBacks && f.culls(d), Width: d.Width * float32(v.AA)},
	}
	draw.SetBack = v.shadow == nil && f.plan.SetsBack(d)
	if own := f.engineDraw(d); own != nil {
		draw.Clip = own.Clip
	}
	if d.Material.Mask && v.color {
		draw.SlopeOffset = f.plan.MaskReach(v.AA)
	}
	shelf.Add(&draw)
}

// culls reports whether the camera's view leaves out a draw's back faces.
func (f *frame) culls(d *plan.Draw) bool {
	return d.Material.Cull || f.habits.CullsHidden && f.plan.HidesBacks(d)
}

// binVolumes bins each shadow volume by itself.
func (f *frame) binVolumes() {
	clipFromWorld := f.view.Zoom().Mul(f.plan.Camera.ClipFromWorld)
	for i, v := range f.plan.Volumes {
		if i == len(f.volumes) {
			f.volumes = append(f.volumes, new(raster.Bins))
		}
		f.binRuns(f.volumes[i], len(v.Indices)/3, func(shelf *raster.Shelf, first, end int) {
			shelf.Add(&raster.Draw{
				Primitive: scene.PrimitiveTriangles, Positions: v.Positions, Indices: v.Indices[3*first : 3*end],
				ClipFromObject: clipFromWorld, First: 1, Style: raster.Style{NoFarPlane: true},
			})
		})
	}
}
