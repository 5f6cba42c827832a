package glsl

import (
	"fmt"
	"slices"

	"github.com/glint/glint/internal/glsl/check"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/scene"
)

// This file adds to a program what only OpenGL needs. The software rasterizer does the same in Go.

// Driver says how a program is drawn by OpenGL. The zero value is for the engine.
type Driver struct {
	On bool
	// Software says that the driver draws on the CPU. It is asked to compute a user's fragment stage as it is written,
	// which would cost a GPU its fused multiply-adds.
	Software bool
	// Instanced takes each object's matrices and id from attributes. It is for programs with no user's stage.
	Instanced bool
	// Centroid is for multisampling, which would otherwise take colours and normals from beyond an edge.
	Centroid bool
	// SnapBits, if not 0, moves vertices onto a grid of so many bits within a sample, or fewer in a large viewport.
	SnapBits int
}

// centroidVaryings leaves out those whose derivatives choose mip levels, which centroid would spoil.
var centroidVaryings = []string{"vNormal", "vTangent", "vColor", "vAmbientLight", "vFrontLight", "vBackLight", "vWeights"}

func (p *Program) forDriver() (err error) {
	if p.Driver.Instanced {
		err = p.instance()
	}
	if err == nil && p.Vert != nil {
		err = p.countInstances()
	}
	if err == nil && p.Kind <= Data && p.Probe.Stage != tree.Vertex {
		err = p.pull()
	}
	if err == nil && p.Driver.SnapBits > 0 && files[p.Kind][0] != "screen.vert" && p.Probe.Stage != tree.Vertex {
		var body []*tree.Stmt
		body, err = p.Vertex.mainOf("snap.vert")
		p.Vertex.Main.Body.Body = append(p.Vertex.Main.Body.Body, body...)
	}
	if err == nil && p.Probe.Stage == "" && !p.HasRaw() && (p.Vert != nil || p.Frag != nil) {
		err = p.guard()
	}
	p.updateUsage()
	for _, v := range p.Fragment.Usage.Vars {
		if p.Driver.Centroid && !p.HasRaw() && v.Storage == tree.In && slices.Contains(centroidVaryings, v.Name) {
			v.Centroid = true
		}
	}
	return err
}

// mainOf adds a file of the library to a finished stage, and returns what its main function does. The file sees the
// library's variables, and some others.
func (s *Stage) mainOf(name string, others ...*tree.Var) ([]*tree.Stmt, error) {
	vars := map[string]*tree.Var{}
	for _, v := range s.Globals {
		if v.Pos.File.LibraryLike() && !v.Builtin || slices.Contains(others, v) || s.Var(tree.Out, v.Name) == v && !v.Builtin {
			vars[v.Name] = v
		}
	}
	unit, err := s.add(library()[name], vars)
	if err != nil {
		return nil, err
	}
	return unit.Main.Body.Body, s.adopt(unit)
}

// adopt gives a finished stage the variables of one more unit.
func (s *Stage) adopt(unit *check.Unit) error {
	whole, err := s.checker.Shader(unit)
	if err != nil {
		return err
	}
	for _, v := range whole.Globals {
		if !slices.Contains(s.Globals, v) {
			s.Globals = append(slices.Clip(s.Globals), v)
		}
	}
	return nil
}

func (p *Program) instance() error {
	for _, v := range p.Vertex.Globals {
		if slices.Contains([]string{"uClipFromObject", "uWorldFromObject", "uNormalFromObject"}, v.Name) {
			v.Storage, v.ReadOnly, v.Interpolation = tree.Out, false, types.Flat
		}
	}
	for _, v := range p.Fragment.Globals {
		if v.Name == "uWorldFromObject" || v.Name == "uID" {
			v.Storage, v.Interpolation = tree.In, types.Flat
		}
	}
	body, err := p.Vertex.mainOf("instance.vert")
	p.Vertex.Main.Body.Body = slices.Concat(body, p.Vertex.Main.Body.Body)
	return err
}

// replace makes the stage read a new global in place of a built-in int, and reports whether it reads that at all.
func (s *Stage) replace(builtin, name string) (v *tree.Var, read bool) {
	v = s.global(name, types.Scalar(types.Int), tree.Global)
	for _, f := range append(tree.UsageOf(s.Main.Body).Funcs, s.Main) {
		f.Body.Walk(func(*tree.Stmt) {}, func(e *tree.Expr) {
			if e.Op == tree.Variable && e.Var.Builtin && e.Var.Name == builtin {
				e.Var, read = v, true
			}
		})
	}
	return v, read
}

// countInstances makes gl_InstanceID count from Pass.FirstInstance.
func (p *Program) countInstances() error {
	instanceID, read := p.Vertex.replace("gl_InstanceID", "instanceID")
	if !read {
		return nil
	}
	body, err := p.Vertex.mainOf("first.vert", instanceID)
	p.Vertex.Main.Body.Body = slices.Concat(body, p.Vertex.Main.Body.Body)
	return err
}

// pull makes a program that needs to see whole primitives read its vertices itself.
func (p *Program) pull() error {
	needsPrimitive := p.Fragment.Raw != nil && p.corners()
	for _, v := range p.Fragment.Usage.Vars {
		switch {
		case v.Storage != tree.In || !Supplied(v):
		case v.Name == "gl_PrimitiveID":
			v.Name, v.Builtin, v.Interpolation, needsPrimitive = "vPrimitive", false, types.Flat, true
		case v.Name == "gl_PointCoord" && p.Primitive == scene.PrimitivePoints:
			v.Name, v.Builtin = "vPointCoord", false
		case v.Name == "gl_PointCoord":
			v.Storage, v.Zeroed = tree.Global, true
		case !v.Builtin:
			needsPrimitive = true
		}
	}
	file, s := "corners.vert", p.Vertex
	switch {
	case p.Stroke:
		file, p.Pulled = "stroke.vert", 6
	case needsPrimitive:
		p.Pulled = 3
	default:
		return nil
	}
	if s.Raw != nil {
		return fmt.Errorf("%w\n%s:1: this needs more than GLSL 3.30, so it cannot draw lines, points or shading that goes by whole triangles", s.Beyond, displayName(p.Vert))
	}
	for _, v := range s.Globals {
		if v.Storage == tree.In && !v.Builtin && v.Location < int(Attributes) {
			v.Storage, v.ReadOnly, v.Zeroed = tree.Global, false, true // or Mesa warns that a user reads them unset
		}
	}
	vertexID, _ := s.replace("gl_VertexID", "vertexID")
	stage := s.Main.Body.Body
	body, err := s.mainOf(file, vertexID)
	s.Main.Body.Body = body
	for _, f := range tree.UsageOf(s.Main.Body).Funcs {
		if f.Name == "vertexStage" {
			f.Body.Body = stage
		}
	}
	return err
}
