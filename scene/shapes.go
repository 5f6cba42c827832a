package scene

import (
	"cmp"

	"github.com/glint/glint/internal/enum"
)

// Shape is a built-in mesh. Each is centred on the origin and fits between -1 and 1 on every axis.
type Shape uint8

// The values of Shape.
const (
	ShapeTetrahedron  Shape = iota // corners on the unit sphere, one of them at +Y
	ShapeCube                      // from -1 to 1, with a whole upright image on each face
	ShapeOctahedron                // corners on the unit sphere
	ShapeDodecahedron              // corners on the unit sphere
	ShapeIcosahedron               // corners on the unit sphere
	ShapeSphere                    // radius 1; u is 0.5 + atan2(x, z)/2π and v is 0.5 + asin(y)/π
	ShapeCylinder                  // radius 1 about Y, from -1 to 1, with caps
	ShapePlane                     // from -1 to 1 in XZ, facing +Y; u runs along +X and v along -Z
	ShapeTorus                     // about Y: a tube of radius 0.3 on a circle of radius 0.7
	ShapeTorusKnot                 // a trefoil that faces +Z
)

var shapes = enum.New[Shape]("shape", "tetrahedron", "cube", "octahedron", "dodecahedron", "icosahedron", "sphere", "cylinder", "plane", "torus", "torus-knot")

// String returns the name in flags and scene files.
func (s Shape) String() string { return shapes.Name(s) }

// Names lists the names of all values, in order.
func (Shape) Names() []string { return shapes.Names() }

// MarshalText returns the name.
func (s Shape) MarshalText() ([]byte, error) { return shapes.Text(s) }

// UnmarshalText sets the value from its name.
func (s *Shape) UnmarshalText(text []byte) error { return shapes.Parse(s, text) }

// MaxDetail is the greatest detail of a Shape.
const MaxDetail = 4096

// Mesh returns a new mesh of the shape, with normals and texture coordinates, or nil if s is no shape.
//
// Detail is the number of segments around a curved shape, at least 3, or along each side of the plane, and
// at most MaxDetail. The polyhedra ignore it, and zero is enough to look smooth. A sphere or torus has about
// detail² triangles.
func (s Shape) Mesh(detail int) *Mesh {
	detail = min(max(detail, 0), MaxDetail)
	around := func(smooth int) int { return max(cmp.Or(detail, smooth), 3) }
	var m *Mesh
	switch s {
	case ShapeTetrahedron, ShapeCube, ShapeOctahedron, ShapeDodecahedron, ShapeIcosahedron:
		m = polyhedron(s)
	case ShapeSphere:
		m = sphere(around(96))
	case ShapeCylinder:
		m = cylinder(around(96))
	case ShapePlane:
		m = plane(max(detail, 1))
	case ShapeTorus:
		m = torus(around(96))
	case ShapeTorusKnot:
		m = torusKnot(around(320))
	default:
		return nil
	}
	m.Name = s.String()
	return m
}
