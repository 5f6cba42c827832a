package backend

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/gpu"
	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/plan/fault"
	"github.com/glint/glint/internal/system/gpunode"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// EngineFirst reports whether the CPU runs a user's GLSL faster than a software driver, which takes vector code.
func EngineFirst() bool { return cpuref.VectorPath() != "portable" && !fault.Injected(fault.Hardware) }

// auto draws with a GPU if there is one, and else with the CPU, which is faster than a software driver. Such a driver
// is opened only for a user's GLSL that the engine refuses, or would run slowly. Once a driver has failed, the CPU
// draws everything.
type auto struct {
	cpu        render.Renderer
	openOpenGL func() (render.Renderer, error)
	note       func(string)
	// engineFirst offers a user's GLSL to the CPU before a software driver.
	engineFirst bool
	// info describes what drew last.
	info atomic.Pointer[render.Info]

	mu sync.Mutex
	// openGL is nil while none is open. tried says that none will be opened any more.
	openGL          render.Renderer
	hardware, tried bool
	// earlier holds the frames that have been drawn of the scene fed, whose passes may read them.
	fed     *scene.Scene
	earlier []render.Options
	// failed says that OpenGL has.
	failed bool
	// refused is the last scene that the CPU could not draw, and refusal says why.
	refused *scene.Scene
	refusal error
}

// newAuto looks for hardware at once, and for any other driver when a scene needs one.
func newAuto(cpu render.Renderer, open func(gpu.Options) (render.Renderer, error), note func(string)) *auto {
	a := &auto{cpu: cpu, note: note, engineFirst: EngineFirst(), openOpenGL: func() (render.Renderer, error) { return open(gpu.Options{}) }}
	a.info.Store(new(cpu.Info()))
	if r, err := open(gpu.Options{Hardware: true}); err == nil {
		a.openGL, a.hardware, a.tried = r, true, true
		a.info.Store(new(r.Info()))
	} else if unused, ok := errors.AsType[*gpunode.Unused](err); ok {
		note("drawing without a GPU, since " + unused.Error())
	}
	return a
}

func (a *auto) Render(ctx context.Context, s *scene.Scene, o render.Options) (*render.Frame, error) {
	frame, _, err := Submit(ctx, For(a, o), s, func() (render.Options, error) { return o, nil }).Collect()
	return frame, err
}

// For returns r, or if that chooses its back end, the only one that has some options.
func For(r render.Renderer, o render.Options) render.Renderer {
	if a, chooses := r.(*auto); chooses && o.Precision != render.PrecisionHigh {
		return a.cpu
	}
	return r
}

func (a *auto) submit(ctx context.Context, s *scene.Scene, stage Stage) Pending {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.engineFirst && !a.hardware && s != a.refused && plan.HasGLSL(s) {
		if frame, settled, err := a.tryEngine(ctx, s, stage); settled {
			return Pending{true, func() (*render.Frame, string, error) { return frame, a.cpu.Info().Backend, err }}
		}
	}
	if !a.takesOpenGL(s) {
		a.info.Store(new(a.cpu.Info()))
		if a.failed && plan.HasPasses(s) { // the frame before may yet have to be drawn again
			return Pending{Collect: func() (*render.Frame, string, error) { return a.takeOver(ctx, s, stage, nil) }}
		}
		return Submit(ctx, a.cpu, s, stage)
	}
	a.info.Store(new(a.openGL.Info()))
	var staged render.Options
	pending := Submit(ctx, a.openGL, s, func() (_ render.Options, err error) {
		staged, err = stage()
		return staged, err
	})
	feeds, refused, refusal := plan.HasPasses(s), s == a.refused, a.refusal
	return Pending{pending.Drawn, func() (*render.Frame, string, error) {
		frame, backend, err := pending.Collect()
		a.mu.Lock()
		failed := a.failed || errors.Is(err, fault.ErrDriver)
		if feeds && !failed && err == nil {
			a.remember(s, staged)
		}
		a.mu.Unlock()
		if failed && refused && err != nil {
			return nil, backend, neither(refusal, err)
		}
		if failed && !refused && ctx.Err() == nil {
			return a.takeOver(ctx, s, stage, err)
		}
		return frame, backend, err
	}}
}

// tryEngine offers a frame to the CPU. If that does not settle it, OpenGL is open, has drawn the earlier frames that it
// builds on, and is to draw the rest of the scene's.
func (a *auto) tryEngine(ctx context.Context, s *scene.Scene, stage Stage) (_ *render.Frame, settled bool, _ error) {
	a.info.Store(new(a.cpu.Info()))
	o, err := stage()
	if err != nil {
		return nil, true, err
	}
	frame, refusal := a.cpu.Render(ctx, s, o)
	if refusal == nil && plan.HasPasses(s) {
		a.remember(s, o)
	}
	_, invalid := errors.AsType[*glsl.InvalidError](refusal)
	if refusal == nil || invalid || ctx.Err() != nil || !a.takesOpenGL(s) {
		return frame, true, refusal
	}
	if s == a.fed && o.Frame > 0 {
		for _, earlier := range a.earlier {
			if _, err := a.openGL.Render(ctx, s, earlier); err != nil {
				return nil, true, neither(refusal, err)
			}
		}
	}
	a.refused, a.refusal = s, refusal
	return nil, false, nil
}

// neither is the error of a frame that both back ends have tried.
func neither(cpu, openGL error) error {
	if _, inSource := errors.AsType[*token.Error](openGL); inSource { // both have met the same endless loop
		return cpu
	}
	return fmt.Errorf("%w\nOpenGL cannot draw it either: %w", cpu, openGL)
}

// remember keeps the options of a frame that has been drawn, in case the other back end has to draw it again.
func (a *auto) remember(s *scene.Scene, o render.Options) {
	if s != a.fed || o.Frame == 0 {
		a.fed, a.earlier = s, nil
	}
	o.Into, o.Progress = nil, nil
	a.earlier = append(a.earlier, o)
}

// takesOpenGL reports whether OpenGL is to draw a scene, and opens it if need be.
func (a *auto) takesOpenGL(s *scene.Scene) bool {
	if !a.hardware && !plan.HasGLSL(s) {
		return false
	}
	if !a.tried {
		a.tried = true
		if r, err := a.openOpenGL(); err == nil {
			a.openGL = r
		} else {
			a.note("OpenGL is not available, so the cpu back end draws; glint doctor says why")
		}
	}
	return a.openGL != nil
}

// takeOver draws a frame that was submitted to OpenGL, which has failed, after the earlier ones that it builds on.
func (a *auto) takeOver(ctx context.Context, s *scene.Scene, stage Stage, cause error) (*render.Frame, string, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if !a.failed {
		a.note(cause.Error() + "; the cpu back end draws from here on")
		_ = a.openGL.Close() // its failure has been told
		a.openGL, a.failed = nil, true
	}
	a.info.Store(new(a.cpu.Info()))
	for s == a.fed && len(a.earlier) > 0 {
		if _, err := a.cpu.Render(ctx, s, a.earlier[0]); err != nil {
			return nil, "", err
		}
		a.earlier = a.earlier[1:]
	}
	return Submit(ctx, a.cpu, s, stage).Collect()
}

func (a *auto) Info() render.Info { return *a.info.Load() }

func (a *auto) Close() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.tried = true
	if a.openGL == nil {
		return a.cpu.Close()
	}
	return errors.Join(a.openGL.Close(), a.cpu.Close())
}
