package emit

import (
	"slices"

	"github.com/glint/glint/internal/glsl/builtin"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

// The CPU evaluates operands from left to right, as the authors of "p.y / length(p = q)" expect. Mesa reads the
// variables of an operator or a constructor last. This file has such an operand saved first, in a sequence, whose
// order GLSL does define: (early = p.y, early / length(p = q)). What is assigned to cannot be saved, but its indices
// can: (early = i, a[early] = ++i).

// order is the sequence that stands for an expression.
type order struct {
	// first holds what is saved before it, in turn.
	first []*tree.Expr
	// copied holds the arguments of a call that are passed in variables of their own, and assigned after it. result
	// keeps the call's value meanwhile.
	copied []*tree.Expr
	result string
}

// step is something that is evaluated on the way to an expression's own operation.
type step struct {
	*tree.Expr
	// writes says that it assigns to a variable.
	writes bool
	// locates says that it is an index of what the expression assigns to, and inout that it is such an argument itself.
	locates, inout bool
}

// saveEarly declares a variable for each operand in a function that a later operand could change. Those of the
// functions that it calls must have been declared.
func (p *printer) saveEarly(f *tree.Func) {
	f.Body.Walk(func(s *tree.Stmt) {
		for _, e := range [2]*tree.Expr{s.Expr, s.Step} {
			if e != nil {
				p.writes(e, f)
			}
		}
	}, func(*tree.Expr) {})
}

// writes reports whether an expression in a function assigns to a variable, and notes the operands to save.
func (p *printer) writes(e *tree.Expr, in *tree.Func) bool {
	global := e.Op == tree.Call && p.writesGlobals[e.Func]
	var targets []*tree.Expr
	for i, a := range e.Args {
		if e.Writes(i) {
			targets = append(targets, a)
			global = global || a.Root().Storage != tree.Local
		}
	}
	p.writesGlobals[in] = p.writesGlobals[in] || global
	steps, writes := stepsOf(e), global || len(targets) > 0
	for i, s := range steps {
		steps[i].writes = !s.inout && p.writes(s.Expr, in)
		writes = writes || steps[i].writes
	}
	if _, known := p.orders[e]; writes && !known && unordered(e) {
		p.orders[e] = p.orderOf(e, steps, targets)
	}
	return writes
}

// stepsOf lists an expression's steps in the CPU's order.
func stepsOf(e *tree.Expr) (steps []step) {
	if e.Op == tree.Index {
		return locating(e, false)
	}
	for i, a := range e.Args {
		if !e.Writes(i) {
			steps = append(steps, step{Expr: a})
			continue
		}
		steps = append(steps, locating(a, true)...)
		if e.Op == tree.Call && e.Func.Params[i].CopyIn {
			steps = append(steps, step{Expr: a, inout: true})
		}
	}
	return steps
}

// locating lists the steps that find a part of a variable or of another value.
func locating(e *tree.Expr, target bool) []step {
	switch e.Op {
	case tree.Variable:
		return nil
	case tree.Field, tree.Swizzle:
		return locating(e.Args[0], target)
	case tree.Index:
		return append(locating(e.Args[0], target), step{Expr: e.Args[1], locates: target})
	}
	return []step{{Expr: e}}
}

// unordered reports whether a driver may evaluate the operands of a user's expression in another order.
func unordered(e *tree.Expr) bool {
	logical := e.Op == tree.Binary && (e.Operator == builtin.And || e.Operator == builtin.Or)
	return inUsersCode(e) && !logical && e.Op != tree.Choice && e.Op != tree.Sequence
}

// orderOf declares the variables that keep an expression's steps in order.
func (p *printer) orderOf(e *tree.Expr, steps []step, targets []*tree.Expr) (o order) {
	early := 0
	for i, s := range steps {
		switch compound := e.Op == tree.Assign && e.Operator != ""; {
		case s.writes && (s.locates || compound): // x += f() reads x after the call
			early = i + 1
		case s.writes:
			early = i
		}
	}
	if e.Op == tree.Call && p.targetsMayChange(e, steps, early, targets) {
		early, o.copied = len(steps), targets
		for _, a := range targets {
			p.early[a] = p.temporary(a.Type)
		}
		if e.Type.Kind != types.Void {
			o.result = p.temporary(e.Type)
		} else if p.once(p.Names.nothing()) {
			p.printf(token.Pos{}, "void %s() {}", p.Names.nothing())
		}
	}
	for _, s := range steps[:early] {
		if s.Constant || s.Type.Contains(types.Sampler) {
			continue
		}
		if p.early[s.Expr] == "" {
			p.early[s.Expr] = p.temporary(s.Type)
		}
		o.first = append(o.first, s.Expr)
	}
	return o
}

// targetsMayChange reports whether a driver's own way of passing a call's out arguments could show: if one is among
// the early steps, if the call may change the index of one, or if two may overlap.
func (p *printer) targetsMayChange(call *tree.Expr, steps []step, early int, targets []*tree.Expr) bool {
	for i, s := range steps {
		if s.inout && i < early || s.locates && !s.Constant && (len(targets) > 1 || p.writesGlobals[call.Func]) {
			return true
		}
	}
	for i, a := range targets {
		if slices.ContainsFunc(targets[:i], func(b *tree.Expr) bool { return a.Root() == b.Root() }) {
			return true
		}
	}
	return false
}

// nothing returns the name of an empty function, which ends a sequence that must be void.
func (n *Names) nothing() string { return n.agreed("nothing", "nothing") }

// temporary declares a global variable.
func (p *printer) temporary(t *types.Type) string {
	name := p.Names.Fresh("early")
	p.need(t)
	p.printf(token.Pos{}, "%s;", p.declarator(t, name))
	return name
}

// inOrder prints the assignments that save an expression's early operands, the expression, and the assignments to the
// arguments that were copied.
func (w *exprWriter) inOrder(e *tree.Expr, print func(*tree.Expr)) {
	o := w.orders[e]
	if len(o.first) == 0 && len(o.copied) == 0 {
		print(e)
		return
	}
	w.put("(")
	defer w.put(")")
	for _, a := range o.first {
		w.put(w.early[a], " = ")
		w.operand(a, assigned)
		w.put(", ")
		w.saved[a] = true
		defer delete(w.saved, a)
	}
	for _, a := range o.copied {
		w.saved[a] = true
	}
	if o.result != "" {
		w.put(o.result, " = ")
	}
	print(e)
	for _, a := range o.copied {
		delete(w.saved, a)
		w.put(", ")
		w.operand(a, suffixed)
		w.put(" = ", w.early[a])
	}
	if o.result != "" {
		w.put(", ", o.result)
	} else if len(o.copied) > 0 {
		w.put(", ", w.Names.nothing(), "()")
	}
}
