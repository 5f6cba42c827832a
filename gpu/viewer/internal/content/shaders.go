package content

import (
	"path/filepath"
	"slices"

	"github.com/glint/glint/internal/file/shaderfile"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
)

// materials lists each material of a scene once.
func materials(s *scene.Scene) []*scene.Material {
	var list []*scene.Material
	seen := map[*scene.Material]bool{nil: true}
	for i := range s.Objects {
		if m := s.Objects[i].Material; !seen[m] {
			seen[m], list = true, append(list, m)
		}
	}
	return list
}

// shaders lists the user's shaders: those of a canvas, of the passes and of the materials.
func shaders(s *scene.Scene) []*scene.Shader {
	var list []*scene.Shader
	if s.Canvas != nil {
		list = plan.Reached(s.Canvas)
	}
	for _, p := range s.Passes {
		if p.Shader != nil {
			list = append(list, p.Shader)
		}
	}
	for _, m := range materials(s) {
		if m.Shader != nil {
			list = append(list, plan.Reached(m.Shader)...)
		}
	}
	return list
}

// stages lists each of the user's GLSL stages once.
func stages(s *scene.Scene) []*scene.GLSL {
	var list []*scene.GLSL
	for _, slot := range stageSlots(s) {
		if *slot != nil && !slices.Contains(list, *slot) {
			list = append(list, *slot)
		}
	}
	return list
}

// madeFrom reports whether file is the stage's own or one that it includes.
func madeFrom(stage *scene.GLSL, file string) bool {
	file = filepath.Clean(file)
	for include := range stage.Includes {
		if filepath.Join(filepath.Dir(stage.Name), include) == file {
			return true
		}
	}
	return filepath.Clean(stage.Name) == file
}

// onlyShaders reports whether reading some stages again is enough. With a canvas or passes it never is, as the sources say
// which passes there are.
func onlyShaders(s *scene.Scene, changed []string) bool {
	if s.Canvas != nil || plan.HasPasses(s) {
		return false
	}
	all := stages(s)
	for _, file := range changed {
		if !slices.ContainsFunc(all, func(stage *scene.GLSL) bool { return madeFrom(stage, file) }) {
			return false
		}
	}
	return len(changed) > 0
}

// withShaders returns a copy of c in which the stages that are made from changed files are read again. No model
// or image is.
func (c *Content) withShaders(src *source.Source, changed []string) (*Content, error) {
	fresh, err := readAgain(src, stages(c.Scene), changed)
	if err != nil {
		return nil, err
	}
	replaced := map[*scene.Material]*scene.Material{}
	for _, m := range materials(c.Scene) {
		replaced[m] = m
		if m.Shader != nil {
			material, shader := *m, *m.Shader
			shader.Vert, shader.Frag, material.Shader = fresh[shader.Vert], fresh[shader.Frag], &shader
			replaced[m] = &material
		}
	}
	next, s := *c, *c.Scene
	s.Objects = slices.Clone(s.Objects)
	for i := range s.Objects {
		s.Objects[i].Material = replaced[s.Objects[i].Material]
	}
	next.Scene = &s
	return &next, nil
}

// readAgain maps each stage to a new one if it is made from a changed file, and otherwise to itself.
func readAgain(src *source.Source, stages []*scene.GLSL, changed []string) (fresh map[*scene.GLSL]*scene.GLSL, err error) {
	fresh = map[*scene.GLSL]*scene.GLSL{}
	for _, stage := range stages {
		fresh[stage] = stage
		if slices.ContainsFunc(changed, func(file string) bool { return madeFrom(stage, file) }) {
			if fresh[stage], err = shaderfile.ReadAgain(src, stage); err != nil {
				return nil, err
			}
		}
	}
	return fresh, nil
}
