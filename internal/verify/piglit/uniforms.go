package piglit

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

// find returns the part of a variable that OpenGL knows by a name, such as lights[1].color or weights[2]. Its
// type is no array.
func find(v *tree.Var, name string) (t *types.Type, offset int) {
	rest, ok := strings.CutPrefix(name, v.LinkName())
	if !ok {
		return nil, 0
	}
	for leaf := range v.Type.Leaves("") {
		tail, ok := strings.CutPrefix(rest, leaf.Path)
		switch {
		case !ok:
		case leaf.Type.Kind != types.Array && tail == "":
			return leaf.Type, leaf.Offset
		case leaf.Type.Kind == types.Array && tail == "":
			return leaf.Type.Element, leaf.Offset
		case leaf.Type.Kind == types.Array && tail[0] == '[':
			if i, err := strconv.Atoi(strings.Trim(tail, "[]")); err == nil && i >= 0 && i < leaf.Type.Length {
				return leaf.Type.Element, leaf.Offset + i*leaf.Type.Element.Size
			}
		}
	}
	return nil, 0
}

// uniform runs the command "uniform TYPE NAME VALUES". The members of blocks are set like any other.
func (r *runner) uniform(args []string) error {
	if len(args) < 3 || types.Named(args[0]) == nil || !types.Named(args[0]).Basic() {
		return errors.New("this takes a type, a name and values")
	}
	given, name := types.Named(args[0]), args[1]
	// piglit reads a missing number as zero.
	words, err := scalars(given.Kind, slices.Concat(args[2:], slices.Repeat([]string{"0"}, given.Size)), given.Size)
	if err != nil {
		return err
	}
	found := false
	for _, s := range r.stages() {
		for _, v := range s.Globals {
			t, offset := find(v, name)
			if t == nil || v.Storage != tree.Uniform {
				continue
			}
			if t.Size != given.Size {
				return fmt.Errorf("%s is a %v", name, t)
			}
			found = true
			switch t.Kind {
			case types.Sampler:
				r.unitOf[Port{Var: v, Offset: offset}] = int(words[0])
			case types.Bool:
				s.set(v, offset, masks(words))
			default:
				s.set(v, offset, words)
			}
		}
	}
	if !found {
		return fmt.Errorf("there is no uniform %s", name)
	}
	return nil
}

// masks turns numbers into bools.
func masks(words []uint32) []uint32 {
	words = slices.Clone(words)
	for i, w := range words {
		if w != 0 {
			words[i] = scalar.True
		}
	}
	return words
}

// set writes into a uniform, if the stage uses it.
func (s *stage) set(v *tree.Var, offset int, words []uint32) {
	if at, ok := s.Uniforms[v]; ok {
		s.SetUniform(at+offset, words)
	}
}

// matrix lies column by column.
type matrix [16]float32

var identity = matrix{0: 1, 5: 1, 10: 1, 15: 1}

func ortho(left, right, bottom, top float32) matrix {
	w, h := right-left, top-bottom
	return matrix{0: 2 / w, 5: 2 / h, 10: -1, 12: -(right + left) / w, 13: -(top + bottom) / h, 15: 1}
}

func frustum(left, right, bottom, top, near, far float32) matrix {
	w, h, d := right-left, top-bottom, far-near
	return matrix{
		0: 2 * near / w, 5: 2 * near / h, 8: (right + left) / w, 9: (top + bottom) / h, 10: -(far + near) / d, 11: -1, 14: -2 * far * near / d,
	}
}

// setState gives a stage its built-in uniforms and its textures. No command moves the model or the view.
func (r *runner) setState(s *stage) error {
	for v := range s.Uniforms {
		switch {
		case !v.Builtin:
		case v.Name == "gl_ModelViewProjectionMatrix", v.Name == "gl_ProjectionMatrix":
			s.set(v, 0, wordsOf(r.projection[:]...))
		case v.Name == "gl_ModelViewMatrix":
			s.set(v, 0, wordsOf(identity[:]...))
		case v.Name == "gl_NormalMatrix":
			s.set(v, 0, wordsOf(1, 0, 0, 0, 1, 0, 0, 0, 1))
		case v.Name == "gl_DepthRange":
			s.set(v, 0, wordsOf(0, 1, 1))
		default:
			return fmt.Errorf("the runner has no value for %s", v.Name)
		}
	}
	for i, sampler := range s.Samplers {
		texture := r.textures[r.unitOf[sampler]]
		if texture == nil {
			texture = incomplete
		}
		s.Bind(i, texture)
	}
	return nil
}
