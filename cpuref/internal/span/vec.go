package span

import (
	"github.com/glint/glint/scene/geom"
)

// Vec3 is a vector or a colour for each sample. Components may share a Float, since nothing but Accumulate
// and Set changes one.
type Vec3 struct{ X, Y, Z *Float }

// Vec4 is a Vec3 with a fourth component, such as alpha.
type Vec4 struct {
	Vec3
	W *Float
}

// Splat returns (a, a, a).
func (a *Float) Splat() Vec3 { return Vec3{a, a, a} }

// IsConst reports whether each component is a constant.
func (a Vec3) IsConst() bool { return a.X.IsConst() && a.Y.IsConst() && a.Z.IsConst() }

// IsOne reports whether each component is the constant 1.
func (a Vec3) IsOne() bool { return a.X.IsOne() && a.Y.IsOne() && a.Z.IsOne() }

// At returns sample i.
func (a Vec3) At(i int) geom.Vec3 { return geom.Vec3{X: a.X.V[i], Y: a.Y.V[i], Z: a.Z.V[i]} }

// Set changes sample i.
func (a Vec3) Set(i int, v geom.Vec3) { a.X.V[i], a.Y.V[i], a.Z.V[i] = v.X, v.Y, v.Z }

// At returns sample i.
func (a Vec4) At(i int) geom.Vec4 {
	return geom.Vec4{X: a.X.V[i], Y: a.Y.V[i], Z: a.Z.V[i], W: a.W.V[i]}
}

// Set changes sample i.
func (a Vec4) Set(i int, v geom.Vec4) { a.X.V[i], a.Y.V[i], a.Z.V[i], a.W.V[i] = v.X, v.Y, v.Z, v.W }

// Dot returns the dot product.
func (a Vec3) Dot(b Vec3) *Float { return dot(a, b) }

// DotHomogeneous returns the dot product of (a, 1) with a constant, such as a row of a matrix.
func (a Vec3) DotHomogeneous(k geom.Vec4) *Float { return plane(a, k) }

// Pack rounds channels that lie from 0 to 1 to bytes, and stores them with red in the lowest.
func (a Vec4) Pack(d *Index) { pack(d, a) }

// Filled3 returns three new Floats that hold k.
func (a *Arena) Filled3(k geom.Vec3) Vec3 { return fill3(a, k) }

// Add returns a + b.
func (a Vec3) Add(b Vec3) Vec3 { return add3(a, b) }

// Sub returns a - b.
func (a Vec3) Sub(b Vec3) Vec3 { return sub3(a, b) }

// Mul multiplies component by component.
func (a Vec3) Mul(b Vec3) Vec3 { return mul3(a, b) }

// Times returns a·s.
func (a Vec3) Times(s *Float) Vec3 { return times3(a, s) }

// AddProduct returns a + b·c, component by component.
func (a Vec3) AddProduct(b, c Vec3) Vec3 { return mulAdd3(b, c, a) }

// Mix3 returns a where t is 0 and b where it is 1.
func Mix3(a, b Vec3, t *Float) Vec3 { return mix3(a, b, t) }

// ScalePlus returns a·k + c, component by component.
func (a Vec3) ScalePlus(k, c geom.Vec3) Vec3 { return linear3(a, k, c) }

// Clamp returns each component within lo and hi. NaN becomes lo.
func (a Vec3) Clamp(lo, hi float32) Vec3 { return clamp3(a, lo, hi) }

// Cross returns the cross product.
func (a Vec3) Cross(b Vec3) Vec3 { return cross(a, b) }

// Unit returns a at unit length. The zero vector stays zero.
func (a Vec3) Unit() Vec3 { return unit(a) }

// Transform returns the dot products of (a, 1) with three rows of a matrix.
func (a Vec3) Transform(rows *[3]geom.Vec4) Vec3 { return plane3(a, rows) }

// Accumulate adds b·k to a, in place and component by component. The components of a are three Floats, and none of b's.
func (a Vec3) Accumulate(b Vec3, k geom.Vec3) {
	a.X.mayChange()
	a.Y.mayChange()
	a.Z.mayChange()
	accumulate3(a, b, k)
}

// The rest are made of other operations.

// AddScaled returns a + b·s.
func (a Vec3) AddScaled(b Vec3, s *Float) Vec3 { return a.AddProduct(b, s.Splat()) }

// MulConst multiplies by a constant, component by component.
func (a Vec3) MulConst(k geom.Vec3) Vec3 { return a.ScalePlus(k, geom.Vec3{}) }

// Scale returns a·k.
func (a Vec3) Scale(k float32) Vec3 { return a.MulConst(all(k)) }

// Plus returns a + c.
func (a Vec3) Plus(c geom.Vec3) Vec3 { return a.ScalePlus(all(1), c) }

// Minus returns a - c.
func (a Vec3) Minus(c geom.Vec3) Vec3 { return a.ScalePlus(all(1), geom.V3(-c.X, -c.Y, -c.Z)) }

// Neg returns 0 - a.
func (a Vec3) Neg() Vec3 { return a.Scale(-1) }

// OneMinus returns 1 - a, component by component.
func (a Vec3) OneMinus() Vec3 { return Subtract3(all(1), a) }

// Subtract3 returns c - a.
func Subtract3(c geom.Vec3, a Vec3) Vec3 { return a.ScalePlus(all(-1), c) }

func all(k float32) geom.Vec3 { return geom.V3(k, k, k) }

// Each applies f to each component.
func (a Vec3) Each(f func(*Float) *Float) Vec3 { return Vec3{f(a.X), f(a.Y), f(a.Z)} }

// AddWeighted adds b·weight to a, in place.
func (a Vec4) AddWeighted(b Vec4, weight *Float) {
	a.Accumulate(b.Times(weight), geom.V3(1, 1, 1))
	a.W.Accumulate(b.W.Mul(weight), 1)
}

// Mix4 returns a where t is 0 and b where it is 1.
func Mix4(a, b Vec4, t *Float) Vec4 { return Vec4{Mix3(a.Vec3, b.Vec3, t), Mix(a.W, b.W, t)} }

// Len returns the length.
func (a Vec3) Len() *Float { return a.Dot(a).Sqrt() }

// DotConst returns the dot product with a constant.
func (a Vec3) DotConst(k geom.Vec3) *Float {
	return a.DotHomogeneous(geom.Vec4{X: k.X, Y: k.Y, Z: k.Z})
}

// Sum adds the components.
func (a Vec3) Sum() *Float { return a.DotHomogeneous(geom.Vec4{X: 1, Y: 1, Z: 1}) }

// IfPositive3 returns b where a is above 0, and c elsewhere.
func IfPositive3(a *Float, b, c Vec3) Vec3 {
	return Vec3{IfPositive(a, b.X, c.X), IfPositive(a, b.Y, c.Y), IfPositive(a, b.Z, c.Z)}
}

// IfPositive4 returns b where a is above 0, and c elsewhere.
func IfPositive4(a *Float, b, c Vec4) Vec4 {
	return Vec4{IfPositive3(a, b.Vec3, c.Vec3), IfPositive(a, b.W, c.W)}
}

// TransformPoint returns the first three components of m·(p, 1).
func TransformPoint(m *geom.Mat4, p Vec3) Vec3 {
	return p.Transform(&[3]geom.Vec4{m.Row(0), m.Row(1), m.Row(2)})
}

// TransformHomogeneous returns all four components of m·(p, 1).
func TransformHomogeneous(m *geom.Mat4, p Vec3) Vec4 {
	return Vec4{TransformPoint(m, p), p.DotHomogeneous(m.Row(3))}
}

// TransformDirection returns the first three components of m·(d, 0), which translation leaves alone.
func TransformDirection(m *geom.Mat4, d Vec3) Vec3 {
	return d.Transform(&[3]geom.Vec4{{X: m[0], Y: m[4], Z: m[8]}, {X: m[1], Y: m[5], Z: m[9]}, {X: m[2], Y: m[6], Z: m[10]}})
}
