package asset

import (
	"cmp"
	"slices"

	"github.com/glint/glint/internal/mesh/vertex"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// FinishNormals leaves a triangle mesh with unit normals on the front of its faces. It keeps those of the
// file where it can, and computes the others with the crease angle and smoothing groups of vertex.Surface.
// Lines and points keep their normals only if some are usable. It writes to none of the mesh's old slices.
func FinishNormals(m *scene.Mesh, crease float32, groups []uint32) {
	given, missing := unitNormals(m.Normals)
	if missing == len(given) {
		given = nil
	}
	m.Normals = given
	if m.Primitive != scene.PrimitiveTriangles {
		if given != nil && missing > 0 {
			fill(given, func(int) geom.Vec3 { return vertex.FallbackNormal })
		}
		return
	}
	if given == nil || missing > 0 && usesZero(m) {
		r := vertex.Normals(vertex.Surface{
			Positions: m.Positions, Indices: m.Indices, Diagonals: m.Diagonals, Crease: crease, Groups: groups,
		})
		CopyVertices(m, r.Copies)
		if m.Indices = r.Indices; given == nil {
			m.Normals = r.Normals
			return
		}
		fill(m.Normals, func(v int) geom.Vec3 { return r.Normals[v] })
	} else if missing > 0 {
		fill(given, func(int) geom.Vec3 { return vertex.FallbackNormal })
	}
	faceFront(m)
}

// unitNormals returns the normals at unit length, or zero where they have no direction, and counts those.
// If any is zero the slice is a new one.
func unitNormals(given []geom.Vec3) (unit []geom.Vec3, missing int) {
	unit, shared := given, true
	for i, n := range given {
		if square := n.Dot(n); square > 0.999 && square < 1.001 {
			continue
		}
		if shared {
			unit, shared = slices.Clone(given), false
		}
		if unit[i] = n.Normalize(); !n.IsFinite() || unit[i] == (geom.Vec3{}) {
			unit[i], missing = geom.Vec3{}, missing+1
		}
	}
	return unit, missing
}

func usesZero(m *scene.Mesh) bool {
	return m.Indices == nil || slices.ContainsFunc(m.Indices, func(v uint32) bool { return m.Normals[v] == geom.Vec3{} })
}

func fill(list []geom.Vec3, with func(v int) geom.Vec3) {
	for v, n := range list {
		if n == (geom.Vec3{}) {
			list[v] = with(v)
		}
	}
}

// contradicts reports whether a triangle's normals clearly point out of its back. Those that only lean far
// over, as artists make them on foliage, are left alone.
func contradicts(m *scene.Mesh, t int) bool {
	a, b, c := m.Index(3*t), m.Index(3*t+1), m.Index(3*t+2)
	face := vertex.FaceNormal(m.Positions[a], m.Positions[b], m.Positions[c])
	x, y, z := face.Dot(m.Normals[a]), face.Dot(m.Normals[b]), face.Dot(m.Normals[c])
	return x < 0 && y < 0 && z < 0 && x+y+z < -0.75
}

// faceFront moves each triangle that contradicts its normals to vertices with reversed ones. The winding
// stays, as it says what is culled.
func faceFront(m *scene.Mesh) {
	const batch = 1 << 15
	found := make([][]int, (m.Len()+batch-1)/batch)
	parallel.For(0, len(found), func(_, job int) {
		for t, end := job*batch, min(m.Len(), (job+1)*batch); t < end; t++ {
			if contradicts(m, t) {
				found[job] = append(found[job], t)
			}
		}
	})
	wrong := slices.Concat(found...)
	if len(wrong) == 0 {
		return
	}
	split, indices := NewSplitter[bool](len(m.Positions)), make([]uint32, 3*m.Len())
	for t := range m.Len() {
		reversed := len(wrong) > 0 && wrong[0] == t
		if reversed {
			wrong = wrong[1:]
		}
		for i := 3 * t; i < 3*t+3; i++ {
			indices[i] = split.Vertex(m.Index(i), reversed)
		}
	}
	m.Indices, m.Normals, m.Tangents = indices, slices.Clone(m.Normals), slices.Clone(m.Tangents)
	CopyVertices(m, split.Copies)
	for v, reversed := range split.Keys {
		if reversed {
			m.Normals[v] = m.Normals[v].Neg()
			if len(m.Tangents) > 0 {
				m.Tangents[v].W = -m.Tangents[v].W
			}
		}
	}
}

// Flatten gives each triangle vertices of its own, with its face normal. It drops the tangents.
func Flatten(m *scene.Mesh) {
	if m.Normals, m.Tangents = nil, nil; m.Indices != nil {
		keep(m, m.Indices)
		m.Indices = nil
	}
	m.Normals = make([]geom.Vec3, len(m.Positions))
	for i := 0; i < len(m.Positions); i += 3 {
		n := cmp.Or(vertex.FaceNormal(m.Positions[i], m.Positions[i+1], m.Positions[i+2]), vertex.FallbackNormal)
		m.Normals[i], m.Normals[i+1], m.Normals[i+2] = n, n, n
	}
}
