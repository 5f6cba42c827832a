package host

import "github.com/glint/glint/scene"

// GLSL Sandbox. It also stands for any page that draws with plain WebGL.
var sandbox = host{name: scene.HostSandbox, read: readSandbox, wrote: func(s *signs) bool { return s.legacy }}

func readSandbox(t *Text) error {
	for sampler := range t.samplers {
		if sampler.Text == "backbuffer" {
			t.Channels[sampler.Text] = Channel{minify: scene.FilterNearest, pixelated: true}
			t.name(sampler.Text, "self", sampler.Pos)
		}
	}
	return nil
}
