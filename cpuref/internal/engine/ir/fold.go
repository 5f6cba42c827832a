package ir

import (
	"math"

	"github.com/glint/glint/internal/glsl/scalar"
)

// Op returns the value of an operation. It simplifies only where no bit of a number changes.
func (b *Builder) Op(op scalar.Op, x, y, z Value) Value {
	n := Node{Kind: Compute, Op: op}
	args := [3]Value{x, y, z}
	copy(n.Args[:], args[:op.Operands()])
	var bits [3]uint32
	constant := true
	for i, a := range n.Args {
		bits[i], constant = b.Nodes[a].Imm, constant && b.Nodes[a].Kind == Const
	}
	if constant {
		return b.Const(scalar.Eval(op, bits[0], bits[1], bits[2]))
	}
	if v, ok := b.simplify(op, x, y, z); ok {
		return v
	}
	return b.pure(n)
}

func (b *Builder) is(v Value, bits uint32) bool { return b.Nodes[v] == Node{Kind: Const, Imm: bits} }

// negated returns x if v is its complement.
func (b *Builder) negated(v Value) (x Value, ok bool) {
	n := &b.Nodes[v]
	return n.Args[0], n.Kind == Compute && n.Op == scalar.Xor && b.is(n.Args[1], scalar.True)
}

var floatOne = math.Float32bits(1)

// rules holds the constant that leaves the other operand as it is, and says whether it may come first.
var rules = [scalar.Ops]struct {
	exists, commutes bool
	identity         uint32
}{
	scalar.Mul: {true, true, floatOne}, scalar.Div: {true, false, floatOne}, scalar.Sub: {true, false, 0},
	scalar.IntAdd: {true, true, 0}, scalar.IntSub: {true, false, 0}, scalar.IntMul: {true, true, 1}, scalar.IntDiv: {true, false, 1},
	scalar.And: {true, true, scalar.True}, scalar.Or: {true, true, 0}, scalar.Xor: {true, true, 0}, scalar.UintMax: {true, true, 0},
	scalar.ShiftLeft: {true, false, 0}, scalar.ShiftRight: {true, false, 0}, scalar.ShiftRightSigned: {true, false, 0},
}

func (b *Builder) simplify(op scalar.Op, x, y, z Value) (Value, bool) {
	if r := rules[op]; r.exists && b.is(y, r.identity) {
		return x, true
	} else if r.commutes && b.is(x, r.identity) {
		return y, true
	}
	k, known := b.Known(y)
	switch {
	case op.ReadsQuad():
		return x, b.Uniform(x)
	case op == scalar.Select:
		return b.simplifySelect(x, y, z)
	case x == y && (op == scalar.And || op == scalar.Or || op == scalar.UintMax):
		return x, true
	case (op == scalar.And || op == scalar.IntMul) && (b.is(x, 0) || b.is(y, 0)), op == scalar.AndNot && (b.is(x, scalar.True) || b.is(y, 0) || x == y):
		return b.Const(0), true
	case op == scalar.Or && (b.is(x, scalar.True) || b.is(y, scalar.True)):
		return b.Const(scalar.True), true
	case op == scalar.Add:
		if word, ok := b.joinsHalves(x, y); ok && b.below31Bits(word) {
			return b.Op(scalar.IntToFloat, word, 0, 0), true
		}
	case op == scalar.AndNot && b.is(x, 0):
		return y, true
	case op == scalar.And && b.within(y, x, withinDepth):
		return y, true
	case op == scalar.And:
		if inner, ok := b.negated(y); ok {
			return b.Op(scalar.AndNot, inner, x, 0), true
		}
	case op == scalar.Xor && b.is(y, scalar.True):
		return b.negated(x)
	case op == scalar.Div && known && k<<9 == 0 && k>>23&0xff >= 64 && k>>23&0xff < 192: // a power of two
		return b.Op(scalar.Mul, x, b.Const(math.Float32bits(1/math.Float32frombits(k))), 0), true
	}
	return 0, false
}

func (b *Builder) simplifySelect(condition, yes, no Value) (Value, bool) {
	if bits, ok := b.Known(condition); ok {
		return scalar.Eval(scalar.Select, bits, yes, no), true
	}
	if inner, ok := b.negated(condition); ok {
		return b.Op(scalar.Select, inner, no, yes), true
	}
	if n := &b.Nodes[yes]; n.Kind == Compute && n.Op == scalar.Select && n.Args[2] == no && b.open(yes) && b.within(n.Args[0], condition, withinDepth) {
		return yes, true
	}
	return yes, yes == no
}

// open reports whether a value has been computed for all lanes that are at the current place.
func (b *Builder) open(v Value) bool { return b.homes[v] == nil || !b.homes[v].closed }

const withinDepth = 3

// within reports whether a value has been made from a mask by clearing bits, in at most so many steps.
func (b *Builder) within(v, mask Value, steps int) bool {
	n := &b.Nodes[v]
	if v == mask || steps == 0 || n.Kind != Compute || !b.open(v) {
		return v == mask
	}
	return n.Op == scalar.And && b.within(n.Args[0], mask, steps-1) || (n.Op == scalar.And || n.Op == scalar.AndNot) && b.within(n.Args[1], mask, steps-1)
}

// operand returns x if v is an operation on x, and on a constant if it takes a second operand.
func (b *Builder) operand(v Value, op scalar.Op, constant uint32) (x Value, ok bool) {
	n := &b.Nodes[v]
	return n.Args[0], n.Kind == Compute && n.Op == op && (op.Operands() == 1 || b.is(n.Args[1], constant))
}

// joinsHalves returns the word whose upper and lower half x and y are, as floats. That is how a uint becomes a float.
func (b *Builder) joinsHalves(x, y Value) (word Value, ok bool) {
	x, scaled := b.operand(x, scalar.Mul, math.Float32bits(1<<16))
	x, upperConverted := b.operand(x, scalar.IntToFloat, 0)
	x, upper := b.operand(x, scalar.ShiftRight, 16)
	y, lowerConverted := b.operand(y, scalar.IntToFloat, 0)
	y, lower := b.operand(y, scalar.And, 1<<16-1)
	return x, x == y && scaled && upperConverted && upper && lowerConverted && lower
}

// below31Bits reports whether a word has been shifted or masked so that its top bit is clear, as a hash mostly is.
func (b *Builder) below31Bits(v Value) bool {
	n := &b.Nodes[v]
	k, known := b.Known(n.Args[1])
	return n.Kind == Compute && known && (n.Op == scalar.ShiftRight && k > 0 || n.Op == scalar.And && k>>31 == 0)
}
