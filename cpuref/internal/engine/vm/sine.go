package vm

import (
	"math"

	"github.com/glint/glint/cpuref/internal/engine/ir"
	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/system/simd"
)

// fixed is the place of a constant that the machine code reads, among those that follow a program's own uniforms.
type fixed int

const (
	// laneOffsets holds where each lane lies in its group, in bytes, and toSign the count of a shift. The others hold a double,
	// four times.
	laneOffsets fixed = iota
	toSign
	overPi
	oneHalf
	roundingShift
	sinePolynomial
)

var fixedUniforms = func() []group {
	list := []group{{0, 4, 8, 12, 16, 20, 24, 28}, {63}}
	for _, x := range append([]float64{1 / math.Pi, 0.5, scalar.RoundingShift}, scalar.SinePolynomial[:]...) {
		low, high := uint32(math.Float64bits(x)), uint32(math.Float64bits(x)>>32)
		list = append(list, group{low, high, low, high, low, high, low, high})
	}
	return list
}()

func (a *assembler) fixed(f fixed) ir.Operand {
	return ir.Operand{Index: int32(len(a.program.Setup) + int(f)), Uniform: true}
}

// These are the steps of a sine, on four doubles.
const (
	widen = scalar.Ops + iota
	narrow
	addDouble
	subDouble
	mulDouble
	roundDouble
	shiftDouble
	upperHalf
	joinHalves
	allOps
)

// halves is the lower and the upper four lanes of a value.
type halves [2]ir.Operand

func isSine(in *ir.Instruction) bool {
	return in.Kind == ir.Compute && in.Op.IsSine()
}

// sine appends the steps of Sin or Cos, as package scalar does them.
func (a *assembler) sine(in ir.Instruction) {
	one := func(op scalar.Op, to ir.Operand, local bool, args ...ir.Operand) {
		a.pair(ir.Instruction{Kind: ir.Compute, Op: op, Dst: to, Args: args, Local: local})
	}
	do := func(op scalar.Op, to, x halves, y ...halves) {
		for h := range to {
			if y == nil {
				one(op, to[h], true, x[h])
			} else {
				one(op, to[h], true, x[h], y[0][h])
			}
		}
	}
	scratch := func(i int) halves {
		return halves{{Index: int32(a.program.Registers + 2*i)}, {Index: int32(a.program.Registers + 2*i + 1)}}
	}
	constant := func(f fixed) halves { return halves{a.fixed(f), a.fixed(f)} }
	p, q, r, square := scratch(0), scratch(1), scratch(2), scratch(3)

	one(upperHalf, p[1], true, in.Args[0], in.Args[0])
	do(widen, q, halves{in.Args[0], p[1]})
	do(mulDouble, p, q, constant(overPi))
	if in.Op == scalar.Cos {
		do(addDouble, q, p, constant(oneHalf))
		p, q = q, p
	}
	do(roundDouble, q, p)
	do(subDouble, square, p, q)
	do(addDouble, p, q, constant(roundingShift))
	do(shiftDouble, q, p, constant(toSign))
	do(scalar.Xor, r, square, q)
	do(mulDouble, square, r, r)
	for i := 1; i < len(scalar.SinePolynomial); i++ {
		do(mulDouble, q, square, simd.Choose(i == 1, constant(sinePolynomial), p))
		do(addDouble, p, q, constant(sinePolynomial+fixed(i)))
	}
	do(mulDouble, q, p, r)
	do(narrow, p, q)
	one(joinHalves, in.Dst, in.Local, p[0], p[1])
}
