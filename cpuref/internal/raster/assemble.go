package raster

import (
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Draw is a run of primitives with all that is needed to rasterize it.
type Draw struct {
	Primitive      scene.Primitive
	Positions      []geom.Vec3
	Indices        []uint32
	ClipFromObject geom.Mat4
	// Clip, if set, holds the vertices in clip space, in place of Positions and ClipFromObject.
	Clip []geom.Vec4
	// PointSize, if set, gives the side of each point in place of Width.
	PointSize func(vertex uint32) float32
	// First is the number of the first primitive; the others count on from it. Numbers run from 1 to 2³¹ - 1.
	First uint32
	Style
}

// Style holds OpenGL's rasterizer state.
type Style struct {
	// Mirrored makes the clockwise side the front, and Cull drops triangles that show their back.
	Mirrored, Cull bool
	// CullFronts drops those that show their front.
	CullFronts bool
	// NoFarPlane lets depth run past 1, as GL_DEPTH_CLAMP does.
	NoFarPlane bool
	// SetBack moves those that show their back a little deeper, as plan.SetBackShare describes.
	SetBack bool
	// SlopeOffset moves a triangle back by the change of its depth over so many samples.
	SlopeOffset float32
	// Width is that of lines and points, in samples.
	Width float32
}

// Add rasterizes a draw into the shelf's bins. Vertices are transformed once for each primitive that uses
// them: over spans that costs less than keeping them, and takes no memory however often a mesh is drawn.
func (s *Shelf) Add(d *Draw) {
	corners := d.Primitive.Corners()
	s.rules = s.bins.rules(&d.Style)
	for done, total := 0, len(d.Indices)/corners; done < total; done += span.Lanes {
		count := min(total-done, span.Lanes)
		s.arena.Reset(count)
		var clip [3]span.Vec4
		for k := range corners {
			index, from := &s.corners[k], d.Indices[done*corners+k:]
			for i := range index[:count] {
				index[i] = from[i*corners]
			}
			if d.Clip != nil {
				clip[k] = s.arena.Gather4(d.Clip, index)
				continue
			}
			clip[k] = inClipSpace(&s.arena, d.Positions, index, &d.ClipFromObject)
		}
		first := d.First + uint32(done)
		if d.Primitive == scene.PrimitiveTriangles {
			s.triangles(&clip, first, &d.Style)
			continue
		}
		for i := range count {
			if d.PointSize != nil {
				d.Width = d.PointSize(s.corners[0][i])
			}
			s.stroke(clip[0].At(i), clip[corners-1].At(i), first+uint32(i), d)
		}
	}
	s.flush()
}

// triangles sets up a span of triangles. Most lie inside the view and need no clipping.
func (s *Shelf) triangles(clip *[3]span.Vec4, first uint32, style *Style) {
	var window [3]span.Vec3
	// room is how far inside the view the least inside corner is.
	room := s.arena.Filled(1)
	for k, c := range clip {
		window[k] = inWindow(room, c, geom.V3(float32(s.bins.width)/2, float32(s.bins.height)/2, 0.5))
	}
	for i := range s.numbers[:s.arena.Len()] {
		s.numbers[i] = first + uint32(i)
	}
	s.setUp(&s.ready, &window, &window, &s.numbers)
	for i, r := range room.V[:s.arena.Len()] {
		switch {
		case !(r > 0):
			s.clip(clip[0].At(i), clip[1].At(i), clip[2].At(i), s.numbers[i], style)
		case s.bins.follows:
			at := func(k int) vertex { return vertex{window[k].X.V[i], window[k].Y.V[i], window[k].Z.V[i]} }
			s.enqueue(at(0), at(1), at(2), s.numbers[i])
		case s.queue.count > 0:
			s.flush()
			fallthrough
		default:
			s.add(&s.ready, i)
		}
	}
}

// stroke turns a line into a rectangle, or a point into a square. It is the twin of stroke.vert.
func (s *Shelf) stroke(a, b geom.Vec4, primitive uint32, d *Draw) {
	reach := geom.V2(d.Width/float32(s.bins.width), d.Width/float32(s.bins.height))
	along, across := geom.V2(1, 0), geom.V2(0, 1)
	if d.Primitive == scene.PrimitiveLines {
		step := b.Scale(a.W).Sub(a.Scale(b.W))
		direction := geom.V3(step.X/reach.X, step.Y/reach.Y, 0).Normalize()
		along, across = geom.Vec2{}, geom.V2(-direction.Y, direction.X)
	}
	// An offset times w is linear in clip space, so it also holds for a line that passes behind the eye.
	shift := func(p geom.Vec4, offset geom.Vec2) geom.Vec4 {
		offset = offset.Mul(reach).Scale(p.W)
		return geom.V4(p.X+offset.X, p.Y+offset.Y, p.Z, p.W)
	}
	a0, a1 := shift(a, across.Sub(along)), shift(a, across.Add(along).Scale(-1))
	b0, b1 := shift(b, across.Add(along)), shift(b, along.Sub(across))
	s.clip(a0, a1, b0, primitive, &d.Style)
	s.clip(b0, a1, b1, primitive, &d.Style)
}
