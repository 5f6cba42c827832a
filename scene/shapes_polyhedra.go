package scene

import (
	"cmp"
	"math"
	"slices"

	"github.com/glint/glint/scene/geom"
)

// polyhedron returns a regular solid. The corners of its dual point at its faces.
func polyhedron(s Shape) *Mesh {
	const phi = math.Phi
	cube, octahedron := symmetric(1, 1, 1), symmetric(1, 0, 0)
	icosahedron := symmetric(0, 1, phi)
	dodecahedron := append(symmetric(0, phi, 1/phi), cube...)
	var corners, faces []geom.Vec3
	switch s {
	case ShapeCube:
		corners, faces = cube, octahedron
	case ShapeOctahedron:
		corners, faces = octahedron, cube
	case ShapeDodecahedron:
		corners, faces = dodecahedron, icosahedron
	case ShapeIcosahedron:
		corners, faces = icosahedron, dodecahedron
	default:
		corners = []geom.Vec3{{Y: 1}}
		for i := range 3 {
			x, z := longitude(i, 3)
			corners = append(corners, vec(2*math.Sqrt2*x, -1, 2*math.Sqrt2*z))
		}
		for _, c := range corners {
			faces = append(faces, c.Neg())
		}
	}
	if s != ShapeCube {
		for i, c := range corners {
			corners[i] = c.Normalize()
		}
	}
	m := &Mesh{}
	for _, f := range faces {
		m.addFace(corners, f.Normalize())
	}
	return m
}

// symmetric returns the different points that (±x, ±y, ±z) gives with its coordinates cycled.
func symmetric(x, y, z float64) []geom.Vec3 {
	var points []geom.Vec3
	for range 3 {
		for signs := range 8 {
			sign := func(bit int) float64 { return float64(1 - 2*(signs>>bit&1)) }
			if p := vec(x*sign(0), y*sign(1), z*sign(2)); !slices.Contains(points, p) {
				points = append(points, p)
			}
		}
		x, y, z = z, x, y
	}
	return points
}

// addFace adds the polygon of the corners that lie farthest along normal, with an upright image centred on
// it and just covering it.
func (m *Mesh) addFace(corners []geom.Vec3, normal geom.Vec3) {
	right := geom.V3(0, 1, 0).Cross(normal).Normalize()
	if right == (geom.Vec3{}) {
		right = geom.V3(1, 0, 0)
	}
	up := normal.Cross(right)
	var height, reach float32
	for _, c := range corners {
		height = max(height, c.Dot(normal))
	}
	face := slices.DeleteFunc(slices.Clone(corners), func(c geom.Vec3) bool { return c.Dot(normal) < height-1e-3 })
	angle := func(c geom.Vec3) float64 { return math.Atan2(float64(c.Dot(up)), float64(c.Dot(right))) }
	slices.SortFunc(face, func(a, b geom.Vec3) int { return cmp.Compare(angle(a), angle(b)) })
	for _, c := range face {
		reach = max(reach, c.Dot(right), -c.Dot(right), c.Dot(up), -c.Dot(up))
	}
	first := len(m.Positions)
	for _, c := range face {
		m.addVertex(c, normal, geom.V2((c.Dot(right)+reach)/(reach+reach), (c.Dot(up)+reach)/(reach+reach)))
	}
	for k := 1; k < len(face)-1; k++ {
		var diagonals uint8
		if k > 1 {
			diagonals |= 1 << 0
		}
		if k < len(face)-2 {
			diagonals |= 1 << 2
		}
		m.addTriangle(first, first+k, first+k+1, diagonals)
	}
}
