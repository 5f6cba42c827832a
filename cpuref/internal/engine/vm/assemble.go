package vm

import (
	"math"
	"slices"

	"github.com/glint/glint/cpuref/internal/engine/ir"
	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/system/simd"
)

// instructions holds the AVX2 instruction of each operation that is just one.
var instructions = [allOps]struct {
	opcode
	immediate []byte
}{
	widen: {opcode: opcode{0, 1, 0x5a}}, narrow: {opcode: opcode{1, 1, 0x5a}}, roundDouble: {opcode{1, 3, 0x09}, []byte{8}},
	addDouble: {opcode: opcode{1, 1, 0x58}}, subDouble: {opcode: opcode{1, 1, 0x5c}}, mulDouble: {opcode: opcode{1, 1, 0x59}},
	shiftDouble: {opcode: opcode{1, 1, 0xf3}}, upperHalf: {opcode{1, 3, 0x06}, []byte{1}}, joinHalves: {vinserti128, []byte{1}},

	scalar.Sqrt: {opcode: opcode{0, 1, 0x51}}, scalar.IntToFloat: {opcode: opcode{0, 1, 0x5b}}, scalar.FloatToInt: {opcode: opcode{2, 1, 0x5b}},
	scalar.RoundEven: {vroundps, []byte{8}}, scalar.Floor: {vroundps, []byte{9}}, scalar.Ceil: {vroundps, []byte{10}}, scalar.Trunc: {vroundps, []byte{11}},
	scalar.QuadLeft: {vpermilps, []byte{0xa0}}, scalar.QuadRight: {vpermilps, []byte{0xf5}},
	scalar.QuadLower: {vpermilps, []byte{0x44}}, scalar.QuadUpper: {vpermilps, []byte{0xee}},
	scalar.Add: {opcode: opcode{0, 1, 0x58}}, scalar.Sub: {opcode: opcode{0, 1, 0x5c}}, scalar.Mul: {opcode: opcode{0, 1, 0x59}},
	scalar.Div: {opcode: opcode{0, 1, 0x5e}}, scalar.Min: {opcode: opcode{0, 1, 0x5d}}, scalar.Max: {opcode: opcode{0, 1, 0x5f}},
	scalar.Equal: {vcmpps, []byte{0}}, scalar.Less: {vcmpps, []byte{1}}, scalar.LessEqual: {vcmpps, []byte{2}}, scalar.NotEqual: {vcmpps, []byte{4}},
	scalar.IntAdd: {opcode: vpaddd}, scalar.IntSub: {opcode: opcode{1, 1, 0xfa}}, scalar.IntMul: {opcode: opcode{1, 2, 0x40}},
	scalar.IntMin: {opcode: opcode{1, 2, 0x39}}, scalar.IntMax: {opcode: opcode{1, 2, 0x3d}},
	scalar.UintMin: {opcode: opcode{1, 2, 0x3b}}, scalar.UintMax: {opcode: opcode{1, 2, 0x3f}},
	scalar.IntEqual: {opcode: vpcmpeqd}, scalar.IntGreater: {opcode: opcode{1, 1, 0x66}},
	scalar.And: {opcode: opcode{0, 1, 0x54}}, scalar.AndNot: {opcode: opcode{0, 1, 0x55}},
	scalar.Or: {opcode: opcode{0, 1, 0x56}}, scalar.Xor: {opcode: opcode{0, 1, 0x57}},
	scalar.ShiftLeft: {opcode: opcode{1, 2, 0x47}}, scalar.ShiftRight: {opcode: opcode{1, 2, 0x45}}, scalar.ShiftRightSigned: {opcode: opcode{1, 2, 0x46}},
}

var vroundps, vpermilps, vcmpps = opcode{1, 3, 0x08}, opcode{1, 3, 0x04}, opcode{0, 1, 0xc2}

const (
	// scratchRegisters follow a program's own. They hold the steps of a sine or a compound, or the addresses and values of a scattered store.
	scratchRegisters = 8
	registerBytes    = 4 * Lanes
	// second is added to the number of a register in the second group of a pair.
	second = 1 << 30
	// The last three vector registers are spare in a step that needs them.
	vectors        = 16
	spareA, spareB = 13, 14
	spareC         = 15
	noFurtherUse   = math.MaxInt32
)

// assembler writes each step as a loop over the active groups, two at a time, so that one runs while the other waits for a
// result. Within a step, values stay in the processor's vector registers, and the one that is needed last makes room (Belady 1966).
//
// A group that is left over is paired with itself. That does no harm, since no instruction writes one of its own operands.
type assembler struct {
	encoder
	program *ir.Program
	vectors []vector
	// paired has each instruction of the current step for the first group and then for the second, and at is an index into it.
	paired   []ir.Instruction
	operands []ir.Operand
	room     [3]ir.Operand
	at       int
	// masks holds the step's mask in both groups, if it has one.
	masks []ir.Operand
	uses  []uses
	// These go by an operand's number. upcoming is the memory of findUses, and last holds the vector register that had it last.
	upcoming []int32
	last     []uint8
}

func newAssembler(p *ir.Program) *assembler {
	a := &assembler{program: p}
	a.upcoming = slices.Repeat([]int32{noFurtherUse}, 3*max(p.Registers+scratchRegisters, len(p.Setup)+len(fixedUniforms)))
	a.last = make([]uint8, len(a.upcoming))
	a.code = make([]byte, 0, likelySize(p.Steps))
	return a
}

// likelySize estimates the bytes of some steps' code.
func likelySize(steps []ir.Step) (size int) {
	const perStep, perInstruction, perSine = 128, 28, 700
	for i := range steps {
		size += perStep + likelySize(steps[i].Body)
		for k := range steps[i].Code {
			size += simd.Choose(isSine(&steps[i].Code[k]), perSine, perInstruction)
		}
	}
	return size
}

func home(o ir.Operand) location {
	if o.Uniform {
		return inMemory(uniformsBase, o.Index*4*GroupLanes)
	}
	return inMemory(simd.Choose(o.Index < second, firstBase, secondBase), o.Index%second*registerBytes)
}

// number is different for each operand.
func number(o ir.Operand) uint32 {
	return 3*(uint32(o.Index)%second) + simd.Choose(o.Uniform, 2, uint32(o.Index)/second)
}

// inSecond returns an operand of the first group as the second has it.
func inSecond(o ir.Operand) ir.Operand {
	if !o.Uniform {
		o.Index += second
	}
	return o
}

// pair appends an instruction for both groups.
func (a *assembler) pair(in ir.Instruction) {
	first, n := len(a.operands), len(in.Args)
	a.operands = append(a.operands, in.Args...)
	for _, o := range in.Args {
		a.operands = append(a.operands, inSecond(o))
	}
	own := ir.Instruction{Kind: in.Kind, Op: in.Op, Imm: in.Imm, Dst: in.Dst, Args: a.operands[first:][:n], Local: in.Local}
	twin := own
	twin.Dst, twin.Args = inSecond(in.Dst), a.operands[first+n:]
	a.paired = append(a.paired, own, twin)
}

// own returns a register of the current instruction's group.
func (a *assembler) own(register int) location {
	return home(ir.Operand{Index: int32(register + a.at%2*second)})
}

// needsSpares reports whether an instruction takes the spare registers.
func needsSpares(in ir.Instruction) bool {
	return in.Kind != ir.Copy && (in.Kind != ir.Compute || in.Op == scalar.MulAdd || in.Op == scalar.Half || in.Op == scalar.IntDiv)
}

// step writes a step's code, and returns where it starts.
func (a *assembler) step(s *ir.Step) int {
	for len(a.code)%16 != 0 {
		a.bytes(0xcc)
	}
	entry := len(a.code)
	top := a.beginGroups()
	a.paired, a.operands, a.masks, a.vectors = a.paired[:0], a.operands[:0], a.masks[:0], a.vectors[:0]
	for _, in := range s.Code {
		if isSine(&in) {
			a.sine(in)
		} else {
			expand(a.program, in, &a.room, a.pair)
		}
	}
	if s.Kind != ir.Run {
		a.masks = append(a.masks, s.Mask, inSecond(s.Mask))
	}
	for range simd.Choose(slices.ContainsFunc(s.Code, needsSpares), spareA, vectors) {
		a.vectors = append(a.vectors, vector{next: noFurtherUse})
	}
	a.findUses()
	for a.at = 0; a.at < len(a.paired); a.at++ {
		a.instruction(&a.paired[a.at])
	}
	for i, mask := range a.masks {
		a.testGroup(a.load(mask), i)
	}
	a.endGroups(top)
	return entry
}

func (a *assembler) instruction(in *ir.Instruction) {
	var d int
	switch simple := &instructions[in.Op]; {
	case in.Kind == ir.Copy:
		from := a.find(in.Args[0])
		d = a.result(in)
		a.vex(vmovupsLoad, d, 0, from)
	case in.Kind != ir.Compute:
		d = a.memory(in)
	case in.Op == scalar.Select:
		mask, no, yes := a.load(in.Args[0]), a.load(in.Args[2]), a.find(in.Args[1])
		d = a.result(in)
		a.vex(vblendvps, d, no, yes, byte(mask<<4))
	case in.Op == scalar.MulAdd:
		x, y := a.load(in.Args[0]), a.find(in.Args[1])
		a.vex(vmovupsLoad, spareA, 0, a.find(in.Args[2]))
		a.vex(vfmadd231ps, spareA, x, y)
		d = a.result(in)
		a.vex(vmovupsLoad, d, 0, inRegister(spareA))
	case in.Op == scalar.Half:
		a.vex(vcvtps2ph, a.load(in.Args[0]), 0, inRegister(spareA), 0)
		d = a.result(in)
		a.vex(vcvtph2ps, d, 0, inRegister(spareA))
	case in.Op == scalar.IntDiv:
		d = a.divide(in)
	case len(in.Args) == 1:
		x := a.find(in.Args[0])
		d = a.result(in)
		a.vex(simple.opcode, d, 0, x, simple.immediate...)
	default:
		x, y := a.load(in.Args[0]), a.find(in.Args[1])
		d = a.result(in)
		a.vex(simple.opcode, d, x, y, simple.immediate...)
	}
	if !in.Local && in.Kind != ir.Store {
		a.vex(vmovupsStore, d, 0, home(in.Dst))
	}
}

// divide does an integer division in doubles, which hold every quotient well enough to truncate it.
func (a *assembler) divide(in *ir.Instruction) int {
	x, y := a.load(in.Args[0]), a.load(in.Args[1])
	half := func(into, x, y int) {
		a.vex(vcvtdq2pd, into, 0, inRegister(x))
		a.vex(vcvtdq2pd, spareC, 0, inRegister(y))
		a.vex(vdivpd, into, into, inRegister(spareC))
		a.vex(vcvttpd2dq, into, 0, inRegister(into))
	}
	half(spareA, x, y)
	a.vex(vextracti128, x, 0, inRegister(spareB), 1)
	a.vex(vextracti128, y, 0, inRegister(spareC), 1)
	half(spareB, spareB, spareC)
	d := a.result(in)
	a.vex(vinserti128, d, spareA, inRegister(spareB), 1)
	return d
}

// memory reads or writes a word whose index may differ from lane to lane.
func (a *assembler) memory(in *ir.Instruction) int {
	var value int
	if in.Kind == ir.Store {
		value = a.load(in.Args[1])
	}
	if index := in.Args[0]; in.Kind != ir.Shared && index.Uniform && a.program.Setup[index.Index].Kind == ir.Const {
		at := a.own(int(in.Imm + a.program.Setup[index.Index].Imm))
		d := a.result(in)
		if in.Kind == ir.Store {
			a.vex(vmovupsStore, value, 0, at)
		} else {
			a.vex(vmovupsLoad, d, 0, at)
		}
		return d
	}
	index := a.load(in.Args[0])
	at := location{register: sharedBase, memory: true, displacement: int32(4 * in.Imm), index: index, scale: 3}
	if in.Kind != ir.Shared {
		const registerShift = 9
		a.vex(vpslldImmediate, 6, spareA, inRegister(index), registerShift)
		a.vex(vpaddd, spareA, spareA, home(a.fixed(laneOffsets)))
		at = a.own(int(in.Imm))
		at.index, at.scale = spareA, 1
	}
	if in.Kind == ir.Store {
		a.scatter(at, value)
		return a.result(in)
	}
	a.vex(vpcmpeqd, spareB, spareB, inRegister(spareB))
	a.vex(vpxor, spareC, spareC, inRegister(spareC))
	a.vex(vpgatherdd, spareC, spareB, at)
	d := a.result(in)
	a.vex(vmovupsLoad, d, 0, inRegister(spareC))
	return d
}

// scatter stores lane by lane, since AVX2 has no instruction for it.
func (a *assembler) scatter(at location, value int) {
	addresses, values := a.own(a.program.Registers), a.own(a.program.Registers+1)
	a.vex(vmovupsStore, at.index, 0, addresses)
	a.vex(vmovupsStore, value, 0, values)
	at.index = temporary
	for range GroupLanes {
		a.move32(0x8b, temporary, addresses)
		a.move32(0x8b, temporary2, values)
		a.move32(0x89, temporary2, at)
		addresses.displacement += 4
		values.displacement += 4
	}
}
