package scenefile

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/glint/glint/internal/picture/passes"

	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/scene"
)

// Uniform is the numbers of one uniform. A file may also write one number, a switch or a colour. Each is a
// float32, or else a whole number that an int or a uint holds.
type Uniform []float64

// Input is the value of a uniform: numbers, or the clip-from-world matrix of a pass.
type Input struct {
	Uniform
	Pass string
}

// matrixOf is how a file writes the matrix of a pass.
type matrixOf struct {
	Pass string `key:"pass,required" doc:"The pass whose clip-from-world matrix it gets."`
}

func (in *Input) decode(d *decoder, n *node, f field) error {
	if n.kind != mappingNode || len(n.keys) != 1 || n.keys[0].text != "pass" {
		return decodeUniform(n, &in.Uniform, f)
	}
	name := n.items[0]
	if in.Pass = name.text; name.kind != scalarNode || strings.Contains(name.text, ".") {
		return mismatch(name, namedField("the pass of "+f.Name), "the name of a pass, whose matrix it gets")
	}
	d.outputs = append(d.outputs, reference{passes.Depth.Name(name.text), name.line}) // which every pass has
	return nil
}

func (in *Input) encode() *node {
	if in.Pass != "" {
		return encode(reflect.ValueOf(matrixOf{in.Pass}), field{})
	}
	return in.Uniform.encode()
}

func (*Input) schema(d definitions) *schema {
	number, toggle := &schema{Type: "number"}, &schema{Type: "boolean"}
	return anyOf(number, toggle, hexColor("([0-9A-Fa-f]{2})?"), listOf(anyOf(number, toggle, listOf(number, 1, 0)), 1, 0), d.keys(reflect.TypeFor[matrixOf]()))
}

// ParseInput is ParseUniform for a shader.
func ParseInput(text string) (Input, error) {
	u, err := ParseUniform(text)
	return Input{Uniform: u}, err
}

func isInteger(v float64) bool {
	return v == math.Trunc(v) && v >= math.MinInt32 && v <= math.MaxUint32
}

// ParseUniform reads the value of a flag: numbers with commas between them, a switch or an sRGB colour.
func ParseUniform(text string) (Uniform, error) {
	var all Uniform
	for word := range strings.SplitSeq(strings.Trim(text, "[] "), ",") {
		u, err := parseUniformWord(strings.TrimSpace(word))
		if err != nil {
			return nil, err
		}
		all = append(all, u...)
	}
	return all, nil
}

func parseUniformWord(text string) (Uniform, error) {
	if strings.HasPrefix(text, "#") {
		c, err := parseColorWord(text)
		u := Uniform{float64(c.R), float64(c.G), float64(c.B), float64(c.A)}
		if len(text) == len("#rrggbbaa") {
			return u, err
		}
		return u[:3], err
	}
	if on, err := option.ParseBool(text); err == nil {
		if on {
			return Uniform{1}, nil
		}
		return Uniform{0}, nil
	}
	if v, err := option.ParseNumber(text, 64); err == nil && isInteger(v) {
		return Uniform{v}, nil
	}
	v, err := option.ParseNumber(text, 32)
	if err != nil {
		return nil, fmt.Errorf("%w: give numbers, true, false, or a colour as #rrggbb", err)
	}
	return Uniform{v}, nil
}

// encode writes each number in the fewest digits from which parseUniformWord gets it back.
func (u Uniform) encode() *node {
	n := &node{kind: listNode}
	for _, v := range u {
		bits := 32
		if isInteger(v) {
			bits = 64
		}
		n.items = append(n.items, &node{text: option.FormatNumber(v, bits)})
	}
	if len(u) == 1 {
		return n.items[0]
	}
	return n
}

func (u Uniform) floats() []float32 {
	floats := make([]float32, len(u))
	for i, v := range u {
		floats[i] = float32(v)
	}
	return floats
}

// integers returns the numbers if all are whole and a float32 would round one, and otherwise nil.
func (u Uniform) integers() []int64 {
	if !slices.ContainsFunc(u, func(v float64) bool { return float64(float32(v)) != v }) {
		return nil
	}
	var whole []int64
	for _, v := range u {
		if !isInteger(v) {
			return nil
		}
		whole = append(whole, int64(v))
	}
	return whole
}

// SetUniforms gives s values in place of those of the same names. s.Uniforms must not be nil.
func SetUniforms(s *scene.Shader, values map[string]Input) {
	for name, u := range values {
		delete(s.Uniforms, name)
		delete(s.Integers, name)
		if delete(s.PassMatrices, name); u.Pass != "" {
			if s.PassMatrices == nil {
				s.PassMatrices = map[string]string{}
			}
			s.PassMatrices[name] = u.Pass
			continue
		}
		s.Uniforms[name] = u.floats()
		if whole := u.integers(); whole != nil {
			if s.Integers == nil {
				s.Integers = map[string][]int64{}
			}
			s.Integers[name] = whole
		}
	}
}

// Shaders returns those that a flag or a slider changes: first the canvas or the one that overrides all materials, which it
// adds if there is none, and then those of the passes.
func (d *Document) Shaders() []*Shader {
	all := []*Shader{d.Canvas}
	if d.Canvas == nil {
		d.Override = cmp.Or(d.Override, &Material{})
		d.Override.Shader = cmp.Or(d.Override.Shader, &Shader{})
		all[0] = d.Override.Shader
	}
	for _, p := range d.Passes {
		if p.Shader != nil {
			all = append(all, p.Shader)
		}
	}
	return all
}
