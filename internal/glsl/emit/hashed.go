package emit

import (
	"maps"
	"slices"

	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

// A driver may reorder and fuse arithmetic, so that seed + 0.1 + 0.1 becomes seed + 0.2. Where a shader hashes
// such a number, every pixel changes. This file finds that arithmetic, and passes its operands through a function
// that changes nothing and that no compiler can see through.

// hashedSearch goes back from a value to the arithmetic that leads to it. It ignores the order of statements, and takes
// a variable as a whole.
type hashedSearch struct {
	*tree.Assignments
	found map[*tree.Expr]bool
}

// hashedArithmetic returns the operations on floats whose results a user's code may hash.
func hashedArithmetic(funcs []*tree.Func) map[*tree.Expr]bool {
	var bits, angles []*tree.Expr
	for _, f := range funcs {
		f.Body.Walk(func(*tree.Stmt) {}, func(e *tree.Expr) {
			if e.Op != tree.Builtin || !inUsersCode(e) {
				return
			}
			if calls(e, "floatBitsToUint", "floatBitsToInt") {
				bits = append(bits, e.Args[0])
			} else if angle := hashedAngle(e); angle != nil {
				angles = append(angles, angle)
			}
		})
	}
	if len(bits)+len(angles) == 0 {
		return nil
	}
	h := hashedSearch{tree.AssignmentsOf(funcs), map[*tree.Expr]bool{}}
	h.follow(bits, func(e *tree.Expr) bool {
		return e.Op == tree.Binary || e.Op == tree.Increment || e.Op == tree.Assign && e.Operator != ""
	})
	// Nearly every noise function hashes an angle, and should keep its speed. Only a seed's steps are worth hiding there.
	h.follow(angles, func(e *tree.Expr) bool {
		return e.Type.IsScalar() && (e.Op == tree.Increment || e.Op == tree.Assign && e.Operator == "+" && e.Args[1].Constant)
	})
	return h.found
}

// hashedAngle returns the x of fract(sin(x) * k), or nil.
func hashedAngle(e *tree.Expr) *tree.Expr {
	if calls(e, "fract") && e.Args[0].Op == tree.Binary && e.Args[0].Operator == "*" {
		for _, factor := range e.Args[0].Args {
			if calls(factor, "sin", "cos") {
				return factor.Args[0]
			}
		}
	}
	return nil
}

// follow notes the wanted ones among the expressions that lead to some others.
func (h *hashedSearch) follow(pending []*tree.Expr, wanted func(*tree.Expr) bool) {
	seen, values, results := map[*tree.Expr]bool{}, maps.Clone(h.Writes), maps.Clone(h.Returns)
	for len(pending) > 0 {
		e := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		// What is rounded to a whole number has lost its last bits.
		if seen[e] || e.Constant || !e.Type.Contains(types.Float) || calls(e, "floor", "ceil", "round", "roundEven", "trunc") {
			continue
		}
		if seen[e] = true; wanted(e) {
			h.found[e] = true
		}
		for _, w := range values[e.Var] {
			pending = append(pending, w.By)
		}
		pending = append(pending, results[e.Func]...)
		delete(values, e.Var)
		delete(results, e.Func)
		if e.Op != tree.Call { // a call's arguments matter only through its parameters
			pending = append(pending, e.Args...)
		}
	}
}

func calls(e *tree.Expr, builtins ...string) bool {
	return e.Op == tree.Builtin && slices.Contains(builtins, e.Builtin.Name)
}

func inUsersCode(e *tree.Expr) bool { return e.Pos.File != nil && !e.Pos.InLibrary() }

// Zero returns the name of a uniform that a printed stage may declare, and that must keep its first value, 0.
func (n *Names) Zero() string { return n.agreed("zero", "glint_zero") }

func (p *printer) declareZero() {
	if p.once(p.Names.Zero()) {
		p.printf(token.Pos{}, "uniform uint %s;", p.Names.Zero())
	}
}

func (n *Names) hide() string { return n.agreed("hide", "hide") }

// declareHide prints the function that hides a value's origin from the driver's compiler.
func (p *printer) declareHide() {
	p.declareZero()
	for size := 1; size <= 4; size++ {
		p.printf(token.Pos{}, "%[1]v %[2]s(%[1]v x) { return uintBitsToFloat(floatBitsToUint(x) ^ %[3]s); }",
			types.Vector(types.Float, size), p.Names.hide(), p.Names.Zero())
	}
}

// hiddenOperands prints one operation of hashedArithmetic. a += b becomes (a = hide(a), a += hide(b)).
func (w *exprWriter) hiddenOperands(e *tree.Expr) {
	hidden := func(operand *tree.Expr) {
		if operand.Type.IsMatrix() {
			w.operand(operand, suffixed)
		} else {
			w.call(w.Names.hide(), []*tree.Expr{operand})
		}
	}
	if e.Op == tree.Binary {
		hidden(e.Args[0])
		w.put(" ", string(e.Operator), " ")
		hidden(e.Args[1])
		return
	}
	target := e.Args[0]
	w.put("(")
	if repeatable(target) {
		w.operand(target, suffixed)
		w.put(" = ")
		hidden(target)
		w.put(", ")
	}
	if e.Op == tree.Increment {
		w.compound(e)
	} else {
		w.operand(target, suffixed)
		w.put(" ", string(e.Operator), "= ")
		hidden(e.Args[1])
	}
	w.put(")")
}

// repeatable reports whether evaluating an expression twice is the same as doing so once.
func repeatable(e *tree.Expr) bool {
	return e.Op != tree.Assign && e.Op != tree.Increment && e.Op != tree.Call && e.Op != tree.Builtin &&
		!slices.ContainsFunc(e.Args, func(a *tree.Expr) bool { return !repeatable(a) })
}
