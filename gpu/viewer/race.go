//go:build cgo

package viewer

import (
	"context"
	"time"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/gpu/viewer/internal/content"
	"github.com/glint/glint/gpu/viewer/internal/control"
	"github.com/glint/glint/gpu/viewer/internal/reference"
	"github.com/glint/glint/render"
)

// smooth is a frame time that is not worth improving on.
const smooth = 20 * time.Millisecond

// race finds out whether cpuref or a software driver draws some content faster. Each draws two of its frames, of which the
// second counts, since the first prepares and compiles.
type race struct {
	// cpu is nil if there is no race, as on a GPU.
	cpu     render.Renderer
	content *content.Content
	frames  int
	// driver and own are the times of the two.
	driver, own time.Duration
	told        bool
}

func (r *race) won() bool { return r.frames >= 4 && r.own > 0 && r.own < r.driver*4/5 }

// drawFastest is drawOpenGL, unless cpuref has been found faster. Feedback cannot move from one to the other.
func (a *app) drawFastest(ctx context.Context, v control.View) error {
	r := &a.race
	if a.onCPU = false; r.cpu == nil || a.state.Compares() || v.Content.Reads.Has(content.Feedback) {
		return a.drawOpenGL(ctx, v)
	}
	if r.content != v.Content {
		*r = race{cpu: r.cpu, content: v.Content, told: r.told}
	}
	if r.won() || (r.frames == 2 || r.frames == 3) && r.driver > smooth {
		if a.onCPU = a.drawOnCPU(ctx, v); a.onCPU {
			return nil
		}
		r.frames, r.own = 4, 0
	}
	start := time.Now()
	err := a.drawOpenGL(ctx, v)
	if r.frames < 2 && err == nil {
		a.painter.Do(gl.Finish)
		r.frames, r.driver = r.frames+1, time.Since(start)
	}
	return err
}

// drawOnCPU reports whether cpuref has drawn the view, and in the race whether it did so in time.
func (a *app) drawOnCPU(ctx context.Context, v control.View) bool {
	r, start := &a.race, time.Now()
	if r.frames < 4 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, 2*r.driver+time.Duration(3-r.frames)*time.Second/2)
		defer cancel()
	}
	var frame *render.Frame
	var err error
	if a.painter.Do(func() { frame, err = r.cpu.Render(ctx, v.Scene, v.Settings.Options) }); err != nil {
		return false
	}
	picture, err := reference.Dither(frame.Color, v.Settings.Dither)
	if err != nil {
		return false
	}
	a.messages.warn(frame.Warnings...)
	a.screen.Drawn.Upload(picture)
	if a.cpuTook = time.Since(start); r.frames < 4 {
		r.frames, r.own = r.frames+1, a.cpuTook
	}
	if r.won() && !r.told {
		r.told = true
		const text = "there is no GPU: drawing with glint's own rasterizer, which is faster here than the OpenGL driver"
		a.messages.log(text)
		a.messages.notify(text)
	}
	return true
}
