package span

import (
	"github.com/glint/glint/cpuref/internal/avx2"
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
func (a Vec3) Dot(b Vec3) *Float {
	d, n := a.X.arena.next()
	if avx2.On {
		avx2.Dot(&d.V, &a.X.V, &a.Y.V, &a.Z.V, &b.X.V, &b.Y.V, &b.Z.V, n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = a.At(i).Dot(b.At(i))
	}
	return d
}

// Plane returns the dot product of (a, 1) with a constant.
func (a Vec3) Plane(k geom.Vec4) *Float {
	d, n := a.X.arena.next()
	if avx2.On {
		avx2.Plane(&d.V, &a.X.V, &a.Y.V, &a.Z.V, &[4]float32{k.X, k.Y, k.Z, k.W}, n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = a.At(i).Dot(k.XYZ()) + k.W
	}
	return d
}

// Pack rounds channels that lie from 0 to 1 to bytes, and stores them with red in the lowest.
func (a Vec4) Pack(d *Index) {
	n := a.X.arena.n
	if avx2.On {
		avx2.Pack(d, &a.X.V, &a.Y.V, &a.Z.V, &a.W.V, n)
		return
	}
	round := func(x float32) uint32 { return uint32(float32(x*255) + 0.5) }
	for i := range d[:n] {
		d[i] = round(a.X.V[i]) | round(a.Y.V[i])<<8 | round(a.Z.V[i])<<16 | round(a.W.V[i])<<24
	}
}

// The rest are made of the loops above and those of Float.

// Add returns a + b.
func (a Vec3) Add(b Vec3) Vec3 { return Vec3{a.X.Add(b.X), a.Y.Add(b.Y), a.Z.Add(b.Z)} }

// Sub returns a - b.
func (a Vec3) Sub(b Vec3) Vec3 { return Vec3{a.X.Sub(b.X), a.Y.Sub(b.Y), a.Z.Sub(b.Z)} }

// Mul multiplies component by component.
func (a Vec3) Mul(b Vec3) Vec3 { return Vec3{a.X.Mul(b.X), a.Y.Mul(b.Y), a.Z.Mul(b.Z)} }

// Times returns a·s.
func (a Vec3) Times(s *Float) Vec3 { return a.Mul(s.Splat()) }

// MulAdd returns a·b + c, component by component.
func (a Vec3) MulAdd(b, c Vec3) Vec3 {
	return Vec3{a.X.MulAdd(b.X, c.X), a.Y.MulAdd(b.Y, c.Y), a.Z.MulAdd(b.Z, c.Z)}
}

// Along returns a + b·s.
func (a Vec3) Along(b Vec3, s *Float) Vec3 { return b.MulAdd(s.Splat(), a) }

// Linear returns a·k + c, component by component.
func (a Vec3) Linear(k, c geom.Vec3) Vec3 {
	return Vec3{a.X.Linear(k.X, c.X), a.Y.Linear(k.Y, c.Y), a.Z.Linear(k.Z, c.Z)}
}

// Tint multiplies by a constant, component by component.
func (a Vec3) Tint(k geom.Vec3) Vec3 { return a.Linear(k, geom.Vec3{}) }

// Scale returns a·k.
func (a Vec3) Scale(k float32) Vec3 { return a.Tint(geom.V3(k, k, k)) }

// Plus returns a + c.
func (a Vec3) Plus(c geom.Vec3) Vec3 { return a.Linear(geom.V3(1, 1, 1), c) }

// From returns c - a.
func (a Vec3) From(c geom.Vec3) Vec3 { return a.Linear(geom.V3(-1, -1, -1), c) }

// Each applies f to each component.
func (a Vec3) Each(f func(*Float) *Float) Vec3 { return Vec3{f(a.X), f(a.Y), f(a.Z)} }

// Accumulate adds b·k to a, in place and component by component.
func (a Vec3) Accumulate(b Vec3, k geom.Vec3) {
	a.X.Accumulate(b.X, k.X)
	a.Y.Accumulate(b.Y, k.Y)
	a.Z.Accumulate(b.Z, k.Z)
}

// AddWeighted adds b·weight to a, in place.
func (a Vec4) AddWeighted(b Vec4, weight *Float) {
	a.Accumulate(b.Times(weight), geom.V3(1, 1, 1))
	a.W.Accumulate(b.W.Mul(weight), 1)
}

// Mix returns a where t is 0 and b where it is 1.
func (a Vec4) Mix(b Vec4, t *Float) Vec4 {
	return Vec4{Vec3{a.X.Mix(b.X, t), a.Y.Mix(b.Y, t), a.Z.Mix(b.Z, t)}, a.W.Mix(b.W, t)}
}

// Cross returns the cross product.
func (a Vec3) Cross(b Vec3) Vec3 {
	return Vec3{a.Y.MulSub(b.Z, a.Z, b.Y), a.Z.MulSub(b.X, a.X, b.Z), a.X.MulSub(b.Y, a.Y, b.X)}
}

// Len returns the length.
func (a Vec3) Len() *Float { return a.Dot(a).Sqrt() }

// Unit returns a at unit length. The zero vector stays zero.
func (a Vec3) Unit() Vec3 { return a.Times(a.Dot(a).InverseSqrt(1e-36)) }

// Sum adds the components.
func (a Vec3) Sum() *Float { return a.Plane(geom.V4(1, 1, 1, 0)) }

// Select3 returns b where a is above 0, and c elsewhere.
func (a *Float) Select3(b, c Vec3) Vec3 {
	return Vec3{a.Select(b.X, c.X), a.Select(b.Y, c.Y), a.Select(b.Z, c.Z)}
}

// Point transforms points by the first three rows of m.
func (a Vec3) Point(m *geom.Mat4) Vec3 {
	return Vec3{a.Plane(m.Row(0)), a.Plane(m.Row(1)), a.Plane(m.Row(2))}
}

// Project transforms points by all of m.
func (a Vec3) Project(m *geom.Mat4) Vec4 { return Vec4{a.Point(m), a.Plane(m.Row(3))} }

// Direction transforms directions, which translation leaves alone.
func (a Vec3) Direction(m *geom.Mat4) Vec3 {
	return Vec3{a.Plane(geom.V4(m[0], m[4], m[8], 0)), a.Plane(geom.V4(m[1], m[5], m[9], 0)), a.Plane(geom.V4(m[2], m[6], m[10], 0))}
}
