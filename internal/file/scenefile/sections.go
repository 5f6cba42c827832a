package scenefile

import (
	"github.com/glint/glint/internal/picture/passes"

	"maps"

	"github.com/glint/glint/internal/file/shaderfile"
	"github.com/glint/glint/internal/glsl/host"
	"github.com/glint/glint/scene"
)

// glslViewer draws one source several times a frame, each time with another macro defined. This file makes a pass of
// each such section.

// section returns the pass that draws a shader's fragment stage with a macro defined. It has no textures yet.
func section(s *scene.Shader, macro string) *scene.Shader {
	frag := *s.Frag
	frag.Defines = map[string]string{}
	maps.Copy(frag.Defines, s.Frag.Defines)
	// -D BUFFER_0 shows that section, and must not turn the others into it.
	maps.DeleteFunc(frag.Defines, func(name, _ string) bool { return host.NamesSection(name) })
	frag.Defines[macro] = "1"
	return &scene.Shader{Frag: &frag, Uniforms: s.Uniforms, Integers: s.Integers}
}

// addBuffers gives a shader the buffers of its file, but for the samplers that are given. Each reads those before it
// as they are in this frame, and itself and the rest as they were in the last. It returns their number.
func (b *builder) addBuffers(s *scene.Shader, file *shaderfile.File, given func(sampler string) bool) int {
	var made []*scene.Shader
	for _, buffer := range file.Buffers {
		if given(buffer.Sampler()) || len(made) > passes.Max { // one too many is enough for the error
			continue
		}
		if buffer.Size != "" {
			b.src.Warn("%s: %s is drawn at the picture's size, not at %s", buffer.Where, buffer.Sampler(), buffer.Size)
		}
		pass := section(s, buffer.Macro())
		s.Textures[buffer.Sampler()] = &scene.Texture{Shader: pass}
		made = append(made, pass)
	}
	for _, pass := range made {
		pass.Textures = maps.Clone(s.Textures)
		s.Textures[PassBefore] = &scene.Texture{Shader: pass}
	}
	return len(made)
}

// addSections gives a material's shader its buffers, its background and its postprocessing. Materials with the same
// fragment stage share them, with the values of the first.
func (b *builder) addSections(s *scene.Shader) {
	file := b.files[s.Frag]
	if file == nil {
		return
	}
	first, known := b.sectioned[s.Frag]
	if known {
		for name, t := range first.Textures {
			if t.Shader != nil && s.Textures[name] == nil {
				s.Textures[name] = t
			}
		}
		return
	}
	b.sectioned[s.Frag] = s
	b.addBuffers(s, file, func(sampler string) bool { return s.Textures[sampler] != nil })
	textures := maps.Clone(s.Textures)
	for macro, has := range map[string]bool{host.Background: file.Background, host.Postprocessing: file.Postprocessing} {
		if has {
			pass := section(s, macro)
			pass.Textures = textures
			s.Textures["("+macro+")"] = &scene.Texture{Shader: pass}
		}
	}
}

// postprocessed returns the shader that shows a canvas: its postprocessing if it has any, and else itself.
func (p *pass) postprocessed() *scene.Shader {
	if p.file == nil || !p.file.Postprocessing || p.given["u_scene"] {
		return p.Shader
	}
	shown := section(p.Shader, host.Postprocessing)
	shown.Textures = maps.Clone(p.Textures)
	shown.Textures["u_scene"] = &scene.Texture{Shader: p.Shader, WrapU: scene.WrapClamp, WrapV: scene.WrapClamp}
	return shown
}
