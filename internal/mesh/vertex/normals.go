// Package vertex finds the vertices that lie at the same position, and computes their normals from the faces
// around it.
package vertex

import (
	"math"
	"slices"
	"sync"

	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene/geom"
)

// Surface is a list of triangles, with the fields of scene.Mesh.
type Surface struct {
	Positions []geom.Vec3
	Indices   []uint32
	Diagonals []uint8
	// Crease is the angle in degrees above which an edge stays sharp.
	Crease float32
	// Groups is nil, or holds each triangle's smoothing group. An edge between two groups is sharp. Within
	// a group it is smooth whatever its angle, but see Flat and ByCrease.
	Groups []uint32
}

// Two smoothing groups have rules of their own.
const (
	Flat     uint32 = 0              // only the diagonals of a polygon are smooth
	ByCrease uint32 = math.MaxUint32 // the crease angle decides
)

// Result holds the normals of a surface in which vertices on sharp edges have been split.
type Result struct {
	// Normals has one entry for each old vertex, then one for each copy.
	Normals []geom.Vec3
	// Copies names the old vertex that each new one repeats.
	Copies []uint32
	// Indices is the surface's own slice if there are no copies.
	Indices []uint32
}

// WithCopies returns a vertex attribute with the copies added, or itself if there is nothing to add.
func WithCopies[T any](attribute []T, copies []uint32) []T {
	if len(attribute) == 0 || len(copies) == 0 {
		return attribute
	}
	out := append(make([]T, 0, len(attribute)+len(copies)), attribute...)
	for _, v := range copies {
		out = append(out, attribute[v])
	}
	return out
}

// FaceNormal returns the unit normal of a triangle, or zero if it has no area. Products of float32 values are
// exact in float64, so they neither vanish in a tiny model nor change when they are fused.
func FaceNormal(a, b, c geom.Vec3) geom.Vec3 {
	u, v := b.Sub(a), c.Sub(a)
	x := float64(u.Y)*float64(v.Z) - float64(u.Z)*float64(v.Y)
	y := float64(u.Z)*float64(v.X) - float64(u.X)*float64(v.Z)
	z := float64(u.X)*float64(v.Y) - float64(u.Y)*float64(v.X)
	square := float64(x*x) + float64(y*y) + float64(z*z)
	if !(square > 0 && square <= math.MaxFloat64) {
		return geom.Vec3{}
	}
	k := 1 / math.Sqrt(square)
	return geom.V3(float32(x*k), float32(y*k), float32(z*k))
}

// FallbackNormal is the normal of a vertex that no face with an area touches.
var FallbackNormal = geom.V3(0, 0, 1)

// batch is the number of triangles or vertices in one parallel job.
const batch = 1 << 14

// solver holds what all workers share. A corner is an offset into the index list.
type solver struct {
	Surface
	welded, twin     []uint32 // by vertex: the first at its position, and the next one or 0
	faces            []geom.Vec3
	start, corners   []uint32 // the corners at vertex v are corners[start[v]:start[v+1]]
	cosFull, cosHalf float32
	normals          []geom.Vec3
}

// Normals returns the normalised sum of the face normals around each vertex, split at sharp edges. Every
// normal lies on the front of each triangle that uses it.
func Normals(surface Surface) Result {
	// The margin keeps coplanar faces together at a crease of 0, in spite of rounding.
	angle := float64(min(max(surface.Crease, 0), 180)) * (math.Pi / 180)
	s := &solver{Surface: surface, cosFull: float32(math.Cos(angle)) - 1e-6, cosHalf: max(float32(math.Cos(angle/2))-3e-7, 0.1)}
	corners := len(s.Indices)
	if s.Indices == nil {
		corners = len(s.Positions)
	}
	s.faces = make([]geom.Vec3, corners/3)
	var wg sync.WaitGroup
	wg.Go(s.gather)
	wg.Go(s.faceNormals)
	s.weld()
	wg.Wait()

	n := len(s.Positions)
	s.normals = make([]geom.Vec3, n)
	splits := make([]split, (n+batch-1)/batch)
	fans := make([]fan, parallel.Threads(0))
	parallel.For(len(fans), len(splits), func(worker, job int) {
		var merged []uint32
		for v := job * batch; v < min(n, (job+1)*batch); v++ {
			if s.welded[v] != uint32(v) {
				continue
			}
			around := s.corners[s.start[v]:s.start[v+1]]
			if s.twin[v] != 0 {
				merged = append(merged[:0], around...)
				for w := s.twin[v]; w != 0; w = s.twin[w] {
					merged = append(merged, s.corners[s.start[w]:s.start[w+1]]...)
				}
				around = merged
			}
			if len(around) > 0 && !s.smooth(around) {
				fans[worker].solve(s, around, &splits[job])
			}
		}
	})
	for v, normal := range s.normals {
		if normal == (geom.Vec3{}) {
			s.normals[v] = FallbackNormal
		}
	}
	return s.merge(splits)
}

func (s *solver) vertex(corner uint32) uint32 {
	if s.Indices == nil {
		return corner
	}
	return s.Indices[corner]
}

func (s *solver) group(corner uint32) uint32 {
	if s.Groups == nil {
		return ByCrease
	}
	return s.Groups[corner/3]
}

// diagonal reports whether the edge from a corner to the next only splits a polygon.
func (s *solver) diagonal(corner uint32) bool {
	return len(s.Diagonals) > 0 && s.Diagonals[corner/3]>>(corner%3)&1 != 0
}

// share returns a corner's part of the sum. A polygon counts once however it was triangulated: half for
// each of its two true edges at the vertex.
func (s *solver) share(corner uint32) geom.Vec3 {
	face := s.faces[corner/3]
	if len(s.Diagonals) == 0 {
		return face
	}
	k := corner % 3
	mask := s.Diagonals[corner/3]
	return face.Scale([...]float32{1, 0.5, 0}[mask>>k&1+mask>>((k+2)%3)&1])
}

func (s *solver) faceNormals() {
	parallel.For(0, (len(s.faces)+batch-1)/batch, func(_, job int) {
		p := s.Positions
		for t := job * batch; t < min(len(s.faces), (job+1)*batch); t++ {
			c := uint32(3 * t)
			s.faces[t] = FaceNormal(p[s.vertex(c)], p[s.vertex(c+1)], p[s.vertex(c+2)])
		}
	})
}

func (s *solver) weld() {
	s.welded, s.twin = Weld(s.Positions), make([]uint32, len(s.Positions))
	for v := len(s.welded) - 1; v > 0; v-- {
		if first := s.welded[v]; first != uint32(v) {
			s.twin[v], s.twin[first] = s.twin[first], uint32(v)
		}
	}
}

// gather sorts the corners by vertex, with a counting sort.
func (s *solver) gather() {
	start, corners := make([]uint32, len(s.Positions)+2), make([]uint32, 3*len(s.faces))
	for c := range corners {
		start[s.vertex(uint32(c))+2]++
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	for c := range corners {
		next := &start[s.vertex(uint32(c))+1]
		corners[*next] = uint32(c)
		*next++
	}
	s.start, s.corners = start, corners
}

// smooth is the fast path: faces that all lie within half the crease angle of their mean have no sharp
// edge between them. It reports whether it has set their normal.
func (s *solver) smooth(around []uint32) bool {
	var sum geom.Vec3
	group := s.group(around[0])
	for _, c := range around {
		if s.group(c) != group {
			return false
		}
		sum = sum.Add(s.share(c))
	}
	normal, least := sum.Normalize(), s.cosHalf
	if group == Flat {
		least = 1 - 3e-7
	}
	for _, c := range around {
		if face := s.faces[c/3]; face.Dot(normal) < least && face != (geom.Vec3{}) {
			return false
		}
	}
	for _, c := range around {
		s.normals[s.vertex(c)] = normal
	}
	return true
}

// split holds the vertices that one job adds, and the corners that move to them.
type split struct {
	copies  []uint32
	normals []geom.Vec3
	moves   []move
}

// move sends a corner to an entry of split.copies.
type move struct{ corner, to uint32 }

// merge numbers the copies in the order of their jobs, which does not depend on the thread count.
func (s *solver) merge(splits []split) Result {
	r := Result{Normals: s.normals, Indices: s.Indices}
	added := 0
	for i := range splits {
		added += len(splits[i].copies)
	}
	if added == 0 {
		return r
	}
	r.Indices, r.Normals, r.Copies = slices.Clone(s.Indices), slices.Grow(r.Normals, added), make([]uint32, 0, added)
	for _, part := range splits {
		for _, m := range part.moves {
			r.Indices[m.corner] = uint32(len(r.Normals)) + m.to
		}
		r.Normals, r.Copies = append(r.Normals, part.normals...), append(r.Copies, part.copies...)
	}
	return r
}
