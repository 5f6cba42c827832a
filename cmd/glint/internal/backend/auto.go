package backend

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/glint/glint/gpu"
	"github.com/glint/glint/internal/gpunode"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/plan/fault"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// auto draws with a GPU if there is one, and else with the CPU, which is faster than a software driver. Only a user's
// GLSL is worth opening such a driver for. Once a driver has failed, the CPU draws everything.
type auto struct {
	cpu        render.Renderer
	openOpenGL func() (render.Renderer, error)
	note       func(string)
	// info describes what drew last.
	info atomic.Pointer[render.Info]

	mu sync.Mutex
	// openGL is nil while none is open. tried says that none will be opened any more.
	openGL          render.Renderer
	hardware, tried bool
	// earlier holds the frames that OpenGL has drawn of the scene fed, whose passes may read them.
	fed     *scene.Scene
	earlier []render.Options
}

// newAuto looks for hardware at once, and for any other driver when a scene needs one.
func newAuto(cpu render.Renderer, open func(gpu.Options) (render.Renderer, error), note func(string)) *auto {
	a := &auto{cpu: cpu, note: note, openOpenGL: func() (render.Renderer, error) { return open(gpu.Options{}) }}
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
	a.mu.Lock()
	defer a.mu.Unlock()
	if !a.takesOpenGL(s) {
		a.info.Store(new(a.cpu.Info()))
		return a.cpu.Render(ctx, s, o)
	}
	if s != a.fed || o.Frame == 0 {
		a.fed, a.earlier = nil, nil
	}
	a.info.Store(new(a.openGL.Info()))
	frame, err := a.openGL.Render(ctx, s, o)
	if errors.Is(err, fault.ErrDriver) && ctx.Err() == nil {
		a.note(err.Error() + "; the cpu back end draws from here on")
		return a.takeOver(ctx, s, o)
	}
	if err == nil && plan.HasPasses(s) {
		o.Into, o.Progress = nil, nil
		a.fed, a.earlier = s, append(a.earlier, o)
	}
	return frame, err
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

// takeOver draws the frame that OpenGL has failed at, after the earlier ones that it builds on.
func (a *auto) takeOver(ctx context.Context, s *scene.Scene, o render.Options) (*render.Frame, error) {
	_ = a.openGL.Close() // its failure has been told
	earlier := a.earlier
	a.openGL, a.fed, a.earlier = nil, nil, nil
	a.info.Store(new(a.cpu.Info()))
	for _, before := range earlier {
		if _, err := a.cpu.Render(ctx, s, before); err != nil {
			return nil, err
		}
	}
	return a.cpu.Render(ctx, s, o)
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
