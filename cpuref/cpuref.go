// Package cpuref is the software back end: a tiled rasterizer in pure Go that runs the same algorithms as the
// shaders of the gpu back end, and so serves as their reference.
//
// It transforms, clips and bins triangles in parallel. Then one worker owns each tile, finds the nearest
// triangle at every sample, and only then shades, so that each visible sample is shaded once. The output is
// the same bytes for any number of threads, with or without vector instructions, on every architecture.
//
// It is programmable in Go through scene.Shader.
package cpuref

import (
	"context"
	"fmt"

	"github.com/glint/glint/cpuref/internal/avx2"
	"github.com/glint/glint/internal/parallel"
	"github.com/glint/glint/internal/plan"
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

type renderer struct {
	threads int
	// turn holds the renderer's state while no call has it. Close closes it.
	turn chan *state
}

type state struct {
	planner plan.Planner
	frame   frame
}

// New returns a software renderer.
func New(o Options) render.Renderer {
	r := &renderer{threads: parallel.Threads(o.Threads), turn: make(chan *state, 1)}
	r.turn <- &state{planner: plan.Planner{Threads: r.threads}, frame: frame{workers: make([]*worker, r.threads)}}
	return r
}

func (r *renderer) Render(ctx context.Context, s *scene.Scene, o render.Options) (*render.Frame, error) {
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case st, open := <-r.turn:
		if !open {
			return nil, render.ErrClosed
		}
		defer func() { r.turn <- st }()
		p, err := st.planner.Build(s, o)
		if err != nil {
			return nil, err
		}
		return st.frame.draw(ctx, p)
	}
}

func (r *renderer) Info() render.Info {
	return render.Info{Backend: "cpu", Driver: fmt.Sprintf("cpuref, %s, threads: %d", VectorPath(), r.threads)}
}

func (r *renderer) Close() error {
	if _, open := <-r.turn; open {
		close(r.turn)
	}
	return nil
}
