package glsl

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

// fetchAttributes feeds the inputs for which the user has values of their own. Both back ends read those from textures, so
// there is no limit on their number, and lines and points get them like triangles.
func (s *Stage) fetchAttributes(u *userUnit, a *adapter) error {
	p := s.program
	p.Attributes = map[string]bool{}
	for _, list := range [2]struct{ layout, sampler, index string }{{p.PerVertex, "uPerVertex", "gl_VertexID"}, {p.PerInstance, "uPerInstance", "gl_InstanceID"}} {
		if list.layout != "" && s.Raw != nil {
			return fmt.Errorf("%w\n%s:1: this needs more than GLSL 3.30, so it cannot have attributes of your own", s.Beyond, displayName(p.Vert))
		}
		var lines []string
		texels := 0
		for line := range strings.Lines(list.layout) {
			var name string
			var size int
			if _, err := fmt.Sscanf(line, "%q %d", &name, &size); err != nil {
				return err
			}
			i := slices.IndexFunc(u.usage.Vars, func(v *tree.Var) bool {
				return v.Storage == tree.In && v.Name == name && v.Type.Numeric() && !v.Builtin && !v.Pos.File.LibraryLike()
			})
			if p.Attributes[name] = p.Attributes[name] || i >= 0; i >= 0 {
				v := u.usage.Vars[i]
				if v.Type.IsMatrix() && size != v.Type.Size {
					return token.Errorf(v.Pos, "the attribute %s is a %v and takes %d numbers, not %d", name, v.Type, v.Type.Size, size)
				}
				s.markFed(v)
				lines = append(lines, fmt.Sprintf("%s = %v(%s);", a.name(v), v.Type, fetches(list.sampler, texels, size, v.Type)))
			}
			texels += (size + 3) / 4
		}
		if lines != nil {
			a.lines = append(a.lines, fmt.Sprintf("{ int first = %d * %s;\n%s }", texels, list.index, strings.Join(lines, "\n")))
		}
	}
	return nil
}

// fetches returns the arguments that construct a type from some numbers, which start at a texel. As in OpenGL, a vector is
// filled up from 0, 0, 0, 1.
func fetches(sampler string, texel, size int, t *types.Type) string {
	var parts []string
	for done := 0; done < min(size, t.Size); done += 4 {
		parts = append(parts, fmt.Sprintf("valueAt(%s, first + %d).%s", sampler, texel+done/4, "xyzw"[:min(size-done, t.Size-done, 4)]))
	}
	for i := size; i < t.Size; i++ {
		parts = append(parts, strconv.Itoa(i/3))
	}
	return strings.Join(parts, ", ")
}
