package gpu_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/gpu"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// This draws with OpenGL where there is any, and in software elsewhere.
func Example() {
	r, err := gpu.New(gpu.Options{})
	if errors.Is(err, gpu.ErrUnavailable) {
		r = cpuref.New(cpuref.Options{})
	} else if err != nil {
		log.Fatal(err)
	}
	cube := scene.Object{
		Mesh:     scene.ShapeCube.Mesh(0),
		Material: &scene.Material{Shading: scene.ShadingUnlit, Diffuse: scene.SRGB(30, 90, 200)},
	}
	frame, err := r.Render(context.Background(), &scene.Scene{Objects: []scene.Object{cube}}, render.Options{Width: 64, Height: 64})
	if err := errors.Join(err, r.Close()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(frame.Color.NRGBAAt(32, 32))
	// Output: {30 90 200 255}
}
