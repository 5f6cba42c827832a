package bind

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/types"
)

// Report collects the warnings of a frame. The zero value is empty, and a nil one takes no notice.
type Report struct {
	warnings, notes []string
	// offers holds the warning for each value that a user gives, until some program takes it.
	offers []offer
}

type offer struct {
	key, warning string
	taken        bool
}

// Warn adds warnings, each once.
func (r *Report) Warn(warnings ...string) {
	for _, w := range warnings {
		if r != nil && !slices.Contains(r.warnings, w) {
			r.warnings = append(r.warnings, w)
		}
	}
}

// Add adds the warnings and the notes of a program.
func (r *Report) Add(p *glsl.Program) {
	r.Warn(p.Warnings...)
	if len(p.Attributes) > 0 { // sorting even none allocates
		for _, name := range slices.Sorted(maps.Keys(p.Attributes)) {
			r.note(offer{"attribute" + name, fmt.Sprintf("%s: attribute %q is not declared, or is not used", p.Name(), name), p.Attributes[name]})
		}
	}
	for _, note := range p.Notes {
		if !slices.Contains(r.notes, note) {
			r.notes = append(r.notes, note)
		}
	}
}

// offer notes whether a program has a use for a name. The passes of a scene share their values, so one of them
// is enough.
func (r *Report) offer(t *Table, what, name string, taken bool) {
	if r == nil {
		return
	}
	o := offer{what + name, fmt.Sprintf("%s: %s %q is not declared, or is not used", t.Program.Name(), what, name), taken}
	if !t.Plan.SharesValues {
		o.key = o.warning
	}
	r.note(o)
}

func (r *Report) note(o offer) {
	if i := slices.IndexFunc(r.offers, func(old offer) bool { return old.key == o.key }); i >= 0 {
		r.offers[i].taken = r.offers[i].taken || o.taken
	} else {
		r.offers = append(r.offers, o)
	}
}

// Take returns the warnings and the notes, and empties the report.
func (r *Report) Take() (warnings, notes []string) {
	for _, o := range r.offers {
		if !o.taken {
			r.Warn(o.warning)
		}
	}
	warnings, notes = r.warnings, r.notes
	*r = Report{offers: r.offers[:0]}
	return warnings, notes
}

// answers reports whether a name means a uniform, and from which element on. A member of a block also goes by
// the block's name.
func (u *Uniform) answers(name string) (first int, ok bool) {
	names := []string{u.Path}
	if u.Var != nil && u.Var.Block != nil {
		member := "." + u.Path
		if u.Var.Block.Instance {
			member = strings.TrimPrefix(u.Path, u.Var.Name)
		}
		names = append(names, u.Var.Block.Name+member)
	}
	if slices.Contains(names, name) {
		return 0, true
	}
	base, index, _ := cutLast(strings.TrimSuffix(name, "]"), "[")
	first, err := strconv.Atoi(index)
	return first, err == nil && u.Type.Kind == types.Array && slices.Contains(names, base)
}

// setGiven sets the user's values, and the first values of the uniforms that get none.
func (t *Table) setGiven(report *Report) error {
	given := map[string][]float64{}
	for name, values := range t.material.Shader.Uniforms {
		given[name] = numbers(values)
	}
	for name, values := range t.material.Shader.Integers {
		given[name] = numbers(values)
	}
	for name, values := range t.material.PassMatrices {
		given[name] = numbers(values)
	}
	for _, u := range t.Uniforms {
		if u.Var != nil && u.Var.Value != nil {
			t.sink.Write(u, 0, u.Var.Value[u.Offset:][:u.Type.Size])
		}
	}
	for _, name := range slices.Sorted(maps.Keys(given)) { // an array comes before its elements
		taken, err := t.give(name, given[name])
		if err != nil {
			return err
		}
		report.offer(t, "uniform", name, taken)
	}
	if report != nil {
		t.warnOfUnset(report)
	}
	return nil
}

func numbers[T float32 | int64](values []T) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = float64(v)
	}
	return out
}

// give sets the user's uniforms of a name, or if there are none the library's, and reports whether any has it.
func (t *Table) give(name string, values []float64) (taken bool, err error) {
	for _, own := range [2]bool{true, false} {
		for _, u := range t.Uniforms {
			first, ok := u.answers(name)
			element, count := u.Element()
			switch {
			case u.own != own:
			case strings.HasPrefix(u.Path, name+".") && own:
				return false, fmt.Errorf("%s: uniform %s is a struct: set its fields one by one, such as %s", t.Program.Name(), name, u.Path)
			case !ok:
			case element.Kind == types.Sampler:
				return false, fmt.Errorf("%s: uniform %s is a sampler: give it a texture, not numbers", t.Program.Name(), name)
			case first < 0 || first >= count:
				return false, fmt.Errorf("%s: uniform %s lies outside its array, which is a %v", t.Program.Name(), name, u.Type)
			case len(values) == 0 || len(values)%element.Size != 0 || u.Type.Kind != types.Array && len(values) > element.Size:
				return false, fmt.Errorf("%s: uniform %s is a %v and takes %d numbers, not %d", t.Program.Name(), name, element, element.Size, len(values))
			default:
				t.write(u, first, values)
				u.given, taken = true, true
			}
		}
		if taken {
			break
		}
	}
	return taken, nil
}
