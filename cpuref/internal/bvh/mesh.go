package bvh

import (
	"context"
	"math"

	"github.com/glint/glint/cpuref/internal/vec64"
	"github.com/glint/glint/scene/geom"
)

const trianglesPerLeaf = 3

// Mesh is a tree of triangles. The zero value is empty.
type Mesh struct {
	Tree
	// triangles runs beside Items, so that a leaf's vertices lie together.
	triangles []triangle
}

type triangle [3][3]float32

// NewMesh returns the tree of a list of triangles. It fails only if ctx is cancelled.
func NewMesh(ctx context.Context, positions []geom.Vec3, indices []uint32, threads int) (Mesh, error) {
	tree, err := Build(ctx, len(indices)/3, func(i int) geom.Box {
		a, b, c := positions[indices[3*i]], positions[indices[3*i+1]], positions[indices[3*i+2]]
		return geom.Box{Min: a.Min(b).Min(c), Max: a.Max(b).Max(c)}
	}, trianglesPerLeaf, threads)
	m := Mesh{tree, make([]triangle, len(tree.Items))}
	for i, number := range tree.Items {
		for k, vertex := range indices[3*int(number):][:3] {
			m.triangles[i][k] = positions[vertex].Array()
		}
	}
	return m, err
}

// Hit is a point where a ray meets a triangle.
type Hit struct {
	T float64
	// U and V are the weights of the second and third corner.
	U, V     float32
	Triangle uint32
}

// Search says which hit is wanted.
type Search uint8

// The values of Search.
const (
	Nearest      Search = iota // of equally near triangles, the first
	NearestFront               // likewise, among those whose counter-clockwise side the ray meets
	Any                        // whichever is found first
)

// Intersect looks for a triangle along a ray.
func (m *Mesh) Intersect(w *Walker, r *Ray, search Search) (hit Hit, found bool) {
	var s shear
	hit.T = r.Far
	if len(m.triangles) <= trianglesPerLeaf { // a floor or a wall, for which the walk would be most of the work
		s.aim(r, search)
		found = m.leaf(&s, 0, len(m.triangles), &hit)
		return hit, found
	}
	w.Start(&m.Tree, r)
	first, end := w.Next(hit.T)
	if first < end {
		s.aim(r, search)
	}
	for ; first < end; first, end = w.Next(hit.T) {
		if m.leaf(&s, first, end, &hit) {
			found = true
			if search == Any {
				break
			}
		}
	}
	return hit, found
}

// shear maps space so that a ray runs from the origin along z, with z as its t.
type shear struct {
	kx, ky, kz             int
	ox, oy, oz, sx, sy, sz float64
	near                   float64
	cull                   bool
}

func (s *shear) aim(r *Ray, search Search) {
	o, d, size := r.Origin, r.Direction, r.Direction.Abs()
	switch {
	case size.X > size.Y && size.X > size.Z:
		s.kx, s.ky, s.kz = 1, 2, 0
		o, d = vec64.Vec{X: o.Y, Y: o.Z, Z: o.X}, vec64.Vec{X: d.Y, Y: d.Z, Z: d.X}
	case size.Y > size.Z:
		s.kx, s.ky, s.kz = 2, 0, 1
		o, d = vec64.Vec{X: o.Z, Y: o.X, Z: o.Y}, vec64.Vec{X: d.Z, Y: d.X, Z: d.Y}
	default:
		s.kx, s.ky, s.kz = 0, 1, 2
	}
	s.ox, s.oy, s.oz, s.sz = o.X, o.Y, o.Z, 1/d.Z
	s.sx, s.sy, s.near, s.cull = d.X*s.sz, d.Y*s.sz, r.Near, search == NearestFront
}

// leaf tests a run of triangles, and reports whether one of them replaced the hit.
//
// The test is that of Woop, Benthin and Wald (2013). A vertex is sheared to the same two numbers in every
// triangle that has it, and an edge function of those has the right sign or is zero, which counts for both
// sides. So no ray slips between triangles that share an edge or a vertex.
func (m *Mesh) leaf(s *shear, first, end int, hit *Hit) (found bool) {
	kx, ky, kz := s.kx, s.ky, s.kz
	project := func(p *[3]float32) (x, y, z float64) {
		z = float64(p[kz]) - s.oz
		return float64(p[kx]) - s.ox - float64(s.sx*z), float64(p[ky]) - s.oy - float64(s.sy*z), z
	}
	for i := first; i < end; i++ {
		tri := &m.triangles[i]
		ax, ay, az := project(&tri[0])
		bx, by, bz := project(&tri[1])
		cx, cy, cz := project(&tri[2])
		a, b, c := float64(cx*by)-float64(cy*bx), float64(ax*cy)-float64(ay*cx), float64(bx*ay)-float64(by*ax)
		if (one(a < 0)|one(b < 0)|one(c < 0))&(one(a > 0)|one(b > 0)|one(c > 0)) != 0 {
			continue
		}
		area := a + b + c
		if area == 0 || s.cull && math.Signbit(area) != math.Signbit(s.sz) {
			continue
		}
		k := 1 / area
		t := (float64(a*az) + float64(b*bz) + float64(c*cz)) * k * s.sz
		if t > s.near && (t < hit.T || t == hit.T && m.Items[i] < hit.Triangle) {
			*hit, found = Hit{t, float32(b * k), float32(c * k), m.Items[i]}, true
		}
	}
	return found
}

// one compiles to a flag, where || would be a branch that cannot be predicted.
func one(condition bool) uint8 {
	if condition {
		return 1
	}
	return 0
}
