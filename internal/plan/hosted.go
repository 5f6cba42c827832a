package plan

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/glint/glint/internal/picture/passes"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Hosts of shaders do not list their passes: a texture says which shader draws it. This file makes entries of those.

// Reached lists the shaders that draw a shader's textures, each after those that it reads in the same frame, and the
// shader itself last. It stops soon after the limit of passes.
func Reached(shader *scene.Shader) (order []*scene.Shader) {
	started := map[*scene.Shader]bool{}
	var visit func(s *scene.Shader)
	visit = func(s *scene.Shader) {
		started[s] = true
		for _, name := range slices.Sorted(maps.Keys(s.Textures)) {
			if t := s.Textures[name]; t != nil && t.Shader != nil && !started[t.Shader] && len(started) <= passes.Max+1 {
				visit(t.Shader)
			}
		}
		order = append(order, s)
	}
	visit(shader)
	return order
}

// sections is what glslViewer draws around a model. The last makes the picture, and under, if set, what that reads as it.
type sections struct{ under, last *entry }

// addHosted adds the passes that a canvas or the materials name.
func (l *passList) addHosted(o *render.Options) (*sections, error) {
	s := l.scene
	switch {
	case s.Canvas == nil:
		return l.addAround()
	case len(s.Objects) > 0:
		return nil, errors.New("a scene with a canvas cannot have objects")
	case o.Exposure != 0 || o.ToneMap != render.ToneMapNone:
		return nil, errors.New("a canvas is shown as its shader writes it, with no exposure or tone mapping")
	}
	last, err := l.addCanvas(s.Canvas, o.AA)
	if err == nil {
		l.usual, last.Name = last, passes.Scene
	}
	return nil, err
}

// addCanvas adds the passes that a canvas reads, and returns the canvas's own entry.
func (l *passList) addCanvas(canvas *scene.Shader, aa int) (*entry, error) {
	order, entries := Reached(canvas), []*entry(nil)
	if len(order) > passes.Max+1 {
		return nil, fmt.Errorf("the canvas is over the limit of %d passes", passes.Max)
	}
	for i, shader := range order {
		if shader.Frag == nil {
			return nil, errors.New("a canvas and its passes each need a fragment stage in GLSL")
		}
		name := cmp.Or(sectionOf(shader), filepath.Base(cmp.Or(shader.Frag.Name, "pass")))
		if slices.ContainsFunc(entries, func(e *entry) bool { return e.Name == name }) {
			name += fmt.Sprint("#", i+1)
		}
		e := l.newEntry(scene.Pass{Name: name, Screen: true, Shader: inherit(shader, canvas)})
		e.canvas, e.aa, entries = true, aa, append(entries, e)
	}
	for _, shader := range order {
		for _, t := range shader.Textures {
			if t != nil && t.Shader != nil {
				l.sources[t] = source{entry: entries[slices.Index(order, t.Shader)]}
			}
		}
	}
	l.entries = append(l.entries, entries[:len(entries)-1]...)
	return entries[len(entries)-1], nil
}

// inherit returns a pass's shader with the canvas's values and images, where it has none of its own.
func inherit(pass, canvas *scene.Shader) *scene.Shader {
	s := &scene.Shader{
		Vert: pass.Vert, Frag: pass.Frag, PassMatrices: pass.PassMatrices,
		Uniforms: map[string][]float32{}, Integers: map[string][]int64{}, Textures: map[string]*scene.Texture{},
	}
	for _, from := range [2]*scene.Shader{canvas, pass} {
		for name := range from.Uniforms {
			delete(s.Integers, name)
		}
		for name := range from.Integers {
			delete(s.Uniforms, name)
		}
		maps.DeleteFunc(s.Textures, func(_ string, t *scene.Texture) bool { return isDrawn(t) })
		maps.Copy(s.Uniforms, from.Uniforms)
		maps.Copy(s.Integers, from.Integers)
		maps.Copy(s.Textures, from.Textures)
	}
	return s
}

var sectionMacro = regexp.MustCompile(`^(BACKGROUND|POSTPROCESSING|(DOUBLE_)?BUFFER_\d+)$`)

// sectionOf returns the macro with which glslViewer would draw a shader, or "".
func sectionOf(s *scene.Shader) string {
	for _, macro := range slices.Sorted(maps.Keys(cmp.Or(s.Frag, new(scene.GLSL)).Defines)) {
		if sectionMacro.MatchString(macro) {
			return macro
		}
	}
	return ""
}

// overName is that of the pass that puts the objects over a background.
const overName = "over the background"

// addAround adds the passes that materials name. They are planned as one canvas, which reads them all, and has the values
// and images of the first such material. Of several backgrounds or postprocessings, the first counts.
func (l *passList) addAround() (*sections, error) {
	var (
		owner, background, postprocessing *scene.Shader
		textures                          []*scene.Texture
	)
	shaders, buffers := l.shadersOf(l.usual), map[string]*scene.Texture{}
	for _, p := range l.scene.Passes {
		shaders = append(shaders, cmp.Or(p.Shader, new(scene.Shader)))
	}
	for _, shader := range shaders {
		for _, name := range slices.Sorted(maps.Keys(shader.Textures)) {
			switch t := shader.Textures[name]; {
			case t == nil || t.Shader == nil:
				continue
			case sectionOf(t.Shader) == "BACKGROUND":
				background = cmp.Or(background, t.Shader)
			case sectionOf(t.Shader) == "POSTPROCESSING":
				postprocessing = cmp.Or(postprocessing, t.Shader)
			default: // these names sort first, and so are drawn first
				buffers[fmt.Sprintf("(%07d)", len(textures))], textures = t, append(textures, t)
			}
			owner = cmp.Or(owner, shader)
		}
	}
	if owner == nil {
		return nil, nil
	}
	over := &scene.Shader{Frag: overBackground, Textures: map[string]*scene.Texture{}}
	if background != nil {
		over.Textures["glint_background"] = &scene.Texture{Shader: background}
	}
	canvas, both := inherit(cmp.Or(postprocessing, over), owner), background != nil && postprocessing != nil
	if maps.Copy(canvas.Textures, buffers); both {
		canvas.Textures["u_scene"] = &scene.Texture{Shader: over, WrapU: scene.WrapClamp, WrapV: scene.WrapClamp}
	}
	last, err := l.addCanvas(canvas, 1)
	if err != nil {
		return nil, fmt.Errorf("the passes of a material: %w", err)
	}
	found := &sections{last: last}
	if both {
		found.under = l.sources[canvas.Textures["u_scene"]].entry
		found.under.Name, l.entries = overName, slices.DeleteFunc(l.entries, func(e *entry) bool { return e == found.under })
	}
	if l.backdrop = background != nil; background == nil && postprocessing == nil {
		return nil, nil
	}
	return found, nil
}

// addSections makes glslViewer's sections read the scene, and shows the last.
func (l *passList) addSections(s *sections) {
	if len(l.own) > 0 || l.scene.Picture != "" {
		l.warnings = append(l.warnings, "the scene has passes of its own, so the sections BACKGROUND and POSTPROCESSING are left out")
		return
	}
	pictures := []struct {
		sampler, mention string
		source           func() source
	}{
		{"u_scene", "u_scene", func() source { return source{entry: l.usual} }},
		{"u_sceneDepth", "u_scene_depth", func() source { return source{l.usual, passes.Depth} }},
		{"u_sceneNormal", "u_sceneNormal", func() source { return l.derive(viewNormals) }},
		{"u_scenePosition", "u_scenePosition", func() source { return l.derive(viewPositions) }},
	}
	for _, e := range [2]*entry{s.under, s.last} {
		for _, p := range pictures {
			if e != nil && e.Shader.Textures[p.sampler] == nil && (strings.Contains(e.Shader.Frag.Code, p.sampler) || strings.Contains(e.Shader.Frag.Code, p.mention)) {
				e.Shader.Textures[p.sampler] = l.texture(p.source())
			}
		}
	}
	if l.shown, l.finished = s.last, true; s.under != nil {
		l.entries = append(l.entries, s.under)
	}
}
