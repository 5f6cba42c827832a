package glsl

import (
	"math"
	"slices"

	"github.com/glint/glint/internal/glsl/builtin"
	"github.com/glint/glint/internal/glsl/interp"
	"github.com/glint/glint/internal/glsl/link"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

// flow proves that a component of a vector is 1, by looking at everything that is ever assigned to it.
type flow struct {
	*tree.Assignments
	// assumed holds what has been asked already. A variable that is assigned only ones and itself holds ones.
	assumed map[component]bool
	// output starts as glint sets it, and so never holds the zero of its dialect.
	output *tree.Var
	// onlyWritten leaves out the zeros of variables that are not assigned.
	onlyWritten bool
	depth       int
	// vertex is the stage before, or nil.
	vertex *Stage
}

type component struct {
	variable *tree.Var
	function *tree.Func
	index    int
}

func newFlow(stage *Stage) *flow {
	f := &flow{Assignments: tree.AssignmentsOf(append([]*tree.Func{stage.Main}, stage.Usage.Funcs...)), assumed: map[component]bool{}, output: stage.Output}
	if stage.Stage == tree.Fragment {
		f.vertex = stage.program.Vertex
	}
	return f
}

// mayNotBe1 is like the opposite of always1, but goes only by what the code assigns.
func (f *flow) mayNotBe1(v *tree.Var, index int) bool {
	f.onlyWritten = true
	return !f.always1(v, index)
}

// always1 reports whether something is assigned to a component, and all of that is 1.
func (f *flow) always1(v *tree.Var, index int) bool {
	key := component{variable: v, index: index}
	if f.assumed[key] {
		return true
	}
	f.assumed[key] = true
	assigned, started := false, v == f.output
	for _, w := range f.Writes[v] {
		at := index
		if w.Components != nil {
			at = slices.Index(w.Components, index)
		}
		if at >= 0 && (w.Partial || !f.is1(w.Value, at)) {
			return false
		}
		assigned, started = assigned || at >= 0, started || w.Declares
	}
	if f.onlyWritten && v.Storage != tree.In && v.Storage != tree.Uniform {
		return true
	}
	return assigned && (!v.Zeroed || v.CopyIn || started)
}

func (f *flow) is1(e *tree.Expr, index int) bool {
	f.depth++
	defer func() { f.depth-- }()
	switch {
	case !e.Type.Numeric() || e.Type.IsMatrix() || f.depth > 1000:
		return false
	case e.Constant:
		bits := interp.Constant(e)[index]
		return e.Type.Kind == types.Float && math.Float32frombits(bits) >= 1 || e.Type.Kind != types.Float && bits == 1
	}
	switch e.Op {
	case tree.Variable:
		return f.always1(e.Var, index)
	case tree.Swizzle:
		return f.is1(e.Args[0], e.Components[index])
	case tree.Choice:
		return f.is1(e.Args[1], index) && f.is1(e.Args[2], index)
	case tree.Call:
		key := component{function: e.Func, index: index}
		if f.assumed[key] {
			return true
		}
		f.assumed[key] = true
		return !slices.ContainsFunc(f.Returns[e.Func], func(r *tree.Expr) bool { return !f.is1(r, index) })
	case tree.Construct:
		for _, a := range e.Args {
			if len(e.Args) == 1 && a.Type.Size == 1 {
				index = 0
			}
			if index < a.Type.Size {
				return f.is1(a, index)
			}
			index -= a.Type.Size
		}
	}
	return false
}

// scaled reports whether a vec4 may be the product of a whole colour and a number that is no constant, as in
// texel * diffuse, with nothing done about its alpha afterwards. Such an alpha is an accident.
func (f *flow) scaled(e *tree.Expr) bool {
	f.depth++
	defer func() { f.depth-- }()
	key := component{variable: e.Var, function: e.Func}
	if e.Type != types.Named("vec4") || e.Constant || f.depth > 1000 || key != (component{}) && f.assumed[key] {
		return false
	}
	f.assumed[key] = true
	switch e.Op {
	case tree.Variable:
		if e.Var.Storage == tree.In && f.vertex != nil && f.vertex.Raw == nil {
			out := link.Output(f.vertex.Shader, e.Var)
			return out != nil && newFlow(f.vertex).scaled(&tree.Expr{Op: tree.Variable, Type: out.Type, Var: out})
		}
		writes := f.Writes[e.Var]
		setsAlpha := slices.ContainsFunc(writes, func(w tree.Write) bool { return slices.Contains(w.Components, 3) })
		return !setsAlpha && slices.ContainsFunc(writes, func(w tree.Write) bool { return w.Components == nil && !w.Partial && f.scaled(w.Value) })
	case tree.Call:
		return slices.ContainsFunc(f.Returns[e.Func], f.scaled)
	case tree.Binary, tree.Assign:
		if e.Operator == builtin.Times && slices.ContainsFunc(e.Args, func(a *tree.Expr) bool { return a.Type.IsScalar() && !a.Constant }) {
			return true
		}
	case tree.Construct, tree.Swizzle:
		return false
	}
	return slices.ContainsFunc(e.Args, f.scaled)
}
