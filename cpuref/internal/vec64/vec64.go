// Package vec64 holds the float64 vectors and affine maps that rays are made of. As in package geom, every
// product is rounded by an explicit conversion, so that results are the same bits on every processor.
package vec64

import (
	"math"

	"github.com/glint/glint/scene/geom"
)

// Vec is a point or a direction.
type Vec struct{ X, Y, Z float64 }

// Widen converts to float64.
func Widen(a geom.Vec3) Vec { return Vec{float64(a.X), float64(a.Y), float64(a.Z)} }

// Narrow rounds to float32.
func (a Vec) Narrow() geom.Vec3 { return geom.Vec3{X: float32(a.X), Y: float32(a.Y), Z: float32(a.Z)} }

// Add returns a + b.
func (a Vec) Add(b Vec) Vec { return Vec{a.X + b.X, a.Y + b.Y, a.Z + b.Z} }

// Sub returns a - b.
func (a Vec) Sub(b Vec) Vec { return Vec{a.X - b.X, a.Y - b.Y, a.Z - b.Z} }

// Scale returns a·s.
func (a Vec) Scale(s float64) Vec { return Vec{float64(a.X * s), float64(a.Y * s), float64(a.Z * s)} }

// AddScaled returns a + b·s.
func (a Vec) AddScaled(b Vec, s float64) Vec {
	return Vec{a.X + float64(b.X*s), a.Y + float64(b.Y*s), a.Z + float64(b.Z*s)}
}

// Dot returns the dot product.
func (a Vec) Dot(b Vec) float64 { return float64(a.X*b.X) + float64(a.Y*b.Y) + float64(a.Z*b.Z) }

// Cross returns the cross product.
func (a Vec) Cross(b Vec) Vec {
	return Vec{
		float64(a.Y*b.Z) - float64(a.Z*b.Y),
		float64(a.Z*b.X) - float64(a.X*b.Z),
		float64(a.X*b.Y) - float64(a.Y*b.X),
	}
}

// Abs drops the sign of each component.
func (a Vec) Abs() Vec { return Vec{math.Abs(a.X), math.Abs(a.Y), math.Abs(a.Z)} }

// Len returns the length.
func (a Vec) Len() float64 { return math.Sqrt(a.Dot(a)) }

// Unit returns a at unit length. The zero vector stays zero.
func (a Vec) Unit() Vec { return a.Scale(1 / math.Sqrt(a.Dot(a)+1e-300)) }

// Affine is a linear map, given by its rows, and then a shift.
type Affine struct{ X, Y, Z, Shift Vec }

// FromMatrix widens an affine matrix.
func FromMatrix(m geom.Mat4) Affine {
	return Affine{Widen(m.Row(0).XYZ()), Widen(m.Row(1).XYZ()), Widen(m.Row(2).XYZ()), Widen(m.Col(3).XYZ())}
}

// Direction transforms a direction, which the shift leaves alone.
func (m *Affine) Direction(d Vec) Vec { return Vec{m.X.Dot(d), m.Y.Dot(d), m.Z.Dot(d)} }

// Point transforms a point.
func (m *Affine) Point(p Vec) Vec { return m.Direction(p).Add(m.Shift) }

// Transposed applies the transpose of the linear map. With an inverse, that carries normals.
func (m *Affine) Transposed(n Vec) Vec { return m.X.Scale(n.X).AddScaled(m.Y, n.Y).AddScaled(m.Z, n.Z) }

// Inverse returns the map that undoes m. It reports false if m flattens space, or all but does.
func (m *Affine) Inverse() (Affine, bool) {
	a, b, c := m.Y.Cross(m.Z), m.Z.Cross(m.X), m.X.Cross(m.Y)
	determinant := m.X.Dot(a)
	if !(math.Abs(determinant) > 1e-6*m.X.Len()*m.Y.Len()*m.Z.Len()) {
		return Affine{}, false
	}
	a, b, c = a.Scale(1/determinant), b.Scale(1/determinant), c.Scale(1/determinant)
	inverse := Affine{X: Vec{a.X, b.X, c.X}, Y: Vec{a.Y, b.Y, c.Y}, Z: Vec{a.Z, b.Z, c.Z}}
	inverse.Shift = inverse.Direction(m.Shift).Scale(-1)
	return inverse, true
}

// Reach returns how far the image of the box from -half to half extends along each axis.
func (m *Affine) Reach(half Vec) Vec {
	return Vec{m.X.Abs().Dot(half), m.Y.Abs().Dot(half), m.Z.Abs().Dot(half)}
}
