package glsl

import (
	"fmt"
	"maps"
	"slices"

	"github.com/glint/glint/render"

	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/internal/plan"
)

// shower makes a stage keep the value that a variable has after a line.
type shower struct {
	*Stage
	kept *tree.Var
	// lines says that the stage runs some line of the file, and found that it is the one. names holds what is
	// declared there.
	lines, found, done bool
	names              map[string]*tree.Var
	err                error
}

// show makes the program draw the variable that its variant names. A program without that file draws black.
func (p *Program) show() error {
	shown := p.Fragment.global("shown", vec4, tree.Global)
	for _, s := range [2]*Stage{p.Fragment, p.Vertex} {
		w := &shower{Stage: s, kept: shown}
		if s == p.Vertex {
			w.kept = s.global("shown", vec4, tree.Out)
		}
		globals := map[string]*tree.Var{}
		for _, v := range slices.Concat(s.Globals, s.own) {
			globals[v.Name] = v
		}
		for _, f := range s.traced {
			scope := maps.Clone(globals)
			for _, v := range f.Params {
				scope[v.Name] = v
			}
			f.Body.Body = w.statements(f.Body.Body, scope, f.Pos)
		}
		if err := w.outcome(); err != nil {
			return err
		}
		p.Shows = w.done
		if w.done {
			if s == p.Vertex {
				shown.Storage = tree.In
			}
			break
		}
	}
	body := &p.Fragment.Main.Body.Body
	rgb := compose(tree.Construct, types.Named("vec3"), variable(shown))
	*body = append(*body, evaluate(assign(p.Fragment.Var(tree.Out, "fragColor"), compose(tree.Construct, vec4, rgb, constant(types.Int, 1)))))
	p.updateUsage()
	return nil
}

func (w *shower) outcome() error {
	show := w.program.Show
	switch {
	case w.err != nil || w.done || !w.lines:
		return w.err
	case !w.found && library()[show.File].LibraryLike(): // this variant may have no use for the line
		return nil
	case !w.found:
		return fmt.Errorf("%s:%d: no statement that can run starts on this line", show.File, show.Line)
	}
	hint := token.Hint(show.Name, maps.Keys(w.names))
	return fmt.Errorf("%s:%d: there is no variable named %s here%s", show.File, show.Line, show.Name, hint)
}

func (w *shower) at(pos token.Pos) bool {
	inFile := pos.File != nil && plan.NamesFile(w.program.Show.File, pos.File.Name)
	w.lines = w.lines || inFile
	return inFile && int(pos.Line) == w.program.Show.Line
}

// keep returns the statement that keeps the variable, or none if there is no such variable.
func (w *shower) keep(scope map[string]*tree.Var) []*tree.Stmt {
	w.found, w.names = true, maps.Clone(scope)
	v := scope[w.program.Show.Name]
	if v == nil {
		return nil
	}
	if v.Type.Columns != 1 {
		w.err = fmt.Errorf("%s:%d: %s is a %v, but only a scalar or a vector can be drawn", w.program.Show.File, w.program.Show.Line, v.Name, v.Type)
		return nil
	}
	parts := []*tree.Expr{variable(v)}
	for size := v.Type.Size; size > 1 && size < 4; size++ {
		parts = append(parts, constant(types.Float, 0))
	}
	w.done = true
	return []*tree.Stmt{evaluate(assign(w.kept, compose(tree.Construct, vec4, parts...)))}
}

// statements returns a list that keeps the variable after each of its statements on the line, and at its start if
// what it belongs to is written there.
func (w *shower) statements(list []*tree.Stmt, outer map[string]*tree.Var, owner token.Pos) (out []*tree.Stmt) {
	scope := maps.Clone(outer)
	if w.at(owner) {
		out = w.keep(scope)
	}
	for _, s := range list {
		if s.Kind == tree.Declare {
			scope[s.Var.Name] = s.Var
		}
		switch here := w.at(s.Pos); {
		case s.Kind == tree.Switch:
			for _, c := range s.Body {
				c.Body = w.statements(c.Body, scope, c.Pos)
			}
			fallthrough
		case s.Kind >= tree.Break: // nothing comes after these
			if here {
				out = append(out, w.keep(scope)...)
			}
			out = append(out, s)
		case s.Kind == tree.Evaluate || s.Kind == tree.Declare:
			out = append(out, s)
			if here {
				out = append(out, w.keep(scope)...)
			}
		default:
			if here {
				out = append(out, w.keep(scope)...)
			}
			s.Body, s.Else = w.statements(s.Body, scope, s.Pos), w.statements(s.Else, scope, token.Pos{})
			out = append(out, s)
		}
	}
	return out
}

// CheckShow returns an error if none of a frame's programs has the variable that is to be shown.
func CheckShow(p *plan.Plan, show render.Show) error {
	if show.Name == "" {
		return nil
	}
	tried := map[Variant]bool{}
	for p := range p.All {
		ps := &Pass{Plan: p, Shadows: len(p.ShadowViews)+len(p.Volumes) > 0}
		for i := range p.Draws {
			if v := ps.Variant(&p.Draws[i]); !tried[v] && v.Show.Name != "" {
				tried[v] = true
				if linked, err := v.Link(); err != nil || linked.Shows {
					return err
				}
			}
		}
	}
	return fmt.Errorf("%s:%d: no shader of this picture runs that line", show.File, show.Line)
}
