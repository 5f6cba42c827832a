package span

import (
	"math"
	"slices"

	"github.com/glint/glint/internal/system/simd"
)

// Add returns a + b.
func (a *Float) Add(b *Float) *Float { return add(a, b) }

// Sub returns a - b.
func (a *Float) Sub(b *Float) *Float { return sub(a, b) }

// Mul returns a·b.
func (a *Float) Mul(b *Float) *Float { return mul(a, b) }

// Div returns a/b.
func (a *Float) Div(b *Float) *Float { return div(a, b) }

// Min returns the smaller of a and b, and b if either is NaN.
func (a *Float) Min(b *Float) *Float { return minimum(a, b) }

// Max returns the larger of a and b, and b if either is NaN.
func (a *Float) Max(b *Float) *Float { return maximum(a, b) }

// AddProduct returns a + b·c.
func (a *Float) AddProduct(b, c *Float) *Float { return mulAdd(b, c, a) }

// DifferenceOfProducts returns a·b - c·e.
func DifferenceOfProducts(a, b, c, e *Float) *Float { return determinant(a, b, c, e) }

// Mix returns a where t is 0 and b where it is 1.
func Mix(a, b, t *Float) *Float { return mix(a, b, t) }

// IfPositive returns b where a is above 0, and c elsewhere.
func IfPositive(a, b, c *Float) *Float { return ifPositive(a, b, c) }

// ScalePlus returns a·k + c.
func (a *Float) ScalePlus(k, c float32) *Float { return linear(a, k, c) }

// Clamp returns a within lo and hi. NaN becomes lo.
func (a *Float) Clamp(lo, hi float32) *Float { return clamp(a, lo, hi) }

// Step returns 1 where a is at least edge, and 0 elsewhere.
func Step(edge float32, a *Float) *Float { return step(edge, a) }

// InverseSqrt returns 1/√max(a, least).
func (a *Float) InverseSqrt(least float32) *Float { return inverseSqrt(a, least) }

// Sqrt returns √a.
func (a *Float) Sqrt() *Float { return sqrt(a) }

// Floor rounds a down.
func (a *Float) Floor() *Float { return floor(a) }

// Ceil rounds a up.
func (a *Float) Ceil() *Float { return ceil(a) }

// Log2 returns the base-2 logarithm of a, which must be positive and normal.
func (a *Float) Log2() *Float { return log2(a) }

// Exp2 returns 2^a, with a kept within ±60.
func (a *Float) Exp2() *Float { return exp2(a) }

// Polynomial evaluates at least two coefficients, highest power first, by Horner's rule.
func (a *Float) Polynomial(coefficients []float32) *Float {
	sum := a.ScalePlus(coefficients[0], coefficients[1])
	for _, c := range coefficients[2:] {
		sum = a.Const(c).AddProduct(sum, a)
	}
	return sum
}

// Accumulate adds b·k to a, in place.
func (a *Float) Accumulate(b *Float, k float32) {
	a.mayChange()
	accumulate(a, b, k)
}

func (a *Float) mayChange() {
	if a.IsConst() {
		panic("span: a constant cannot accumulate")
	}
}

// IsConst reports whether it is known to be the same for every sample.
func (a *Float) IsConst() bool { return a.slot < 0 }

// IsOne reports whether it is the constant 1.
func (a *Float) IsOne() bool { return a.IsConst() && a.V[0] == 1 }

// Range returns the least and the greatest sample. None may be NaN.
func (a *Float) Range() (least, greatest float32) {
	least, greatest = a.V[0], a.V[0]
	rest := a.V[:a.arena.count]
	if whole := len(rest) &^ 7; simd.On && whole > 0 {
		least, greatest = rangeOf(a, whole)
		rest = rest[whole:]
	}
	for _, v := range rest {
		least, greatest = simd.Choose(v < least, v, least), simd.Choose(v > greatest, v, greatest)
	}
	return least, greatest
}

// AllZero reports whether every sample is 0.
func (a *Float) AllZero() bool {
	rest := a.V[:a.arena.count]
	if whole := len(rest) &^ 7; simd.On && whole > 0 {
		if rest[0] != 0 || !allZero(a, whole) {
			return false
		}
		rest = rest[whole:]
	}
	return !slices.ContainsFunc(rest, func(v float32) bool { return v != 0 })
}

// The rest are made of the kernels above. Those that use ScalePlus always add, so where they are given no
// constant to add they turn -0 into +0.

// Scale returns a·k.
func (a *Float) Scale(k float32) *Float { return a.ScalePlus(k, 0) }

// Plus returns a + c.
func (a *Float) Plus(c float32) *Float { return a.ScalePlus(1, c) }

// Minus returns a - c.
func (a *Float) Minus(c float32) *Float { return a.ScalePlus(1, -c) }

// Neg returns 0 - a.
func (a *Float) Neg() *Float { return a.ScalePlus(-1, 0) }

// OneMinus returns 1 - a.
func (a *Float) OneMinus() *Float { return a.ScalePlus(-1, 1) }

// Subtract returns c - a.
func Subtract(c float32, a *Float) *Float { return a.ScalePlus(-1, c) }

// Divide returns c/a.
func Divide(c float32, a *Float) *Float { return a.arena.Const(c).Div(a) }

// Reciprocal returns 1/a.
func (a *Float) Reciprocal() *Float { return Divide(1, a) }

// Square returns a².
func (a *Float) Square() *Float { return a.Mul(a) }

// Abs returns a without its sign.
func (a *Float) Abs() *Float { return a.Max(a.Neg()) }

// AtLeast returns max(a, lo).
func (a *Float) AtLeast(lo float32) *Float { return a.Clamp(lo, math.MaxFloat32) }

// Const returns k for every sample of a's arena.
func (a *Float) Const(k float32) *Float { return a.arena.Const(k) }
