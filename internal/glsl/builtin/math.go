// Package builtin defines GLSL's operators, constructors and built-in functions in terms of the operations of
// package scalar. The interpreter runs these definitions on numbers and the engine on instructions, so there is
// one mix and one sin, and both give the same bits.
package builtin

import (
	"math"

	"github.com/glint/glint/internal/glsl/habit"
	"github.com/glint/glint/internal/glsl/scalar"
)

// Value is one scalar, in whatever form the Machine keeps it.
type Value = uint32

// Machine does the operations.
type Machine interface {
	Const(bits uint32) Value
	// Op ignores the operands that the operation does not have.
	Op(op scalar.Op, a, b, c Value) Value
}

// Math computes on a machine.
type Math struct {
	Machine
	Habits habit.Shading
}

// Numbers is the machine whose values are the bits themselves.
type Numbers struct{}

// Const implements Machine.
func (Numbers) Const(bits uint32) Value { return bits }

// Op implements Machine.
func (Numbers) Op(op scalar.Op, a, b, c Value) Value { return scalar.Eval(op, a, b, c) }

const signBit = 1 << 31

// Float returns a constant.
func (m Math) Float(x float32) Value { return m.Const(math.Float32bits(x)) }

// Do applies an operation to two operands.
func (m Math) Do(op scalar.Op, a, b Value) Value { return m.Op(op, a, b, b) }

// Not negates a bool.
func (m Math) Not(a Value) Value { return m.Do(scalar.Xor, a, m.Const(scalar.True)) }

// Select returns condition ? a : b.
func (m Math) Select(condition, a, b Value) Value { return m.Op(scalar.Select, condition, a, b) }

// Abs takes the sign off a float.
func (m Math) Abs(x Value) Value { return m.Do(scalar.And, x, m.Const(signBit-1)) }

// ClampInt keeps an int from 0 to last.
func (m Math) ClampInt(i, last Value) Value {
	return m.Do(scalar.IntMin, m.Do(scalar.IntMax, i, m.Const(0)), last)
}

func (m Math) one(op scalar.Op, a Value) Value { return m.Op(op, a, a, a) }
func (m Math) add(a, b Value) Value            { return m.Do(scalar.Add, a, b) }
func (m Math) sub(a, b Value) Value            { return m.Do(scalar.Sub, a, b) }
func (m Math) div(a, b Value) Value            { return m.Do(scalar.Div, a, b) }
func (m Math) less(a, b Value) Value           { return m.Do(scalar.Less, a, b) }
func (m Math) sqrt(x Value) Value              { return m.one(scalar.Sqrt, x) }
func (m Math) floor(x Value) Value             { return m.one(scalar.Floor, x) }
func (m Math) neg(x Value) Value               { return m.Do(scalar.Xor, x, m.Const(signBit)) }
func (m Math) scale(x Value, k float32) Value  { return m.mul(x, m.Float(k)) }
func (m Math) plus(x Value, k float32) Value   { return m.add(x, m.Float(k)) }
func (m Math) isNaN(x Value) Value             { return m.Do(scalar.NotEqual, x, x) }

// withSignOf flips x where y is negative.
func (m Math) withSignOf(x, y Value) Value {
	return m.Do(scalar.Xor, x, m.Do(scalar.And, y, m.Const(signBit)))
}

// min and max give the other operand where one is NaN, as GPUs do.
func (m Math) min(x, y Value) Value { return m.Select(m.isNaN(y), x, m.Do(scalar.Min, x, y)) }
func (m Math) max(x, y Value) Value { return m.Select(m.isNaN(y), x, m.Do(scalar.Max, x, y)) }

// bound keeps x within two constants, and lets NaN through.
func (m Math) bound(x Value, lo, hi float32) Value {
	return m.Do(scalar.Min, m.Float(hi), m.Do(scalar.Max, m.Float(lo), x))
}

// polynomial evaluates coefficients, highest power first, by Horner's rule.
func (m Math) polynomial(x Value, coefficients ...float32) Value {
	sum := m.Float(coefficients[0])
	for _, c := range coefficients[1:] {
		sum = m.plus(m.mul(sum, x), c)
	}
	return sum
}

func (m Math) tan(x Value) Value { return m.div(m.sin(x), m.cos(x)) }

// The polynomials below interpolate their functions at Chebyshev nodes. Each result is within a few roundings.

// atan2 is 0 at the origin.
func (m Math) atan2(y, x Value) Value {
	width, height := m.Abs(x), m.Abs(y)
	steep := m.less(width, height)
	longer := m.Select(steep, height, width)
	t := m.div(m.Select(steep, width, height), m.Do(scalar.Max, m.Float(0x1p-126), longer))
	square := m.mul(t, t)
	rest := m.polynomial(square, 0.00386673892, -0.0200267477, 0.0489143216, -0.0800968172, 0.108657591, -0.142570449, 0.199986812, -0.333333231)
	angle := m.add(t, m.mul(m.mul(t, square), rest))
	angle = m.Select(steep, m.sub(m.Float(math.Pi/2), angle), angle)
	angle = m.Select(m.less(x, m.Float(0)), m.sub(m.Float(math.Pi), angle), angle)
	return m.Select(m.less(y, m.Float(0)), m.neg(angle), angle)
}

func (m Math) atan(x Value) Value { return m.atan2(x, m.Float(1)) }

// otherSide returns √(1 - x²).
func (m Math) otherSide(x Value) Value { return m.sqrt(m.mul(m.sub(m.Float(1), x), m.plus(x, 1))) }

func (m Math) asin(x Value) Value { return m.atan2(x, m.otherSide(x)) }
func (m Math) acos(x Value) Value { return m.atan2(m.otherSide(x), x) }

// exp2 builds the whole part's power from its bits. Results below 2^-126 are 0, as on GPUs.
func (m Math) exp2(x Value) Value {
	x = m.bound(x, -127, 128)
	whole := m.floor(x)
	power := m.Do(scalar.ShiftLeft, m.one(scalar.FloatToInt, m.plus(whole, 127)), m.Const(23))
	return m.mul(m.polynomial(m.sub(x, whole), 0.00020817915, 0.00126921661, 0.00965219506, 0.0554960236, 0.240227204, 0.693147171, 1), power)
}

// log2 splits x into 2^e·f with f between √½ and √2, and sums the series of the area tangent for f.
func (m Math) log2(x Value) Value {
	e := m.Do(scalar.ShiftRightSigned, m.Do(scalar.IntSub, x, m.Float(math.Sqrt2/2)), m.Const(23))
	f := m.Do(scalar.IntSub, x, m.Do(scalar.ShiftLeft, e, m.Const(23)))
	t := m.div(m.plus(f, -1), m.plus(f, 1))
	log := m.add(m.mul(m.polynomial(m.mul(t, t), 0.43172408, 0.576714951, 0.961798841, 2.88539008), t), m.one(scalar.IntToFloat, e))
	infinity := float32(math.Inf(1))
	log = m.Select(m.less(x, m.Float(infinity)), log, x)
	log = m.Select(m.less(x, m.Float(0x1p-126)), m.Float(-infinity), log)
	return m.Do(scalar.Or, log, m.less(x, m.Float(0))) // all ones is a NaN
}

func (m Math) exp(x Value) Value { return m.exp2(m.scale(x, math.Log2E)) }
func (m Math) log(x Value) Value { return m.scale(m.log2(x), math.Ln2) }

// pow is NaN for a negative base, as on GPUs, except for the powers that their compilers turn into products.
func (m Math) pow(x, y Value) Value {
	power, square := m.exp2(m.mul(m.log2(x), y)), m.mul(x, x)
	for i, product := range [...]Value{m.Float(1), x, square, m.mul(square, x), m.mul(square, square)} {
		power = m.Select(m.Do(scalar.Equal, y, m.Float(float32(i))), product, power)
	}
	return power
}

func (m Math) sinh(x Value) Value {
	series := m.mul(x, m.polynomial(m.mul(x, x), 1.0/120, 1.0/6, 1))
	return m.Select(m.less(m.Abs(x), m.Float(0.25)), series, m.scale(m.sub(m.exp(x), m.exp(m.neg(x))), 0.5))
}

func (m Math) cosh(x Value) Value { return m.scale(m.add(m.exp(x), m.exp(m.neg(x))), 0.5) }

func (m Math) tanh(x Value) Value {
	series := m.mul(x, m.polynomial(m.mul(x, x), -17.0/315, 2.0/15, -1.0/3, 1))
	e := m.exp2(m.scale(m.bound(x, -10, 10), 2*math.Log2E))
	return m.Select(m.less(m.Abs(x), m.Float(0.2)), series, m.div(m.plus(e, -1), m.plus(e, 1)))
}

func (m Math) asinh(x Value) Value {
	return m.withSignOf(m.log(m.add(m.Abs(x), m.sqrt(m.plus(m.mul(x, x), 1)))), x)
}

func (m Math) acosh(x Value) Value { return m.log(m.add(x, m.sqrt(m.plus(m.mul(x, x), -1)))) }

func (m Math) atanh(x Value) Value {
	return m.scale(m.log(m.div(m.plus(x, 1), m.sub(m.Float(1), x))), 0.5)
}

func (m Math) inversesqrt(x Value) Value { return m.div(m.Float(1), m.sqrt(x)) }
func (m Math) fract(x Value) Value       { return m.sub(x, m.floor(x)) }
func (m Math) mod(x, y Value) Value      { return m.sub(x, m.mul(y, m.floor(m.div(x, y)))) }

func (m Math) mix(x, y, a Value) Value { return m.add(m.mul(x, m.sub(m.Float(1), a)), m.mul(y, a)) }

// step is 0 for NaN, since drivers ask whether x ≥ edge.
func (m Math) step(edge, x Value) Value {
	return m.Do(scalar.And, m.Do(scalar.LessEqual, edge, x), m.Float(1))
}

func (m Math) sign(x Value) Value {
	return m.Do(scalar.And, m.less(m.Float(0), m.Abs(x)), m.withSignOf(m.Float(1), x))
}

func (m Math) smoothstep(edge0, edge1, x Value) Value {
	t := m.min(m.max(m.div(m.sub(x, edge0), m.sub(edge1, edge0)), m.Float(0)), m.Float(1))
	return m.mul(t, m.mul(t, m.sub(m.Float(3), m.scale(t, 2))))
}
