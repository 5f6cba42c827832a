// Command docpictures draws the pictures in docs/images again. Run it from the root of the repository.
package main

import (
	"context"
	"image"
	"image/jpeg"
	"io"
	"log"
	"path/filepath"

	"github.com/glint/glint/cmd/glint/internal/gallery"
	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/internal/file/atomicfile"
	"github.com/glint/glint/internal/verify/suite/builtin"
)

// sheets lists the gallery's sheets that the docs show.
var sheets = []string{"shading", "lights", "filters", "maps", "shadows", "ray-tracing"}

func main() {
	log.SetFlags(0)
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

// run uses cpuref, whose pictures are the same on every machine.
func run(ctx context.Context) error {
	if err := drawTutorial(ctx); err != nil {
		return err
	}
	if err := drawExamples(ctx); err != nil {
		return err
	}
	s, o, err := builtin.Load(ctx, "demo", "size=1600x900 aa=3 filter=anisotropic")
	if err != nil {
		return err
	}
	frame, err := cpuref.New(cpuref.Options{}).Render(ctx, s, o.Options)
	if err != nil {
		return err
	}
	if err := save(ctx, "demo", frame.Color, 90); err != nil {
		return err
	}
	for _, name := range sheets {
		picture, err := gallery.Sheet(ctx, name, gallery.Options{})
		if err != nil {
			return err
		}
		if err := save(ctx, name, picture, 72); err != nil {
			return err
		}
	}
	return nil
}

func save(ctx context.Context, name string, picture image.Image, quality int) error {
	return atomicfile.Write(ctx, filepath.Join("docs", "images", name+".jpg"), atomicfile.Options{}, func(w io.Writer) error {
		return jpeg.Encode(w, picture, &jpeg.Options{Quality: quality})
	})
}
