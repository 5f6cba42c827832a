package vm

import "encoding/binary"

// This file encodes the few x86-64 instructions that the assembler needs (Intel's manual, volume 2, 2.3).

// The general registers of a step's code. Its arguments arrive in DI, SI, DX and R8, and its result leaves in AX.
const (
	firstBase    = 1  // CX: the first group of the current pair, in register 0
	secondBase   = 11 // R11
	uniformsBase = 6  // SI
	sharedBase   = 8  // R8
	temporary    = 9  // R9
	temporary2   = 10
)

// location is a register, or memory at a displacement from one. A gather adds a vector of indices.
type location struct {
	register     int
	memory       bool
	displacement int32
	// scale is 0 if there is no index, and else 1 more than its shift.
	index, scale int
}

func inRegister(r int) location { return location{register: r} }

func inMemory(base int, displacement int32) location {
	return location{register: base, memory: true, displacement: displacement}
}

// opcode is a VEX instruction: its implied prefix (none, 66, F3, F2), its table (0F, 0F38, 0F3A) and its byte.
type opcode struct {
	prefix, table, code byte
}

var (
	vmovupsLoad, vmovupsStore = opcode{0, 1, 0x10}, opcode{0, 1, 0x11}
	vmovmskps                 = opcode{0, 1, 0x50}
	vblendvps                 = opcode{1, 3, 0x4a}
	vpcmpeqd, vpxor, vpaddd   = opcode{1, 1, 0x76}, opcode{1, 1, 0xef}, opcode{1, 1, 0xfe}
	vpslldImmediate           = opcode{1, 1, 0x72} // with 6 in place of a register
	vpgatherdd                = opcode{1, 2, 0x90}
	vcvtdq2pd, vcvttpd2dq     = opcode{2, 1, 0xe6}, opcode{1, 1, 0xe6}
	vdivpd                    = opcode{1, 1, 0x5e}
	vcvtps2ph, vcvtph2ps      = opcode{1, 3, 0x1d}, opcode{1, 2, 0x13} // every processor with FMA has these
	vfmadd231ps               = opcode{1, 2, 0xb8}
	vextracti128, vinserti128 = opcode{1, 3, 0x39}, opcode{1, 3, 0x38}
)

type encoder struct{ code []byte }

func (e *encoder) bytes(b ...byte) { e.code = append(e.code, b...) }

// vex writes a 256-bit instruction. reg is mostly the destination, and second the first source, or 0.
func (e *encoder) vex(op opcode, reg, second int, rm location, immediate ...byte) {
	last := byte(^second&15)<<3 | 4 | op.prefix
	if op.table == 1 && rm.register < 8 && rm.index < 8 {
		e.code = append(e.code, 0xc5, byte(^reg&8)<<4|last, op.code)
	} else {
		e.code = append(e.code, 0xc4, byte(^reg&8)<<4|byte(^rm.index&8)<<3|byte(^rm.register&8)<<2|op.table, last, op.code)
	}
	e.operands(reg, rm)
	if len(immediate) > 0 {
		e.bytes(immediate...)
	}
}

// move32 writes a load (8B) or a store (89) of a 32-bit general register.
func (e *encoder) move32(code byte, reg int, rm location) {
	e.bytes(0x40|byte(reg&8)>>1|byte(rm.index&8)>>2|byte(rm.register&8)>>3, code)
	e.operands(reg, rm)
}

func (e *encoder) operands(reg int, rm location) {
	middle := byte(reg&7) << 3
	switch {
	case !rm.memory:
		e.code = append(e.code, 0xc0|middle|byte(rm.register&7))
		return
	case rm.scale > 0:
		e.bytes(0x80|middle|4, byte(rm.scale-1)<<6|byte(rm.index&7)<<3|byte(rm.register&7))
	default:
		e.code = append(e.code, 0x80|middle|byte(rm.register&7))
	}
	e.code = binary.LittleEndian.AppendUint32(e.code, uint32(rm.displacement))
}

// beginGroups starts the loop over the groups whose bits are in DX, and returns where it goes back to. BX and R12 get the
// bits of a pair.
func (e *encoder) beginGroups() int {
	e.bytes(0x31, 0xc0) // xor eax, eax
	top := len(e.code)
	e.bytes(0xc4, 0xe2, 0x60, 0xf3, 0xda) // blsi ebx, edx
	e.bytes(0x31, 0xda)                   // xor edx, ebx
	e.bytes(0xc4, 0xe2, 0x18, 0xf3, 0xda) // blsi r12d, edx
	e.bytes(0x44, 0x31, 0xe2)             // xor edx, r12d
	e.bytes(0xf3, 0x0f, 0xbc, 0xcb)       // tzcnt ecx, ebx
	e.bytes(0xf3, 0x45, 0x0f, 0xbc, 0xdc) // tzcnt r11d, r12d
	e.bytes(0x44, 0x0f, 0x42, 0xd9)       // cmovc r11d, ecx
	e.bytes(0xc1, 0xe1, 5)                // shl ecx, 5
	e.bytes(0x41, 0xc1, 0xe3, 5)          // shl r11d, 5
	e.bytes(0x48, 0x01, 0xf9)             // add rcx, rdi
	e.bytes(0x49, 0x01, 0xfb)             // add r11, rdi
	return top
}

// testGroup sets the bit in AX of the pair's group 0 or 1, if any lane of a vector register has its top bit set.
func (e *encoder) testGroup(mask, group int) {
	e.vex(vmovmskps, temporary, 0, inRegister(mask))
	e.bytes(0x41, 0xf7, 0xd9) // neg r9d
	e.bytes(0x45, 0x19, 0xc9) // sbb r9d, r9d
	if group == 0 {
		e.bytes(0x41, 0x21, 0xd9) // and r9d, ebx
	} else {
		e.bytes(0x45, 0x21, 0xe1) // and r9d, r12d
	}
	e.bytes(0x44, 0x09, 0xc8) // or eax, r9d
}

func (e *encoder) endGroups(top int) {
	e.bytes(0x85, 0xd2) // test edx, edx
	e.bytes(0x0f, 0x85) // jnz top
	e.code = binary.LittleEndian.AppendUint32(e.code, uint32(top-len(e.code)-4))
	e.bytes(0xc5, 0xf8, 0x77, 0xc3) // vzeroupper; ret
}
