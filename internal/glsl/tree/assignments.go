package tree

// Assignments holds all that some functions may put into each variable, and return. It ignores the order of statements.
type Assignments struct {
	Writes  map[*Var][]Write
	Returns map[*Func][]*Expr
}

// Write is one value that may go into a variable. An argument goes into its parameter, and an out parameter back.
type Write struct {
	// Value is what is stored. For a += b, a++ and the outputs of a built-in function, it is that whole expression.
	Value *Expr
	// By is the assignment that does it, or else Value.
	By *Expr
	// Components lists those of a vector that are written, or is nil for all. Partial says that only an element or a field
	// is, or that Value is not quite what is stored.
	Components []int
	Partial    bool
	// Declares says that it is the variable's first value.
	Declares bool
}

// AssignmentsOf returns those of some functions.
func AssignmentsOf(funcs []*Func) *Assignments {
	a := &Assignments{map[*Var][]Write{}, map[*Func][]*Expr{}}
	for _, f := range funcs {
		f.Body.Walk(func(s *Stmt) {
			if s.Expr != nil && s.Kind == Return {
				a.Returns[f] = append(a.Returns[f], s.Expr)
			} else if s.Expr != nil && s.Kind == Declare {
				a.Writes[s.Var] = append(a.Writes[s.Var], Write{Value: s.Expr, By: s.Expr, Declares: true})
			}
		}, a.note)
	}
	return a
}

func (a *Assignments) note(e *Expr) {
	for i, target := range e.Args {
		w := Write{Value: e, By: e, Partial: e.Op == Increment || e.Op == Builtin}
		if e.Op == Call {
			p := e.Func.Params[i]
			w.Value = &Expr{Op: Variable, Type: p.Type, Var: p}
			if w.By = w.Value; p.CopyIn {
				a.Writes[p] = append(a.Writes[p], Write{Value: target, By: target})
			}
		} else if e.Op == Assign && e.Operator == "" {
			w.Value = e.Args[1]
		}
		if !e.Writes(i) {
			continue
		}
		if target.Op == Swizzle && target.Args[0].Op == Variable {
			w.Components = target.Components
		} else if target.Op != Variable {
			w.Partial = true
		}
		a.Writes[target.Root()] = append(a.Writes[target.Root()], w)
	}
}
