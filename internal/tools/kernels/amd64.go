package main

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/glint/glint/internal/system/simd"
)

// x86 writes AVX2 or AVX-512. BX points to the arguments and R14 to the slots, AX is the offset into each span, and CX and DX are spare.
type x86 struct {
	wide, unrolled bool
	// pointers holds the register of each argument that has one, by its offset.
	pointers map[int]string
}

// x86Offsets holds the offset into the spans for each copy of an unrolled handler.
var x86Offsets = []string{"AX", "R10", "R11", "R12"}

var x86Pointers = []string{"DI", "SI", "R8", "R9", "R10", "R11", "R12", "R13", "R15"}

func (m *x86) registers() int { return m.bytes() / 2 }

// bytes returns the size of a vector.
func (m *x86) bytes() int {
	if m.wide {
		return 64
	}
	return 32
}

func (m *x86) recipe(r recipe) string {
	if m.wide {
		return cmp.Or(r.avx512, r.avx2)
	}
	return r.avx2
}

// pointer returns a register that holds an argument, after the instructions that it takes.
func (m *x86) pointer(offset int, spare string) (before, register string) {
	if r, ok := m.pointers[offset]; ok {
		return "", r
	}
	return fmt.Sprintf("MOVQ %d(BX), %s; ", offset, spare), spare
}

func (m *x86) spell(o operand) (before, text string) {
	switch {
	case o.storage == inSlot:
		return "", fmt.Sprintf("%d(R14)", o.number*m.bytes())
	case o.storage == inSpan && m.unrolled:
		return "", "(" + m.pointers[spanOffset(o.number%copyStride)] + ")(" + x86Offsets[o.number/copyStride] + "*1)"
	case o.storage == inSpan:
		before, base := m.pointer(spanOffset(o.number), "DX")
		return before, "(" + base + ")(AX*1)"
	case o.storage == inWindow:
		before, base := m.pointer(spanOffset(o.number), "DX")
		return before, "(" + base + ")(CX*4)"
	case m.wide:
		return "", fmt.Sprint("Z", o.number)
	}
	return "", fmt.Sprint("Y", o.number)
}

var x86Operand = regexp.MustCompile(`\b(x?[abcdt]|[ABC])\b|#`)

func (m *x86) expand(recipe string, operands map[byte]operand, number uint64) (code string) {
	recipe = x86Operand.ReplaceAllStringFunc(recipe, func(name string) string {
		o := operands[strings.ToLower(name)[len(name)-1]]
		switch name[0] {
		case '#':
			return fmt.Sprint(number)
		case 'x':
			return fmt.Sprint("X", o.number)
		}
		before, text := m.spell(o)
		code += before
		return text
	})
	return code + recipe
}

func (m *x86) move(to, from operand) string {
	return m.expand("VMOVUPS a, d", map[byte]operand{'a': from, 'd': to}, 0)
}

func (m *x86) findWindow() string {
	before, text := m.spell(operand{inSpan, 0})
	return before + "MOVL " + text + ", CX"
}

// address returns the operand of a place in memory, for one lane.
func (m *x86) address(at *address, lane int, slots map[*node]operand) (before, text string) {
	base := "BX"
	switch {
	case at.base == nil:
	case at.base.base == nil:
		before, base = m.pointer(at.base.offset, "CX")
	default:
		before, text = m.address(at.base, lane, slots)
		before, base = before+"MOVQ "+text+", CX; ", "CX"
	}
	if text = fmt.Sprintf("%d(%s)", at.offset, base); at.index == nil {
		return before, text
	}
	offset, isByte := at.indexAt(lane)
	pointer, index := m.spell(slots[at.index])
	index = strings.Replace(fmt.Sprint(offset, "+", index), "+(", "(", 1)
	return before + pointer + simd.Choose(isByte, "MOVBLZX ", "MOVL ") + index + ", DX; ", text + "(DX*4)"
}

// Words are read one at a time, which is as fast as a gather, and on some processors much faster.
func (m *x86) read(n *node, d, t int, slots map[*node]operand) string {
	var code []string
	each := func(lane int, recipe string) {
		before, text := m.address(n.at, lane, slots)
		code = append(code, before+strings.NewReplacer("8+@", "8+"+text, "@", text).Replace(recipe))
	}
	switch {
	case n.form == literal && n.number == 0:
		code = []string{"VXORPS d, d, d"}
	case n.form == literal:
		code = []string{fmt.Sprintf("MOVQ $%#x, DX; VMOVQ DX, xd; VPBROADCASTQ xd, d", n.number)}
	case n.form == prefetch: // neighbours share their cache lines, so a few lanes speak for all
		each(1, "PREFETCHT0 @")
		each(6, "PREFETCHT0 @")
	case n.form == rows && n.words == 4:
		each(int(n.number), "VMOVUPS @, xd")
		each(int(n.number)+4, "VINSERTF128 $1, @, d, d")
	case n.form == rows:
		recipe := [...]string{2: "VMOVQ @, xd", 3: "VMOVQ @, xd; VINSERTPS $0x20, 8+@, xd, xd"}[n.words]
		each(int(n.number), recipe)
		each(int(n.number)+4, strings.ReplaceAll(recipe, "xd", "xt")+"; VINSERTF128 $1, xt, d, d")
	case !n.varies:
		each(0, "VPBROADCASTD @, d")
	default:
		for lane := range 8 {
			recipe := []string{"VMOVD @, xd", "VPINSRD $1, @, xd, xd", "VPINSRD $2, @, xd, xd", "VPINSRD $3, @, xd, xd"}[lane%4]
			each(lane, strings.ReplaceAll(recipe, "xd", []string{"xd", "xt"}[lane/4]))
		}
		code = append(code, "VINSERTI128 $1, xt, d, d")
	}
	return m.expand(strings.Join(code, "; "), map[byte]operand{'d': {inRegister, d}, 't': {inRegister, t}}, 0)
}

// x86Kernel returns a function that loops over spans. It has a second loop of 16 lanes, unless it is narrow.
func x86Kernel(name string, g *graph) string {
	pointers, start := assignPointers(g, x86Pointers, "\tMOVQ %d(BX), %s\n")
	loops, frame := "", 0
	add := func(label string, m *x86) {
		code := compile(g, m)
		loops += fmt.Sprintf("%s\n%s:\n%s\tADDQ $%d, AX; CMPQ AX, (BX); JLT %[2]s\n\tVZEROUPPER; RET\n", code.before, label, code.body, m.bytes())
		frame = max(frame, code.slots*m.bytes())
	}
	if add("loop", &x86{pointers: pointers}); !g.narrow() {
		loops = "\tCMPB 8(BX), $0; JNE wide\n" + loops + "\nwide:\n"
		add("wideLoop", &x86{wide: true, pointers: pointers})
	}
	if frame > 0 {
		frame, start = frame+64, start+"\tLEAQ 63(SP), R14; ANDQ $-64, R14\n"
	}
	return fmt.Sprintf("\nTEXT ·%s(SB), 0, $%d-8\n\tMOVQ args+0(FP), BX; XORL AX, AX\n%s%s", name, frame, start, loops)
}

// x86Handler returns the code of one of the engine's operations, which jumps on to that of the next instruction. BX points to that
// instruction, R13 to the machine's memory and R14 to its scratch, and R15 counts the groups that are listed there.
// The last of those is repeated up to a multiple of four.
func x86Handler(name string, g *graph, operands int) (text string, slots int) {
	m := &x86{pointers: map[int]string{spanOffset(operands): "DI"}}
	text = fmt.Sprintf("\nTEXT %s<>(SB), NOSPLIT|NOFRAME, $0\n\tMOVL instruction_to(BX), DI; ADDQ R13, DI; MOVL R15, CX; XORL AX, AX\n", name)
	for i, r := range []string{"SI", "R8", "R9"}[:operands] {
		m.pointers[spanOffset(i)] = r
		text += fmt.Sprintf("\tMOVL (instruction_from+%d)(BX), %s; ADDQ R13, %[2]s\n", 4*i, r)
	}
	// A short one does four groups a round, since the end of a longer loop is mostly mispredicted.
	offsets := x86Offsets[:1]
	if nodes, _ := g.live(); len(nodes) <= operands+5 {
		offsets, m.unrolled = x86Offsets, true
		g.repeat(len(offsets))
		text += "\tADDL $3, CX; ANDL $-4, CX\n"
	}
	code := compile(g, m)
	text += code.before + "\nloop:\n"
	for i, r := range offsets {
		text += fmt.Sprintf("\tMOVL (scratch_groups-%d)(R14)(CX*4), %s\n", 4*(i+1), r)
	}
	return fmt.Sprintf("%s%s\tSUBL $%d, CX; JNZ loop\n\tADDQ $instruction__size, BX; MOVQ instruction_handler(BX), DX; JMP DX\n",
		text, code.body, len(offsets)), code.slots
}

const x86Dispatch = `
TEXT ·dispatch(SB), NOSPLIT|NOFRAME, $0-32
	MOVQ code+0(FP), BX; MOVQ memory+8(FP), R13; MOVQ s+16(FP), R14; MOVQ groups+24(FP), R15
	MOVQ instruction_handler(BX), DX; JMP DX

TEXT stop<>(SB), NOSPLIT|NOFRAME, $0
	VZEROUPPER; RET
`
