package raytrace

import (
	"math"

	"github.com/glint/glint/cpuref/internal/vec64"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Lines and points have a width in pixels, so they exist only for the camera: as the rectangles that the
// rasterizers draw, lifted back into view space.

func viewFromWorld(c *plan.Camera) vec64.Affine {
	m := vec64.FromMatrix(c.ViewFromWorld)
	m.Shift = m.Direction(vec64.Widen(c.Eye.Neg()))
	return m
}

// strokeShape returns two triangles in view space for each line or point of a body.
func strokeShape(p *plan.Plan, b *body) *shape {
	m, view := &p.Camera.ClipFromView, viewFromWorld(&p.Camera)
	parallel, lines := p.Camera.Projection == scene.ProjectionOrthographic, b.Elements.Primitive == scene.PrimitiveLines
	// reach is half the width in view space, at unit depth if there is perspective.
	reachX := float64(b.Width) / (float64(m[0]) * float64(p.Options.Width))
	reachY := float64(b.Width) / (float64(m[5]) * float64(p.Options.Height))
	pull := float64(p.StrokePull(b.Draw))
	// place returns a vertex, pulled towards the eye, and the w that it has in clip space.
	place := func(vertex uint32) (vec64.Vec, float64) {
		q := view.Point(b.worldFromObject.Point(vec64.Widen(b.vertices.Positions[vertex])))
		if parallel {
			return q.Add(vec64.Vec{Z: pull}), 1
		}
		q = q.Scale(1 / (1 + pull))
		return q, -q.Z
	}
	count, corners := b.All().Count, b.Elements.Primitive.Corners()
	s := &shape{positions: make([]geom.Vec3, 0, 4*count), indices: make([]uint32, 0, 6*count)}
	for i := range count {
		from, fromW := place(b.Elements.Indices[i*corners])
		to, toW := place(b.Elements.Indices[i*corners+corners-1])
		along, across := vec64.Vec{X: reachX}, vec64.Vec{Y: reachY}
		if lines {
			step := to.Scale(fromW).AddScaled(from, -toW)
			step = vec64.Vec{X: step.X / reachX, Y: step.Y / reachY}.Unit()
			along, across = vec64.Vec{}, vec64.Vec{X: float64(-step.Y * reachX), Y: float64(step.X * reachY)}
		}
		s.positions = append(s.positions,
			from.AddScaled(across.Sub(along), fromW).Narrow(), from.AddScaled(across.Add(along), -fromW).Narrow(),
			to.AddScaled(across.Add(along), toW).Narrow(), to.AddScaled(along.Sub(across), toW).Narrow())
		first := uint32(4 * i)
		s.indices = append(s.indices, first, first+1, first+2, first+2, first+1, first+3)
	}
	return s
}

// strokePlace returns the vertices of the line or point of a hit, and how far along it the hit lies.
func strokePlace(h *hit) (from, to uint32, along float32) {
	corners := h.body.Elements.Primitive.Corners()
	vertices := h.body.Elements.Indices[int(h.Triangle/2)*corners:]
	along = h.V
	if h.Triangle%2 == 1 {
		along = 1 - h.U
	}
	return vertices[0], vertices[corners-1], along
}

// maskDepth returns the depth up to which a hit on a mask lets lines show: it lies back by as much as the depth
// changes over half their width.
func (f *frame) maskDepth(r *ray, h *hit) float64 {
	u, v := h.body.edges(h.body.corners(h.Triangle))
	normal, change := u.Cross(v), 0.0
	for _, s := range r.slopes {
		change += math.Abs(s.at(h.T).Dot(normal) / r.Direction.Dot(normal))
	}
	change = float64(change * float64(f.plan.MaskReach(f.camera.aa)))
	switch {
	case f.camera.parallel:
		return h.T + change
	case change < h.T:
		return h.T * h.T / (h.T - change) // 1/t is what is linear on the screen
	}
	return r.Far
}
