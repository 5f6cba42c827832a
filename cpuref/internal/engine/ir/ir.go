// Package ir is the engine's form of a shader: scalar operations on values that are assigned once, inside
// regions and loops that run under a mask. It folds constants, shares equal operations, lifts what is uniform
// out of the code and what is invariant out of loops, drops dead code, and gives each value a register.
package ir

import (
	"slices"

	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/glsl/token"
)

// Value is the index of a node.
type Value = uint32

// Kind is what a node does.
type Kind uint8

// The kinds.
const (
	// Const is Imm.
	Const Kind = iota
	// Input is the input with the number Imm.
	Input
	// Compute applies Op.
	Compute
	// Copy is its operand, in a register of its own.
	Copy
	// Shared reads the word Imm + operand of the memory that all lanes share: uniforms and tables.
	Shared
	// Load reads the word Imm + operand of the lane's own memory, and Store writes its second operand there.
	Load
	Store
	// Phi is a value that a loop carries. Its operands are its first value and its next.
	Phi
	// Result is one of the values that the call Imm gives.
	Result
)

// Node is one operation.
type Node struct {
	Kind Kind
	Op   scalar.Op
	Args [3]Value
	Imm  uint32
}

// Operands returns the values that a node reads.
func (n *Node) Operands() []Value {
	if n.Kind == Compute {
		return n.Args[:n.Op.Operands()]
	}
	return n.Args[:operandCounts[n.Kind]]
}

var operandCounts = [...]int{Copy: 1, Shared: 1, Load: 1, Store: 2, Phi: 2, Result: 0}

// call hands values to Go code, which is known by its ID.
type call struct {
	id            int
	args, results []Value
}

// block is a list of steps: the whole program, a region, or the body of a loop.
type block struct {
	items  []item
	parent *block
	// mask holds the lanes for which it runs. That of a loop is its first phi.
	mask Value
	phis []Value
	pos  token.Pos
	// loop is the innermost loop that holds the block or is the block, or nil.
	loop   *block
	depth  int
	closed bool
	// kept says that a loop runs even if nothing depends on it.
	kept bool
}

// item is a block if that is set, else a call if that is, and else a node. It holds indices into the builder's lists,
// since the garbage collector would have to read pointers.
type item struct {
	node        Value
	call, block int32
}

// Builder makes a program. It is a builtin.Machine.
type Builder struct {
	Nodes []Node
	// ShadowMemory is how far behind a word of a lane's memory its shadow lies.
	ShadowMemory int
	// homes holds the block of each node, or nil for one that is the same in every lane.
	homes []*block
	known index
	// calls and blocks each start with nil.
	calls   []*call
	blocks  []*block
	root    *block
	current *block

	tracking bool
	combine  scalar.Op
	shadows  map[Value]Value
}

// NewBuilder returns an empty program.
func NewBuilder() *Builder {
	root := new(block)
	b := &Builder{root: root, current: root, calls: []*call{nil}, blocks: []*block{nil}}
	b.Const(0) // unused operands are 0, and so name a constant
	return b
}

func (b *Builder) add(n Node, home *block) Value {
	v := Value(len(b.Nodes))
	if len(b.Nodes) == cap(b.Nodes) { // append would grow them by only a quarter
		b.Nodes, b.homes = slices.Grow(b.Nodes, len(b.Nodes)), slices.Grow(b.homes, len(b.Nodes))
	}
	b.Nodes, b.homes = append(b.Nodes, n), append(b.homes, home)
	if home != nil && n.Kind != Phi && n.Kind != Result && n.Kind != Input {
		home.items = append(home.items, item{node: v})
	}
	return v
}

// pure adds a node that depends on its operands alone, unless an equal one can serve.
func (b *Builder) pure(n Node) Value {
	entry := b.known.find(&n, b.Nodes)
	if v := *entry - 1; *entry != 0 && b.open(v) {
		return v
	}
	var deepest *block
	for _, a := range n.Operands() {
		home := b.homes[a]
		if home != nil && home.closed && (home.loop != home || b.Nodes[a].Kind != Phi) {
			home = b.current // it is being merged, which must happen here
		}
		for home != nil && home.closed {
			home = home.parent
		}
		if deepest == nil || home != nil && home.depth > deepest.depth {
			deepest = home
		}
	}
	home := b.current
	for deepest != nil && home.loop != nil && home.loop.depth > deepest.depth {
		home = home.loop.parent // the loop is added to its parent only when it ends, so this comes before it
	}
	if deepest == nil {
		home = nil
	}
	v := b.add(n, home)
	*entry = v + 1
	b.follow(v, n.Operands())
	return v
}

// Const returns a constant.
func (b *Builder) Const(bits uint32) Value { return b.pure(Node{Kind: Const, Imm: bits}) }

// Known returns the bits of a value, if it is constant.
func (b *Builder) Known(v Value) (bits uint32, ok bool) {
	return b.Nodes[v].Imm, b.Nodes[v].Kind == Const
}

// Uniform reports whether a value is the same in every lane of a draw.
func (b *Builder) Uniform(v Value) bool { return b.homes[v] == nil }

// Input returns a new input.
func (b *Builder) Input(number int) Value {
	return b.add(Node{Kind: Input, Imm: uint32(number)}, b.root)
}

// Shared reads shared memory. The index must lie within it.
func (b *Builder) Shared(base int, index Value) Value {
	return b.pure(Node{Kind: Shared, Imm: uint32(base), Args: [3]Value{index}})
}

// Load reads a lane's own memory.
func (b *Builder) Load(base int, index Value) Value {
	v := b.add(Node{Kind: Load, Imm: uint32(base), Args: [3]Value{index}}, b.current)
	if b.tracking {
		b.Plain(func() { b.setShadow(v, b.Op(b.combine, b.Load(base+b.ShadowMemory, index), b.Shadow(index), 0)) })
	}
	return v
}

// Store writes a lane's own memory, whether or not the lane is active.
func (b *Builder) Store(base int, index, value Value) {
	b.add(Node{Kind: Store, Imm: uint32(base), Args: [3]Value{index, value}}, b.current)
	if b.tracking {
		b.Plain(func() { b.Store(base+b.ShadowMemory, index, b.Op(b.combine, b.Shadow(value), b.Shadow(index), 0)) })
	}
}

// Spread returns a value that has a register, which a uniform one has not.
func (b *Builder) Spread(v Value) Value {
	if !b.Uniform(v) {
		return v
	}
	return b.add(Node{Kind: Copy, Args: [3]Value{v}}, b.current)
}

// Call hands values to Go, and returns so many results. A call with none is kept for its effect.
func (b *Builder) Call(id int, args []Value, results int) []Value {
	c := &call{id: id}
	for _, a := range args {
		c.args = append(c.args, b.Spread(a))
	}
	for range results {
		c.results = append(c.results, b.add(Node{Kind: Result, Imm: uint32(len(b.calls))}, b.current))
	}
	b.current.items = append(b.current.items, item{call: int32(len(b.calls))})
	b.calls = append(b.calls, c)
	for _, r := range c.results {
		b.follow(r, args)
	}
	return c.results
}

// Begin opens a region that matters only in the lanes of a mask. What it computes is arbitrary in the others,
// and must be merged by that mask before it is used outside.
func (b *Builder) Begin(mask Value) {
	b.current = &block{parent: b.current, mask: mask, loop: b.current.loop, depth: b.current.depth + 1}
}

// End closes a region.
func (b *Builder) End() {
	inner := b.current
	inner.closed, b.current = true, inner.parent
	b.current.items = append(b.current.items, item{block: int32(len(b.blocks))})
	b.blocks = append(b.blocks, inner)
}

// BeginLoop opens a loop, and returns a phi for each first value. The first is the mask of the lanes that
// go on. After the loop, the phis hold their last values.
func (b *Builder) BeginLoop(pos token.Pos, first []Value) []Value {
	b.Begin(0)
	loop := b.current
	loop.loop, loop.pos = loop, pos
	for _, v := range first {
		loop.phis = append(loop.phis, b.add(Node{Kind: Phi, Args: [3]Value{v}}, loop))
	}
	for i := 0; i < len(first) && b.tracking; i++ {
		loop.phis = append(loop.phis, b.add(Node{Kind: Phi, Args: [3]Value{b.Shadow(first[i])}}, loop))
		b.setShadow(loop.phis[i], loop.phis[len(first)+i])
	}
	loop.mask = loop.phis[0]
	return loop.phis[:len(first):len(first)]
}

// Keep makes the current loop run even if nothing depends on it.
func (b *Builder) Keep() { b.current.kept = true }

// EndLoop closes a loop, with the next value of each phi. None may be another phi of the loop.
func (b *Builder) EndLoop(next []Value) {
	for i, phi := range b.current.phis {
		if i < len(next) {
			b.Nodes[phi].Args[1] = next[i]
		} else if shadow := b.Shadow(next[i-len(next)]); shadow != phi {
			b.Nodes[phi].Args[1] = b.add(Node{Kind: Copy, Args: [3]Value{shadow}}, b.current) // it may be another phi
		} else {
			b.Nodes[phi].Args[1] = phi
		}
	}
	b.End()
}
