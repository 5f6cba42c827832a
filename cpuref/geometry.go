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
	draw := raster.Draw{
		Primitive: d.Elements.Primitive, Positions: f.meshes[d.Index].Positions, ClipFromObject: f.clipFromObject(d),
		Style: raster.Style{Mirrored: d.Mirrored, Width: d.Width * float32(v.AA), SetBack: v.shadow == nil && f.plan.SetsBack(d)},
	}
	if v.shadow == nil && !v.keepBacks {
		draw.Cull, draw.CullFronts = f.culls(d, true), f.culls(d, false)
	}
	if d.Material.Mask && v.color {
		draw.SlopeOffset = f.plan.MaskReach(v.AA)
	}
	own, corners, each := f.engineDraw(d), d.Elements.Primitive.Corners(), d.Each()
	for first, end := b.First, b.First+b.Count; first < end; first += len(draw.Indices) / corners { // an instance at a time
		draw.Indices = d.Elements.Indices[first%each*corners:][:min(end-first, each-first%each)*corners]
		draw.First = f.firsts[d.Index] + uint32(first)
		if base := first / each * len(d.Mesh.Positions); own != nil {
			if draw.Clip = own.Clip[base:]; own.Program.SizesPoints {
				draw.PointSize = func(vertex uint32) float32 { return own.PointSize(base+int(vertex)) * float32(v.AA) }
			}
		}
		shelf.Add(&draw)
	}
}

// culls reports whether the camera's view leaves out a draw's back faces, or its front faces.
func (f *frame) culls(d *plan.Draw, backs bool) bool {
	if side := f.plan.Culled(d); side != scene.CullNone {
		return backs == (side == scene.CullBack)
	}
	return backs && f.habits.CullsHidden && f.plan.HidesBacks(d)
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
