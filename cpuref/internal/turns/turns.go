// Package turns makes a render.Renderer of a drawing function that only one goroutine may be in.
package turns

import (
	"context"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Draw draws one frame.
type Draw func(ctx context.Context, s *scene.Scene, o render.Options) (*render.Frame, error)

type renderer struct {
	info render.Info
	// turn holds the function while no call has it. Unlike a mutex, waiting for it can be cancelled, and Close
	// lets go of the function's memory.
	turn chan Draw
}

// New returns the renderer whose calls take turns at draw.
func New(info render.Info, draw Draw) render.Renderer {
	r := &renderer{info, make(chan Draw, 1)}
	r.turn <- draw
	return r
}

func (r *renderer) Render(ctx context.Context, s *scene.Scene, o render.Options) (*render.Frame, error) {
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case draw, open := <-r.turn:
		if !open {
			return nil, render.ErrClosed
		}
		defer func() { r.turn <- draw }()
		return draw(ctx, s, o)
	}
}

func (r *renderer) Info() render.Info { return r.info }

func (r *renderer) Close() error {
	if _, open := <-r.turn; open {
		close(r.turn)
	}
	return nil
}
