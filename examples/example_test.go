package examples_test

import (
	"context"
	"fmt"
	"log"

	"github.com/glint/glint/examples"
	"github.com/glint/glint/scene/load"
)

func ExampleFS() {
	file, err := load.FS(context.Background(), examples.FS(), "bloom/scene.yaml", load.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, pass := range file.Scene.Passes {
		fmt.Println(pass.Name)
	}
	// Output:
	// bright
	// across
	// down
	// bloom
}
