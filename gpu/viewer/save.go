//go:build cgo

package viewer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/glint/glint/gpu/internal/glcontext"
	"github.com/glint/glint/gpu/viewer/internal/control"
	"github.com/glint/glint/gpu/viewer/internal/reference"
	"github.com/glint/glint/imaging"
	"github.com/glint/glint/internal/file/atomicfile"
	"github.com/glint/glint/internal/file/scenefile"
)

// saved is the name of a file that has been written, or why it has not.
type saved struct {
	name string
	err  error
}

// saveView writes the view as a scene file.
func (a *app) saveView(ctx context.Context) {
	doc := a.state.Document(".")
	a.save(ctx, ".yaml", func(context.Context) ([]byte, error) { return doc.Marshal() })
}

// saveCanvas writes the very pixels that are on show. Drawing them again could upset the renderers' feedback.
func (a *app) saveCanvas(ctx context.Context) {
	picture := a.screen.Drawn.Read()
	if p := a.pair; p != nil && p.Err == nil && a.state.Compares() {
		picture = ofPair(p, a.state.Display, a.state.Divider())
	}
	a.save(ctx, ".png", func(context.Context) ([]byte, error) { return encodePNG(picture) })
}

// savePicture writes what is on show, without the overlay, and supersampled as glint render would.
func (a *app) savePicture(ctx context.Context) {
	if a.state.Canvas() {
		a.saveCanvas(ctx)
		return
	}
	v, display, divider, cpu := a.state.View(), a.state.Display, a.state.Divider(), a.cpu
	frame, err := a.painter.Render(ctx, v.Scene, v.Settings.Options)
	if err != nil {
		a.messages.fail(fmt.Errorf("the picture is not saved: %w", err))
		return
	}
	job := reference.Job{Scene: v.Scene, Settings: v.Settings}
	if display != control.GPU {
		job.Habits = a.painter.Habits(ctx)
	}
	a.save(ctx, ".png", func(ctx context.Context) ([]byte, error) {
		picture, err := reference.Dither(frame.Color, v.Settings.Dither)
		if err != nil {
			return nil, err
		}
		if display != control.GPU {
			// As in the window, the GPU's picture stands in if the CPU cannot draw.
			job.GPU = picture
			if pair := reference.Draw(ctx, cpu, job); pair.Err == nil {
				picture = ofPair(pair, display, divider)
			}
		}
		return encodePNG(picture)
	})
}

func encodePNG(picture *image.NRGBA) ([]byte, error) {
	var file bytes.Buffer
	err := imaging.Encode(&file, picture, imaging.PNG)
	return file.Bytes(), err
}

// ofPair returns the picture of a display that shows the CPU's work.
func ofPair(pair *reference.Pair, d control.Display, divider int) *image.NRGBA {
	switch d {
	case control.Split:
		return pair.Split(divider)
	case control.Heat:
		return pair.Heat
	default:
		return pair.CPU
	}
}

// save writes a file in the background, into the working folder, under the input's name with the first free number.
func (a *app) save(ctx context.Context, extension string, encode func(context.Context) ([]byte, error)) {
	stem := filepath.Base(strings.TrimPrefix(a.state.Content().Input, scenefile.Builtin))
	stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	done := make(chan saved, 1)
	a.saves = append(a.saves, done)
	go func() {
		defer glcontext.Wake()
		data, err := encode(ctx)
		if err != nil {
			done <- saved{err: err}
			return
		}
		for n := 1; ; n++ {
			name := fmt.Sprintf("%s-%03d%s", stem, n, extension)
			if err := atomicfile.WriteFile(ctx, name, atomicfile.Options{NoOverwrite: true}, data); !errors.Is(err, fs.ErrExist) {
				done <- saved{name, err}
				return
			}
		}
	}()
}

// collectSaves announces the files that are finished. With wait, that is all of them.
func (a *app) collectSaves(wait bool) {
	a.saves = slices.DeleteFunc(a.saves, func(done chan saved) bool {
		if !wait && len(done) == 0 {
			return false
		}
		if s := <-done; s.err != nil {
			a.messages.fail(fmt.Errorf("not saved: %w", s.err))
		} else {
			a.messages.log("saved " + s.name)
			a.messages.notify("saved " + s.name)
		}
		return true
	})
}
