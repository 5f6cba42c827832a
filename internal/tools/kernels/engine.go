package main

import (
	"fmt"
	"go/constant"
	"go/types"
	"regexp"
	"strings"

	"github.com/glint/glint/internal/glsl/scalar"
)

// handler is one of the GLSL engine's operations, or after those a copy. uniform has a bit for each operand that all lanes share.
type handler struct {
	op                scalar.Op
	name              string
	operands, uniform int
}

// handlers lists each operation with each choice of uniform operands. The engine computes it beforehand if all are.
func (s *source) handlers() (list []handler) {
	scope, names := s.packages[module+scalars].Scope(), make([]string, scalar.Ops+1)
	for _, name := range scope.Names() {
		if c, ok := scope.Lookup(name).(*types.Const); ok && spell(c.Type()) == "scalar.Op" {
			op, _ := constant.Int64Val(c.Val())
			names[op] = name
		}
	}
	for op := range scalar.Ops {
		for uniform := range 1<<op.Operands() - 1 {
			list = append(list, handler{op, names[op], op.Operands(), uniform})
		}
	}
	return append(list, handler{scalar.Ops, "Copy", 1, 0}, handler{scalar.Ops, "Copy", 1, 1})
}

// handlerGraph compiles scalar.Eval for one operation.
func (s *source) handlerGraph(h handler, t target) *graph {
	e := &evaluator{s, newGraph(t)}
	var args []value
	for k := range 3 {
		if k = min(k, h.operands-1); h.uniform>>k&1 == 0 {
			args = append(args, scalarValue(e.input(types.Uint32, k)))
		} else {
			args = append(args, scalarValue(one(types.Uint32, e.add(node{form: input, number: uint64(k), text: fmt.Sprintf("s%d[0]", k)}))))
		}
	}
	result := args[0].number
	switch {
	case h.op.ReadsQuad() && t == portable:
		result = one(types.Uint32, e.add(node{text: "s0[i" + [...]string{"&^1", "|1", "&^2", "|2"}[h.op-scalar.QuadLeft] + "]", varies: true}))
	case h.op.ReadsQuad():
		result = e.do(operation(h.name), types.Uint32, result)
	case h.op < scalar.Ops:
		result = scalar.Expand(h.op, [3]value(args), func(op scalar.Op, operands [3]value, _ bool) value {
			eval := s.functions[s.packages[module+scalars].Scope().Lookup("Eval")]
			return e.call(eval, append([]value{scalarValue(e.integer(types.Uint8, int64(op)))}, operands[:]...))
		}).number
	}
	e.results[h.operands] = result.nodes[0]
	return e.graph
}

var (
	oneAssignment = regexp.MustCompile(`^s\d\[i\] = (.*)\n$`)
	laneIndex     = regexp.MustCompile(`\[i\b`)
)

// eight repeats an expression for each lane of a group, whose number it puts for # and for the index i.
func eight(text, separator string) string {
	var all []string
	for i := range 8 {
		all = append(all, strings.ReplaceAll(laneIndex.ReplaceAllString(text, "[#"), "#", fmt.Sprint(i)))
	}
	return strings.Join(all, separator)
}

// portableHandler unrolls what is one expression. It asks only once for each group whether scalar.Result has a NaN to settle.
func (s *source) portableHandler(h handler, function string) string {
	g, to := s.handlerGraph(h, portable), fmt.Sprint("s", h.operands)
	before, each := inPortableGo(g)
	if each = "for i := range GroupLanes {\n" + each + "}\n"; g.results[h.operands].op == "Result" {
		g.results[h.operands] = g.results[h.operands].args[0]
	}
	if raw, body := inPortableGo(g); oneAssignment.MatchString(body) {
		expression := oneAssignment.FindStringSubmatch(body)[1]
		if strings.Contains(each, "scalar.Result") {
			before, each = raw, fmt.Sprintf("%s := %s\nif sum := %s; sum != sum {\nin.evaluate(memory, offset)\ncontinue\n}\n",
				eight("r#", ", "), eight(expression, ", "), eight("r#", " + "))
			expression = "math.Float32bits(r#)"
		} else {
			each = ""
		}
		each += eight(to+"[#]", ", ") + " = " + eight(expression, ", ") + "\n"
	}
	each = to + " := groupAt(memory, in.to+offset)\n" + each
	for k := range h.operands {
		if h.uniform>>k&1 == 0 {
			each = fmt.Sprintf("s%d := groupAt(memory, in.from[%[1]d]+offset)\n", k) + each
		} else {
			before = fmt.Sprintf("s%d := groupAt(memory, in.from[%[1]d])\n", k) + before
		}
	}
	return fmt.Sprintf("\nfunc %s%s {\n%sfor _, offset := range groups {\n%s}\n}\n", function, portableSignature, before, each)
}

const portableSignature = "(in *instruction, memory *Register, groups []uint32)"

// engineFiles has the tables of handlers, with eight places for each operation. In that of vector code, one that stops comes last.
func (s *source) engineFiles() (out generated) {
	const stop = 8 * (int(scalar.Ops) + 1)
	table, loops, slots := fmt.Sprintf("\nGLOBL ·handlers(SB), RODATA|NOPTR, $%d\n", 8*(stop+1)), "", 0
	for _, h := range s.handlers() {
		function, place := fmt.Sprint("do", h.name, h.uniform), 8*int(h.op)+h.uniform
		x86Code, x86Slots := x86Handler(function, s.handlerGraph(h, amd64), h.operands)
		neonCode, neonSlots := neonHandler(function, s.handlerGraph(h, arm64), h.operands)
		if h.op == scalar.Ops || h.op.Parts() == nil {
			out.common += s.portableHandler(h, function)
			loops += fmt.Sprintf("%d: %s,\n", place, function)
		}
		out.amd64, out.arm64, slots = out.amd64+x86Code, out.arm64+neonCode, max(slots, x86Slots, neonSlots)
		table += fmt.Sprintf("DATA ·handlers+%d(SB)/8, $%s<>(SB)\n", 8*place, function)
	}
	table += fmt.Sprintf("DATA ·handlers+%d(SB)/8, $stop<>(SB)\n", 8*stop)
	out.amd64, out.arm64 = x86Dispatch+out.amd64+table, neonDispatch+out.arm64+table
	out.common += fmt.Sprintf("\n// slots is the most vectors that a handler keeps in memory.\nconst slots = %d\n\n"+
		"// loops holds the portable code of each handler.\nvar loops = [%d]func%s{\n%s}\n", slots, stop, portableSignature, loops)
	const handlers, signature = "\n// handlers holds the address of each one's vector code.\nvar handlers [len(loops) + 1]uintptr\n\n",
		"func dispatch(code *instruction, memory *Register, s *scratch, groups int)"
	out.declared, out.absent = handlers+"//go:noescape\n"+signature+"\n", handlers+signature+" {}\n"
	return out
}
