package main

import (
	"context"
	"image"
	"io/fs"

	xdraw "golang.org/x/image/draw"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/examples"
	"github.com/glint/glint/internal/verify/suite/builtin"
)

// drawExamples draws the pictures of docs/passes.md. A pass takes one sample a pixel, so each is drawn large and shrunk.
func drawExamples(ctx context.Context) error {
	folders, err := fs.ReadDir(examples.FS(), ".")
	if err != nil {
		return err
	}
	for _, folder := range folders {
		s, o, err := builtin.Load(ctx, "examples/"+folder.Name(), "size=960x540")
		if err != nil {
			return err
		}
		frame, err := cpuref.New(cpuref.Options{}).Render(ctx, s, o.Options)
		if err != nil {
			return err
		}
		small := image.NewRGBA(image.Rect(0, 0, o.Width/2, o.Height/2))
		xdraw.CatmullRom.Scale(small, small.Rect, frame.Color, frame.Color.Rect, xdraw.Src, nil)
		if err := save(ctx, "example-"+folder.Name(), small, 80); err != nil {
			return err
		}
	}
	return nil
}
