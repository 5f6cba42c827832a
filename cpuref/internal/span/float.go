package span

import (
	"math"
	"slices"

	"github.com/glint/glint/cpuref/internal/avx2"
)

// Add returns a + b.
func (a *Float) Add(b *Float) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Add(d.lanes(), a.lanes(), b.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = a.V[i] + b.V[i]
	}
	return d
}

// Sub returns a - b.
func (a *Float) Sub(b *Float) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Sub(d.lanes(), a.lanes(), b.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = a.V[i] - b.V[i]
	}
	return d
}

// Mul returns a·b.
func (a *Float) Mul(b *Float) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Mul(d.lanes(), a.lanes(), b.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = a.V[i] * b.V[i]
	}
	return d
}

// Div returns a/b.
func (a *Float) Div(b *Float) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Div(d.lanes(), a.lanes(), b.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = a.V[i] / b.V[i]
	}
	return d
}

// Min returns the smaller of a and b, and b if either is NaN.
func (a *Float) Min(b *Float) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Min(d.lanes(), a.lanes(), b.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = lesser(a.V[i], b.V[i])
	}
	return d
}

// Max returns the larger of a and b, and b if either is NaN.
func (a *Float) Max(b *Float) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Max(d.lanes(), a.lanes(), b.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = greater(a.V[i], b.V[i])
	}
	return d
}

// AddProduct returns a + b·c.
func (a *Float) AddProduct(b, c *Float) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.MulAdd(d.lanes(), b.lanes(), c.lanes(), a.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = float32(b.V[i]*c.V[i]) + a.V[i]
	}
	return d
}

// DifferenceOfProducts returns a·b - c·e.
func DifferenceOfProducts(a, b, c, e *Float) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Determinant(d.lanes(), a.lanes(), b.lanes(), c.lanes(), e.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = float32(a.V[i]*b.V[i]) - float32(c.V[i]*e.V[i])
	}
	return d
}

// Mix returns a where t is 0 and b where it is 1.
func Mix(a, b, t *Float) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Mix(d.lanes(), a.lanes(), b.lanes(), t.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = float32((b.V[i]-a.V[i])*t.V[i]) + a.V[i]
	}
	return d
}

// IfPositive returns b where a is above 0, and c elsewhere.
func IfPositive(a, b, c *Float) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Select(d.lanes(), a.lanes(), b.lanes(), c.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = choose(a.V[i] > 0, b.V[i], c.V[i])
	}
	return d
}

// ScalePlus returns a·k + c.
func (a *Float) ScalePlus(k, c float32) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Linear(d.lanes(), a.lanes(), k, c, n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = float32(a.V[i]*k) + c
	}
	return d
}

// Clamp returns a within lo and hi. NaN becomes lo.
func (a *Float) Clamp(lo, hi float32) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Clamp(d.lanes(), a.lanes(), lo, hi, n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = lesser(greater(a.V[i], lo), hi)
	}
	return d
}

// Step returns 1 where a is at least edge, and 0 elsewhere.
func Step(edge float32, a *Float) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Step(d.lanes(), a.lanes(), edge, n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = choose(a.V[i] >= edge, 1, 0)
	}
	return d
}

// InverseSqrt returns 1/√max(a, least).
func (a *Float) InverseSqrt(least float32) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.InverseSqrt(d.lanes(), a.lanes(), least, n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = 1 / sqrt(greater(a.V[i], least))
	}
	return d
}

// Sqrt returns √a.
func (a *Float) Sqrt() *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Sqrt(d.lanes(), a.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = sqrt(a.V[i])
	}
	return d
}

// Floor rounds a down.
func (a *Float) Floor() *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Floor(d.lanes(), a.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = floor(a.V[i])
	}
	return d
}

// Ceil rounds a up.
func (a *Float) Ceil() *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Ceil(d.lanes(), a.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = -floor(-a.V[i])
	}
	return d
}

// Log2 returns the base-2 logarithm of a, which must be positive and normal.
func (a *Float) Log2() *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Log2(d.lanes(), a.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = log2(a.V[i])
	}
	return d
}

// Exp2 returns 2^a, with a kept within ±60.
func (a *Float) Exp2() *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Exp2(d.lanes(), a.lanes(), n)
		return d
	}
	for i := range d.V[:n] {
		d.V[i] = exp2(a.V[i])
	}
	return d
}

// Polynomial evaluates at least two coefficients, highest power first, by Horner's rule.
func (a *Float) Polynomial(coefficients []float32) *Float {
	d, n := a.arena.next()
	if avx2.On {
		avx2.Polynomial(d.lanes(), a.lanes(), coefficients, n)
		return d
	}
	for i, x := range a.V[:n] {
		sum := coefficients[0]
		for _, c := range coefficients[1:] {
			sum = float32(sum*x) + c
		}
		d.V[i] = sum
	}
	return d
}

// Accumulate adds b·k to a, in place.
func (a *Float) Accumulate(b *Float, k float32) {
	if a.slot < 0 {
		panic("span: a constant cannot accumulate")
	}
	n := a.arena.n
	if avx2.On {
		avx2.Accumulate(a.lanes(), b.lanes(), k, n)
		return
	}
	for i := range a.V[:n] {
		a.V[i] += float32(b.V[i] * k)
	}
}

// Range returns the least and the greatest sample. None may be NaN.
func (a *Float) Range() (least, greatest float32) {
	least, greatest = a.V[0], a.V[0]
	rest := a.V[:a.arena.count]
	if whole := len(rest) &^ 7; avx2.On && whole > 0 {
		var low, high [8]float32
		avx2.Range(&low, &high, a.lanes(), whole)
		for i := range low {
			least, greatest = lesser(low[i], least), greater(high[i], greatest)
		}
		rest = rest[whole:]
	}
	for _, v := range rest {
		least, greatest = lesser(v, least), greater(v, greatest)
	}
	return least, greatest
}

// AllZero reports whether every sample is 0.
func (a *Float) AllZero() bool {
	rest := a.V[:a.arena.count]
	for ; len(rest) >= 4; rest = rest[4:] {
		if (math.Float32bits(rest[0])|math.Float32bits(rest[1])|math.Float32bits(rest[2])|math.Float32bits(rest[3]))<<1 != 0 {
			return false
		}
	}
	return !slices.ContainsFunc(rest, func(v float32) bool { return v != 0 })
}

// The rest are made of the loops above. Those that use ScalePlus always add, so where they are given no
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
