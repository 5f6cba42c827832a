package timing

import (
	"context"
	"time"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// FrameTimes is one renderer's measurement. Every time includes reading the picture back, and First also
// uploading meshes and compiling shaders.
type FrameTimes struct {
	Times
	// Own is the median of what the GPU's own clock says, or zero for a renderer that has none.
	Own      time.Duration
	Warnings []string
}

// Frames draws one frame to warm up and then the given number, at least 1. The renderers take turns frame by
// frame, and each draws into its last frame.
func Frames(ctx context.Context, renderers []render.Renderer, s *scene.Scene, o render.Options, frames int, progress func(done, total int)) ([]FrameTimes, error) {
	last := make([]*render.Frame, len(renderers))
	own := make([][]time.Duration, len(renderers))
	jobs := make([]func() error, len(renderers))
	for i, r := range renderers {
		jobs[i] = func() (err error) {
			o.Into = last[i]
			last[i], err = r.Render(ctx, s, o)
			if timed, ok := r.(interface{ Took() time.Duration }); ok {
				own[i] = append(own[i], timed.Took())
			}
			return err
		}
	}
	times, err := measure(jobs, frames, progress)
	if err != nil {
		return nil, err
	}
	results := make([]FrameTimes, len(times))
	for i, t := range times {
		results[i] = FrameTimes{Times: t, Warnings: last[i].Warnings}
		if own[i] != nil {
			results[i].Own = Median(own[i][1:])
		}
	}
	return results, nil
}
