// Package content loads what the viewer shows, and loads no more of it again than has changed.
package content

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/internal/file/settings"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/internal/glsl/host"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Content is a loaded input, or a program's scene. It changes only while no other goroutine reads it.
type Content struct {
	Input    string
	Doc      *scenefile.Document
	Scene    *scene.Scene
	Settings settings.Settings
	Warnings []string
	// Animation is what can move in the scene, and Choice the clips that the input asks for.
	Animation *scenefile.Animation
	Choice    scenefile.Choice

	Bounds    geom.Box
	Triangles int
	// Reads is what the user's shaders read.
	Reads Inputs
	// Ignores is what has no effect on any object, because the user's shaders take no notice of it.
	Ignores Inputs
	// Knobs lists the shaders' own uniforms.
	Knobs []Knob
	// Keyboards lists the images through which they read the keys.
	Keyboards []*scene.Image
	// Live says that Scene is a program's. Bounds is then not filled in.
	Live bool
	// Outputs lists what its passes draw, if it has any.
	Outputs []string

	files []string
}

// Name returns the input without its folder.
func Name(input string) string { return source.Clean(filepath.Base(input)) }

// Request says what to load.
type Request struct {
	Input string
	Open  scenefile.Opener
	// Previous, if set, is an earlier load of Input, and Changed lists the files that have changed since. If that
	// is empty, any may have.
	Previous *Content
	Changed  []string
	// Progress is as in source.Source.
	Progress func(done, total int64)
}

// Load returns the content, and the files to watch, which it knows after a failure too.
func Load(ctx context.Context, r Request) (c *Content, files []string, err error) {
	src, doc, err := r.Open(ctx, r.Input)
	if src == nil {
		return nil, nil, err
	}
	defer func() { _ = src.Close() }() // nothing was written
	if err != nil {
		return nil, src.Files(), err
	}
	src.Progress = r.Progress
	if r.Previous != nil && onlyShaders(r.Previous.Scene, r.Changed) {
		c, err = r.Previous.withShaders(src, r.Changed)
		files = slices.Compact(slices.Sorted(slices.Values(append(src.Files(), r.Previous.files...))))
	}
	// An edit may have added a pass.
	if err == nil && (c == nil || slices.ContainsFunc(stages(c.Scene), host.HasPasses)) {
		c, err = build(src, doc, r)
		files = src.Files()
	}
	if err != nil {
		return nil, files, err
	}
	c.files = files
	c.survey()
	return c, files, nil
}

// survey fills in what follows from the scene's shaders and passes.
func (c *Content) survey() {
	c.Reads, c.Ignores, c.Knobs, c.Outputs = inputs(c.Scene), ignored(c.Scene), knobs(c.Scene, c.Settings.Options), nil
	c.Keyboards = nil
	for _, slot := range imageSlots(c.Scene) {
		if *slot != nil && (*slot).Name == host.Keyboard {
			c.Keyboards, c.Reads = append(c.Keyboards, *slot), c.Reads|Keys
		}
	}
	if plan.HasPasses(c.Scene) {
		c.Outputs = plan.Outputs(c.Scene, false)
	}
}

func build(src *source.Source, doc *scenefile.Document, r Request) (*Content, error) {
	built, err := scenefile.Build(src, doc)
	if err != nil {
		return nil, err
	}
	s, o := built.Scene, &built.Settings.Options
	if plan.DropRays(&s.Camera, o) {
		src.Warn("the window has no ray tracer: drawn without ray-depth, ray-attenuation, sampling and aperture")
	}
	if o.Precision != render.PrecisionHigh {
		src.Warn("the window has no half floats: glint render draws precision mediump")
		o.Precision = render.PrecisionHigh
	}
	if r.Previous != nil {
		share(s, r.Previous.Scene)
	}
	subject := s.Subject()
	if subject.LeftOut != "" && s.Camera.Eye == s.Camera.Target {
		src.Warn("%s", plan.LeftOutWarning(subject.LeftOut))
	}
	return &Content{
		Input: r.Input, Doc: doc, Scene: s, Settings: built.Settings, Warnings: src.Warnings(),
		Bounds: subject.Bounds(), Triangles: s.Triangles(), Animation: built.Animation, Choice: built.Choice,
	}, nil
}
