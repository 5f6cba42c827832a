package pick

import (
	"math"
	"testing"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// The rasterizer's id, depth and normal passes are an independent answer for every pixel.
func TestPickingAgreesWithThePasses(t *testing.T) {
	const width, height = 64, 48
	eye := geom.V3(2, 3, 7)
	for name, camera := range map[string]scene.Camera{
		"framing":      {},
		"placed":       {Eye: eye, FOV: 50, Aspect: 2},
		"orthographic": {Eye: eye, Projection: scene.ProjectionOrthographic, Height: 6},
		"calibrated":   {Eye: eye, Intrinsics: &scene.Intrinsics{Fx: 120, Fy: 100, Cx: 50, Cy: 55, Width: 128, Height: 96}},
		"clipped":      {Eye: eye, Near: 7.2, Far: 9},
	} {
		s := &scene.Scene{Camera: camera, Objects: []scene.Object{
			{Mesh: scene.ShapeTorus.Mesh(24), Transform: geom.Rotate(geom.V3(1, 1, 0), 40).Mul(geom.Scale(geom.V3(-1, 2, 1)))},
			{Mesh: scene.ShapeCube.Mesh(0), Transform: geom.Translate(geom.V3(1.7, 0, -1)), Material: &scene.Material{Cull: true}},
			{Mesh: scene.ShapePlane.Mesh(1), Transform: geom.Translate(geom.V3(0, -1.2, 0)).Mul(geom.Scale(geom.V3(3, 0, 3)))},
			{Mesh: scene.ShapeSphere.Mesh(8), Transform: geom.Scale(geom.Vec3{})},
		}}
		o := render.Options{Width: width, Height: height, Passes: []render.Pass{render.PassID, render.PassDepth, render.PassNormal}}
		frame, err := cpuref.New(cpuref.Options{}).Render(t.Context(), s, o)
		if err != nil {
			t.Fatal(err)
		}
		var p Picker
		hits, wrong := 0, 0
		for i, id := range frame.ID {
			pixel := geom.V2(float32(i%width)+0.5, float32(i/width)+0.5)
			hit, found := p.At(s, pixel, width, height)
			if !found || id != uint32(hit.Object+1) {
				if found || id != 0 {
					wrong++
				}
				continue
			}
			hits++
			at, depth := s.Project(hit.Point, width, height)
			if at.Sub(pixel).Len() > 0.01 {
				t.Fatalf("%s: the point at %v projects to %v", name, pixel, at)
			}
			if math.Abs(float64(depth-frame.Depth[i])) > 0.01 || hit.Normal.Dot(frame.Normal[i]) < 0.999 {
				wrong++
			}
		}
		// The rasterizer snaps vertices to 1/256 of a pixel, which decides a few pixels on edges.
		if hits < 300 || wrong > 3 {
			t.Errorf("%s: %d hits, and %d pixels differ", name, hits, wrong)
		}
	}
}

func TestPickingFollowsChanges(t *testing.T) {
	m := &scene.Mesh{Positions: []geom.Vec3{{X: 5}, {X: 6}, {X: 5, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}, {Y: 1}}}
	broken := &scene.Mesh{Positions: m.Positions, Indices: []uint32{0, 1, 99}}
	s := &scene.Scene{Camera: scene.Camera{Eye: geom.V3(0, 0, 5)}, Objects: []scene.Object{{}, {Mesh: broken}, {Mesh: m}}}
	var p Picker
	for _, z := range []float32{0, 2} {
		for i := range m.Positions {
			m.Positions[i].Z = z
		}
		m.Changed()
		hit, _ := p.At(s, geom.V2(5, 5), 10, 10)
		if hit.Object != 2 || hit.Triangle != 1 || hit.Point.Sub(geom.V3(0, 0, z)).Len() > 1e-5 || hit.Normal != geom.V3(0, 0, 1) {
			t.Errorf("at %v: %+v", z, hit)
		}
	}
}

func BenchmarkMillionTriangles(b *testing.B) {
	one := &scene.Scene{Objects: []scene.Object{{Mesh: scene.ShapeSphere.Mesh(1002)}}}
	many, ball := new(scene.Scene), scene.ShapeSphere.Mesh(33)
	for i := range 1000 {
		many.Add(scene.Object{Mesh: ball, Transform: geom.Translate(geom.V3(float32(i%10), float32(i/10%10), float32(i/100)).Scale(3))})
	}
	for name, s := range map[string]*scene.Scene{"one mesh": one, "1000 objects": many} {
		b.Run(name, func(b *testing.B) {
			var p Picker
			p.At(s, geom.V2(320, 240), 640, 480)
			for i := 0; b.Loop(); i++ {
				p.At(s, geom.V2(float32(200+i%240), float32(120+i%239)), 640, 480)
			}
			b.ReportMetric(float64(s.Triangles()), "triangles")
		})
	}
}
