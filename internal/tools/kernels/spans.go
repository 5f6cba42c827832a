package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/glint/glint/internal/system/simd"
)

// This file turns a function of one lane into one of spans. Its code is given a struct that holds a simd.Count, a pointer to
// each span, and the arguments that all lanes share.

func spanOffset(number int) int { return 16 + 8*number }

type role uint8

const (
	varying role = iota
	shared
	// into varies, and takes the place of a result.
	into
	// ofRun is read from the lane of the sample's run.
	ofRun
)

type parameter struct {
	name string
	typ  types.Type
	role role
}

func (s *source) parameters(f *ast.FuncDecl) (list []parameter) {
	for _, field := range f.Type.Params.List {
		p, text := parameter{typ: types.Unalias(s.info.TypeOf(field.Type))}, types.ExprString(field.Type)
		switch {
		case strings.HasPrefix(text, "same"), strings.HasPrefix(text, "*"), strings.HasPrefix(text, "[]"):
			p.role = shared
		case strings.HasPrefix(text, "into"):
			p.role = into
		case strings.HasPrefix(text, "run"):
			p.role = ofRun
		}
		for _, name := range field.Names {
			p.name = strings.Replace(name.Name, "_", "out", 1)
			list = append(list, p)
		}
	}
	return list
}

// span is one number of a parameter or a result, for all lanes.
type span struct {
	kind types.BasicKind
	// text names it in the function of spans.
	text string
}

// kernel is a function of spans.
type kernel struct {
	*source
	declaration *ast.FuncDecl
	name        string
	parameters  []parameter
	// results lists those that no parameter takes the place of.
	results []parameter
	spans   []span
}

// firstWord matches the capital that a name starts with, or its first four.
var firstWord = regexp.MustCompile(`^([A-Z]{4}|.)`)

func (s *source) newKernel(f *ast.FuncDecl) *kernel {
	k := &kernel{source: s, declaration: f, name: firstWord.ReplaceAllStringFunc(f.Name.Name, strings.ToLower), parameters: s.parameters(f)}
	taken := len(slices.DeleteFunc(slices.Clone(k.parameters), func(p parameter) bool { return p.role != into }))
	for i, r := range slices.Collect(s.info.Defs[f.Name].(*types.Func).Signature().Results().Variables())[taken:] {
		k.results = append(k.results, parameter{name: cmp.Or(r.Name(), fmt.Sprint("r", i)), typ: r.Type()})
	}
	if k.hasRuns() {
		k.spans = []span{{types.Uint32, "arena.Runs()"}}
	}
	for _, p := range slices.Concat(k.parameters, k.results) {
		if p.role != shared {
			compose(p.typ, p.name, func(kind types.BasicKind, text string) number {
				k.spans = append(k.spans, span{kind, text})
				return number{}
			})
		}
	}
	return k
}

// hasRuns reports whether the first span is the run of each sample.
func (k *kernel) hasRuns() bool {
	return slices.ContainsFunc(k.parameters, func(p parameter) bool { return p.role == ofRun })
}

// ofRun reads a span by runs. Those of a vector's samples lie within one vector, from the run of its first.
func (g *graph) ofRun(kind types.BasicKind, span int) number {
	if g.target == portable {
		return one(kind, g.add(node{form: window, text: fmt.Sprintf("s%d[s0[i]]", span), varies: true}))
	}
	runs := g.input(types.Uint32, 0)
	place := g.binary(token.SUB, runs, g.do("first lane", types.Uint32, runs))
	if g.target == arm64 { // it picks bytes
		place = g.binary(token.ADD, g.binary(token.MUL, place, g.integer(types.Uint32, 0x04040404)), g.integer(types.Uint32, 0x03020100))
	}
	return g.do("pick", kind, place, one(kind, g.add(node{form: window, number: uint64(span), varies: true})))
}

func newGraph(t target) *graph {
	return &graph{target: t, known: map[string]*node{}, results: map[int]*node{}}
}

func (g *graph) input(kind types.BasicKind, span int) number {
	return one(kind, g.add(node{form: input, number: uint64(span), text: fmt.Sprintf("s%d[i]", span), varies: true}))
}

func (k *kernel) graph(t target) *graph {
	e := &evaluator{k.source, newGraph(t)}
	var (
		args    []value
		outputs []int
	)
	next, offset := simd.Choose(k.hasRuns(), 1, 0), int64(spanOffset(len(k.spans)))
	for _, p := range k.parameters {
		if p.role == shared {
			offset += -offset & (sizes.Alignof(p.typ) - 1)
			args = append(args, e.load(address{offset: int(offset), path: "args." + p.name}, p.typ))
			offset += sizes.Sizeof(p.typ)
			continue
		}
		args = append(args, compose(p.typ, "", func(kind types.BasicKind, _ string) number {
			if next++; p.role == into {
				outputs = append(outputs, next-1)
			} else if p.role == ofRun {
				return e.ofRun(kind, next-1)
			}
			return e.input(kind, next-1)
		}))
	}
	for ; next < len(k.spans); next++ {
		outputs = append(outputs, next)
	}
	for i, n := range e.call(k.declaration, args).numbers() {
		e.results[outputs[i]] = n.nodes[0]
	}
	return e.graph
}

// narrow reports whether a kernel reads memory lane by lane, or has doubles.
func (g *graph) narrow() bool {
	nodes, _ := g.live()
	return slices.ContainsFunc(nodes, func(n *node) bool { return n.at != nil && n.varies || strings.HasPrefix(string(n.op), "float64") })
}

// assignPointers gives registers to the arguments that the loop reads most, and returns the code that loads them.
func assignPointers(g *graph, registers []string, load string) (assigned map[int]string, code string) {
	nodes, reads := g.live()
	uses := map[int]int{}
	for span := range g.results {
		uses[spanOffset(span)]++
	}
	for _, n := range nodes {
		if n.form == input || n.form == window {
			uses[spanOffset(int(n.number))] += reads[n]
		}
		for at := n.at; at != nil && n.varies; at = at.base {
			if at.base == nil {
				uses[at.offset] += 8
			}
		}
	}
	offsets := slices.SortedFunc(maps.Keys(uses), func(a, b int) int { return cmp.Or(uses[b]-uses[a], a-b) })
	assigned = map[int]string{}
	for i, offset := range offsets[:min(len(offsets), len(registers))] {
		assigned[offset], code = registers[i], code+fmt.Sprintf(load, offset, registers[i])
	}
	return assigned, code
}

// spanType returns the type of package span that holds a value for each lane.
func spanType(t types.Type) string {
	if array, ok := t.Underlying().(*types.Array); ok {
		return fmt.Sprintf("[%d]%s", array.Len(), spanType(array.Elem()))
	}
	kind, basic := kindOf(t)
	switch {
	case !basic: // package shade has its own pairs, and its own twins of lane's structs
		return strings.NewReplacer("geom.Vec2", "vec2", "geom.", "span.", "lane.", "").Replace(spell(types.Unalias(t)))
	case kind == types.Float32:
		return "*span.Float"
	}
	return "*span.Index"
}

// inGo returns the function of spans, the type of its arguments and its portable loop. The arguments are set one by one, since
// Go would copy a literal with wide loads, which wait for all earlier stores.
func (k *kernel) inGo() string {
	var parameters, results, pointers, shares []string
	fields, body, arena := "", "", "arena *span.Arena"
	for _, p := range k.parameters {
		if p.role != shared {
			parameters = append(parameters, p.name+" "+spanType(p.typ))
			continue
		}
		parameters, shares = append(parameters, p.name+" "+spell(p.typ)), append(shares, "args."+p.name+" = "+p.name+"\n")
		fields += p.name + " " + spell(p.typ) + "\n"
		if _, ok := p.typ.(*types.Slice); ok {
			body += "_ = " + p.name + "[0]\n"
		}
	}
	made := len(k.spans)
	for _, r := range k.results {
		results = append(results, r.name+" "+spanType(r.typ))
		compose(r.typ, "", func(types.BasicKind, string) number { made--; return number{} })
	}
	if i := slices.IndexFunc(k.spans[:made], func(s span) bool { return s.kind == types.Float32 }); i >= 0 {
		body += "arena := " + k.spans[i].text + ".Arena()\n"
	} else {
		parameters = slices.Insert(parameters, 0, arena)
	}
	if made < len(k.spans) {
		body += fmt.Sprintf("fresh := arena.Take(%d)\n", len(k.spans)-made)
	}
	var locals string
	before, each := inPortableGo(k.graph(portable))
	for i, s := range k.spans {
		if i >= made {
			body += fmt.Sprintf("%s = fresh[%d]%s\n", s.text, i-made, map[bool]string{false: ".AsIndex()"}[s.kind == types.Float32])
		}
		pointers = append(pointers, fmt.Sprintf("args.spans[%d] = unsafe.Pointer(%s)\n", i, s.text))
		if strings.Contains(each, fmt.Sprintf("s%d[", i)) {
			locals += fmt.Sprintf("s%d := (*[simd.Lanes]%s)(args.spans[%[1]d])[:n]\n", i, name(s.kind))
		}
	}
	return fmt.Sprintf(`
// %[1]s is lane.%[2]s for each sample.
func %[1]s(%[3]s) (%[4]s) {
%[5]s var args %[1]sArguments
args.count = arena.Count()
%[6]s%[7]s if simd.On { %[1]sVector(&args) } else { %[1]sPortable(&args) }
return
}

type %[1]sArguments struct {
count simd.Count
spans [%[8]d]unsafe.Pointer
%[9]s}

func %[1]sPortable(args *%[1]sArguments) {
n := args.count.Bytes / 4
%[10]s%[11]s for i := range n {
%[12]s}
}
`, k.name, k.declaration.Name.Name, strings.Join(parameters, ", "), strings.Join(results, ", "), body, strings.Join(pointers, ""),
		strings.Join(shares, ""), len(k.spans), fields, locals, before, each)
}

// spanFiles compiles the exported functions of some files of package lane.
func (s *source) spanFiles(files ...string) (out generated) {
	var functions []*ast.FuncDecl
	for _, file := range files {
		functions = append(functions, s.inFile[lanes+"/"+file]...)
	}
	for _, f := range functions {
		if !f.Name.IsExported() || f.Recv != nil {
			continue
		}
		k := s.newKernel(f)
		signature := fmt.Sprintf("func %sVector(args *%[1]sArguments)", k.name)
		out.common += k.inGo()
		out.declared += "\n//go:noescape\n" + signature + "\n"
		out.absent += signature + " {}\n"
		out.amd64 += x86Kernel(k.name+"Vector", k.graph(amd64))
		out.arm64 += neonKernel(k.name+"Vector", k.graph(arm64))
	}
	return out
}
