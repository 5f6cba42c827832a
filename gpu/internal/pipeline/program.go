//go:build cgo

package pipeline

import (
	"fmt"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/cache"
	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/bind"
	"github.com/glint/glint/internal/glsl/emit"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/plan/fault"
)

// program is a linked program with its uniforms. It is their bind.Sink.
type program struct {
	*bind.Table
	id       uint32
	pipeline *Pipeline
	// slots holds the driver's side of each of the table's uniforms, or nil if the driver has dropped it.
	slots  []*slot
	units  int32
	blocks []*userBlock
	// pass and material say whose values the uniforms hold.
	pass     int
	material *plan.Material
}

func (p *program) size() int { return cache.Small(p) }

func (p *program) release() {
	gl.DeleteProgram(p.id)
	for _, b := range p.blocks {
		gl.DeleteBuffers(1, &b.buffer)
	}
}

// program returns a variant's program, after compiling it if it is new.
func (p *Pipeline) program(v glsl.Variant) (*program, error) {
	programs := &p.programs
	v.Driver.On, v.Driver.Software, v.Driver.SnapBits = true, p.software, p.snapBits
	if v.Vert != nil || v.Frag != nil {
		programs = &p.userPrograms
	}
	return programs.Get(v, func() (*program, error) { return p.link(v) })
}

// use makes a variant's program current for a pass.
func (p *Pipeline) use(v glsl.Variant, ps *pass) (*program, error) {
	prog, err := p.program(v)
	if err != nil {
		return nil, err
	}
	if prog != p.current {
		gl.UseProgram(prog.id)
		p.current, prog.material = prog, nil
	}
	if prog.pass != p.passes {
		prog.pass, p.pass = p.passes, ps
		prog.SetPass(&ps.Pass)
		p.report.Add(prog.Program)
	}
	return prog, nil
}

func (p *Pipeline) link(v glsl.Variant) (*program, error) {
	linked, err := v.Link()
	if err != nil {
		return nil, err
	}
	prog := &program{id: gl.CreateProgram(), pipeline: p}
	p.current = nil
	if err := prog.build(linked); err != nil {
		prog.release()
		return nil, err
	}
	return prog, nil
}

func (p *program) build(linked *glsl.Program) (err error) {
	printed := linked.Print()
	for _, source := range printed.Sources {
		log, ok := attach(p.id, source)
		if !ok || fault.Injected(fault.Compile) {
			return p.refused(linked, linked.CompileError(source, log))
		}
		linked.Warnings = append(linked.Warnings, glsl.DriverWarnings(source, log)...)
	}
	for name, attribute := range printed.Attributes {
		gl.BindAttribLocation(p.id, uint32(attribute), gl.Str(name+"\x00"))
	}
	gl.LinkProgram(p.id)
	if log, ok := outcome(p.id, gl.LINK_STATUS, gl.GetProgramiv, gl.GetProgramInfoLog); !ok {
		return p.refused(linked, linked.LinkError(log))
	}
	gl.UseProgram(p.id)
	if p.Table, err = bind.NewTable(linked, p); err != nil {
		return err
	}
	if err := p.findSlots(printed); err != nil {
		return err
	}
	if p.units > uploadUnit {
		return fmt.Errorf("%s: it reads %d textures, over the limit of %d", linked.Name(), p.units, uploadUnit)
	}
	return check("linking " + linked.Name())
}

// refused returns the error of a program that the driver does not take. If the front end has taken all of it, that
// is the driver's fault.
func (p *program) refused(linked *glsl.Program, err error) error {
	if linked.HasRaw() {
		return err
	}
	return failed(err)
}

// attach compiles a source into a program, and returns the driver's log and whether it took the source.
func attach(program uint32, text *emit.Text) (log string, ok bool) {
	shader := gl.CreateShader(map[tree.Stage]uint32{
		tree.Vertex: gl.VERTEX_SHADER, tree.Fragment: gl.FRAGMENT_SHADER,
	}[text.Stage])
	defer gl.DeleteShader(shader) // it lives on while it is attached
	source, free := gl.Strs(text.String() + "\x00")
	defer free()
	gl.ShaderSource(shader, 1, source, nil)
	gl.CompileShader(shader)
	gl.AttachShader(program, shader)
	return outcome(shader, gl.COMPILE_STATUS, gl.GetShaderiv, gl.GetShaderInfoLog)
}

// outcome returns a shader's or a program's log, and whether its status is true.
func outcome(id, status uint32, get func(uint32, uint32, *int32), getLog func(uint32, int32, *int32, *uint8)) (string, bool) {
	var ok, n int32
	get(id, status, &ok)
	get(id, gl.INFO_LOG_LENGTH, &n)
	log := make([]byte, n+1)
	getLog(id, n, &n, &log[0])
	return string(log[:n]), ok != gl.FALSE
}
