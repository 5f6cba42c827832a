// Package scalar defines the few operations on 32-bit words that all of GLSL is built from. Eval is their
// definition, to the bit, on every architecture. It follows x86 wherever IEEE 754 leaves a choice, so that each
// is one or a few AVX2 instructions. The kernels of cpuref's engine are generated from it.
package scalar

import "math"

// Op is an operation. A bool is False or True.
type Op uint8

// False and True are masks, so that And, Or and Xor serve as logic.
const (
	False uint32 = 0
	True  uint32 = 1<<32 - 1
)

// The operations of one, then two, then three operands.
const (
	Sqrt Op = iota
	Sin
	Cos
	Floor
	Ceil
	Trunc
	RoundEven
	// Half rounds to the nearest half float.
	Half
	IntToFloat
	// FloatToInt truncates. What does not fit becomes the least int.
	FloatToInt
	// The four that follow read a neighbour in the sample's 2×2 quad: the left or right one of its row, and the
	// lower or upper one of its column. One invocation by itself is its own neighbour.
	QuadLeft
	QuadRight
	QuadLower
	QuadUpper

	Add
	Sub
	Mul
	Div
	// Min and Max give their second operand if either is NaN.
	Min
	Max
	Equal
	NotEqual
	Less
	LessEqual
	IntAdd
	IntSub
	IntMul
	// IntDiv truncates. A division by zero gives the least int.
	IntDiv
	IntMin
	IntMax
	UintMin
	UintMax
	IntEqual
	IntGreater
	And
	Or
	Xor
	// AndNot is b without the bits of a.
	AndNot
	// A shift by more than 31 moves every bit out.
	ShiftLeft
	ShiftRight
	ShiftRightSigned

	// Select gives b where the top bit of a is set, and else c.
	Select
	// MulAdd is a·b + c, rounded once.
	MulAdd

	// The rest are compounds. Only the engine makes them.
	PlusProduct
	ProductPlus
	MinusProduct
	Clamp
	MinNumber
	MaxNumber

	// Ops is the number of operations.
	Ops
)

// Operands returns how many operands an operation reads.
func (op Op) Operands() int {
	switch {
	case op < Add:
		return 1
	case op < Select, op >= MinNumber:
		return 2
	}
	return 3
}

// ReadsQuad reports whether the operation reads another sample's value.
func (op Op) ReadsQuad() bool { return op >= QuadLeft && op <= QuadUpper }

// IsSine reports whether the operation is Sin or Cos, which take many steps.
func (op Op) IsSine() bool { return op == Sin || op == Cos }

// Bool returns the mask for b.
func Bool(b bool) uint32 {
	if b {
		return True
	}
	return False
}

// Result returns the bits of r, computed from a and b. Processors differ in which NaN they make, so that is
// settled here: an operand's if there is one, and else x86's default.
func Result(r float32, a, b uint32) uint32 {
	const quiet, infinity = 1 << 22, 0xff << 23
	switch {
	case r == r: // the test for NaN
		return math.Float32bits(r)
	case a<<1 > infinity<<1:
		return a | quiet
	case b<<1 > infinity<<1:
		return b | quiet
	}
	return 1<<31 | infinity | quiet
}

// Eval computes an operation that is no compound.
func Eval(op Op, a, b, c uint32) uint32 {
	x, y := math.Float32frombits(a), math.Float32frombits(b)
	switch op {
	case Sqrt:
		return Result(float32(math.Sqrt(float64(x))), a, a)
	case Sin:
		return Result(sine(halfTurns(x)), a, a)
	case Cos:
		return Result(sine(halfTurns(x)+0.5), a, a)
	case Floor:
		return Result(float32(math.Floor(float64(x))), a, a)
	case Ceil:
		return Result(float32(math.Ceil(float64(x))), a, a)
	case Trunc:
		return Result(float32(math.Trunc(float64(x))), a, a)
	case RoundEven:
		return Result(float32(math.RoundToEven(float64(x))), a, a)
	case Half:
		return half(a)
	case IntToFloat:
		return math.Float32bits(float32(int32(a)))
	case FloatToInt:
		return choose(x >= math.MinInt32 && x < -math.MinInt32, uint32(int32(x)), 1<<31)
	case QuadLeft, QuadRight, QuadLower, QuadUpper:
		return a
	case Add:
		return Result(x+y, a, b)
	case Sub:
		return Result(x-y, a, b)
	case Mul:
		return Result(x*y, a, b)
	case Div:
		return Result(x/y, a, b)
	case Min:
		return choose(x < y, a, b)
	case Max:
		return choose(x > y, a, b)
	case Equal:
		return Bool(x == y)
	case NotEqual:
		return Bool(x != y)
	case Less:
		return Bool(x < y)
	case LessEqual:
		return Bool(x <= y)
	case Select:
		return choose(int32(a) < 0, b, c)
	case MulAdd:
		return Result(Fused(x, y, math.Float32frombits(c)), a, choose(y != y, b, c))
	}
	return evalInteger(op, a, b)
}

// half keeps 11 significant bits, and fewer below 2⁻¹⁴. Adding a number with the right exponent rounds the rest away.
func half(a uint32) uint32 {
	const sign, infinity, quiet, dropped = 1 << 31, 0xff << 23, 1 << 22, 13
	switch size := a &^ sign; {
	case size > infinity:
		return (a | quiet) >> dropped << dropped
	case size >= math.Float32bits(65520):
		return a&sign | infinity
	default:
		large := math.Float32frombits(max(size&infinity, math.Float32bits(0x1p-14)) + dropped<<23)
		return a&sign | math.Float32bits(float32(math.Float32frombits(size)+large)-large)
	}
}

// Fused returns x·y + z, rounded once. It works in doubles, which hold the product exactly. It rounds an inexact sum to the neighbour whose last bit
// is odd, so that rounding it again, to a float, is the same as rounding once (Boldo and Melquiond 2008).
func Fused(x, y, z float32) float32 {
	product, addend := float64(float64(x)*float64(y)), float64(z)
	sum := product + addend
	share := sum - product
	lost := (product - (sum - share)) + (addend - share)
	if math.Abs(lost) > 0 && math.Float64bits(sum)&1 == 0 {
		sum = math.Nextafter(sum, math.Copysign(math.Inf(1), lost))
	}
	return float32(sum)
}

func evalInteger(op Op, a, b uint32) uint32 {
	switch op {
	case IntAdd:
		return a + b
	case IntSub:
		return a - b
	case IntMul:
		return a * b
	case IntDiv:
		if b == 0 {
			return 1 << 31
		}
		return uint32(int32(a) / int32(b))
	case IntMin:
		return uint32(min(int32(a), int32(b)))
	case IntMax:
		return uint32(max(int32(a), int32(b)))
	case UintMin:
		return min(a, b)
	case UintMax:
		return max(a, b)
	case IntEqual:
		return Bool(a == b)
	case IntGreater:
		return Bool(int32(a) > int32(b))
	case And:
		return a & b
	case Or:
		return a | b
	case Xor:
		return a ^ b
	case AndNot:
		return b &^ a
	case ShiftLeft:
		return a << b
	case ShiftRight:
		return a >> b
	}
	return uint32(int32(a) >> b)
}

func choose(condition bool, a, b uint32) uint32 {
	if condition {
		return a
	}
	return b
}
