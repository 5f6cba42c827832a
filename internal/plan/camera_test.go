package plan_test

import (
	"math"
	"testing"

	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

func TestProjections(t *testing.T) {
	wide := render.Options{Width: 200, Height: 100}
	s := stage(cube(0, 0, 0, nil))
	s.Camera.Near, s.Camera.Far = 5, 20
	p := build(t, s, wide)
	nearVec(t, "Back", p.Camera.Back, geom.V3(0, 0, 1))
	nearVec(t, "the near corner", project(p.Camera.ClipFromWorld, geom.V3(10, 5, 5)), geom.V3(1, 1, -1))
	nearVec(t, "the far corner", project(p.Camera.ClipFromWorld, geom.V3(-40, -20, -10)), geom.V3(-1, -1, 1))
	near(t, "the angle between samples", p.SampleAngle(2), 0.01)

	// (1, 2) at the depth 10 falls on the pixel (fx/10 + cx, cy - 2·fy/10) = (130, 20) of 400×200, from the top.
	s.Camera.Intrinsics = &scene.Intrinsics{Fx: 300, Fy: 200, Cx: 100, Cy: 60, Width: 400, Height: 200}
	q := project(build(t, s, wide).Camera.ClipFromWorld, geom.V3(1, 2, 0))
	near(t, "the calibrated x", q.X, 130.0/200-1)
	near(t, "the calibrated y", q.Y, 1-20.0/100)

	s.Camera.Intrinsics, s.Camera.Projection, s.Camera.Height = nil, scene.ProjectionOrthographic, 6
	p = build(t, s, wide)
	nearVec(t, "the orthographic corner", project(p.Camera.ClipFromWorld, geom.V3(6, 3, -10)), geom.V3(1, 1, 1))
	equal(t, "the angle between parallel rays", p.SampleAngle(2), 0)
}

func TestFittedPlanes(t *testing.T) {
	floor := scene.Object{Mesh: scene.ShapePlane.Mesh(1), Transform: geom.Translate(geom.V3(0, -1, 0)).Mul(geom.Scale(geom.V3(100, 1, 100)))}
	room, world := cube(0, 0, 0, nil), cube(0, 0, 0, nil)
	room.Transform, world.Transform = geom.Scale(geom.V3(90, 90, 90)), geom.Scale(geom.V3(9990, 9990, 9990))
	// The planes leave 10% before the nearest depth and 5% behind the farthest.
	for name, c := range map[string]struct {
		object    scene.Object
		near, far float64
	}{
		"a cube":                              {cube(0, 0, 0, nil), 0.9 * 9, 1.05 * 11},
		"a floor, seen first in a corner":     {floor, 0.9 / math.Sqrt(3), 1.05 * 110},
		"a room, at 1/2000 of its depth":      {room, 100.0 / 2000, 1.05 * 100},
		"a world, at 1/50 of the way to look": {world, 10.0 / 50, 1.05 * 10000},
		"nothing ahead":                       {cube(0, 0, 20, nil), 0.9, 1.05},
	} {
		camera := build(t, stage(c.object), square).Camera
		near(t, "the near plane for "+name, camera.Near, c.near)
		near(t, "the far plane for "+name, camera.Far, c.far)
	}
}

func TestStrokePull(t *testing.T) {
	point := loose(scene.PrimitivePoints, geom.Vec3{})
	s := stage(point, cube(0, 0, 0, nil))
	s.Camera.Near, s.Camera.Far = 8, 20
	// check compares the depth at which the point is drawn with that of a surface at z.
	check := func(what string, size, z float32) {
		t.Helper()
		p := build(t, s, render.Options{Width: 300, Height: 100, PointSize: size})
		want := project(p.Camera.ClipFromWorld, geom.V3(0, 0, z))
		nearVec(t, what, project(p.ClipFromObject(&p.Draws[0]), geom.Vec3{}), want)
		equal(t, "the matrix of triangles", p.ClipFromObject(&p.Draws[1]), p.Camera.ClipFromWorld)
	}
	// A pixel spans 1/50 of its depth, so 1.5 widths are 3% of it. With perspective, 1/depth grows by that share.
	check("a point one pixel wide", 1, 10-10/1.03)
	check("a wide point, which stops at 5%", 9, 10-10/1.05)

	s.Camera.Projection, s.Camera.Height = scene.ProjectionOrthographic, 10
	check("an orthographic point 0.2 units wide", 2, 0.3)
	check("a wide one, which stops halfway to the near plane", 20, 1)
}

// A planner remembers where it framed the objects, and must notice all that moves the camera.
func TestFramingFollowsTheScene(t *testing.T) {
	s := &scene.Scene{Objects: []scene.Object{cube(0, 0, 0, nil)}, Camera: scene.Camera{View: &scene.View{}}}
	o := square
	var planner plan.Planner
	for _, change := range []func(){
		func() {},
		func() { s.Objects[0].Transform = geom.Translate(geom.V3(5, 0, 0)) },
		func() { s.Camera.View.Azimuth = 40 },
		func() { s.Camera.FOV = 60 },
		func() { s.Up = scene.AxisZ },
		func() { o.Width = 30 },
	} {
		change()
		p, err := planner.Build(s, o)
		if err != nil {
			t.Fatal(err)
		}
		equal(t, "the eye", p.Camera.Eye, s.PlacedCamera(float32(o.Width)/float32(o.Height)).Eye)
	}
}

func TestAPoseInTheFilesCoordinatesIsShiftedOrWarnedOf(t *testing.T) {
	s := &scene.Scene{Objects: []scene.Object{{Mesh: scene.ShapeCube.Mesh(0)}}, Origin: [3]float64{5e5, 4e6, 0}}
	k := scene.Intrinsics{Fx: 50, Fy: 50, Cx: 32, Cy: 32}
	shifted := s.Calibrated(k, [4][4]float64{{1, 0, 0, 5e5 + 0.01}, {0, 1, 0, 4e6}, {0, 0, 1, 6}, {0, 0, 0, 1}}, scene.ConventionOpenGL)
	if shifted.Eye.Sub(geom.V3(0.01, 0, 6)).Len() > 1e-6 {
		t.Errorf("the eye is at %v", shifted.Eye)
	}
	for want, c := range []scene.Camera{shifted, scene.Calibrated(k, geom.Translate(geom.V3(5e5, 4e6, 6)), scene.ConventionOpenGL)} {
		s.Camera = c
		if p, err := new(plan.Planner).Build(s, render.Options{}); err != nil || len(p.Warnings) != want {
			t.Errorf("at %v there are not %d warnings (error: %v)", c.Eye, want, err)
		}
	}
}
