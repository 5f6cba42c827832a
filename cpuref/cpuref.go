// Package cpuref is the software back end: a tiled rasterizer in pure Go that runs the same algorithms as the
// shaders of the gpu back end, and so serves as their reference.
//
// It transforms, clips and bins triangles in parallel. Then one worker owns each tile, finds the nearest
// triangle at every sample, and only then shades, so that each visible sample is shaded once. The output is
// the same bytes for any number of threads, with or without vector instructions, on every architecture.
//
// It runs users' GLSL too, or its twin in Go where a scene.Shader has one.
package cpuref

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/glint/glint/cpuref/internal/raster"
	"github.com/glint/glint/cpuref/internal/turns"
	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/habit"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/internal/system/simd"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Options configures a renderer. The zero value is the default.
type Options struct {
	// Threads is the number of goroutines that draw. Zero is one for each core.
	Threads int
}

// VectorPath returns "AVX2" or "NEON" if the inner loops use those instructions on this processor, and else "portable".
func VectorPath() string { return simd.Name() }

// New returns a software renderer.
func New(o Options) render.Renderer {
	threads := parallel.Threads(o.Threads)
	b := &backend{planner: plan.Planner{Threads: threads}, frame: frame{workers: make([]*worker, threads)}}
	b.planner.Inspect = b.frame.programs.Traits
	b.planner.Layered = func(m *plan.Material) bool { return m.Shader.GoFrag != nil } // nothing is known of a twin's alpha
	return renderer{turns.New(render.Info{Backend: "cpu", Driver: fmt.Sprintf("cpuref, %s, threads: %d", VectorPath(), threads)}, b), &habit.Default}
}

// renderer is also a debug.Debugger and a habit.Follower.
type renderer struct {
	*turns.Renderer[*backend]
	habits *habit.Habits
}

func (r renderer) Following(h *habit.Habits) render.Renderer { return renderer{r.Renderer, h} }

// do calls a function when it is its turn, with the back end set to the renderer's habits.
func (r renderer) do(ctx context.Context, do func(*backend) error) error {
	return r.Do(ctx, func(b *backend) error {
		if f := &b.frame; f.habits != r.habits {
			f.habits = r.habits
			f.shadowsShow.Forget()
		}
		return do(b)
	})
}

func (r renderer) Render(ctx context.Context, s *scene.Scene, o render.Options) (frame *render.Frame, err error) {
	err = r.do(ctx, func(b *backend) error {
		frame, err = plan.Render(ctx, s, o, len(b.frame.workers), b.Render)
		return err
	})
	return frame, err
}

type backend struct {
	planner plan.Planner
	frame   frame
	// behind and usual keep the memory of the picture behind glass, and of the one that passes read.
	behind, usual *render.Frame
	// traced, if set, draws the objects in place of the rasterizer.
	traced func(*plan.Plan, *render.Frame) error
}

func (b *backend) Render(ctx context.Context, s *scene.Scene, o render.Options) (*render.Frame, error) {
	_, frame, err := b.render(ctx, s, o)
	return frame, err
}

// RenderOver implements program.Finisher.
func (r renderer) RenderOver(ctx context.Context, s *scene.Scene, o render.Options, objects func(*plan.Plan, *render.Frame) error) (frame *render.Frame, err error) {
	err = r.do(ctx, func(b *backend) error {
		b.traced = objects
		defer func() { b.traced = nil }()
		frame, err = b.Render(ctx, s, o)
		return err
	})
	return frame, err
}

func (b *backend) render(ctx context.Context, s *scene.Scene, o render.Options) (*plan.Plan, *render.Frame, error) {
	programs := &b.frame.programs
	defer programs.Sweep()
	defer programs.Take()
	p, err := b.planner.Build(s, o)
	if err != nil {
		return nil, nil, err
	}
	if err := cmp.Or(glsl.CheckShow(p, o.Show), allocate(p.Targets)); err != nil {
		return nil, nil, err
	}
	programs.Warn(p.Warnings...)
	frame := p.NewFrame()
	b.frame.picture = image.Pt(frame.Width, frame.Height)
	if err := b.drawPasses(ctx, p.Passes, frame.Outputs); err != nil {
		return nil, nil, err
	}
	if _, err := b.drawPicture(ctx, p, frame); err != nil {
		return nil, nil, err
	}
	frame.Warnings, frame.Notes = programs.Take()
	return p, frame, nil
}

// drawPicture draws the colour and the data passes of a plan into a frame, which it returns.
func (b *backend) drawPicture(ctx context.Context, p *plan.Plan, out *render.Frame) (_ *render.Frame, err error) {
	f := &b.frame
	if b.traced != nil && !p.Screen && !p.Occluders {
		return out, b.traced(p, out)
	}
	if p.Behind != nil && out.Color != nil {
		p.Behind.Plan.Options.Into = b.behind
		if b.behind, err = b.drawPicture(ctx, &p.Behind.Plan, p.Behind.Plan.NewFrame()); err != nil {
			return nil, err
		}
		p.Behind.Fill(b.behind, len(f.workers))
	}
	f.out, f.progress = out, p.NewProgress()
	defer func() { f.out, f.progress = nil, nil }()
	if out.Color != nil {
		err = f.run(ctx, p, func() {
			f.drawShadowMaps()
			for region := range p.Regions(p.Options.AA, raster.MaxSide) {
				f.fillPixels(region)
				f.drawRegion(view{Region: region, color: true}, (*worker).drawColor)
			}
		})
	}
	switch data := cmp.Or(p.Data, p); {
	case err != nil || !p.WantsData():
	case b.traced != nil && !p.Occluders:
		data.Options.Passes = slices.DeleteFunc(slices.Clone(data.Options.Passes), func(p render.Pass) bool { return p == render.PassColor })
		err = b.traced(data, out)
	default:
		err = f.run(ctx, data, func() {
			for region := range data.Regions(1, raster.MaxSide) {
				f.drawRegion(view{Region: region}, (*worker).drawData)
			}
		})
	}
	return out, err
}
