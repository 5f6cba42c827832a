package vm

import (
	"math/bits"
	"unsafe"

	"github.com/glint/glint/cpuref/internal/engine/ir"
	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/system/simd"
)

// This file runs a step that has no machine code, an instruction at a time for all active groups. The code of each operation is
// generated from scalar.Eval.

// instruction has the places of its operands, in bytes from the first register.
type instruction struct {
	// handler is the address of its vector code, which jumps on to that of the next.
	handler uintptr
	to      uint32
	from    [3]uint32
	// uniform has a bit for each operand that is the same in all lanes.
	uniform uint8
	op      scalar.Op
}

// copyOp follows the operations in the generated tables.
const copyOp = scalar.Ops

func (in *instruction) number() int { return 8*int(in.op) + int(in.uniform) }

// evaluate does a group of lanes by the definition itself.
func (in *instruction) evaluate(memory *Register, offset uint32) {
	var from [3]*group
	for k := range from {
		from[k] = groupAt(memory, in.from[k]+simd.Choose(in.uniform>>k&1 == 0, offset, 0))
	}
	for i := range GroupLanes {
		groupAt(memory, in.to+offset)[i] = scalar.Eval(in.op, from[0][i], from[1][i], from[2][i])
	}
}

// run is some instructions, the last of which stops, and then perhaps one that has an index for each lane.
type run struct {
	code    []instruction
	indexed *ir.Instruction
}

// scratch is the memory of the handlers.
type scratch struct {
	_ [slots]group
	// groups holds the offset of each active group in a register.
	groups [Lanes / GroupLanes]uint32
	active Groups
}

// list sets the groups, unless they are those of the step before. Some handlers do four at a time, so the last is repeated.
func (s *scratch) list(active Groups) []uint32 {
	count := bits.OnesCount32(uint32(active))
	if active != s.active {
		s.active = active
		for i, rest := 0, uint32(active); rest != 0; i, rest = i+1, rest&(rest-1) {
			s.groups[i] = 4 * GroupLanes * uint32(bits.TrailingZeros32(rest))
		}
		for i := count; i%4 != 0; i++ {
			s.groups[i] = s.groups[count-1]
		}
	}
	return s.groups[:count]
}

func groupAt(memory *Register, offset uint32) *group {
	return (*group)(unsafe.Add(unsafe.Pointer(memory), offset))
}

// place returns where a machine keeps an operand. Its uniforms follow its registers.
func place(p *ir.Program, o ir.Operand) uint32 {
	if o.Uniform {
		return uint32((p.Registers+scratchRegisters)*registerBytes + int(o.Index)*4*GroupLanes)
	}
	return uint32(o.Index) * registerBytes
}

// direct returns a load or a store with a constant index as a copy, and any other instruction as it is.
func direct(p *ir.Program, in ir.Instruction) ir.Instruction {
	index := in.Args[0]
	if in.Kind != ir.Load && in.Kind != ir.Store || !index.Uniform || p.Setup[index.Index].Kind != ir.Const {
		return in
	}
	word := ir.Operand{Index: int32(in.Imm + p.Setup[index.Index].Imm)}
	if in.Kind == ir.Load {
		return ir.Instruction{Kind: ir.Copy, Dst: in.Dst, Args: []ir.Operand{word}}
	}
	return ir.Instruction{Kind: ir.Copy, Dst: word, Args: in.Args[1:]}
}

// expand visits the parts of a compound, with scratch registers between them, or any other instruction as it is. A part keeps its
// operands in room.
func expand(p *ir.Program, in ir.Instruction, room *[3]ir.Operand, visit func(ir.Instruction)) {
	if in.Kind != ir.Compute || in.Op.Parts() == nil {
		visit(in)
		return
	}
	var operands [3]ir.Operand
	copy(operands[:], in.Args)
	scratch := ir.Operand{Index: int32(p.Registers - 1)}
	scalar.Expand(in.Op, operands, func(op scalar.Op, operands [3]ir.Operand, last bool) ir.Operand {
		scratch.Index, *room = scratch.Index+1, operands
		visit(ir.Instruction{Kind: ir.Compute, Op: op, Dst: simd.Choose(last, in.Dst, scratch), Args: room[:op.Operands()], Local: in.Local || !last})
		return scratch
	})
}

// translate keeps compounds only for vector code.
func translate(p *ir.Program, s *ir.Step, vectors bool) (runs []run) {
	var (
		code []instruction
		room [3]ir.Operand
	)
	end := func(indexed *ir.Instruction) {
		runs, code = append(runs, run{append(code, instruction{handler: handlers[len(loops)]}), indexed}), nil
	}
	add := func(in ir.Instruction) {
		out := instruction{to: place(p, in.Dst), op: simd.Choose(in.Kind == ir.Copy, copyOp, in.Op)}
		for k, o := range in.Args {
			if out.from[k] = place(p, o); o.Uniform {
				out.uniform |= 1 << k
			}
		}
		out.handler = handlers[out.number()]
		code = append(code, out)
	}
	for i := range s.Code {
		switch in := direct(p, s.Code[i]); {
		case in.Kind != ir.Compute && in.Kind != ir.Copy:
			end(&s.Code[i])
		case vectors:
			add(in)
		default:
			expand(p, in, &room, add)
		}
	}
	end(nil)
	return runs
}

// at returns an operand's words for the group that starts at a lane.
func (m *Machine) at(o ir.Operand, lane int) *group {
	if o.Uniform {
		return &m.uniforms[o.Index]
	}
	return (*group)(m.Registers[o.Index][lane:])
}

// interpret does a step's code, and returns the groups in which its mask, if it has one, holds.
func (m *Machine) interpret(s *step, active Groups) (left Groups) {
	groups := m.scratch.list(active)
	for _, r := range s.runs {
		if m.Program.vectors {
			dispatch(&r.code[0], &m.Registers[0], &m.scratch, len(groups))
		} else {
			for i := range r.code[1:] {
				loops[r.code[i].number()](&r.code[i], &m.Registers[0], groups)
			}
		}
		if r.indexed != nil {
			m.move(r.indexed, active)
		}
	}
	if s.Kind == ir.Run {
		return 0
	}
	mask := place(m.Program.Program, s.Mask)
	for _, offset := range groups {
		pairs := (*[GroupLanes / 2]uint64)(unsafe.Pointer(groupAt(&m.Registers[0], mask+simd.Choose(s.Mask.Uniform, 0, offset))))
		left |= simd.Choose[Groups]((pairs[0]|pairs[1]|pairs[2]|pairs[3])&(1<<63|1<<31) != 0, 1, 0) << (offset / (4 * GroupLanes) % 32)
	}
	return left
}

// move reads or writes a word whose index may differ from lane to lane.
func (m *Machine) move(in *ir.Instruction, active Groups) {
	for lane := range active.Each {
		d, last := m.at(in.Dst, lane), m.at(in.Args[len(in.Args)-1], lane)
		for i, index := range m.at(in.Args[0], lane) {
			switch in.Kind {
			case ir.Shared:
				d[i] = m.Shared[in.Imm+index]
			case ir.Load:
				d[i] = m.Registers[in.Imm+index][lane+i]
			default:
				m.Registers[in.Imm+index][lane+i] = last[i]
			}
		}
	}
}
