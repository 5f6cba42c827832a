package load_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/glint/glint/scene/load"
)

func ExampleFile() {
	loaded, err := load.File(context.Background(), "builtin:demo", load.Options{})
	if err != nil {
		log.Fatal(err)
	}
	// Pass loaded.Scene and loaded.Options to a renderer.
	fmt.Println(loaded.Scene.Triangles() > 0, loaded.Warnings)
	// Output: true []
}

func ExampleFS() {
	files := fstest.MapFS{
		"quad.obj":   {Data: []byte("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n")},
		"scene.yaml": {Data: []byte("objects: [{model: quad.obj, scale: 3}]\nrender: {aa: 4}\n")},
	}
	loaded, err := load.FS(context.Background(), files, "scene.yaml", load.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(loaded.Scene.Area(), loaded.Options.AA, loaded.Files)
	// Output: 9 4 [quad.obj scene.yaml]
}
