package viewer_test

import (
	"context"
	"log"

	"github.com/glint/glint/gpu"
	"github.com/glint/glint/gpu/viewer"
)

// Show a model until the user closes the window.
func ExampleRun() {
	gpu.Main(func() {
		if err := viewer.Run(context.Background(), viewer.Options{Input: "part.obj"}); err != nil {
			log.Fatal(err)
		}
	})
}
