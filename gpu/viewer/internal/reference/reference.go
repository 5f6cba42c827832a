// Package reference draws the CPU's picture of a view beside the GPU's, away from the window's thread.
package reference

import (
	"context"
	"image"
	"image/draw"
	"slices"
	"time"

	"github.com/glint/glint/imaging/diff"
	"github.com/glint/glint/imaging/dither"
	"github.com/glint/glint/internal/file/settings"
	"github.com/glint/glint/internal/glsl/habit"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Job is a view, and the GPU's finished picture of it.
type Job struct {
	Scene    *scene.Scene
	Settings settings.Settings
	GPU      *image.NRGBA
	// Habits are the driver's, which the picture follows. The answers do not, so that they are the command line's.
	Habits *habit.Habits
	// Feedback says that the frame builds on the one before, which must have been the last job or the last but
	// for repeats of this one.
	Feedback bool
	Questions
}

// Pair is both pictures of one view.
type Pair struct {
	Job
	// Answers are there even if the picture is not, since a check ends the loops that stop a frame.
	Answers
	// Err is why the CPU could not draw the view. The fields below are then empty.
	Err       error
	CPU, Heat *image.NRGBA
	// Figures are over the pixels that show a surface, or differ.
	Figures diff.Result
	Took    time.Duration

	frame *render.Frame
}

// Draw draws the job with r, and compares.
func Draw(ctx context.Context, r render.Renderer, job Job) *Pair {
	p := &Pair{Job: job}
	if err := p.draw(ctx, habit.Follow(r, job.Habits)); err != nil {
		p = &Pair{Job: job, Err: err}
	}
	if job.Check || job.Trace {
		p.Answers = answer(ctx, r, job)
	}
	return p
}

func (p *Pair) draw(ctx context.Context, r render.Renderer) (err error) {
	o, start := p.Settings.Options, time.Now()
	o.Passes = []render.Pass{render.PassColor, render.PassID}
	if p.Scene != nil && p.Scene.Canvas != nil {
		o.Passes = nil
	}
	if p.frame, err = r.Render(ctx, p.Scene, o); err != nil {
		return err
	}
	p.Took = time.Since(start)
	if p.CPU, err = Dither(p.frame.Color, p.Settings.Dither); err != nil {
		return err
	}
	size := p.CPU.Rect.Size()
	covered := make([]bool, 0, size.X*size.Y)
	for y := range size.Y {
		for x := range size.X {
			covered = append(covered, p.id(x, y) != 0)
		}
	}
	if p.Figures, err = diff.Compare(p.GPU, p.CPU, diff.Options{Mask: covered, SkipSSIM: true}); err != nil {
		return err
	}
	p.Heat, err = diff.HeatMap(p.GPU, p.CPU, diff.DefaultThreshold)
	return err
}

// id returns the id pass at a pixel of the pictures, which a halftone has made larger than the frame.
func (p *Pair) id(x, y int) uint32 {
	if p.frame.ID == nil {
		return 1 // a canvas is one surface over the whole picture
	}
	if cell := p.CPU.Rect.Dx(); cell != p.frame.Width {
		cell /= p.frame.Width
		x, y = x/cell, y/cell
	}
	return p.frame.ID[y*p.frame.Width+x]
}

// Object returns the name of the object at a pixel, or "" if there is none or it has no name.
func (p *Pair) Object(at image.Point) string {
	if p.Err != nil || !at.In(p.CPU.Rect) {
		return ""
	}
	id := p.id(at.X, at.Y)
	if i := slices.Index(p.Scene.AppendIDs(nil), id); i >= 0 {
		return p.Scene.Objects[i].Name
	}
	return ""
}

// Split returns the GPU's picture left of the column x, and the CPU's from there on.
func (p *Pair) Split(x int) *image.NRGBA {
	out := image.NewNRGBA(p.GPU.Rect)
	copy(out.Pix, p.GPU.Pix)
	for y := range out.Rect.Dy() {
		from := out.PixOffset(min(max(x, 0), out.Rect.Dx()), y)
		copy(out.Pix[from:(y+1)*out.Stride], p.CPU.Pix[from:])
	}
	return out
}

// Dither is dither.Image with a result that OpenGL can take.
func Dither(picture *image.NRGBA, o dither.Options) (*image.NRGBA, error) {
	dithered, err := dither.Image(picture, o)
	if err != nil {
		return nil, err
	}
	if out, ok := dithered.(*image.NRGBA); ok {
		return out, nil
	}
	out := image.NewRGBA(dithered.Bounds())
	draw.Draw(out, out.Rect, dithered, image.Point{}, draw.Src)
	return (*image.NRGBA)(out), nil // a dithered alpha is all or nothing, so the two types have the same bytes
}
