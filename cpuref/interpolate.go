package cpuref

import (
	"image"

	"github.com/glint/glint/cpuref/internal/raster"
	"github.com/glint/glint/cpuref/internal/shade"
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// fragCoord returns the centres of the current samples in the whole picture.
func (w *worker) fragCoord() (x, y *span.Float) {
	v := &w.frame.view
	origin := image.Pt(v.X*v.AA, v.Y*v.AA).Add(w.tile.Rect.Min)
	x, y = w.shader.Centers(&w.samples.at)
	return shade.FragCoord(x, y, origin)
}

// readFragment starts the shader on the current samples, and interpolates their inputs.
func (w *worker) readFragment(alsoNormal bool) *shade.Fragment {
	s := &w.shader
	s.Start(w.samples.draw, w.samples.count)
	// Neighbouring samples mostly lie on one triangle, and share the work on its corners.
	side := w.findCorners(s.Condense(&w.samples.id))
	place := shade.Place{Positions: s.PlaceVertices(&w.corners, alsoNormal), Side: side}
	mark := s.Mark()
	x, y, clipW := w.inClipSpace(&place.Positions)
	s.Expand()

	x, y = w.aroundSamples(x, y, clipW)
	place.Weights = shade.Weights(w.samples.draw.Elements.Primitive, x, y, clipW, s.NeedsDerivatives())
	place.TextureWeights = place.Weights
	affine := w.frame.plan.Options.Interpolation == render.InterpolationAffine && w.frame.view.shadow == nil
	if v := &place.Weights; affine && v.Dx.X != nil {
		place.TextureWeights = shade.Affine(*v, clipW)
	} else {
		s.Keep(mark, v.Value.X, v.Value.Y, v.Value.Z, v.Dx.X, v.Dx.Y, v.Dx.Z, v.Dy.X, v.Dy.Y, v.Dy.Z)
	}
	if !side.IsOne() {
		place.Side = shade.Spread(side)
	}
	return s.ReadFragment(&place)
}

// findCorners sets w.corners to the vertices of the primitives with some IDs. It returns the side that is seen: 1 for
// the front and -1 for the back.
func (w *worker) findCorners(ids []uint32) *span.Float {
	d := w.samples.draw
	firstPrimitive := w.frame.firsts[d.Index]
	corners := d.Elements.Primitive.Corners()
	second, third := min(1, corners-1), corners-1 // a line or a point repeats its last vertex
	indices, backs := d.Elements.Indices, uint32(0)
	for i, id := range ids {
		first := int(id>>1-firstPrimitive) * corners
		w.corners[0][i%span.Lanes], w.corners[1][i%span.Lanes], w.corners[2][i%span.Lanes] = indices[first], indices[first+second], indices[first+third]
		backs |= id
	}
	if corners < 3 || backs&1 == 0 {
		return w.shader.Const(1)
	}
	side := w.shader.New()
	for i, id := range ids {
		side.V[i] = [2]float32{1, -1}[id&1]
	}
	return side
}

// inClipSpace takes the corners from object space to clip space, with x and y measured in samples. Each result holds
// one coordinate of all three corners.
func (w *worker) inClipSpace(corners *[3]span.Vec3) (x, y, clipW span.Vec3) {
	clipFromObject, half := w.frame.clipFromObject(w.samples.draw), w.frame.view.half()
	rows := [3]geom.Vec4{clipFromObject.Row(0).Scale(half.X), clipFromObject.Row(1).Scale(half.Y), clipFromObject.Row(3)}
	a, b, c := corners[0].Transform(&rows), corners[1].Transform(&rows), corners[2].Transform(&rows)
	return span.Vec3{X: a.X, Y: b.X, Z: c.X}, span.Vec3{X: a.Y, Y: b.Y, Z: c.Y}, span.Vec3{X: a.Z, Y: b.Z, Z: c.Z}
}

// aroundSamples moves the origin of clip space to each sample.
func (w *worker) aroundSamples(clipX, clipY, clipW span.Vec3) (x, y span.Vec3) {
	middle := w.frame.view.half().Sub(geom.V2(float32(w.tile.Rect.Min.X), float32(w.tile.Rect.Min.Y)))
	x, y = shade.AroundSamples(clipX, clipY, clipW, &w.samples.at, middle)
	w.snapCorners(x, y, clipW)
	return x, y
}

// snapCorners moves the corners of triangles onto the subpixel grid, where a driver that interpolates between those
// is followed. x and y are as aroundSamples gives them.
func (w *worker) snapCorners(x, y, clipW span.Vec3) {
	h := w.frame.habits
	if !h.Snapped || w.samples.draw.Elements.Primitive != scene.PrimitiveTriangles {
		return
	}
	clipW = shade.Spread3(clipW)
	for _, c := range [6][2]*span.Float{{x.X, clipW.X}, {x.Y, clipW.Y}, {x.Z, clipW.Z}, {y.X, clipW.X}, {y.Y, clipW.Y}, {y.Z, clipW.Z}} {
		for i, depth := range &c[1].V {
			// One with no guard band cuts only its edges, and interpolates between corners behind the eye too.
			if depth > 0 || depth < 0 && !h.GuardBand {
				c[0].V[i] = raster.OnGrid(c[0].V[i]/depth, w.frame.opaque.Steps()) * depth
			}
		}
	}
}
