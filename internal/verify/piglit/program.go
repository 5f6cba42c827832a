package piglit

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/check"
	"github.com/glint/glint/internal/glsl/link"
	"github.com/glint/glint/internal/glsl/pre"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

var versionLine = regexp.MustCompile(`(?m)^[ \t]*#[ \t]*version[ \t]+\d+([ \t]+(core|compatibility|es)\b)?`)

// standIns take the place of a stage that a test leaves to OpenGL, with lighting and texturing off.
var standIns = map[tree.Stage]string{
	tree.Vertex: `#version 110
void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; gl_FrontColor = gl_Color; gl_TexCoord[0] = gl_MultiTexCoord0; }`,
	tree.Fragment: `#version 110
void main() { gl_FragColor = gl_Color; }`,
}

// versioned gives a source the version that the script requires, if it states none.
func (s *script) versioned(text string) string {
	if versionLine.MatchString(text) {
		return text
	}
	return fmt.Sprintf("#version %d\n%s", s.version, text)
}

// checkSource runs the front end on one source.
func checkSource(c *check.Checker, name, text string) (*check.Unit, error) {
	out, err := pre.Run(pre.Config{}, pre.NewFile(name, text, false))
	if err != nil {
		return nil, err
	}
	return c.Add(check.Source{Output: out})
}

// shader checks a stage, with its objects joined.
func (s *script) shader(stage tree.Stage) (*tree.Shader, error) {
	text := standIns[stage]
	if objects := s.objects[stage]; objects != nil {
		text = s.versioned(objects[0]) + versionLine.ReplaceAllString(strings.Join(objects[1:], ""), "")
	}
	c := check.New(stage)
	unit, err := checkSource(c, string(stage), text)
	if err != nil {
		return nil, err
	}
	if unit.Main == nil {
		return nil, fmt.Errorf("%s: there is no main function", stage)
	}
	return c.Shader(unit)
}

// stage is a shader with its machine.
type stage struct {
	*tree.Shader
	Machine
	Layout
	// outputs holds the index of each scalar that the machine computes.
	outputs map[Port]int
}

// feed is where an input of the fragment stage comes from.
type feed struct {
	// front and back are outputs of the vertex stage, or -1. back serves two-sided colours.
	front, back   int
	interpolation types.Interpolation
}

// program is a linked pair of stages.
type program struct {
	vertex, fragment stage
	varyings         []link.Varying
	// feeds has an entry for each of the fragment machine's inputs.
	feeds []feed
	// color is the output that goes to the first draw buffer, or nil.
	color *tree.Var
}

// link checks both stages and joins them.
func (s *script) link() (p *program, err error) {
	p = &program{}
	if p.vertex.Shader, err = s.shader(tree.Vertex); err != nil {
		return nil, err
	}
	if p.fragment.Shader, err = s.shader(tree.Fragment); err != nil {
		return nil, err
	}
	// A test of the fragment stage alone has no vertex stage to disagree with.
	supplied := func(v *tree.Var) bool { return glsl.Supplied(v) || s.objects[tree.Vertex] == nil && !v.Builtin }
	if p.varyings, err = link.Varyings(p.vertex.Shader, p.fragment.Shader, supplied); err != nil {
		return nil, err
	}
	return p, link.Uniforms(p.vertex.Globals, p.fragment.Globals)
}

// global returns the variable of a name, or nil.
func (s *stage) global(name string) *tree.Var {
	if i := slices.IndexFunc(s.Globals, func(v *tree.Var) bool { return v.Name == name }); i >= 0 {
		return s.Globals[i]
	}
	return nil
}

// output returns the index of a scalar among the machine's outputs, or -1.
func (s *stage) output(v *tree.Var, offset int) int {
	if i, ok := s.outputs[Port{Var: v, Offset: offset}]; ok {
		return i
	}
	return -1
}

// compile makes the machine that computes every output that the stage writes.
func (s *stage) compile(compile Compiler) (err error) {
	var ports []Port
	usage := tree.UsageOf(s.Main.Body)
	for _, v := range s.Globals {
		if v.Storage == tree.Out && usage.Written[v] {
			for offset := range v.Type.Size {
				ports = append(ports, Port{v, offset})
			}
		}
	}
	s.outputs = map[Port]int{}
	for i, port := range ports {
		s.outputs[port] = i
	}
	s.Machine, s.Layout, err = compile(s.Shader, ports)
	return err
}

var backColors = map[string]string{"gl_Color": "gl_BackColor", "gl_SecondaryColor": "gl_BackSecondaryColor"}

// compile makes both machines, and the wiring between them.
func (p *program) compile(compile Compiler) error {
	if err := cmp.Or(p.vertex.compile(compile), p.fragment.compile(compile)); err != nil {
		return err
	}
	for _, port := range p.fragment.Inputs {
		f := feed{front: -1, back: -1, interpolation: port.Var.Interpolation}
		for _, v := range p.varyings {
			if v.Feeds(port.Var, port.Offset) {
				f.front, f.interpolation = p.vertex.output(v.Out, port.Offset), v.Interpolation
			}
		}
		f.back = f.front
		if back := p.vertex.global(backColors[port.Var.Name]); back != nil {
			f.back, f.interpolation = p.vertex.output(back, port.Offset), max(f.interpolation, back.Interpolation)
		}
		p.feeds = append(p.feeds, f)
	}
	for _, v := range p.fragment.Globals {
		if p.color == nil && p.fragment.output(v, 0) >= 0 && v.Name != "gl_FragDepth" && v.Location <= 0 {
			p.color = v
		}
	}
	return nil
}
