package host

import (
	"cmp"
	"strings"

	"github.com/glint/glint/internal/glsl/token"

	"github.com/glint/glint/scene"
)

// Channel is what a shader's own text says about one of its samplers.
type Channel struct {
	// File is the image or the shader as it is written, "self", or empty if only the settings are given.
	File string
	// From is the file that names it, and Where is that with the line.
	From, Where string

	// wrap is nil where it is not given.
	wrap *scene.Wrap
	// minify is FilterAuto where it is not given.
	minify    scene.Filter
	pixelated bool
}

// IsSelf reports whether the channel is the shader's own last frame.
func (c Channel) IsSelf() bool { return strings.TrimPrefix(c.File, "file://") == "self" }

// Configure gives t the channel's wrapping and filter, where it has none of its own.
func (c Channel) Configure(t *scene.Texture) {
	wrap := scene.WrapRepeat
	if c.wrap != nil {
		wrap = *c.wrap
	} else if c.IsSelf() && t.Shader != nil {
		wrap = scene.WrapClamp // as in the extension
	}
	t.WrapU, t.WrapV = cmp.Or(t.WrapU, wrap), cmp.Or(t.WrapV, wrap)
	if t.Filter != scene.FilterAuto {
		return
	}
	// A texture has one filter for both directions. Where the two differ, magnifying is the one that shows.
	switch {
	case c.pixelated && c.minify == scene.FilterNearest:
		t.Filter = scene.FilterNearest
	case c.pixelated:
		t.Filter, t.Pixelated = scene.FilterTrilinear, true
	case c.minify == scene.FilterNearest:
		t.Filter = scene.FilterBilinear
	default:
		t.Filter = c.minify
	}
}

// name gives a sampler the file that a place in the text names.
func (t *Text) name(sampler, file string, at token.Pos) {
	c := t.Channels[sampler]
	c.File, c.From, c.Where = file, at.File.Name, where(at)
	t.Channels[sampler] = c
}
