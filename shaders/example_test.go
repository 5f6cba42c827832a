package shaders_test

import (
	"fmt"
	"io/fs"
	"log"

	"github.com/glint/glint/shaders"
)

func ExampleFS() {
	stages, err := fs.Glob(shaders.FS(), "surface.*")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(stages)
	// Output: [surface.frag surface.vert]
}
