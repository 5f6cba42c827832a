package main

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"math"
	"math/bits"
	"slices"
)

// form is where a node's value comes from.
type form uint8

const (
	computed form = iota
	// literal has its bits in number, twice over unless they are 64.
	literal
	// input is the lanes of the span with that number.
	input
	// window is the lanes of the span with that number, from the run of the first sample on.
	window
	// word is read from memory, for all lanes at once or, with an index, for each.
	word
	// rows holds some words that lie side by side, for the lane with that number and the fourth after it.
	rows
	// prefetch has no value.
	prefetch
)

// node is a value that fills one vector, or one variable of portable Go.
type node struct {
	id   int
	form form
	op   operation
	// text is an expression of portable Go, in place of a recipe's.
	text   string
	args   []*node
	number uint64
	at     *address
	words  int
	// varies says that it may differ from lane to lane.
	varies bool
}

// address is a place in memory. It counts from the pointer that lies at base, or if that is nil from the kernel's arguments.
type address struct {
	base *address
	// index counts words, and may be nil.
	index *node
	// If ofByte is set, only the byte of index with that number, from 1, counts.
	ofByte, offset int
	// path is the place in portable Go, and pathUses the nodes that it names.
	path     string
	pathUses []*node
}

func (a *address) key() string {
	if a == nil {
		return ""
	}
	return fmt.Sprintf("%s/%p.%d+%d", a.base.key(), a.index, a.ofByte, a.offset)
}

// indexAt returns the offset of a lane's index in its vector, and whether it is one byte.
func (a *address) indexAt(lane int) (offset int, isByte bool) {
	return 4*lane + max(a.ofByte-1, 0), a.ofByte > 0
}

// target is what a graph is built for.
type target uint8

const (
	portable target = iota
	amd64
	arm64
)

// graph holds a kernel's nodes in the order of its source. Equal nodes are one.
type graph struct {
	target target
	nodes  []*node
	known  map[string]*node
	// results holds what goes to each span, by its number.
	results map[int]*node
	// storesLast says that nothing is stored until all has been read.
	storesLast bool
}

// number is a scalar of the source. It has two nodes if it takes two vectors.
type number struct {
	kind  types.BasicKind
	nodes []*node
	// exact is set for a constant.
	exact constant.Value
}

func (g *graph) add(n node) *node {
	key := fmt.Sprint(n.form, n.op, n.text, n.number, n.words, n.at.key())
	for _, a := range n.args {
		key += fmt.Sprint(" ", a.id)
		n.varies = n.varies || a.varies
	}
	if g.known[key] == nil {
		n.id = len(g.nodes)
		g.nodes, g.known[key] = append(g.nodes, &n), &n
	}
	return g.known[key]
}

// live returns the nodes that the results depend on, and how often each is read.
func (g *graph) live() (nodes []*node, reads map[*node]int) {
	reads = map[*node]int{}
	for _, n := range g.results {
		reads[n]++
	}
	for _, n := range slices.Backward(g.nodes) {
		if reads[n] > 0 || n.form == prefetch {
			nodes = append(nodes, n)
			for _, a := range n.args {
				reads[a]++
			}
		}
	}
	slices.Reverse(nodes)
	return nodes, reads
}

// inOrder returns the live nodes, with each pick just before what first reads it.
func (g *graph) inOrder() (order []*node) {
	nodes, _ := g.live()
	results := slices.Collect(maps.Values(g.results))
	for _, n := range nodes {
		for _, a := range n.args {
			if !slices.Contains(order, a) {
				order = append(order, a)
			}
		}
		if n.op != "pick" || slices.Contains(results, n) {
			order = append(order, n)
		}
	}
	return order
}

// copyStride is what the numbers of spans go up by, from one copy of a graph to the next.
const copyStride = 4

// repeat makes so many copies of what varies. Two of them may be given the same lanes.
func (g *graph) repeat(copies int) {
	nodes, _ := g.live()
	results := maps.Clone(g.results)
	for i := 1; i < copies; i++ {
		twins := map[*node]*node{}
		for _, n := range nodes {
			twin := *n
			if twin.args = nil; n.form == input && n.varies {
				twin.number += uint64(i * copyStride)
			}
			for _, a := range n.args {
				twin.args = append(twin.args, twins[a])
			}
			twins[n] = g.add(twin)
		}
		for span, n := range results {
			g.results[span+i*copyStride] = twins[n]
		}
	}
	g.storesLast = true
}

func one(kind types.BasicKind, n *node) number { return number{kind: kind, nodes: []*node{n}} }

func name(kind types.BasicKind) string { return types.Typ[kind].Name() }

// class names the types that share recipes.
func class(kind types.BasicKind) string {
	if kind == types.Float32 || kind == types.Float64 || kind == types.Uint64 {
		return name(kind)
	}
	return "word"
}

func (g *graph) constant(kind types.BasicKind, v constant.Value) number {
	n := node{form: literal, text: fmt.Sprintf("%s(%s)", name(kind), v.ExactString())}
	switch kind {
	case types.Float64:
		x, _ := constant.Float64Val(v)
		n.number, n.text = math.Float64bits(x), fmt.Sprintf("float64(%v)", x)
	case types.Float32:
		x, _ := constant.Float32Val(v)
		n.number, n.text = uint64(math.Float32bits(x))*(1<<32+1), fmt.Sprintf("float32(%v)", x)
	default:
		x, _ := constant.Int64Val(constant.ToInt(v))
		n.number = uint64(uint32(x)) * (1<<32 + 1)
	}
	if g.target != portable {
		n.text = ""
	}
	c := number{kind, []*node{g.add(n)}, v}
	if kind == types.Float64 && g.target != portable {
		c.nodes = append(c.nodes, c.nodes[0])
	}
	return c
}

func (g *graph) integer(kind types.BasicKind, v int64) number {
	return g.constant(kind, constant.MakeInt64(v))
}

// do applies a recipe.
func (g *graph) do(op operation, kind types.BasicKind, operands ...number) number {
	return g.each(node{op: op}, kind, operands...)
}

// inGo applies an expression of portable Go.
func (g *graph) inGo(text string, kind types.BasicKind, operands ...number) number {
	return g.each(node{text: text}, kind, operands...)
}

func (g *graph) each(n node, kind types.BasicKind, operands ...number) number {
	if _, ok := recipes[n.op]; !ok && n.text == "" {
		panic("there is no operation " + string(n.op))
	}
	result := number{kind: kind}
	for half := range operands[0].nodes {
		n.args = nil
		for _, o := range operands {
			n.args = append(n.args, o.nodes[half])
		}
		result.nodes = append(result.nodes, g.add(n))
	}
	return result
}

// named returns the operation that a type has under a name, by itself or else with its class.
func named(kind types.BasicKind, what string) operation {
	if op := operation(name(kind) + " " + what); recipes[op] != (recipe{}) {
		return op
	}
	return operation(class(kind) + " " + what)
}

func (g *graph) not(a number) number {
	if g.target == portable {
		return g.inGo("!a", types.Bool, a)
	}
	return g.do("word ^", types.Bool, a, g.integer(types.Int32, -1))
}

func (g *graph) binary(op token.Token, a, b number) number {
	whole, vector := class(a.kind) == "word", g.target != portable
	switch {
	case op == token.GTR:
		return g.binary(token.LSS, b, a)
	case op == token.GEQ:
		return g.binary(token.LEQ, b, a)
	case whole && op == token.LEQ:
		return g.not(g.binary(token.LSS, b, a))
	case whole && op == token.NEQ:
		return g.not(g.binary(token.EQL, a, b))
	case whole && a.exact != nil && b.exact != nil && (op == token.ADD || op == token.MUL):
		return g.constant(a.kind, constant.BinaryOp(a.exact, op, b.exact))
	case vector && whole && op == token.MUL && b.exact != nil && bits.OnesCount(uint(b.whole())) == 1:
		return g.binary(token.SHL, a, g.integer(types.Int, int64(bits.TrailingZeros(uint(b.whole())))))
	case vector && op == token.LSS && a.kind == types.Uint32:
		sign := g.integer(types.Int32, math.MinInt32)
		return g.do("word <", types.Bool, g.do("word ^", types.Int32, a, sign), g.do("word ^", types.Int32, b, sign))
	case op == token.EQL, op == token.NEQ, op == token.LSS, op == token.LEQ:
		return g.do(named(a.kind, op.String()), types.Bool, a, b)
	case vector && (op == token.SHL || op == token.SHR) && b.exact != nil:
		count, _ := constant.Uint64Val(b.exact)
		if count == 0 {
			return a
		}
		return g.each(node{op: named(a.kind, op.String()+"#"), number: count}, a.kind, a)
	case vector && whole && op == token.QUO: // doubles hold every quotient well enough to truncate it
		return g.convert(g.binary(op, g.convert(a, types.Float64), g.convert(b, types.Float64)), a.kind)
	}
	return g.do(named(a.kind, op.String()), a.kind, a, b)
}

// convert is Go's conversion, for words from -2³¹ up to 2³¹.
func (g *graph) convert(a number, to types.BasicKind) number {
	from := class(a.kind)
	switch {
	case a.kind == to:
		return a
	case a.exact != nil:
		return g.constant(to, a.exact)
	case g.target == portable:
		return g.inGo(name(to)+"(a)", to, a)
	case from == class(to):
		return number{kind: to, nodes: a.nodes}
	case to == types.Float64:
		return number{kind: to, nodes: slices.Concat(g.do(operation(from+" lower"), to, a).nodes, g.do(operation(from+" upper"), to, a).nodes)}
	}
	return one(to, g.add(node{op: operation(from + " to " + class(to)), args: a.nodes}))
}

// reinterpret is one of package math's functions that keep the bits.
func (g *graph) reinterpret(function string, a number, to types.BasicKind) number {
	if g.target == portable {
		return g.inGo("math."+function+"(a)", to, a)
	}
	return number{kind: to, nodes: a.nodes}
}

func (g *graph) choose(condition, yes, no number) number {
	c, y, n := condition.nodes[0], yes.nodes[0], no.nodes[0]
	switch vector := g.target != portable; {
	case y == n:
		return yes
	case vector && c.op == "float32 <" && slices.Equal(c.args, []*node{y, n}):
		return g.do("float32 lesser", yes.kind, yes, no)
	case vector && c.op == "float32 <" && slices.Equal(c.args, []*node{n, y}):
		return g.do("float32 greater", yes.kind, yes, no)
	case vector && n.form == literal && n.number == 0 && y.form == literal && y.number == math.MaxUint64:
		return one(yes.kind, c)
	case vector && n.form == literal && n.number == 0:
		return g.do("word &", yes.kind, condition, yes)
	}
	return g.do("choose", yes.kind, condition, yes, no)
}

// read returns a node that depends on a place in memory.
func (g *graph) read(n node, at address) *node {
	if n.at = &at; g.target == portable {
		n.text, n.args = at.path, at.pathUses
		return g.add(n)
	}
	if i := at.index; i != nil && i.op == "word &" && i.args[1].form == literal && uint32(i.args[1].number) == 255 {
		if at.index, at.ofByte = i.args[0], 1; at.index.op == "uint32 >>#" && at.index.number%8 == 0 {
			at.index, at.ofByte = at.index.args[0], 1+int(at.index.number/8)
		}
	}
	for a := &at; a != nil; a = a.base {
		if a.index != nil {
			n.args = append(n.args, a.index)
		}
	}
	return g.add(n)
}

// columns reads up to four words that lie side by side for each lane. Loading them together and transposing them beats a gather.
func (g *graph) columns(at address, words int) (columns [4]*node) {
	pair := func(op operation, a, b *node) *node { return g.add(node{op: op, args: []*node{a, b}}) }
	var lower, upper [2]*node
	for i := range 2 {
		a, b := g.read(node{form: rows, number: uint64(2 * i), words: words}, at), g.read(node{form: rows, number: uint64(2*i + 1), words: words}, at)
		lower[i], upper[i] = pair("lower words", a, b), pair("upper words", a, b)
	}
	return [4]*node{
		pair("lower pairs", lower[0], lower[1]), pair("upper pairs", lower[0], lower[1]),
		pair("lower pairs", upper[0], upper[1]), pair("upper pairs", upper[0], upper[1]),
	}
}
