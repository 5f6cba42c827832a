package cpuref

import (
	"github.com/glint/glint/cpuref/internal/raster"
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/render"
)

// drawData draws one tile of the depth, normal and id passes. It is the twin of data.frag.
func (w *worker) drawData(tile int) {
	f, out := w.frame, w.frame.out
	rect := f.opaque.Rect(tile)
	w.tile.Clear(rect)
	w.findVisible(&f.opaque, tile, f.plan.Options.Visibility == render.VisibilityPainter)
	w.findVisible(&f.blended, tile, false)

	w.storeDepths(f.depths, 0)

	corner := (out.Height-1-f.view.Y-rect.Min.Y)*out.Width + f.view.X + rect.Min.X
	for y := range rect.Dy() {
		clearRow(out.Depth, corner-y*out.Width, rect.Dx())
		clearRow(out.Normal, corner-y*out.Width, rect.Dx())
		clearRow(out.ID, corner-y*out.Width, rect.Dx())
	}
	w.eachVisible(func() {
		normal, depth := w.normalAndDepth()
		for i, at := range w.samples.at[:w.samples.count] {
			pixel := corner - int(at/raster.TileSide)*out.Width + int(at%raster.TileSide)
			if out.Depth != nil {
				out.Depth[pixel] = depth.V[i]
			}
			if out.Normal != nil {
				out.Normal[pixel] = normal.At(i)
			}
			if out.ID != nil {
				out.ID[pixel] = w.samples.draw.ID
			}
		}
	})
}

func (w *worker) normalAndDepth() (normal span.Vec3, depth *span.Float) {
	if d := w.frame.engineDraw(w.samples.draw); d != nil {
		both := w.runFragments(d).color
		return both.Vec3, both.W
	}
	camera, fragment := &w.frame.plan.Camera, w.readFragment(true)
	depth = span.Subtract3(camera.Eye, fragment.Position.Value).DotConst(camera.Back)
	return w.shader.ShadingNormal(fragment).Unit(), depth
}

// clearRow zeroes n values of a pass, if it was asked for.
func clearRow[T any](pass []T, first, n int) {
	if pass != nil {
		clear(pass[first:][:n])
	}
}
