package suite

import (
	"github.com/glint/glint/internal/verify/suite/builtin"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// pass changes the pass of that name.
func pass(name string, f func(*scene.Pass)) builtin.Change {
	return func(s *scene.Scene, _ *render.Options) {
		for i := range s.Passes {
			if s.Passes[i].Name == name {
				f(&s.Passes[i])
			}
		}
	}
}

func floorAlone(p *scene.Pass) { p.Objects = []string{"floor"} }

// nearestDepth reads one texel in each lookup. OpenGL leaves open how a shadow sampler filters: llvmpipe blends four
// comparisons, and softpipe gives only 0 or 1, which changes 0.9% of the pixels.
var nearestDepth = builtin.Materials(func(m *scene.Material) { m.Shader.Textures["shadowMap"].Filter = scene.FilterNearest })

var exampleCases = []Case{
	{Name: "example-shadow-map", Description: "a pass's depth and matrix, read by a shadow sampler", scene: "examples/shadow-map",
		edit: nearestDepth, off: pass("sun", floorAlone)},
	{Name: "example-point-shadows", Description: "a cube pass of distances", scene: "examples/point-shadows", off: pass("lamp", floorAlone)},
	{Name: "example-bloom", Description: "screen passes of three sizes, over light above 1", scene: "examples/bloom",
		off: pass("bloom", func(p *scene.Pass) { p.Shader.Uniforms["strength"] = []float32{0} })},
	{Name: "example-deferred", Description: "three outputs of three formats, lit by a screen pass", scene: "examples/deferred", keys: "size=160x120",
		off: pass("gbuffer", floorAlone)},
	{Name: "example-ssao", Description: "occlusion from screen passes, read by a material", scene: "examples/ssao", off: pass("surface", floorAlone)},
	{Name: "example-mirror", Description: "a pass through a reflected camera", scene: "examples/mirror", off: pass("behind", floorAlone)},
	{Name: "example-particles", Description: "10,000 instances that add their light", scene: "examples/particles",
		off: pass("galaxy", func(p *scene.Pass) { p.Blend = scene.BlendOff })},
	{Name: "example-post", Description: "a screen pass over the scene's colour, depth and normals", scene: "examples/post",
		off: func(s *scene.Scene, _ *render.Options) { s.Picture = "scene" }},
}
