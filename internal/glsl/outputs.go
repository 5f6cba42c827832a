package glsl

import (
	"fmt"
	"maps"
	"slices"

	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/internal/picture/passes"
)

// output is a variable that a user's fragment stage writes, or an element of one.
type output struct {
	*tree.Var
	part string
	t    *types.Type
}

// OutputName returns what the finished fragment stage calls the output at a location.
func OutputName(location int) string {
	if location == 0 {
		return "fragColor"
	}
	return fmt.Sprint("fragColor", location)
}

// takeOutputs makes the user's outputs plain variables, and returns those that are written, by location. Those that name none
// take the free ones in turn.
func (s *Stage) takeOutputs(u *userUnit) map[int]output {
	var written []*tree.Var
	for _, v := range s.Globals {
		if v.Storage == tree.Out && v.Name != "gl_FragDepth" {
			if v.Storage = tree.Global; u.usage.Written[v] {
				written = append(written, v)
			}
		}
	}
	slices.SortStableFunc(written, func(a, b *tree.Var) int { return min(b.Location, 0) - min(a.Location, 0) })
	all := map[int]output{}
	for _, v := range written {
		location := max(v.Location, 0)
		for v.Location < 0 && all[location].Var != nil {
			location++
		}
		if v.Type.Kind != types.Array {
			all[location] = output{v, "", v.Type}
			continue
		}
		for i := range v.Type.Length {
			if i == 0 || writesElement(u, v, i) {
				all[location+i] = output{v, fmt.Sprintf("[%d]", i), v.Type.Element}
			}
		}
	}
	return all
}

// writesElement reports whether a source may write an element of an array, as one writes few of gl_FragData.
func writesElement(u *userUnit, array *tree.Var, element int) (may bool) {
	uses := 0
	for _, f := range append(slices.Clip(u.usage.Funcs), u.Main) {
		f.Body.Walk(func(*tree.Stmt) {}, func(e *tree.Expr) {
			if e.Op == tree.Variable && e.Var == array {
				uses++
			} else if e.Op == tree.Index && e.Args[0].Var == array {
				if index, fixed := number(e.Args[1]); fixed && int(index) != element {
					uses--
				}
			}
		})
	}
	return uses > 0
}

// collectOutputs hands the user's outputs on. It returns the arguments that make a vec4 of the colour, and the declarations of
// the outputs after that.
func (s *Stage) collectOutputs(u *userUnit, before, after *adapter) (color, declarations string) {
	p, outputs := s.program, s.takeOutputs(u)
	locations := slices.Sorted(maps.Keys(outputs))
	if !p.InPass && len(locations) > 0 && locations[0] > 0 { // a picture takes the first, wherever that lies
		outputs[0], locations[0] = outputs[locations[0]], 0
	}
	switch color = "0.0, 0.0, 0.0, 1.0"; {
	case len(locations) == 0 && (!p.InPass || p.Outputs > 0):
		p.warn(u.Main.Pos, "the shader writes no colour, so it draws black")
	case len(locations) > 0 && locations[0] > 0:
		p.Unwritten |= 1
	}
	for _, location := range locations {
		o := outputs[location]
		if location >= min(max(p.Outputs, 1), passes.MaxOutputs) {
			if p.Kind == Surface && p.Show.Name == "" && (!p.InPass || p.Outputs > 0) {
				at := o.Pos
				if o.Builtin {
					at = u.Main.Pos
				}
				p.warn(at, "the output %s%s, at location %d, is dropped: a pass with %d outputs would keep it", o.Name, o.part, location, location+1)
			}
			continue
		}
		if o.Cleared = true; o.t.Size == 4 { // an alpha that is never written is 1
			before.assign(o.Var, o.part+".a", types.Scalar(o.t.Kind), "1")
		}
		value := after.name(o.Var) + o.part + [...]string{", 0.0, 0.0, 1.0", ", 0.0, 1.0", ", 1.0", ""}[o.t.Size-1]
		if location == 0 {
			s.Output, color = o.Var, value
			continue
		}
		p.Unwritten &^= 1 << location
		declarations += fmt.Sprintf("layout(location = %d) out vec4 %s;\n", location, OutputName(location))
		after.lines = append(after.lines, fmt.Sprintf("%s = vec4(%s);", OutputName(location), value))
	}
	return color, declarations
}
