package cpuref

import (
	"image"
	"slices"

	"github.com/glint/glint/cpuref/internal/raster"
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Where the ground lies behind all else, it is only a smooth change of the background. It is then looked up once for each pixel, and
// takes no blended layer.

// ground is the ground as the current view sees it.
type ground struct {
	// shadow is nil if there is none, or if it is drawn as any other surface.
	shadow *plan.Map
	// uvFromPixel holds the rows of a homography, and pixels those that the ground may touch. Both count from the region's corner.
	uvFromPixel [3]geom.Vec4
	pixels      image.Rectangle
}

// takeGround returns the blended batches without the ground, if that can be drawn so.
func (f *frame) takeGround(blended []plan.Batch) []plan.Batch {
	i := slices.IndexFunc(blended, func(b plan.Batch) bool { return f.plan.IsBackdrop(b.Draw) })
	if f.ground = (ground{}); i < 0 {
		return blended
	}
	d, v := blended[i].Draw, &f.view
	clip, w, h := f.clipFromObject(d), float32(v.Width), float32(v.Height)
	// The square's x and -z run from -1 to 1 with u and v, and y is 0.
	u, t, corner := clip.Col(0).Scale(2), clip.Col(2).Scale(-2), clip.MulVec4(geom.V4(-1, 0, 1, 1))
	clipFromUV := geom.Mat4{u.X, u.Y, u.W, 0, t.X, t.Y, t.W, 0, corner.X, corner.Y, corner.W, 0, 0, 0, 0, 1}
	uvFromClip, invertible := clipFromUV.Inverse()
	if !invertible {
		return blended
	}
	m := uvFromClip.Mul(geom.Mat4{0: 2 / w, 5: 2 / h, 8: -1, 9: -1, 10: 1})
	f.ground = ground{&d.Material.Maps[plan.DiffuseMap], [3]geom.Vec4{m.Row(0), m.Row(1), m.Row(2)}, v.Part(f.plan.Covers(blended[i : i+1]))}
	return slices.Delete(slices.Clone(blended), i, i+1)
}

// eachGround visits the shadow's opacity in a few rows of the tile's pixels at a time.
func (w *worker) eachGround(visit func(y, rows int, opacity *span.Float)) {
	g, s, aa := &w.frame.ground, &w.shader, w.frame.view.AA
	pixels := image.Rectangle{Min: w.tile.Rect.Min.Div(aa), Max: w.tile.Rect.Max.Div(aa)}
	if !pixels.Overlaps(g.pixels) {
		return
	}
	w.eachRows(1, func(y, rows int) {
		column, row := s.Centers(&w.samples.at)
		at := span.Vec3{X: column.Plus(float32(pixels.Min.X)), Y: row.Plus(float32(pixels.Min.Y)), Z: s.Const(1)}.Transform(&g.uvFromPixel)
		opacity := s.TextureLod(g.shadow, at.X.Div(at.Z), at.Y.Div(at.Z), nil).W
		if c := &w.frame.plan.Camera; c.Projection == scene.ProjectionPerspective { // at.Z is 1 over the depth
			opacity = span.IfPositive(at.Z.Minus(1/c.Far).Min(span.Subtract(1/c.Near, at.Z)), opacity, s.Const(0))
		}
		visit(y, rows, opacity)
	})
}

// fillGround writes the background, darkened by the ground, into the picture.
func (w *worker) fillGround() {
	s, background := &w.shader, w.frame.plan.Background
	w.eachGround(func(y, rows int, opacity *span.Float) {
		color := opacity.OneMinus().Splat().MulConst(background.XYZ())
		s.Resolve(span.Vec4{Vec3: color, W: opacity.ScalePlus(1-background.W, background.W)}, 1, &w.pixels)
		w.storeRows(y, rows)
	})
}

// drawGround blends the ground over the tile's colours.
func (w *worker) drawGround() {
	aa := w.frame.view.AA
	width := w.tile.Rect.Dx() / aa
	w.eachGround(func(y, rows int, opacity *span.Float) {
		for row := range rows * aa {
			colors := w.color[(y*aa+row)*raster.TileSide:]
			for x, a := range opacity.V[row/aa*width:][:width] {
				for k := x * aa; a > 0 && k < (x+1)*aa; k++ {
					colors[k] = colors[k].Scale(1 - a).Add(geom.V4(0, 0, 0, a))
				}
			}
		}
	})
}
