package vm

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/glint/glint/cpuref/internal/engine/ir"
	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/system/simd"
)

// awkward returns words at the edges of floats, of ints and of shifts, each with either top bit, and some others.
func awkward() (words []uint32) {
	words = []uint32{0, 1, 2, 7, 31, 32, 33, 256, 0x007fffff, 0x00800000, 1<<24 + 1, 0x7f7fffff, 0x7f800000, 0x7f800001, 0x7fc00000, 0x7fc12345, 0x7ffffffe, 0x7fffffff}
	for _, x := range []float32{0.49999997, 0.5, 1, 1.5, 2.5, 3, 1e-20, 1e20, 1<<23 - 0.5, 1 << 24, 1<<31 - 128, 1 << 31, 1 << 32} {
		words = append(words, math.Float32bits(x))
	}
	r := rand.New(rand.NewPCG(1, 2))
	for len(words) < Lanes/2 {
		words = append(words, r.Uint32()>>1)
	}
	for _, w := range words {
		words = append(words, w|1<<31)
	}
	return words
}

// neighbour returns the lane that an operation reads its first operand from.
func neighbour(op scalar.Op, lane int) int {
	if !op.ReadsQuad() {
		return lane
	}
	return map[scalar.Op]int{scalar.QuadLeft: lane &^ 1, scalar.QuadRight: lane | 1, scalar.QuadLower: lane &^ 2, scalar.QuadUpper: lane | 2}[op]
}

// testOp runs an operation on every pair of awkward words. The operand at index shared, if any, is a uniform.
func testOp(t *testing.T, op scalar.Op, shared int) {
	b := ir.NewBuilder()
	args := [3]ir.Value{b.Input(0), b.Input(1), b.Input(2)}
	if shared >= 0 {
		args[shared] = b.Shared(0, b.Const(0))
	}
	result := scalar.Expand(op, args, func(op scalar.Op, v [3]ir.Value, _ bool) ir.Value { return b.Op(op, v[0], v[1], v[2]) })
	p := NewProgram(b.Finish([]ir.Value{result}, 0))
	if shared < 0 && (len(p.Steps[0].Code) != 1 || p.Steps[0].Code[0].Op != op) {
		t.Fatalf("operation %d has become %v", op, p.Steps[0].Code)
	}
	if simd.On && Compiles && runtime.GOOS == "linux" && p.native == nil {
		t.Fatal("there is no machine code")
	}
	m, words := NewMachine(p, []uint32{0}), awkward()
	for turn := range words {
		operand := func(i, lane int) uint32 {
			if i == shared {
				return words[turn]
			}
			return words[(lane+i*turn+i/2)%Lanes]
		}
		m.Shared[0] = words[turn]
		m.Setup()
		for i, register := range p.Inputs {
			for lane := range Lanes {
				m.Registers[register][lane] = operand(i, lane)
			}
		}
		if err := m.Run(t.Context(), Lanes); err != nil {
			t.Fatal(err)
		}
		for lane, got := range m.Registers[p.Outputs[0]] {
			x, y, z := operand(0, neighbour(op, lane)), operand(1, lane), operand(2, lane)
			eval := func(op scalar.Op, v [3]uint32, _ bool) uint32 { return scalar.Eval(op, v[0], v[1], v[2]) }
			if want := scalar.Expand(op, [3]uint32{x, y, z}, eval); got != want {
				t.Errorf("operation %d of %08x, %08x, %08x gives %08x, want %08x (%s, compiled %v, uniform %d)", op, x, y, z, got, want, simd.Name(), Compiles, shared)
				return
			}
		}
	}
}

func TestEveryOperationEqualsItsDefinition(t *testing.T) {
	on, compiles := simd.On, Compiles
	for path := range 3 {
		simd.On, Compiles = on && path > 0, compiles && path == 2
		for op := range scalar.Ops {
			for shared := -1; shared < op.Operands(); shared++ {
				testOp(t, op, shared)
			}
		}
	}
}

// Machine code takes groups in pairs, and kernels in fours, so each count leaves something else over.
func TestAnyNumberOfGroupsGoesRoundALoop(t *testing.T) {
	b := ir.NewBuilder()
	phis := b.BeginLoop(token.Pos{}, []ir.Value{b.Const(scalar.True), b.Input(0), b.Input(1)})
	left := b.Op(scalar.IntSub, phis[1], b.Const(1), 0)
	turned := b.Op(scalar.Add, b.Op(scalar.Cos, phis[2], 0, 0), b.Op(scalar.Mul, phis[2], phis[2], 0), 0)
	b.EndLoop([]ir.Value{
		b.Op(scalar.And, phis[0], b.Op(scalar.IntGreater, left, b.Const(0), 0), 0), left, b.Op(scalar.Select, phis[0], b.Op(scalar.Sin, turned, 0, 0), phis[2]),
	})
	source, compiles := b.Finish(phis[2:], 0), Compiles
	defer func() { Compiles = compiles }()
	for _, Compiles = range []bool{false, compiles} {
		m := NewMachine(NewProgram(source), nil)
		m.Setup()
		for count := GroupLanes; count <= Lanes; count += GroupLanes {
			var want Register
			for lane := range count {
				rounds, x := uint32(1+lane*7/GroupLanes%11), math.Float32bits(float32(lane))
				m.Registers[source.Inputs[0]][lane], m.Registers[source.Inputs[1]][lane] = rounds, x
				for range rounds {
					x = scalar.Eval(scalar.Sin, scalar.Eval(scalar.Add, scalar.Eval(scalar.Cos, x, 0, 0), scalar.Eval(scalar.Mul, x, x, 0), 0), 0, 0)
				}
				want[lane] = x
			}
			if err := m.Run(t.Context(), count); err != nil || !slices.Equal(m.Registers[source.Outputs[0]][:count], want[:count]) {
				t.Fatalf("%d lanes, compiled %v: %v, %x", count, Compiles, err, m.Registers[source.Outputs[0]][:count])
			}
		}
	}
}
