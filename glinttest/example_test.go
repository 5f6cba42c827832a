package glinttest_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/glinttest"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

func ExampleGolden() {
	t := &recorder{} // a test passes its *testing.T
	dir, err := os.MkdirTemp("", "golden")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	s := &scene.Scene{Objects: []scene.Object{{Mesh: scene.ShapeTorus.Mesh(0)}}}
	frame, err := cpuref.New(cpuref.Options{}).Render(context.Background(), s, render.Options{Width: 64, Height: 48})
	if err != nil {
		log.Fatal(err)
	}
	golden := filepath.Join(dir, "torus.png")
	glinttest.Golden(t, golden, frame.Color, glinttest.GoldenOptions{Update: true}) // or GLINT_UPDATE=1 go test
	glinttest.Golden(t, golden, frame.Color, glinttest.GoldenOptions{})
	fmt.Println("failed:", t.Failed())
	// Output: failed: false
}
