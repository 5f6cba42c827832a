// Package raytrace is the ray-tracing back end. It draws the scenes of the rasterizers with the lighting and
// texture code of package cpuref, and adds traced shadows, reflection, refraction, gloss and depth of field.
//
// One worker owns each tile and traces its rays together, as a wave. It sorts their hits by object, shades them
// a span at a time, and sends the rays that a span spawns as the next wave. The output is the same bytes for
// any number of threads, with or without vector instructions, on every architecture.
package raytrace

import (
	"slices"
	"sync"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/cpuref/internal/program"

	"context"
	"errors"
	"fmt"
	"math"

	"github.com/glint/glint/cpuref/internal/turns"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Options configures a renderer. The zero value is the default.
type Options struct {
	// Threads is the number of goroutines that trace. Zero is one for each core.
	Threads int
}

// New returns a ray tracer.
func New(o Options) render.Renderer { return (&frame{threads: parallel.Threads(o.Threads)}).renderer() }

func (f *frame) renderer() render.Renderer {
	planner := &plan.Planner{Threads: f.threads}
	planner.Inspect = f.programs.Traits
	planner.Layered = func(*plan.Material) bool { return true } // a ray goes on through what is discarded
	info := render.Info{Backend: "ray", Driver: fmt.Sprintf("raytrace, threads: %d", f.threads)}
	finisher := sync.OnceValue(func() program.Finisher { return cpuref.New(cpuref.Options{Threads: f.threads}).(program.Finisher) })
	draw := func(ctx context.Context, s *scene.Scene, o render.Options) (*render.Frame, error) {
		defer f.programs.Sweep()
		if err := checkPasses(s); err != nil {
			return nil, err
		}
		p, err := planner.Describe(s, o)
		if err != nil {
			return nil, err
		}
		if err := check(p); err != nil {
			return nil, err
		}
		if !plan.HasPasses(s) && len(o.Outputs) == 0 && !o.Occlusion {
			return f.draw(ctx, p, plan.SceneLights(s, &p.Options))
		}
		return f.drawUnder(ctx, finisher(), s, p)
	}
	return turns.New(info, turns.Draw(func(ctx context.Context, s *scene.Scene, o render.Options) (*render.Frame, error) {
		return plan.Render(ctx, s, o, f.threads, draw)
	}))
}

// drawUnder traces a plan, and has the software rasterizer run the scene's passes over that.
func (f *frame) drawUnder(ctx context.Context, finisher program.Finisher, s *scene.Scene, p *plan.Plan) (*render.Frame, error) {
	whole, flat, o := p.Options, *s, p.Options
	plan.DropRays(&flat.Camera, &o)
	o.Shadows = render.ShadowsOff
	var warnings, notes []string
	frame, err := finisher.RenderOver(ctx, &flat, o, func(wanted *plan.Plan, out *render.Frame) error {
		step, w := *p, &wanted.Options
		step.Background, step.Exposure, step.Options = wanted.Background, wanted.Exposure, whole
		o := &step.Options
		o.Passes, o.Float, o.Exposure, o.ToneMap, o.Into = w.Passes, w.Float, w.Exposure, w.ToneMap, new(*out)
		if err := check(&step); err != nil {
			return err
		}
		if wanted.Occlusion != nil {
			step.Occlude(wanted.Occlusion)
		}
		traced, err := f.draw(ctx, &step, plan.SceneLights(s, &p.Options))
		if err == nil {
			warnings, notes = append(warnings, traced.Warnings...), append(notes, traced.Notes...)
		}
		return err
	})
	if err == nil {
		frame.Warnings, frame.Notes = withNew(frame.Warnings, warnings), withNew(frame.Notes, notes)
	}
	return frame, err
}

// withNew appends the texts that a list lacks.
func withNew(list, texts []string) []string {
	for _, text := range texts {
		if !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return list
}

// checkPasses refuses all but screen passes over the traced picture.
func checkPasses(s *scene.Scene) error {
	switch {
	case s == nil:
		return nil
	case s.Canvas != nil:
		return errors.New("a canvas has no scene to trace: use --backend cpu or gpu")
	case plan.HasPasses(&scene.Scene{Objects: s.Objects}):
		return errors.New("a shader with passes needs a rasterizer: use --backend cpu or gpu")
	case slices.ContainsFunc(s.Objects, func(o scene.Object) bool { return o.Instances != nil }):
		return errors.New("instances need a rasterizer: use --backend cpu or gpu")
	}
	for _, pass := range s.Passes {
		if !pass.Screen {
			return fmt.Errorf("the pass %q draws objects, and the ray tracer runs only those that draw the screen: use --backend cpu or gpu", pass.Name)
		}
	}
	return nil
}

// check refuses what rays cannot honour.
func check(p *plan.Plan) error {
	o, c := &p.Options, &p.Camera
	switch {
	case o.Show.Name != "":
		return errors.New("showing a variable needs a rasterizer: use --backend cpu or gpu")
	case o.Float && o.Sampling == render.SamplingAdaptive:
		return errors.New("adaptive sampling judges clamped colours, and cannot give floats: use --sampling grid or distributed")
	case o.Visibility == render.VisibilityPainter:
		return errors.New("the painter's algorithm needs a rasterizer: use --backend cpu or gpu")
	case o.Interpolation == render.InterpolationAffine:
		return errors.New("affine interpolation needs a rasterizer: use --backend cpu or gpu")
	case !(min(c.Aperture, c.Focus) >= 0 && max(c.Aperture, c.Focus) <= math.MaxFloat32):
		return fmt.Errorf("camera: aperture is %v and focus is %v, but they must be finite and not negative", c.Aperture, c.Focus)
	case c.Aperture > 0 && o.Sampling != render.SamplingDistributed && o.Wants(render.PassColor):
		return errors.New("a camera with an aperture needs rays spread over its lens: use --sampling distributed")
	}
	return nil
}
