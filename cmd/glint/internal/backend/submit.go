package backend

import (
	"context"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Stage makes a scene ready for one of its frames, and returns that frame's options. It may be called again, after later
// frames have been staged, if the frame has to be drawn again.
type Stage func() (render.Options, error)

// Pending is a frame that has been submitted.
type Pending struct {
	// Drawn says that Collect returns at once.
	Drawn bool
	// Collect returns the frame and the back end that drew it. It must be called once, in the order of the scene's frames.
	Collect func() (frame *render.Frame, backend string, err error)
}

// submitter is a renderer that can draw while its caller goes on.
type submitter interface {
	Submit(ctx context.Context, s *scene.Scene, o render.Options) (collect func() (*render.Frame, error), err error)
}

// Submit starts to draw a frame. The scene may change once it returns.
func Submit(ctx context.Context, r render.Renderer, s *scene.Scene, stage Stage) Pending {
	if a, ok := r.(*auto); ok {
		return a.submit(ctx, s, stage)
	}
	var frame *render.Frame
	o, err := stage()
	if async, ok := r.(submitter); ok && err == nil {
		var collect func() (*render.Frame, error)
		if collect, err = async.Submit(ctx, s, o); err == nil {
			return Pending{Collect: func() (*render.Frame, string, error) {
				frame, err := collect()
				return frame, r.Info().Backend, err
			}}
		}
	} else if err == nil {
		frame, err = r.Render(ctx, s, o)
	}
	return Pending{true, func() (*render.Frame, string, error) { return frame, r.Info().Backend, err }}
}
