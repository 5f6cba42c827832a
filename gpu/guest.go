//go:build cgo

package gpu

import (
	"context"
	"errors"
	"fmt"
	"image"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/gpu/internal/glcontext"
	"github.com/glint/glint/gpu/internal/glstate"
	"github.com/glint/glint/gpu/internal/pipeline"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// guest is a pipeline in someone else's context.
type guest struct {
	pipeline *pipeline.Pipeline
	state    *glstate.State
	warnings []string
}

func attach(o Options) (*guest, error) {
	if o.Device != nil {
		return nil, errors.New("the current context has its device already: leave Device nil")
	}
	version, err := glcontext.Adopt()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	if name := gl.GoStr(gl.GetString(gl.RENDERER)); o.Hardware && glcontext.IsSoftware(name) {
		return nil, fmt.Errorf("%w in hardware: %s is software", ErrUnavailable, name)
	}
	g := &guest{state: glstate.New(version)}
	g.state.Borrow()
	defer g.state.Return()
	g.pipeline, err = pipeline.New()
	return g, err
}

func (g *guest) checkThread() error {
	if !glcontext.Answers() {
		return glcontext.ErrNoContext
	}
	if !g.pipeline.IsCurrent() {
		return errors.New("this thread's current context is not the one that glint was attached to")
	}
	return nil
}

func (g *guest) draw(ctx context.Context, s *scene.Scene, o render.Options, framebuffer uint32) (err error) {
	if err := g.checkThread(); err != nil {
		return err
	}
	viewport := g.state.Borrow()
	defer g.state.Return()
	if gl.BindFramebuffer(gl.FRAMEBUFFER, framebuffer); gl.GetError() != gl.NO_ERROR || gl.CheckFramebufferStatus(gl.FRAMEBUFFER) != gl.FRAMEBUFFER_COMPLETE {
		return fmt.Errorf("framebuffer %d does not exist or is not complete", framebuffer)
	}
	if o.Width != 0 || o.Height != 0 {
		viewport = image.Rectangle{}
	} else if o.Width, o.Height = viewport.Dx(), viewport.Dy(); viewport.Empty() {
		return nil // as for a window that is minimized
	}
	samples := 1
	if o.AA == 0 {
		samples = pipeline.Multisamples
	}
	g.warnings, err = g.pipeline.DrawOver(ctx, s, o, samples, framebuffer, viewport.Min)
	return err
}

func (g *guest) close() error {
	if err := g.checkThread(); err != nil {
		return err
	}
	g.state.Borrow()
	defer g.state.Return()
	g.pipeline.Close()
	return nil
}
