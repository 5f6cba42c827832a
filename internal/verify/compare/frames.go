package compare

import (
	"context"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// AtFrame returns the options for frame i of an animation that starts at o.Time.
func AtFrame(o render.Options, i int, fps float64) render.Options {
	o.Frame, o.FrameTime = i, float32(1/fps)
	o.Time = float32(float64(o.Time) + float64(i)/fps)
	return o
}

// LeadUp draws the frames before frame n with each renderer, so that a canvas has them to read. A pair draws them as Scene does.
func LeadUp(ctx context.Context, s *scene.Scene, o render.Options, n int, fps float64, renderers ...render.Renderer) error {
	if len(renderers) == 2 {
		a, b, err := Following(ctx, renderers[0], renderers[1])
		if err != nil {
			return err
		}
		renderers = []render.Renderer{a, b}
	}
	for _, r := range renderers {
		for i := range n {
			if _, err := Draw(ctx, r, s, AtFrame(o, i, fps)); err != nil {
				return err
			}
		}
	}
	return nil
}
