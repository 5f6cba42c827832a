//go:build cgo

package viewer

import (
	"context"
	"fmt"

	"github.com/glint/glint/gpu/internal/pipeline"
	"github.com/glint/glint/gpu/viewer/internal/content"
	"github.com/glint/glint/gpu/viewer/internal/control"
	"github.com/glint/glint/gpu/viewer/internal/painter"
	"github.com/glint/glint/gpu/viewer/internal/reference"
	"github.com/glint/glint/gpu/viewer/internal/screen"
	"github.com/glint/glint/imaging/dither"
	"github.com/glint/glint/render"
)

// draw brings the GPU's picture up to date, and sets the CPU to work on the same view if that is wanted.
func (a *app) draw(ctx context.Context) {
	moved := a.state.Moved()
	drawn := a.state.Draw(func(v control.View) error { return a.drawFastest(ctx, v) })
	if drawn && a.state.Compares() {
		v := a.state.View()
		job := reference.Job{
			Scene: v.Scene, Settings: v.Settings, GPU: a.screen.Drawn.Read(), Habits: a.painter.Habits(ctx),
			Feedback: v.Content.Reads.Has(content.Feedback), Questions: a.state.Questions(),
		}
		a.worker.Submit(job, moved)
	} else {
		a.worker.Drop()
	}
	a.dirty = true
}

// drawOpenGL draws a view into the screen's layer Drawn, which it leaves alone if the scene does not draw.
func (a *app) drawOpenGL(ctx context.Context, v control.View) error {
	shown, d := a.state.Content(), v.Settings.Dither
	job := painter.Job{
		Scene: v.Scene, Options: v.Settings.Options, Samples: pipeline.Multisamples, Dither: d, Prepared: a.prepared,
		Apart: shown != nil && shown != v.Content && shown.Reads.Has(content.Feedback),
	}
	a.prepared = nil
	if v.Exact {
		job.Samples = 1
	}
	err := a.painter.Draw(ctx, job, func(picture pipeline.Picture) {
		a.messages.warn(picture.Warnings...)
		a.screen.Drawn.Copy(picture)
	})
	if err != nil || d.Method != dither.Diffusion && d.Method != dither.Noise {
		return err
	}
	dithered, err := reference.Dither(a.screen.Drawn.Read(), d)
	if err == nil {
		a.screen.Drawn.Upload(dithered)
	}
	return err
}

// paint shows the pictures that there are, under the overlay. The GPU's stands in while the CPU has none.
func (a *app) paint() {
	s, scr, pair := a.state, a.screen, a.pair
	frame := screen.Frame{Size: s.Size, Scale: s.Scale, Left: &scr.Drawn, Right: &scr.Right, Divider: s.Size.X}
	standing := append([]error{a.loader.Err()}, s.Errors()...)
	switch {
	case pair != nil && pair.Err != nil:
		standing = append(standing, fmt.Errorf("CPU: %w", pair.Err))
	case pair == nil || s.Display == control.GPU:
		scr.Left.Release()
		scr.Right.Release()
	case s.Display == control.Split:
		scr.Left.Upload(pair.GPU)
		scr.Right.Upload(pair.CPU)
		frame.Left, frame.Divider = &scr.Left, s.Divider()
	case s.Display == control.CPU:
		scr.Right.Upload(pair.CPU)
		frame.Divider = 0
	default:
		scr.Right.Upload(pair.Heat)
		frame.Divider = 0
	}
	report := a.messages.report(standing...)
	report.Took, report.Rate, report.Pair, report.Text = a.took, a.meter.rate, pair, a.program.Text
	if a.onCPU {
		report.Took, report.OnCPU = a.cpuTook, true
	}
	if at, ok := s.Hover(); ok {
		report.Hovered = scr.Drawn.At(at)
	}
	frame.Panels = a.overlay.Panels(s, report)
	a.painted, a.dirty = frame, false
	a.present(frame)
}

// present puts a frame on the screen.
func (a *app) present(frame screen.Frame) {
	if w := a.window; !w.shown {
		w.shown = true
		w.Show()
		x, y := w.GetCursorPos()
		a.later(func() { a.move(x, y) })
	}
	a.screen.Draw(frame)
	a.window.SwapBuffers()
	a.exposed = false
}

// pick makes the camera orbit the surface under the cursor.
func (a *app) pick(ctx context.Context) {
	v, at := a.state.View(), a.state.Cursor()
	o := v.Settings.Options
	// Without the colour pass, the pipeline would let go of the textures and programs that only that uses.
	o.Passes, o.AA = []render.Pass{render.PassColor, render.PassDepth}, 1
	frame, err := a.painter.Render(ctx, v.Scene, o)
	if err != nil {
		a.messages.fail(err)
		return
	}
	at.X, at.Y = at.X*frame.Width/a.state.Size.X, at.Y*frame.Height/a.state.Size.Y // a halftone is drawn smaller
	if at.In(frame.Color.Rect) {
		a.state.CenterOn(at, frame.Depth[at.Y*frame.Width+at.X])
	}
}
