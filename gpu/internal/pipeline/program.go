//go:build cgo

package pipeline

import (
	"fmt"
	"strings"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene/geom"
)

// The binding points of the uniform blocks.
const (
	lightBinding = iota
	shadowBinding
)

type programKey struct {
	glsl.Variant
	// uniforms is a hash of the names that a user sets. Materials that set different ones must not see each
	// other's values.
	uniforms uint64
}

type program struct {
	id       uint32
	name     string
	uniforms map[string]uniform
	// samplers lists the names of the sampler uniforms. Each has the texture unit of its index.
	samplers []string
	// pass and material say whose values the uniforms hold.
	pass     int
	material *plan.Material
}

type uniform struct {
	location int32
	kind     uint32
	// length is that of an array, or 1. For a sampler it is the texture unit.
	length int32
	array  bool
}

func (p *program) release() { gl.DeleteProgram(p.id) }

// use makes a variant's program current, after compiling it if it is new.
func (p *Pipeline) use(key programKey) (*program, error) {
	programs := &p.programs
	if key.Vert != nil || key.Frag != nil {
		programs = &p.userPrograms
	}
	prog, err := programs.Get(key, func() (*program, error) { return p.link(key.Variant) })
	if err == nil && prog != p.current {
		gl.UseProgram(prog.id)
		p.current, prog.material = prog, nil
	}
	return prog, err
}

func (p *Pipeline) link(v glsl.Variant) (*program, error) {
	units, err := v.Units()
	if err != nil {
		return nil, err
	}
	prog := &program{id: gl.CreateProgram(), name: v.Name(), uniforms: map[string]uniform{}}
	for _, u := range units {
		if err := attach(prog.id, u); err != nil {
			prog.release()
			return nil, err
		}
	}
	gl.LinkProgram(prog.id)
	if log, failed := failure(prog.id, gl.LINK_STATUS, gl.GetProgramiv, gl.GetProgramInfoLog); failed {
		prog.release()
		return nil, v.LinkError(log)
	}
	gl.UseProgram(prog.id)
	p.current = nil
	prog.inspect()
	if len(prog.samplers) > uploadUnit {
		err = fmt.Errorf("%s: it reads %d textures, over the limit of %d", prog.name, len(prog.samplers), uploadUnit)
	} else {
		err = check("linking " + prog.name)
	}
	if err != nil {
		prog.release()
		return nil, err
	}
	return prog, nil
}

// attach compiles a unit into a program.
func attach(program uint32, u *glsl.Unit) error {
	shader := gl.CreateShader(map[glsl.Stage]uint32{
		glsl.Vertex: gl.VERTEX_SHADER, glsl.Geometry: gl.GEOMETRY_SHADER, glsl.Fragment: gl.FRAGMENT_SHADER,
	}[u.Stage])
	defer gl.DeleteShader(shader) // it lives on while it is attached
	source, free := gl.Strs(u.Source() + "\x00")
	defer free()
	gl.ShaderSource(shader, 1, source, nil)
	gl.CompileShader(shader)
	if log, failed := failure(shader, gl.COMPILE_STATUS, gl.GetShaderiv, gl.GetShaderInfoLog); failed {
		return u.CompileError(log)
	}
	gl.AttachShader(program, shader)
	return nil
}

// failure reports whether a shader's or program's status is false, and then returns its log.
func failure(id, status uint32, get func(uint32, uint32, *int32), getLog func(uint32, int32, *int32, *uint8)) (string, bool) {
	var n int32
	if get(id, status, &n); n != gl.FALSE {
		return "", false
	}
	get(id, gl.INFO_LOG_LENGTH, &n)
	log := make([]byte, n+1)
	getLog(id, n, &n, &log[0])
	return string(log[:n]), true
}

// inspect lists the uniforms that survived compiling, and gives samplers and blocks their places.
func (p *program) inspect() {
	var count, longest int32
	gl.GetProgramiv(p.id, gl.ACTIVE_UNIFORMS, &count)
	gl.GetProgramiv(p.id, gl.ACTIVE_UNIFORM_MAX_LENGTH, &longest)
	text := make([]byte, longest+1)
	for i := range uint32(count) {
		var u uniform
		var n int32
		gl.GetActiveUniform(p.id, i, int32(len(text)), &n, &u.length, &u.kind, &text[0])
		if u.location = gl.GetUniformLocation(p.id, &text[0]); u.location < 0 {
			continue // a member of a block
		}
		name, array := strings.CutSuffix(string(text[:n]), "[0]")
		u.array = array || u.length > 1
		if _, isValue := valueTypes[u.kind]; !isValue {
			u.length = int32(len(p.samplers))
			p.samplers = append(p.samplers, name)
			gl.Uniform1i(u.location, u.length)
		}
		p.uniforms[name] = u
	}
	for binding, name := range [...]string{lightBinding: "Lights\x00", shadowBinding: "ShadowViews\x00"} {
		if index := gl.GetUniformBlockIndex(p.id, gl.Str(name)); index != gl.INVALID_INDEX {
			gl.UniformBlockBinding(p.id, index, uint32(binding))
		}
	}
}

// valueType says how many numbers a GLSL type holds and how to set them.
type valueType struct {
	name    string
	numbers int
	set     func(location, count int32, values []float32)
}

func floatType(name string, numbers int, set func(int32, int32, *float32)) valueType {
	return valueType{name, numbers, func(location, count int32, v []float32) { set(location, count, &v[0]) }}
}

func matrixType(name string, numbers int, set func(int32, int32, bool, *float32)) valueType {
	return valueType{name, numbers, func(location, count int32, v []float32) { set(location, count, false, &v[0]) }}
}

func integerType[T int32 | uint32](name string, numbers int, set func(int32, int32, *T)) valueType {
	return valueType{name, numbers, func(location, count int32, v []float32) {
		whole := make([]T, len(v))
		for i := range v {
			whole[i] = T(int64(v[i]))
		}
		set(location, count, &whole[0])
	}}
}

// valueTypes holds every type of uniform in GLSL 330 that is no sampler.
var valueTypes = map[uint32]valueType{
	gl.FLOAT: floatType("float", 1, gl.Uniform1fv), gl.FLOAT_VEC2: floatType("vec2", 2, gl.Uniform2fv),
	gl.FLOAT_VEC3: floatType("vec3", 3, gl.Uniform3fv), gl.FLOAT_VEC4: floatType("vec4", 4, gl.Uniform4fv),
	gl.BOOL: floatType("bool", 1, gl.Uniform1fv), gl.BOOL_VEC2: floatType("bvec2", 2, gl.Uniform2fv),
	gl.BOOL_VEC3: floatType("bvec3", 3, gl.Uniform3fv), gl.BOOL_VEC4: floatType("bvec4", 4, gl.Uniform4fv),
	gl.INT: integerType("int", 1, gl.Uniform1iv), gl.INT_VEC2: integerType("ivec2", 2, gl.Uniform2iv),
	gl.INT_VEC3: integerType("ivec3", 3, gl.Uniform3iv), gl.INT_VEC4: integerType("ivec4", 4, gl.Uniform4iv),
	gl.UNSIGNED_INT: integerType("uint", 1, gl.Uniform1uiv), gl.UNSIGNED_INT_VEC2: integerType("uvec2", 2, gl.Uniform2uiv),
	gl.UNSIGNED_INT_VEC3: integerType("uvec3", 3, gl.Uniform3uiv), gl.UNSIGNED_INT_VEC4: integerType("uvec4", 4, gl.Uniform4uiv),
	gl.FLOAT_MAT2: matrixType("mat2", 4, gl.UniformMatrix2fv), gl.FLOAT_MAT3: matrixType("mat3", 9, gl.UniformMatrix3fv),
	gl.FLOAT_MAT4:   matrixType("mat4", 16, gl.UniformMatrix4fv),
	gl.FLOAT_MAT2x3: matrixType("mat2x3", 6, gl.UniformMatrix2x3fv), gl.FLOAT_MAT3x2: matrixType("mat3x2", 6, gl.UniformMatrix3x2fv),
	gl.FLOAT_MAT2x4: matrixType("mat2x4", 8, gl.UniformMatrix2x4fv), gl.FLOAT_MAT4x2: matrixType("mat4x2", 8, gl.UniformMatrix4x2fv),
	gl.FLOAT_MAT3x4: matrixType("mat3x4", 12, gl.UniformMatrix3x4fv), gl.FLOAT_MAT4x3: matrixType("mat4x3", 12, gl.UniformMatrix4x3fv),
}

// set gives values to a uniform of the current program. It reports false if the program has that uniform
// and the values do not fit its type.
func (p *Pipeline) set(name string, values ...float32) bool {
	u, ok := p.current.uniforms[name]
	if !ok {
		return true
	}
	t, ok := valueTypes[u.kind]
	// Drivers may report an array as ending at the last element in use, so an array takes spare values.
	if !ok || len(values) == 0 || len(values)%t.numbers != 0 || !u.array && len(values) > t.numbers {
		return false
	}
	p.floats = append(p.floats[:0], values...)
	t.set(u.location, min(int32(len(values)/t.numbers), u.length), p.floats)
	return true
}

func (p *Pipeline) setVec3(name string, v geom.Vec3) { p.set(name, v.X, v.Y, v.Z) }

func (p *Pipeline) setMat3(name string, m *geom.Mat4) {
	p.set(name, m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10])
}

// bind gives a texture to a sampler uniform of the current program, if it has that one. A sampler object of 0
// leaves filtering to the texture's own parameters.
func (p *Pipeline) bind(name string, t *texture, sampler uint32) {
	if u, ok := p.current.uniforms[name]; ok && t != nil {
		if _, isValue := valueTypes[u.kind]; !isValue {
			gl.ActiveTexture(gl.TEXTURE0 + uint32(u.length))
			gl.BindTexture(t.target, t.id)
			gl.BindSampler(uint32(u.length), sampler)
		}
	}
}

func (p *Pipeline) has(name string) bool {
	_, ok := p.current.uniforms[name]
	return ok
}
