package raytrace

import (
	"github.com/glint/glint/cpuref/internal/shade"
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/cpuref/internal/vec64"
	"github.com/glint/glint/scene/geom"
)

// contact is the true surface at a hit, in world space.
type contact struct {
	position vec64.Vec
	// normal is of unit length and on the ray's side. It is zero on a stroke, which no other ray can meet.
	normal vec64.Vec
	// clearance is how far off the surface a new ray must start, so as to meet neither it nor a copy of it.
	clearance float64
	// steps leads along the surface to the hits of the next samples. It is zero if nothing is mapped.
	steps [2]vec64.Vec
	// side is 1 on the front and -1 on the back.
	side float32
}

// touch fills in the contact of a ray with a surface of the given outward normal.
func (w *wave) touch(c *contact, r *ray, t float64, normal vec64.Vec) {
	normal = normal.Unit()
	facing := normal.Dot(r.Direction)
	c.side = 1
	if facing > 0 {
		c.side, normal, facing = -1, normal.Scale(-1), -facing
	}
	c.position, c.normal = r.Origin.AddScaled(r.Direction, t), normal
	// The first term covers the roundings of the model. The second covers, many times over, those of the ray in
	// float64. Both grow with the scene, so no scale is special.
	blur := w.body.blur
	c.clearance = normal.Abs().Dot(blur) + float64(0x1p-14*(blur.X+blur.Y+blur.Z)) + float64(0x1p-36*t)
	c.steps = [2]vec64.Vec{}
	if w.frame.world.mapped && facing < -1e-12 {
		for k := range c.steps {
			step := r.slopes[k].at(t)
			if w.purpose == forColor && w.frame.camera.cell > 0 {
				step = step.Scale(w.frame.camera.blur(t))
			}
			c.steps[k] = step.AddScaled(r.Direction, -step.Dot(normal)/facing)
		}
	}
}

// readFragment starts the shader on the current span, and fills in its contacts and inputs.
func (w *wave) readFragment() (f *shade.Fragment) {
	s := &w.shader
	s.Start(w.body.Draw, len(w.span))
	switch {
	case w.body.shape == nil:
		f = w.readSphere()
	case w.body.Material.Stroke:
		f = w.readStrokes()
	default:
		f = w.readTriangles()
	}
	if w.level > 0 || w.purpose == forColor && w.frame.plan.Camera.Aperture > 0 {
		back := s.New3()
		for lane, i := range w.span {
			back.Set(lane, w.rays[i].Direction.Narrow().Neg())
		}
		f.V, f.Indirect = back.Unit(), w.level > 0
	}
	return f
}

func (w *wave) newVarying() shade.Varying {
	s := &w.shader
	if w.frame.world.mapped {
		return shade.Varying{Value: s.New3(), Dx: s.New3(), Dy: s.New3()}
	}
	zero := s.Const(0).Splat()
	return shade.Varying{Value: s.New3(), Dx: zero, Dy: zero}
}

func (w *wave) readSphere() *shade.Fragment {
	m := &w.body.shapeFromWorld
	point, side := w.newVarying(), w.shader.New()
	for lane, i := range w.span {
		r, t, c := &w.rays[i], w.hits[i].T, &w.contacts[lane]
		p := m.Point(r.Origin.AddScaled(r.Direction, t))
		w.touch(c, r, t, m.Transposed(p))
		side.V[lane] = c.side
		point.Value.Set(lane, p.Narrow())
		if w.frame.world.mapped {
			point.Dx.Set(lane, m.Direction(c.steps[0]).Narrow())
			point.Dy.Set(lane, m.Direction(c.steps[1]).Narrow())
		}
	}
	return w.shader.ReadSphere(point, side)
}

func (w *wave) readTriangles() *shade.Fragment {
	b := w.body
	weights, side := w.newVarying(), w.shader.New()
	var (
		last         *[3]uint32
		u, v, normal vec64.Vec
	)
	for lane, i := range w.span {
		h, c := &w.hits[i], &w.contacts[lane]
		corners := b.corners(h.Triangle)
		w.corners[0][lane], w.corners[1][lane], w.corners[2][lane] = corners[0], corners[1], corners[2]
		if corners != last {
			u, v = b.edges(corners)
			last, normal = corners, u.Cross(v)
		}
		w.touch(c, &w.rays[i], h.T, normal.Scale(float64(b.Handedness())))
		side.V[lane] = c.side
		weights.Value.Set(lane, geom.V3(1-h.U-h.V, h.U, h.V))
		if w.frame.world.mapped {
			// The gradients of the second and third weight are the basis dual to the edges.
			dual := normal.Scale(1 / (normal.Dot(normal) + 1e-300))
			gradientU, gradientV := v.Cross(dual), dual.Cross(u)
			for k, slope := range [2]span.Vec3{weights.Dx, weights.Dy} {
				du, dv := gradientU.Dot(c.steps[k]), gradientV.Dot(c.steps[k])
				slope.Set(lane, vec64.Vec{X: -du - dv, Y: du, Z: dv}.Narrow())
			}
		}
	}
	return w.readPlace(weights, side)
}

func (w *wave) readStrokes() *shade.Fragment {
	s := &w.shader
	zero := s.Const(0).Splat()
	weights := shade.Varying{Value: s.New3(), Dx: zero, Dy: zero}
	for lane, i := range w.span {
		from, to, along := strokePlace(&w.hits[i])
		w.corners[0][lane], w.corners[1][lane], w.corners[2][lane] = from, to, to
		weights.Value.Set(lane, geom.V3(1-along, along, 0))
		w.touch(&w.contacts[lane], &w.rays[i], w.hits[i].T, vec64.Vec{})
	}
	return w.readPlace(weights, s.Const(1))
}

func (w *wave) readPlace(weights shade.Varying, side *span.Float) *shade.Fragment {
	s := &w.shader
	w.weights = weights
	place := shade.Place{Positions: s.PlaceVertices(&w.corners, w.purpose == forData), Weights: weights, TextureWeights: weights, Side: side}
	return s.ReadFragment(&place)
}
