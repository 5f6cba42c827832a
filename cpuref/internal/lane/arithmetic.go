package lane

import (
	"math"

	"github.com/glint/glint/scene/geom"
)

// This file has the operations of package span.

// Fill returns k.
func Fill(_ intoFloat, k sameFloat) float32 { return k }

// Add returns a + b.
func Add(a, b float32) float32 { return a + b }

// Sub returns a - b.
func Sub(a, b float32) float32 { return a - b }

// Mul returns a·b.
func Mul(a, b float32) float32 { return a * b }

// Div returns a/b.
func Div(a, b float32) float32 { return a / b }

// Minimum returns the lesser.
func Minimum(a, b float32) float32 { return lesser(a, b) }

// Maximum returns the greater.
func Maximum(a, b float32) float32 { return greater(a, b) }

// MulAdd returns a·b + c.
func MulAdd(a, b, c float32) float32 { return a*b + c }

// Determinant returns a·b - c·e.
func Determinant(a, b, c, e float32) float32 { return a*b - c*e }

// Mix goes from a to b.
func Mix(a, b, t float32) float32 { return mix(a, b, t) }

// IfPositive returns b or c.
func IfPositive(a, b, c float32) float32 { return choose(a > 0, b, c) }

// Linear returns a·k + c.
func Linear(a float32, k, c sameFloat) float32 { return a*k + c }

// Clamp keeps a within bounds.
func Clamp(a float32, lo, hi sameFloat) float32 { return clamp(a, lo, hi) }

// Step is GLSL's.
func Step(edge sameFloat, a float32) float32 { return choose(a >= edge, float32(1), 0) }

// InverseSqrt returns 1/√max(a, least).
func InverseSqrt(a float32, least sameFloat) float32 { return 1 / sqrt(greater(a, least)) }

// Accumulate adds a·k to a sum.
func Accumulate(sum intoFloat, a float32, k sameFloat) float32 { return sum + a*k }

// Sqrt returns √a.
func Sqrt(a float32) float32 { return sqrt(a) }

// Floor rounds down.
func Floor(a float32) float32 { return floor(a) }

// Ceil rounds up.
func Ceil(a float32) float32 { return float32(math.Ceil(float64(a))) }

// Log2 splits x into 2^e·m with m between √½ and √2, and sums the series of the area tangent for m. Its error
// is about one rounding.
func Log2(x float32) float32 {
	bits := int32(math.Float32bits(x))
	e := (bits - 0x3f3504f3) >> 23
	m := math.Float32frombits(uint32(bits - e<<23))
	t := (m - 1) / (m + 1)
	s := t * t
	return (((2/(7*math.Ln2)*s+2/(5*math.Ln2))*s+2/(3*math.Ln2))*s+2/math.Ln2)*t + float32(e)
}

// Exp2 sums Taylor's series for the distance to the power whole number, and adds that number to the
// exponent. The bounds on x keep later products away from subnormal numbers, which are slow.
func Exp2(x float32) float32 {
	const ln = math.Ln2
	x = clamp(x, -60, 60)
	power := floor(x + 0.5)
	f, sum := x-power, float32(ln*ln*ln*ln*ln*ln/720)
	for _, c := range [...]float32{ln * ln * ln * ln * ln / 120, ln * ln * ln * ln / 24, ln * ln * ln / 6, ln * ln / 2, ln, 1} {
		sum = sum*f + c
	}
	return math.Float32frombits(math.Float32bits(sum) + whole(power)<<23)
}

// Dot returns the dot product.
func Dot(a, b vec3) float32 { return a.Dot(b) }

// Plane returns (a, 1)·k.
func Plane(a vec3, k sameVec4) float32 { return a.Dot(k.XYZ()) + k.W }

// Fill3 returns k.
func Fill3(k sameVec3) vec3 { return k }

// Add3 returns a + b.
func Add3(a, b vec3) vec3 { return a.Add(b) }

// Sub3 returns a - b.
func Sub3(a, b vec3) vec3 { return a.Sub(b) }

// Mul3 multiplies component by component, as the next four do.
func Mul3(a, b vec3) vec3 { return a.Mul(b) }

// MulAdd3 returns a·b + c.
func MulAdd3(a, b, c vec3) vec3 { return a.Mul(b).Add(c) }

// Linear3 returns a·k + c.
func Linear3(a vec3, k, c sameVec3) vec3 { return a.Mul(k).Add(c) }

// Accumulate3 adds a·k to a sum.
func Accumulate3(sum intoVec3, a vec3, k sameVec3) vec3 { return sum.Add(a.Mul(k)) }

// Times3 returns a·s.
func Times3(a vec3, s float32) vec3 { return a.Scale(s) }

// Mix3 goes from a to b.
func Mix3(a, b vec3, t float32) vec3 { return mix3(a, b, t) }

// Clamp3 keeps each component within bounds.
func Clamp3(a vec3, lo, hi sameFloat) vec3 { return clamp3(a, lo, hi) }

// Cross returns a × b.
func Cross(a, b vec3) vec3 { return a.Cross(b) }

// Unit returns a at unit length.
func Unit(a vec3) vec3 { return unit(a) }

// Plane3 is Plane for three rows.
func Plane3(a vec3, rows *[3]vec4) vec3 {
	return geom.V3(Plane(a, rows[0]), Plane(a, rows[1]), Plane(a, rows[2]))
}

// Pack rounds four channels from 0 to 1 to bytes, red lowest.
func Pack(_ intoWord, c vec4) uint32 {
	return whole(c.X*255+0.5) | whole(c.Y*255+0.5)<<8 | whole(c.Z*255+0.5)<<16 | whole(c.W*255+0.5)<<24
}
