package assets_test

import (
	"fmt"

	"github.com/glint/glint/assets"
	"github.com/glint/glint/scene"
)

func ExampleImage() {
	checker, _ := assets.Image("checker")
	floor := scene.Material{Diffuse: scene.Gray(1), DiffuseMap: &scene.Texture{Image: checker}}
	fmt.Println(floor.DiffuseMap.Image.Width, floor.DiffuseMap.Image.Height)
	// Output: 256 256
}
