package raytrace_test

import (
	"context"
	"fmt"
	"log"

	"github.com/glint/glint/cpuref/raytrace"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// A red ball behind the camera shows in the mirror in front of it.
func Example() {
	mirror := scene.Object{Mesh: scene.ShapeCube.Mesh(0), Material: &scene.Material{Reflectivity: 1}}
	ball := scene.Object{
		Mesh: scene.ShapeSphere.Mesh(0), Transform: geom.Translate(geom.V3(0, 0, 8)),
		Material: &scene.Material{Emission: scene.RGB(1, 0, 0)},
	}
	s := &scene.Scene{Objects: []scene.Object{mirror, ball}, Camera: scene.Camera{Eye: geom.V3(0, 0, 4)}}

	frame, err := raytrace.New(raytrace.Options{}).Render(context.Background(), s, render.Options{Width: 64, Height: 64})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(frame.Color.NRGBAAt(32, 32))
	// Output: {255 0 0 255}
}
