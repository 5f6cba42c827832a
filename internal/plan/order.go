package plan

import (
	"cmp"
	"slices"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// order fills the lists of batches that the camera draws.
func (p *Planner) order() {
	plan := &p.plan
	for i := range plan.Draws {
		switch d := &plan.Draws[i]; {
		case len(d.Elements.Indices) == 0:
		case !plan.Screen && d.Bounded() && Outside(d.Bounds, &plan.Camera.ClipFromWorld):
		case d.Material.Peeled() && plan.Into == nil:
			plan.Blended = append(plan.Blended, d.All())
		default:
			plan.Opaque = append(plan.Opaque, d.All())
		}
	}
	// Peeling sorts each sample by depth. Ties go to the first batch, so that must not be the file's first.
	slices.SortStableFunc(plan.Blended, func(a, b Batch) int {
		x, y := a.Draw.tieBreak(), b.Draw.tieBreak()
		return slices.Compare(x[:], y[:])
	})
	if plan.Options.Visibility == render.VisibilityPainter {
		p.paint()
	}
}

// Bounded reports whether all that the draw shows lies within its Bounds. Strokes are wider, and a vertex
// shader may do anything.
func (d *Draw) Bounded() bool {
	return d.Elements.Primitive == scene.PrimitiveTriangles && !d.Material.UserVertex()
}

func (d *Draw) tieBreak() [11]float32 {
	b, m := d.Bounds, d.Material
	return [...]float32{
		b.Min.X, b.Min.Y, b.Min.Z, b.Max.X, b.Max.Y, b.Max.Z,
		m.Opacity, m.Diffuse.X, m.Diffuse.Y, m.Diffuse.Z, float32(len(d.Elements.Indices)),
	}
}

type paintedPrimitive struct {
	depth        float32
	batch, index int32
}

// paint replaces the opaque batches by runs that list every primitive in order of its greatest depth,
// farthest first.
func (p *Planner) paint() {
	plan := &p.plan
	p.painted = p.painted[:0]
	for i, b := range plan.Opaque {
		d := b.Draw
		z, corners := plan.Camera.ViewFromWorld.Mul(d.WorldFromObject).Row(2), d.Elements.Primitive.Corners()
		for k := range b.Count {
			depth := float32(0)
			for _, v := range d.Elements.Indices[k*corners:][:corners] {
				depth = max(depth, -z.Dot(d.Mesh.Positions[v].Vec4(1)))
			}
			p.painted = append(p.painted, paintedPrimitive{depth, int32(i), int32(k)})
		}
	}
	slices.SortFunc(p.painted, func(a, b paintedPrimitive) int {
		return cmp.Or(cmp.Compare(b.depth, a.depth), cmp.Compare(a.batch, b.batch), cmp.Compare(a.index, b.index))
	})

	whole := slices.Clone(plan.Opaque)
	unsorted := make([][]uint32, len(whole))
	for i, b := range whole {
		unsorted[i] = b.Draw.Elements.Indices
		b.Draw.Elements = p.newElements(b.Draw.Elements.Primitive)
	}
	plan.Opaque = plan.Opaque[:0]
	for _, prim := range p.painted {
		d := whole[prim.batch].Draw
		if n := len(plan.Opaque); n == 0 || plan.Opaque[n-1].Draw != d {
			plan.Opaque = append(plan.Opaque, Batch{Draw: d, First: d.All().Count})
		}
		plan.Opaque[len(plan.Opaque)-1].Count++
		corners := d.Elements.Primitive.Corners()
		d.Elements.Indices = append(d.Elements.Indices, unsorted[prim.batch][int(prim.index)*corners:][:corners]...)
	}
}

// MostLayers returns how many layers some blended batches can make at one sample.
func MostLayers(batches []Batch) (layers int) {
	for _, b := range batches {
		if d := b.Draw; d.Mesh.convex && d.Bounded() {
			layers += min(b.Count, 3) // its front and its back, and where its outline is snapped, perhaps one more
		} else {
			layers += b.Count
		}
		if layers >= MaxLayers {
			return MaxLayers
		}
	}
	return layers
}
