package cpuref_test

import (
	"context"
	"fmt"
	"log"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

func Example() {
	ball := scene.Object{
		Mesh:     scene.ShapeSphere.Mesh(0),
		Material: &scene.Material{Shading: scene.ShadingUnlit, Diffuse: scene.SRGB(200, 40, 30)},
	}
	frame, err := cpuref.New(cpuref.Options{}).Render(context.Background(), &scene.Scene{Objects: []scene.Object{ball}}, render.Options{Width: 64, Height: 64})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(frame.Color.NRGBAAt(32, 32))
	// Output: {200 40 30 255}
}

// halves paints the upper half of an object in the uniform "top".
type halves struct{}

func (halves) Fragment(f *scene.Fragment, in scene.ShaderInputs) scene.RGBA {
	if top := in.Uniform("top"); f.ObjectPosition.Y > 0 {
		return scene.RGB(top.X, top.Y, top.Z).Alpha(1)
	}
	return f.Shaded
}

func Example_shader() {
	shader := &scene.Shader{GoFrag: halves{}, Uniforms: map[string][]float32{"top": {0, 1, 0}}}
	ball := scene.Object{Mesh: scene.ShapeSphere.Mesh(0), Material: &scene.Material{Shader: shader}}
	frame, err := cpuref.New(cpuref.Options{}).Render(context.Background(), &scene.Scene{Objects: []scene.Object{ball}}, render.Options{Width: 64, Height: 64})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(frame.Color.NRGBAAt(32, 16), frame.Color.NRGBAAt(32, 52))
	// Output: {0 255 0 255} {0 0 0 255}
}
