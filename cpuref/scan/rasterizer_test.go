package scan_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

func TestTriangleFillsMatchTheRasterizer(t *testing.T) {
	// With a power of two for a side, and one unit a pixel, the projection rounds nothing.
	const side = 16
	camera := scene.Camera{
		Eye: geom.V3(0, 0, 2), Up: geom.V3(0, 1, 0), Projection: scene.ProjectionOrthographic, Height: side, Near: 1, Far: 3,
	}
	white := &scene.Material{Diffuse: scene.Gray(1)}
	options := render.Options{Width: side, Height: side, AA: 1, Shading: scene.ShadingUnlit}
	r := cpuref.New(cpuref.Options{})
	defer func() { _ = r.Close() }()

	rapid.Check(t, func(t *rapid.T) {
		reach := rapid.SampledFrom([]int{side / 2, side / 2, side, 100}).Draw(t, "reach")
		v, mesh, cut := rapid.SliceOfN(vertices(reach), 3, 3).Draw(t, "triangle"), new(scene.Mesh), false
		for _, p := range v {
			cut = cut || min(p.X, p.Y) < 0 || max(p.X, p.Y) > side
			mesh.Positions = append(mesh.Positions, geom.V3(p.X-side/2, side/2-p.Y, 0))
		}
		s := &scene.Scene{Camera: camera, Lights: []scene.Light{}, Objects: []scene.Object{{Mesh: mesh, Material: white}}}
		frame, err := r.Render(t.Context(), s, options)
		if err != nil {
			t.Fatal(err)
		}
		for name, fill := range triangles {
			c := counter{image.NewGray(frame.Color.Rect)}
			fill(c, v[0], v[1], v[2], color.White)
			c.check(t, name, func(x, y int) bool {
				if cut && nearEdge(v, x, y) {
					return c.GrayAt(x, y).Y == 1
				}
				return frame.Color.NRGBAAt(x, y).R == 255
			})
		}
	})
}

// nearEdge reports whether snapping can move an edge across a pixel's centre. The rasterizer cuts a triangle at
// the picture's border and snaps the cuts, where the fills snap the vertices themselves.
func nearEdge(triangle []geom.Vec2, x, y int) bool {
	const snap = math.Sqrt2 / 512
	for i, p := range triangle {
		edge, centre := triangle[(i+1)%3].Sub(p), geom.V2(float32(x)+0.5, float32(y)+0.5).Sub(p)
		if math.Abs(float64(edge.X)*float64(centre.Y)-float64(edge.Y)*float64(centre.X)) < snap*float64(edge.Len()) {
			return true
		}
	}
	return false
}
