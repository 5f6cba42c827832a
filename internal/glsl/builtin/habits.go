package builtin

import (
	"math"

	"github.com/glint/glint/internal/glsl/habit"
	"github.com/glint/glint/internal/glsl/scalar"
)

// This file holds the functions that Math can compute as some driver does.

// Folder is a Machine that knows which of its values are constants. Only on one does Math follow habits.
type Folder interface {
	Known(v Value) (bits uint32, ok bool)
}

// known returns a value's bits if a driver's compiler would have them.
func (m Math) known(v Value) (bits uint32, ok bool) {
	if folder, folds := m.Machine.(Folder); folds {
		return folder.Known(v)
	}
	return v, true
}

func (m Math) varies(v Value) bool {
	_, known := m.known(v)
	return !known
}

func (m Math) mul(a, b Value) Value {
	dropped := func(zero, other Value) bool {
		bits, known := m.known(zero)
		return known && bits<<1 == 0 && m.varies(other)
	}
	if m.Habits.FoldsZero && (dropped(a, b) || dropped(b, a)) {
		return m.Float(0)
	}
	return m.Do(scalar.Mul, a, b)
}

func (m Math) sin(x Value) Value {
	if m.Habits.CephesSine && m.varies(x) {
		return m.withSignOf(m.cephesSine(x, 0), x)
	}
	return m.one(scalar.Sin, x)
}

func (m Math) cos(x Value) Value {
	if m.Habits.CephesSine && m.varies(x) {
		return m.cephesSine(x, 2)
	}
	return m.one(scalar.Cos, x)
}

// cephesSine returns sin(|x| + eighths·π/4). It takes the nearest even multiple of π/4 off the angle, in three parts
// that keep the rest exact, and then needs either the sine or the cosine of that rest (Moshier 1992).
func (m Math) cephesSine(x Value, eighths uint32) Value {
	angle := m.Abs(x)
	octant := m.Do(scalar.IntAdd, m.one(scalar.FloatToInt, m.scale(angle, 4/math.Pi)), m.Const(1))
	octant = m.Do(scalar.AndNot, m.Const(1), octant)
	rest, multiple := angle, m.one(scalar.IntToFloat, octant)
	for _, part := range [3]float32{0.78515625, 2.4187564849853515625e-4, 3.77489497744594108e-8} {
		rest = m.Op(scalar.MulAdd, multiple, m.Float(-part), rest)
	}
	square := m.mul(rest, rest)
	series := func(a, b, c float32) Value {
		return m.mul(m.Op(scalar.MulAdd, m.Op(scalar.MulAdd, square, m.Float(a), m.Float(b)), square, m.Float(c)), square)
	}
	sine := m.Op(scalar.MulAdd, series(-1.9515295891e-4, 8.3321608736e-3, -1.6666654611e-1), rest, rest)
	cosine := m.mul(series(2.443315711809948e-5, -1.388731625493765e-3, 4.166664568298827e-2), square)
	cosine = m.plus(m.sub(cosine, m.scale(square, 0.5)), 1)

	octant = m.Do(scalar.IntAdd, octant, m.Const(eighths))
	oddQuarter, oddHalf := m.Do(scalar.ShiftLeft, octant, m.Const(30)), m.Do(scalar.ShiftLeft, octant, m.Const(29))
	result := m.withSignOf(m.Select(oddQuarter, cosine, sine), oddHalf)
	result = m.Do(scalar.Min, m.Do(scalar.Max, result, m.Float(-1)), m.Float(1))
	return m.Select(m.less(angle, m.Float(float32(math.Inf(1)))), result, m.Float(float32(math.NaN())))
}

// quadSides holds, for each way that is not fine, the operation that picks the row that dFdx takes, and the one
// that picks the column of dFdy.
var quadSides = map[habit.Derivative][2]scalar.Op{
	habit.First: {scalar.QuadLower, scalar.QuadLeft}, habit.Second: {scalar.QuadUpper, scalar.QuadRight},
}

func (m Math) coarsen(way habit.Derivative, axis int, difference Value) Value {
	if sides, coarse := quadSides[way]; coarse {
		return m.one(sides[axis], difference)
	}
	return difference
}

func (m Math) dFdx(p Value) Value {
	return m.coarsen(m.Habits.Dx, 0, m.sub(m.one(scalar.QuadRight, p), m.one(scalar.QuadLeft, p)))
}

func (m Math) dFdy(p Value) Value {
	return m.coarsen(m.Habits.Dy, 1, m.sub(m.one(scalar.QuadUpper, p), m.one(scalar.QuadLower, p)))
}
