// Spin shows a textured model that spins, and glows when it is clicked.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/glint/glint/gpu"
	"github.com/glint/glint/gpu/viewer"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
	"github.com/glint/glint/scene/load"
)

func main() {
	ctx := context.Background()
	photo, err := load.Image(ctx, "builtin:photo", load.Options{})
	if err != nil {
		log.Fatal(err)
	}
	paint := &scene.Material{Diffuse: scene.Gray(1), DiffuseMap: &scene.Texture{Image: photo}}
	s := new(scene.Scene)
	cube := s.Add(scene.Object{Mesh: scene.ShapeCube.Mesh(0), Material: paint})
	s.Camera.Eye = geom.V3(0, 3, 6)
	o := viewer.Options{Scene: s, Title: "spin", Update: func(t *viewer.Tick) error {
		if hit, ok := t.Pick(); ok && t.Clicked {
			paint.Emission, t.Text = scene.RGB(1, 0.2, 0), fmt.Sprint("triangle ", hit.Triangle)
		} else if t.Clicked {
			paint.Emission, t.Text = scene.Color{}, ""
		}
		cube.Place(geom.Rotate(geom.V3(0, 1, 0), 40*t.Time))
		return nil
	}}
	gpu.Main(func() {
		if err := viewer.Run(ctx, o); err != nil {
			log.Fatal(err)
		}
	})
}
