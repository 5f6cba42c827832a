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
	"context"
	"fmt"

	"github.com/glint/glint/cpuref/internal/avx2"
	"github.com/glint/glint/cpuref/internal/turns"
	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/habit"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Options configures a renderer. The zero value is the default.
type Options struct {
	// Threads is the number of goroutines that draw. Zero is one for each core.
	Threads int
}

// VectorPath returns "AVX2" if the inner loops use those instructions on this processor, and else "portable".
func VectorPath() string {
	if avx2.On {
		return "AVX2"
	}
	return "portable"
}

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
		frame, err = b.Render(ctx, s, o)
		return err
	})
	return frame, err
}

type backend struct {
	planner plan.Planner
	frame   frame
	// behind keeps the memory of the picture behind glass.
	behind *render.Frame
}

func (b *backend) Render(ctx context.Context, s *scene.Scene, o render.Options) (*render.Frame, error) {
	return b.render(ctx, s, o, true)
}

// render draws a frame. Unless whole is set, it leaves out the passes that come after the objects.
func (b *backend) render(ctx context.Context, s *scene.Scene, o render.Options, whole bool) (*render.Frame, error) {
	defer b.frame.programs.Sweep()
	frame, err := b.drawObjects(ctx, s, o)
	if err == nil && whole {
		err = b.drawAfter(ctx, frame)
	}
	warnings, notes := b.frame.programs.Take()
	if err != nil {
		return nil, err
	}
	frame.Warnings, frame.Notes = warnings, notes
	return frame, nil
}

func (b *backend) drawAfter(ctx context.Context, objects *render.Frame) error {
	around := b.frame.plan.Around
	if around == nil || around.After == nil {
		return nil
	}
	around.Fill(objects)
	after, err := b.frame.draw(ctx, around.After)
	if err == nil {
		around.Finish(objects, after)
	}
	return err
}

func (b *backend) drawObjects(ctx context.Context, s *scene.Scene, o render.Options) (*render.Frame, error) {
	p, err := b.planner.Build(s, o)
	if err == nil {
		err = glsl.CheckShow(p)
	}
	if err != nil {
		return nil, err
	}
	if p.Around != nil {
		if err := b.frame.run(ctx, &p.Around.Before, b.frame.drawPasses); err != nil {
			return nil, err
		}
	}
	if p.Behind != nil && o.Wants(render.PassColor) {
		p.Behind.Plan.Options.Into = b.behind
		if b.behind, err = b.frame.draw(ctx, &p.Behind.Plan); err != nil {
			return nil, err
		}
		p.Behind.Fill(b.behind, len(b.frame.workers))
	}
	b.frame.programs.Warn(p.Warnings...)
	return b.frame.draw(ctx, p)
}
