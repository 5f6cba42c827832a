package scene

import (
	"fmt"
	"math"
	"testing"

	"github.com/glint/glint/scene/geom"
)

func eachShape(t *testing.T, check func(t *testing.T, s Shape, m *Mesh)) {
	for i := range Shape(0).Names() {
		for _, detail := range []int{0, 1, 4, 7, 33} {
			s := Shape(i)
			t.Run(fmt.Sprintf("%v/%d", s, detail), func(t *testing.T) { check(t, s, s.Mesh(detail)) })
		}
	}
}

func TestShapesAreWellFormed(t *testing.T) {
	eachShape(t, func(t *testing.T, _ Shape, m *Mesh) {
		if err := m.Validate(); err != nil || len(m.Normals) == 0 || len(m.UVs) == 0 || len(m.Diagonals) == 0 {
			t.Fatalf("attributes are missing or wrong: %v", err)
		}
		for i, p := range m.Positions {
			uv := m.UVs[i]
			if max(p.X, p.Y, p.Z, -p.X, -p.Y, -p.Z) > 1 || math.Abs(float64(m.Normals[i].Len())-1) > 1e-6 ||
				min(uv.X, uv.Y) < 0 || max(uv.X, uv.Y) > 1 {
				t.Fatalf("vertex %d: position %v, normal %v, uv %v", i, p, m.Normals[i], uv)
			}
		}
		for k := 0; k < len(m.Indices); k += 3 {
			a, b, c := m.Indices[k], m.Indices[k+1], m.Indices[k+2]
			face := m.Positions[b].Sub(m.Positions[a]).Cross(m.Positions[c].Sub(m.Positions[a]))
			if face.Len() < 1e-6 || face.Dot(m.Normals[a].Add(m.Normals[b]).Add(m.Normals[c])) <= 0 {
				t.Fatalf("triangle %d is degenerate or faces away from its normals", k/3)
			}
			if u, v := m.UVs[b].Sub(m.UVs[a]), m.UVs[c].Sub(m.UVs[a]); u.X*v.Y <= u.Y*v.X {
				t.Fatalf("triangle %d shows its image mirrored", k/3)
			}
		}
	})
}

func TestShapesAreWatertight(t *testing.T) {
	eachShape(t, func(t *testing.T, s Shape, m *Mesh) {
		bits := func(i uint32) [3]uint32 {
			p := m.Positions[i]
			return [3]uint32{math.Float32bits(p.X), math.Float32bits(p.Y), math.Float32bits(p.Z)}
		}
		diagonal := map[[2][3]uint32]bool{}
		for k, i := range m.Indices {
			edge := [2][3]uint32{bits(i), bits(m.Indices[k/3*3+(k+1)%3])}
			if _, twice := diagonal[edge]; twice {
				t.Fatalf("two triangles run along edge %d the same way", k)
			}
			diagonal[edge] = m.Diagonals[k/3]>>(k%3)&1 == 1
		}
		for edge, is := range diagonal {
			other, ok := diagonal[[2][3]uint32{edge[1], edge[0]}]
			if !ok && s != ShapePlane || other != is {
				t.Fatalf("edge %v has a twin: %v; diagonal: %v and %v", edge, ok, is, other)
			}
		}
	})
}

func TestShapeAreasAndEdges(t *testing.T) {
	root3, root5 := math.Sqrt(3), math.Sqrt(5)
	for _, c := range []struct {
		shape           Shape
		area, tolerance float64
		edges           int
	}{
		{ShapeTetrahedron, 8 / root3, 1e-6, 6},
		{ShapeCube, 24, 0, 12},
		{ShapeOctahedron, 4 * root3, 1e-6, 12},
		{ShapeDodecahedron, 3 * math.Sqrt(25+10*root5) * 16 / (3 * (6 + 2*root5)), 1e-6, 30},
		{ShapeIcosahedron, 5 * root3 * 16 / (10 + 2*root5), 1e-6, 30},
		{ShapeSphere, 4 * math.Pi, 1e-3, 96*48 + 96*47},
		{ShapeCylinder, 6 * math.Pi, 1e-3, 3 * 96},
		{ShapeTorus, 4 * math.Pi * math.Pi * 0.7 * 0.3, 2e-3, 2 * 96 * 48},
	} {
		m := c.shape.Mesh(0)
		if got := (&Scene{Objects: []Object{{Mesh: m}}}).Area(); math.Abs(got/c.area-1) > c.tolerance {
			t.Errorf("%v: area %v, want %v", c.shape, got, c.area)
		}
		sides := 0
		for k := range m.Indices {
			sides += 1 - int(m.Diagonals[k/3]>>(k%3)&1)
		}
		if sides != 2*c.edges {
			t.Errorf("%v: %d edges, want %d", c.shape, sides/2, c.edges)
		}
	}
}

func TestShapeTextureCoordinates(t *testing.T) {
	m := ShapeSphere.Mesh(16)
	for i, p := range m.Positions {
		u := 0.5 + math.Atan2(float64(p.X), float64(p.Z))/(2*math.Pi)
		v := 0.5 + math.Asin(float64(p.Y))/math.Pi
		pole := p.X == 0 && p.Z == 0
		if !pole && math.Abs(math.Remainder(u-float64(m.UVs[i].X), 1)) > 1e-6 || math.Abs(v-float64(m.UVs[i].Y)) > 1e-6 {
			t.Fatalf("sphere: %v has uv %v, want (%v, %v)", p, m.UVs[i], u, v)
		}
	}
	m = ShapePlane.Mesh(4)
	for i, p := range m.Positions {
		if want := geom.V2((1+p.X)/2, (1-p.Z)/2); m.UVs[i] != want {
			t.Fatalf("plane: %v has uv %v, want %v", p, m.UVs[i], want)
		}
	}
}

func TestShapeDetail(t *testing.T) {
	if n := ShapeTorus.Mesh(1000).Len(); n != 1_000_000 {
		t.Errorf("a torus of detail 1000 has %d triangles", n)
	}
	if n := ShapeCylinder.Mesh(math.MaxInt).Len(); n != 4*MaxDetail {
		t.Errorf("a cylinder past MaxDetail has %d triangles", n)
	}
	if Shape(200).Mesh(0) != nil {
		t.Error("an unknown shape has a mesh")
	}
}
