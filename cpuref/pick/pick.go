// Package pick finds the surface that a pixel of a scene's picture shows. It casts one ray on the CPU, so it needs no
// frame and never waits for a GPU.
//
// It meets the triangles as the scene has them. It does not run vertex shaders, does not look through the holes of a
// texture, and meets no lines or points.
package pick

import (
	"cmp"
	"context"
	"math"

	"github.com/glint/glint/cpuref/internal/bvh"
	"github.com/glint/glint/cpuref/internal/vec64"
	"github.com/glint/glint/internal/cache"
	"github.com/glint/glint/internal/mesh/vertex"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Hit is a point on a surface.
type Hit struct {
	// Object is an index into the scene's objects, and Triangle the number of one in that object's mesh.
	Object, Triangle int
	// Point and Normal are in world space. The normal has unit length, follows the mesh's own if that has any, and is
	// on the side that the camera sees.
	Point, Normal geom.Vec3
}

// Picker keeps a tree of triangles for each mesh whose bounds a ray has met. The zero value is ready. It is for one
// goroutine at a time.
type Picker struct {
	shapes  cache.Cache[shapeKey, *shape]
	framing plan.Framing
	walker  bvh.Walker
}

type shapeKey struct {
	mesh     *scene.Mesh
	revision uint64
}

type shape struct {
	// bounds is a tree of one box, and triangles is nil until a ray has met that.
	bounds    bvh.Tree
	triangles *bvh.Mesh
	mesh      *scene.Mesh
}

// At returns what shows at a place in a picture of some size, and false if that is the background. The place is as in
// Scene.Project: the first pixel's centre is (0.5, 0.5).
func (p *Picker) At(s *scene.Scene, pixel geom.Vec2, width, height int) (hit Hit, found bool) {
	if s == nil || width < 1 || height < 1 {
		return hit, false
	}
	defer p.shapes.Age((*shape).size, nil)
	view := scene.Scene{Camera: p.framing.Place(s, float32(width)/float32(height))}
	// The ray's parameter is the depth. A far second point keeps its direction exact in float32.
	reach := 1e3 * max(view.Camera.Eye.Len(), view.Camera.Height)
	from := vec64.Widen(view.Unproject(pixel, 0, width, height))
	way := vec64.Widen(view.Unproject(pixel, reach, width, height)).Sub(from).Scale(1 / float64(reach))
	near, far := float64(view.Camera.Near), cmp.Or(float64(view.Camera.Far), math.Inf(1))

	var nearest bvh.Hit
	for i := range s.Objects {
		if h, ok := p.meet(&s.Objects[i], bvh.Ray{Origin: from, Direction: way, Near: near, Far: far}); ok {
			nearest, far, hit.Object, found = h, h.T, i, true
		}
	}
	if found {
		hit.Triangle, hit.Point = int(nearest.Triangle), from.AddScaled(way, nearest.T).Narrow()
		hit.Normal = normalAt(&s.Objects[hit.Object], nearest, way.Narrow())
	}
	return hit, found
}

// meet returns where a ray in world space meets an object.
func (p *Picker) meet(o *scene.Object, r bvh.Ray) (hit bvh.Hit, found bool) {
	if o.Mesh == nil || o.Mesh.Primitive != scene.PrimitiveTriangles || o.Instances != nil && o.Instances.Count == 0 {
		return hit, false
	}
	var sh *shape
	world := vec64.FromMatrix(o.WorldFromObject())
	if back, ok := world.Inverse(); ok {
		sh = p.shapes.Must(shapeKey{o.Mesh, o.Mesh.Revision()}, func() *shape { return newShape(o.Mesh) })
		r.Origin, r.Direction = back.Point(r.Origin), back.Direction(r.Direction)
	} else if world.Reach(vec64.Vec{X: 1, Y: 1, Z: 1}) == (vec64.Vec{}) {
		return hit, false // a scale of 0 hides it
	} else { // it has been flattened, so no ray can be taken to its own space
		flat := &scene.Mesh{Indices: o.Mesh.Indices}
		for _, position := range o.Mesh.Positions {
			flat.Positions = append(flat.Positions, o.Transform.MulPoint(position))
		}
		sh = newShape(flat)
	}
	p.walker.Start(&sh.bounds, &r)
	if first, end := p.walker.Next(r.Far); first == end {
		return hit, false
	}
	search := bvh.Nearest
	if o.Material != nil && o.Material.Cull {
		search = bvh.NearestFront
	}
	return sh.tree().Intersect(&p.walker, &r, search)
}

// newShape returns an empty shape for a mesh that cannot be drawn.
func newShape(m *scene.Mesh) *shape {
	s := &shape{mesh: m}
	if m.Validate() == nil {
		box := (&scene.Scene{Objects: []scene.Object{{Mesh: m}}}).Bounds()
		s.bounds, _ = bvh.Build(context.Background(), min(m.Len(), 1), func(int) geom.Box { return box }, 1, 1) // only a context stops it
	}
	return s
}

func (s *shape) tree() *bvh.Mesh {
	if s.triangles == nil {
		indices := make([]uint32, 3*s.mesh.Len())
		for i := range indices {
			indices[i] = s.mesh.Index(i)
		}
		tree, _ := bvh.NewMesh(context.Background(), s.mesh.Positions, indices, parallel.Threads(0)) // likewise
		s.triangles = &tree
	}
	return s.triangles
}

func (s *shape) size() int { return 120 * s.mesh.Len() }

func normalAt(o *scene.Object, h bvh.Hit, way geom.Vec3) geom.Vec3 {
	m, turn, first := o.Mesh, o.WorldFromObject().NormalMatrix(), 3*int(h.Triangle)
	a, b, c := m.Index(first), m.Index(first+1), m.Index(first+2)
	face := turn.MulDir(vertex.FaceNormal(m.Positions[a], m.Positions[b], m.Positions[c])).Normalize()
	normal := face
	if len(m.Normals) > 0 {
		share := func(corner uint32, weight float32) geom.Vec3 {
			return turn.MulDir(m.Normals[corner]).Normalize().Scale(weight)
		}
		normal = cmp.Or(share(a, 1-h.U-h.V).Add(share(b, h.U)).Add(share(c, h.V)).Normalize(), face)
	}
	if face.Dot(way) > 0 {
		return normal.Neg()
	}
	return normal
}
