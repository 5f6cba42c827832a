package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/glint/glint/internal/system/simd"
)

// neon writes NEON, with two registers for each vector of eight lanes. R0 points to the arguments and R3 to the slots, R1 is the
// offset into each span and R2 its end, and R4 and R5 are spare.
type neon struct {
	pointers map[int]string
	labels   int
}

var neonPointers = strings.Fields("R6 R7 R8 R9 R10 R11 R12 R13 R14 R15 R16 R17 R19 R20 R21 R22 R23 R24 R25 R26")

func (*neon) registers() int { return 16 }

func (*neon) recipe(r recipe) string { return r.neon }

var (
	neonHalf  = regexp.MustCompile(`[abcdt][01]\b`)
	neonWhole = regexp.MustCompile(`\b[abcdt]\b`)
)

// expand encodes the instructions in small letters, and repeats them in a comment. Those in capitals are the Go assembler's own.
func (m *neon) expand(recipe string, operands map[byte]operand, number uint64) string {
	m.labels++
	recipe = strings.NewReplacer("#", fmt.Sprint(number), "done", fmt.Sprint("done", m.labels)).Replace(recipe)
	registers := func(text string) string {
		return neonHalf.ReplaceAllStringFunc(text, func(h string) string { return fmt.Sprint(2*operands[h[0]].number + int(h[1]-'0')) })
	}
	var code, comment []string
	for instruction := range strings.SplitSeq(recipe, "; ") {
		mnemonic, rest, _ := strings.Cut(instruction, " ")
		if _, encoded := encodings[mnemonic]; !encoded {
			code = append(code, registers(instruction))
			continue
		}
		halves := []string{rest}
		if neonWhole.MatchString(rest) {
			halves = []string{neonWhole.ReplaceAllString(rest, "${0}0"), neonWhole.ReplaceAllString(rest, "${0}1")}
		}
		for _, half := range halves {
			code = append(code, encode(mnemonic, registers(half)))
		}
		comment = append(comment, mnemonic+" "+registers(halves[0]))
	}
	if comment == nil {
		return strings.Join(code, "; ")
	}
	return strings.Join(code, "; ") + " // " + strings.Join(comment, "; ")
}

func encode(mnemonic, operands string) string {
	word := encodings[mnemonic]
	for i, text := range strings.Split(operands, ", ") {
		field, _ := strconv.Atoi(text) // expand has written it
		if i == 2 && strings.HasSuffix(mnemonic, "shr") {
			field = 32 - field
		}
		word |= uint32(field) << [...]int{0, 5, 16}[i]
	}
	return fmt.Sprintf("WORD $%#08x", word)
}

func (m *neon) pointer(offset int) (before, register string) {
	if r, ok := m.pointers[offset]; ok {
		return "", r
	}
	return fmt.Sprintf("MOVD %d(R0), R4; ", offset), "R4"
}

func (m *neon) memory(o operand) (before, text string) {
	if o.storage == inSlot {
		return "", fmt.Sprintf("%d(R3)", 32*o.number)
	}
	before, base := m.pointer(spanOffset(o.number))
	return before + simd.Choose(o.storage == inWindow, "ADD R5<<2, ", "ADD R1, ") + base + ", R4; ", "(R4)"
}

func (m *neon) findWindow() string {
	before, text := m.memory(operand{inSpan, 0})
	return before + "MOVWU " + text + ", R5"
}

func (m *neon) move(to, from operand) string {
	recipe := "VMOV Va0.B16, Vd0.B16; VMOV Va1.B16, Vd1.B16"
	if to.storage != inRegister {
		before, text := m.memory(to)
		recipe = before + "FSTPQ (Fa0, Fa1), " + text
	} else if from.storage != inRegister {
		before, text := m.memory(from)
		recipe = before + "FLDPQ " + text + ", (Fd0, Fd1)"
	}
	return m.expand(recipe, map[byte]operand{'a': from, 'd': to}, 0)
}

// address returns a register that holds a place in memory for one lane, less its offset.
func (m *neon) address(at *address, lane int, slots map[*node]operand) (before, register string) {
	register = "R0"
	switch {
	case at.base == nil:
	case at.base.base == nil:
		before, register = m.pointer(at.base.offset)
	default:
		before, register = m.address(at.base, lane, slots)
		before, register = fmt.Sprintf("%sMOVD %d(%s), R4; ", before, at.base.offset, register), "R4"
	}
	if at.index == nil {
		return before, register
	}
	offset, isByte := at.indexAt(lane)
	return fmt.Sprintf("%s%s %d(R3), R5; ADD R5<<2, %s, R4; ", before, simd.Choose(isByte, "MOVBU", "MOVWU"), 32*slots[at.index].number+offset, register), "R4"
}

func (m *neon) read(n *node, d, _ int, slots map[*node]operand) string {
	var code []string
	// each fills in @ with a lane's place and ? with its half. LD1 takes no offset, so & is a register that has it added.
	each := func(lane, past int, recipe string) {
		before, base := m.address(n.at, lane, slots)
		exact := base
		if n.at.offset+past != 0 && strings.Contains(recipe, "&") {
			before, exact = fmt.Sprintf("%sADD $%d, %s, R5; ", before, n.at.offset+past, base), "R5"
		}
		code = append(code, before+strings.NewReplacer("@", fmt.Sprintf("%d(%s)", n.at.offset, base), "&", exact, "?", fmt.Sprint("d", lane/4)).Replace(recipe))
	}
	switch {
	case n.form == literal:
		code = []string{fmt.Sprintf("MOVD $%d, R4; VDUP R4, Vd0.D2; VDUP R4, Vd1.D2", int64(n.number))}
	case n.form == prefetch:
		each(1, 0, "PRFM (&), PLDL1KEEP")
		each(6, 0, "PRFM (&), PLDL1KEEP")
	case n.form == rows:
		recipe := [...]string{2: "FMOVD @, F?", 3: "FMOVD @, F?; VLD1 (&), V?.S[2]", 4: "FMOVQ @, F?"}[n.words]
		each(int(n.number), 8, recipe)
		each(int(n.number)+4, 8, recipe)
	case !n.varies:
		each(0, 0, "VLD1R (&), [Vd0.S4]; VLD1R (&), [Vd1.S4]")
	default:
		for lane := range 8 {
			each(lane, 0, fmt.Sprintf("VLD1 (&), V?.S[%d]", lane%4))
		}
	}
	return m.expand(strings.Join(code, "; "), map[byte]operand{'d': {inRegister, d}}, 0)
}

// neonKernel is x86Kernel for arm64.
func neonKernel(name string, g *graph) string {
	pointers, start := assignPointers(g, neonPointers, "\tMOVD %d(R0), %s\n")
	code, frame := compile(g, &neon{pointers: pointers}), 0
	if code.slots > 0 {
		frame, start = 32*code.slots+16, start+"\tADD $16, RSP, R3\n"
	}
	return fmt.Sprintf("\nTEXT ·%s(SB), 0, $%d-8\n\tMOVD args+0(FP), R0; MOVD ZR, R1; MOVD (R0), R2\n%s%s\nloop:\n%s\tADD $32, R1; CMP R2, R1; BLT loop\n\tRET\n",
		name, frame, start, code.before, code.body)
}

// neonHandler is x86Handler for arm64. R0 points to the instruction, R13 to the memory, and R14 and R15 to the ends of the list of groups.
func neonHandler(name string, g *graph, operands int) (text string, slots int) {
	m := &neon{pointers: map[int]string{spanOffset(operands): "R6"}}
	text = fmt.Sprintf("\nTEXT %s<>(SB), NOSPLIT|NOFRAME, $0\n\tMOVWU instruction_to(R0), R6; ADD R13, R6; MOVD R14, R2; MOVD ZR, R1\n", name)
	for i, r := range []string{"R7", "R8", "R9"}[:operands] {
		m.pointers[spanOffset(i)] = r
		text += fmt.Sprintf("\tMOVWU (instruction_from+%d)(R0), %s; ADD R13, %[2]s\n", 4*i, r)
	}
	code := compile(g, m)
	return text + code.before + "\nloop:\n\tMOVWU.P 4(R2), R1\n" + code.body +
		"\tCMP R15, R2; BNE loop\n\tADD $instruction__size, R0; MOVD instruction_handler(R0), R4; JMP (R4)\n", code.slots
}

const neonDispatch = `
TEXT ·dispatch(SB), NOSPLIT|NOFRAME, $0-32
	MOVD code+0(FP), R0; MOVD memory+8(FP), R13; MOVD s+16(FP), R3; MOVD groups+24(FP), R15
	ADD $scratch_groups, R3, R14; ADD R15<<2, R14, R15
	MOVD instruction_handler(R0), R4; JMP (R4)

TEXT stop<>(SB), NOSPLIT|NOFRAME, $0
	RET
`
