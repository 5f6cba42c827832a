// Package geom holds the vectors, matrices and boxes that scenes are made of.
//
// Space is right-handed and angles are in degrees. Every float32 product is rounded by an explicit
// conversion before it is added to anything. That stops Go from fusing the two steps on arm64, so results
// are the same bits on every processor.
package geom

import "math"

// Vec2 is a texture coordinate or a point in a picture.
type Vec2 struct{ X, Y float32 }

// Vec3 is a point or a direction.
type Vec3 struct{ X, Y, Z float32 }

// Vec4 is a homogeneous point, or any four numbers that are interpolated together.
type Vec4 struct{ X, Y, Z, W float32 }

// V2 returns the vector (x, y).
func V2(x, y float32) Vec2 { return Vec2{x, y} }

// V3 returns the vector (x, y, z).
func V3(x, y, z float32) Vec3 { return Vec3{x, y, z} }

// V4 returns the vector (x, y, z, w).
func V4(x, y, z, w float32) Vec4 { return Vec4{x, y, z, w} }

// FromArray returns the vector (a[0], a[1], a[2]).
func FromArray(a [3]float32) Vec3 { return Vec3{a[0], a[1], a[2]} }

// Add returns a + b.
func (a Vec2) Add(b Vec2) Vec2 { return Vec2{a.X + b.X, a.Y + b.Y} }

// Sub returns a - b.
func (a Vec2) Sub(b Vec2) Vec2 { return Vec2{a.X - b.X, a.Y - b.Y} }

// Mul multiplies component by component.
func (a Vec2) Mul(b Vec2) Vec2 { return Vec2{float32(a.X * b.X), float32(a.Y * b.Y)} }

// Scale returns a·s.
func (a Vec2) Scale(s float32) Vec2 { return Vec2{float32(a.X * s), float32(a.Y * s)} }

// Dot returns the dot product.
func (a Vec2) Dot(b Vec2) float32 { return float32(a.X*b.X) + float32(a.Y*b.Y) }

// Len returns the length.
func (a Vec2) Len() float32 { return float32(math.Sqrt(float64(a.Dot(a)))) }

// Add returns a + b.
func (a Vec3) Add(b Vec3) Vec3 { return Vec3{a.X + b.X, a.Y + b.Y, a.Z + b.Z} }

// Sub returns a - b.
func (a Vec3) Sub(b Vec3) Vec3 { return Vec3{a.X - b.X, a.Y - b.Y, a.Z - b.Z} }

// Mul multiplies component by component.
func (a Vec3) Mul(b Vec3) Vec3 {
	return Vec3{float32(a.X * b.X), float32(a.Y * b.Y), float32(a.Z * b.Z)}
}

// Scale returns a·s.
func (a Vec3) Scale(s float32) Vec3 {
	return Vec3{float32(a.X * s), float32(a.Y * s), float32(a.Z * s)}
}

// Neg returns -a.
func (a Vec3) Neg() Vec3 { return Vec3{-a.X, -a.Y, -a.Z} }

// Dot returns the dot product.
func (a Vec3) Dot(b Vec3) float32 { return float32(a.X*b.X) + float32(a.Y*b.Y) + float32(a.Z*b.Z) }

// Cross returns the cross product.
func (a Vec3) Cross(b Vec3) Vec3 {
	return Vec3{
		float32(a.Y*b.Z) - float32(a.Z*b.Y),
		float32(a.Z*b.X) - float32(a.X*b.Z),
		float32(a.X*b.Y) - float32(a.Y*b.X),
	}
}

// Len returns the length. The squares are taken in float64, so they neither overflow nor vanish.
func (a Vec3) Len() float32 { return float32(a.len64()) }

func (a Vec3) len64() float64 {
	x, y, z := float64(a.X), float64(a.Y), float64(a.Z)
	return math.Sqrt(x*x + y*y + z*z)
}

// Normalize returns a at unit length, or the zero vector if a has no length.
func (a Vec3) Normalize() Vec3 {
	l := a.len64()
	if l == 0 {
		return Vec3{}
	}
	k := 1 / l
	return Vec3{float32(float64(a.X) * k), float32(float64(a.Y) * k), float32(float64(a.Z) * k)}
}

// Lerp returns a at t = 0 and b at t = 1.
func (a Vec3) Lerp(b Vec3, t float32) Vec3 { return a.Add(b.Sub(a).Scale(t)) }

// Min returns the smaller of each pair of components.
func (a Vec3) Min(b Vec3) Vec3 { return Vec3{min(a.X, b.X), min(a.Y, b.Y), min(a.Z, b.Z)} }

// Max returns the larger of each pair of components.
func (a Vec3) Max(b Vec3) Vec3 { return Vec3{max(a.X, b.X), max(a.Y, b.Y), max(a.Z, b.Z)} }

// IsFinite reports whether no component is infinite or NaN.
func (a Vec3) IsFinite() bool { return a.Sub(a) == Vec3{} }

// Array returns the components in order.
func (a Vec3) Array() [3]float32 { return [3]float32{a.X, a.Y, a.Z} }

// Vec4 appends w: 1 for a point, 0 for a direction.
func (a Vec3) Vec4(w float32) Vec4 { return Vec4{a.X, a.Y, a.Z, w} }

// Add returns a + b.
func (a Vec4) Add(b Vec4) Vec4 { return Vec4{a.X + b.X, a.Y + b.Y, a.Z + b.Z, a.W + b.W} }

// Sub returns a - b.
func (a Vec4) Sub(b Vec4) Vec4 { return Vec4{a.X - b.X, a.Y - b.Y, a.Z - b.Z, a.W - b.W} }

// Scale returns a·s.
func (a Vec4) Scale(s float32) Vec4 {
	return Vec4{float32(a.X * s), float32(a.Y * s), float32(a.Z * s), float32(a.W * s)}
}

// Dot returns the dot product.
func (a Vec4) Dot(b Vec4) float32 { return a.XYZ().Dot(b.XYZ()) + float32(a.W*b.W) }

// Lerp returns a at t = 0 and b at t = 1.
func (a Vec4) Lerp(b Vec4, t float32) Vec4 { return a.Add(b.Sub(a).Scale(t)) }

// XYZ drops w.
func (a Vec4) XYZ() Vec3 { return Vec3{a.X, a.Y, a.Z} }
