package vm

import (
	"slices"

	"github.com/glint/glint/cpuref/internal/engine/ir"
)

// This file decides which values the processor's vector registers hold.

// vector is what a vector register holds.
type vector struct {
	operand ir.Operand
	// next is the instruction that reads it next.
	next int32
	// unsaved says that memory does not hold it.
	unsaved bool
}

// uses holds, for the operands of an instruction and then for its result, the next instruction that reads that value.
type uses [4]int32

// findUses goes backwards through the step. It leaves upcoming as it has found it.
func (a *assembler) findUses() {
	slot := func(o ir.Operand) *int32 { return &a.upcoming[number(o)] }
	for _, mask := range a.masks {
		*slot(mask) = int32(len(a.paired))
	}
	a.uses = slices.Grow(a.uses[:0], len(a.paired))[:len(a.paired)]
	for i := len(a.paired) - 1; i >= 0; i-- {
		in, u := &a.paired[i], &a.uses[i]
		u[3], *slot(in.Dst) = *slot(in.Dst), noFurtherUse
		for k, o := range in.Args {
			u[k] = *slot(o)
		}
		for _, o := range in.Args {
			*slot(o) = int32(i)
		}
	}
	for i := range a.paired {
		for _, o := range a.paired[i].Args {
			*slot(o) = noFurtherUse
		}
	}
	for _, mask := range a.masks {
		*slot(mask) = noFurtherUse
	}
}

// find returns where an operand is now.
func (a *assembler) find(o ir.Operand) location {
	if r := int(a.last[number(o)]); r < len(a.vectors) && a.vectors[r].operand == o && a.vectors[r].next != noFurtherUse {
		return inRegister(r)
	}
	return home(o)
}

// vacate returns a vector register that is free, after saving what it held if need be.
func (a *assembler) vacate() int {
	best, latest := 0, a.vectors[0].next
	for r := 1; r < len(a.vectors) && latest != noFurtherUse; r++ {
		if next := a.vectors[r].next; next > latest {
			best, latest = r, next
		}
	}
	if v := a.vectors[best]; v.unsaved && v.next != noFurtherUse {
		a.vex(vmovupsStore, best, 0, home(v.operand))
	}
	return best
}

// load returns a vector register that holds an operand of the current instruction.
func (a *assembler) load(o ir.Operand) int {
	from := a.find(o)
	if !from.memory {
		return from.register
	}
	r := a.vacate()
	a.vex(vmovupsLoad, r, 0, from)
	a.vectors[r], a.last[number(o)] = vector{operand: o, next: int32(a.at)}, uint8(r)
	return r
}

// result returns the register for the current instruction's result. It may be that of an operand, so the
// operands must have been found before, and must be read before it is written.
func (a *assembler) result(in *ir.Instruction) int {
	// What the result overwrites has been read for the last time, and so is in no register.
	u := &a.uses[a.at]
	for k, o := range in.Args {
		if at := a.find(o); !at.memory {
			a.vectors[at.register].next = u[k]
		}
	}
	r := a.vacate()
	a.vectors[r], a.last[number(in.Dst)] = vector{operand: in.Dst, next: u[3], unsaved: in.Local}, uint8(r)
	return r
}
