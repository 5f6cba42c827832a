package plan

import (
	"errors"
	"math"
	"slices"

	"github.com/glint/glint/internal/system/budget"
	"github.com/glint/glint/scene/geom"
)

// Volume is the closed surface, in world space, around all that one light's casters hide from it.
//
// Each triangle sweeps out a prism away from the light, and the volume is the sum of those prisms with the
// walls between neighbours cancelled. That holds for open meshes and for any winding.
type Volume struct {
	Positions []geom.Vec3
	Indices   []uint32
}

// volumeGap is how far a volume starts behind its caster, as a share of the caster's size, so that a lit
// face is clear of its own shadow.
const volumeGap = 1e-3

func (p *Planner) planShadowVolumes() error {
	plan := &p.plan
	all := p.findCasters()
	var positions, indices int // of one light's volume: each vertex and triangle twice, and room for some walls
	for _, b := range plan.Casters {
		positions += 2 * len(b.Draw.Mesh.Positions)
		indices += 2*len(b.Draw.Mesh.Indices) + len(b.Draw.Mesh.Indices)/8
		if b.Draw.Material.UserVertex() {
			return errors.New("shadow volumes cannot follow a vertex shader: use --shadows map")
		}
	}
	for i := range plan.Lights {
		l := &plan.Lights[i]
		if l.ShadowFaces == 0 || len(plan.Casters) == 0 {
			continue
		}
		l.ShadowLayer = int32(len(plan.Volumes))
		plan.Volumes = slices.Grow(plan.Volumes, 1)[:l.ShadowLayer+1] // keeps the last frame's memory
		v := &plan.Volumes[l.ShadowLayer]
		if indices > cap(v.Indices) {
			// Finding the meshes' edges takes about twice as much again.
			if err := budget.Check("a shadow volume", 3*(12*int64(positions)+4*int64(indices))); err != nil {
				return err
			}
		}
		v.Positions, v.Indices = slices.Grow(v.Positions[:0], positions), slices.Grow(v.Indices[:0], indices)
		for _, b := range plan.Casters {
			p.extrude(v, b.Draw, l, all)
		}
	}
	return nil
}

// extrude adds one caster's shadow to v, long enough to leave the box all.
func (p *Planner) extrude(v *Volume, d *Draw, l *Light, all geom.Box) {
	base, mesh := uint32(len(v.Positions)), d.Mesh
	for _, q := range mesh.Positions {
		q = d.WorldFromObject.MulPoint(q)
		v.Positions = append(v.Positions, q, q) // the near end and the far end
	}
	ends := v.Positions[base:]
	length := 1.1 * all.Size().Len()
	if l.Positional != 0 {
		// All vertices move out by one factor, which keeps the far cap of a large triangle far.
		farthest := all.Center().Sub(l.Position).Len() + float32(all.Size().Len()/2)
		length = min(1.1*farthest/nearestTriangle(mesh, ends, l.Position), 1e4)
	}
	gap := volumeGap * d.Bounds.Size().Len()
	for i := 0; i < len(ends); i += 2 {
		away := ends[i].Scale(l.Positional).Sub(l.Position)
		ends[i] = ends[i].Add(away.Normalize().Scale(gap))
		ends[i+1] = ends[i].Add(away.Scale(length))
	}

	// add appends a triangle whose front faces out of the volume, unless flip is set.
	add := func(a, b, c uint32, flip bool) {
		if flip != d.Mirrored {
			b, c = c, b
		}
		v.Indices = append(v.Indices, base+a, base+b, base+c)
	}
	edges := mesh.edges()
	p.findFacing(d, l.Position.Vec4(l.Positional))
	for t, facing := range p.facing {
		a, b, c := 2*mesh.Indices[3*t], 2*mesh.Indices[3*t+1], 2*mesh.Indices[3*t+2]
		add(a, b, c, facing < 0)
		add(a+1, b+1, c+1, facing > 0)
	}
	for _, sides := range edges.all() {
		excess := p.excess(mesh, sides)
		from, to := mesh.ends(sides[0])
		for range max(excess, -excess) {
			add(2*to, 2*from, 2*from+1, excess < 0)
			add(2*to, 2*from+1, 2*to+1, excess < 0)
		}
	}
}

// nearestTriangle returns a lower bound on the distance from a point to a mesh whose vertex i is ends[2i].
func nearestTriangle(mesh *Mesh, ends []geom.Vec3, point geom.Vec3) float32 {
	nearest := float32(math.MaxFloat32)
	for i := 0; i < len(mesh.Indices); i += 3 {
		a, b, c := ends[2*mesh.Indices[i]], ends[2*mesh.Indices[i+1]], ends[2*mesh.Indices[i+2]]
		if toBox := distanceToBox(point, geom.Box{Min: a, Max: a}.Extend(b).Extend(c)); toBox < nearest {
			toPlane := abs(b.Sub(a).Cross(c.Sub(a)).Normalize().Dot(point.Sub(a)))
			nearest = min(nearest, max(toBox, toPlane))
		}
	}
	return nearest
}
