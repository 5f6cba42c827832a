package scene_test

import (
	"fmt"

	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// With no camera and no lights, a scene is framed and lit as in a studio.
func Example() {
	paint := &scene.Material{Diffuse: scene.SRGB(200, 50, 30), Specular: scene.Gray(0.5), Shininess: 64}
	s := &scene.Scene{Objects: []scene.Object{
		{Mesh: scene.ShapeCube.Mesh(0), Material: paint, Transform: geom.Translate(geom.V3(0, 1, 0))},
		{Mesh: scene.ShapePlane.Mesh(0), Transform: geom.Scale(geom.V3(3, 1, 3))},
	}}
	fmt.Println(s.Triangles(), s.Area(), s.Bounds())
	// Output: 14 60 {{-3 0 -3} {3 2 3}}
}

func ExampleCalibrated() {
	k := scene.Intrinsics{Fx: 525, Fy: 525, Cx: 319.5, Cy: 239.5, Width: 640, Height: 480}
	camera := scene.Calibrated(k, geom.Translate(geom.V3(0, 0, -4)), scene.ConventionOpenCV)
	fmt.Println(camera.Eye, camera.Target, camera.Up.Y, camera.Intrinsics.Cx)
	// Output: {0 0 -4} {0 0 0} -1 320
}
