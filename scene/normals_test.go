package scene

import (
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/glint/glint/scene/geom"
)

// bareCube has eight shared corners, and quads whose diagonals are marked.
func bareCube(half float32) *Mesh {
	corners := geom.Box{Min: geom.V3(-half, -half, -half), Max: geom.V3(half, half, half)}.Corners()
	m := &Mesh{Positions: corners[:]}
	for _, q := range [][4]uint32{{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}} {
		m.Indices, m.Diagonals = append(m.Indices, q[0], q[1], q[2], q[0], q[2], q[3]), append(m.Diagonals, 4, 1)
	}
	return m
}

// bareTube is an open cylinder about z, whose seam has two columns of vertices.
func bareTube(sides, rings int) *Mesh {
	m := &Mesh{}
	for j := range rings + 1 {
		for i := range sides + 1 {
			sin, cos := math.Sincos(2 * math.Pi * float64(i%sides) / float64(sides))
			m.Positions, m.UVs = append(m.Positions, geom.V3(float32(cos), float32(sin), float32(j))), append(m.UVs, geom.V2(float32(i), float32(j)))
			if a, up := uint32(len(m.Positions)-1), uint32(sides+1); i < sides && j < rings {
				m.Indices, m.Diagonals = append(m.Indices, a, a+1, a+1+up, a, a+1+up, a+up), append(m.Diagonals, 4, 1)
			}
		}
	}
	return m
}

func faceNormalOf(m *Mesh, t int) geom.Vec3 {
	a := m.Positions[m.Index(3*t)]
	return m.Positions[m.Index(3*t+1)].Sub(a).Normalize().Cross(m.Positions[m.Index(3*t+2)].Sub(a).Normalize()).Normalize()
}

// checkNormals compares each corner's normal with want, turned to the triangle's front.
func checkNormals(t *testing.T, before, m *Mesh, want func(p, face geom.Vec3) geom.Vec3) {
	t.Helper()
	if err := m.Validate(); err != nil || m.Len() != before.Len() || !slices.Equal(m.Diagonals, before.Diagonals) {
		t.Fatalf("the triangles have changed: %v", err)
	}
	for c := range 3 * m.Len() {
		v, old, face := m.Index(c), before.Index(c), faceNormalOf(m, c/3)
		if m.Positions[v] != before.Positions[old] || m.UVs != nil && m.UVs[v] != before.UVs[old] {
			t.Fatalf("corner %d has moved", c)
		}
		n := want(m.Positions[v], face).Normalize()
		if n.Dot(face) < 0 {
			n = n.Neg()
		}
		if face != (geom.Vec3{}) && !(m.Normals[v].Sub(n).Len() < 1e-5) {
			t.Fatalf("corner %d has the normal %v, want %v", c, m.Normals[v], n)
		}
	}
}

func TestWithNormalsCube(t *testing.T) {
	for _, half := range []float32{1, 5e-7, 1e-25, 1e25} {
		cube := bareCube(half)
		sharp, smooth := cube.WithNormals(89), cube.WithNormals(91)
		checkNormals(t, cube, sharp, func(_, face geom.Vec3) geom.Vec3 { return face })
		checkNormals(t, cube, smooth, func(p, _ geom.Vec3) geom.Vec3 { return p })
		if len(sharp.Positions) != 24 || &smooth.Positions[0] != &cube.Positions[0] || &smooth.Indices[0] != &cube.Indices[0] {
			t.Errorf("the sharp cube has %d vertices, or the smooth one shares nothing", len(sharp.Positions))
		}
		if !reflect.DeepEqual(cube, bareCube(half)) {
			t.Error("the original has changed")
		}
	}
}

func radial(p, _ geom.Vec3) geom.Vec3 { return geom.V3(p.X, p.Y, 0) }

func TestWithNormalsSeamWindingAndDegenerates(t *testing.T) {
	m := bareTube(12, 3)
	checkNormals(t, m, m.WithNormals(DefaultCrease), radial)
	checkNormals(t, m, m.WithNormals(0), func(_, face geom.Vec3) geom.Vec3 { return face })
	for k := 0; k < m.Len(); k += 3 {
		m.Indices[3*k], m.Indices[3*k+2] = m.Indices[3*k+2], m.Indices[3*k]
		m.Diagonals[k] = map[uint8]uint8{4: 4, 1: 2}[m.Diagonals[k]]
	}
	m.Indices, m.Diagonals = append(m.Indices, 0, 0, 5, 7, 7, 7), append(m.Diagonals, 0, 0)
	checkNormals(t, m, m.WithNormals(DefaultCrease), radial)

	soup := &Mesh{Diagonals: m.Diagonals}
	for _, v := range m.Indices {
		soup.Positions = append(soup.Positions, m.Positions[v])
	}
	checkNormals(t, soup, soup.WithNormals(DefaultCrease), radial)
}

func TestWithNormalsBothSides(t *testing.T) {
	m := &Mesh{Positions: []geom.Vec3{{}, {X: 1}, {Y: 1}}, Indices: []uint32{0, 1, 2, 2, 1, 0}}
	for _, crease := range []float32{0, DefaultCrease, 180} {
		checkNormals(t, m, m.WithNormals(crease), func(_, face geom.Vec3) geom.Vec3 { return face })
	}
}

// Quadratic work at the tip would not finish.
func TestWithNormalsHugeValence(t *testing.T) {
	const n = 200_000
	m := &Mesh{Positions: []geom.Vec3{{Z: 2}}}
	for i := range uint32(n) {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / n)
		m.Positions, m.Indices = append(m.Positions, geom.V3(float32(cos), float32(sin), 0)), append(m.Indices, 0, i+1, (i+1)%n+1)
	}
	if out := m.WithNormals(DefaultCrease); len(out.Positions) != n+1 || out.Normals[0].Z < 0.999 {
		t.Errorf("%d vertices, and the tip's normal is %v", len(out.Positions), out.Normals[0])
	}
}

func TestWithNormalsAnyThreadCount(t *testing.T) {
	m := bareTube(5, 10000)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := m.WithNormals(DefaultCrease)
	runtime.GOMAXPROCS(5)
	if !reflect.DeepEqual(one, m.WithNormals(DefaultCrease)) {
		t.Error("one and five threads differ")
	}
}

func BenchmarkWithNormals(b *testing.B) {
	m := bareTube(1000, 500)
	m.Diagonals = nil
	b.ReportAllocs()
	for b.Loop() {
		m.WithNormals(DefaultCrease)
	}
}
