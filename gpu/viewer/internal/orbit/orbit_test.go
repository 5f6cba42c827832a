package orbit

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

var unitBox = geom.Box{Min: geom.V3(-1, -1, -1), Max: geom.V3(1, 1, 1)}

func hold(c scene.Camera, up scene.Axis) Camera {
	return New((&scene.Scene{Camera: c, Up: up}).PlacedCamera(1), up, unitBox)
}

func near(a, b geom.Vec3) bool { return a.Sub(b).Len() < 1e-4 }

func sameView(a, b scene.Camera) bool {
	p, q := geom.LookAt(a.Eye, a.Target, a.Up), geom.LookAt(b.Eye, b.Target, b.Up)
	for i := range p {
		if !(math.Abs(float64(p[i]-q[i])) < 1e-2) {
			return false
		}
	}
	return true
}

func TestTakingHoldKeepsTheView(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		vector := func(name string) geom.Vec3 {
			v := rapid.SliceOfN(rapid.IntRange(-3, 3), 3, 3).Draw(t, name)
			return geom.V3(float32(v[0]), float32(v[1]), float32(v[2]))
		}
		up := scene.Axis(rapid.IntRange(0, 5).Draw(t, "axis"))
		s := scene.Scene{Up: up, Camera: scene.Camera{Eye: vector("eye"), Target: vector("target"), Up: vector("up")}}
		c := s.PlacedCamera(1)
		o := New(c, up, unitBox)
		if o.AimAtScene(); !sameView(o.Placed(), c) {
			t.Fatalf("%+v became %+v", c, o.Placed())
		}
	})
}

func TestTurnsAboutTheUpAxis(t *testing.T) {
	for _, c := range []struct {
		name      string
		camera    scene.Camera
		up        scene.Axis
		right, by float64
		eye       geom.Vec3
	}{
		{"y up", scene.Camera{Eye: geom.V3(0, 3, 4)}, scene.AxisY, 90, 0, geom.V3(4, 3, 0)},
		{"z up", scene.Camera{Eye: geom.V3(0, -4, 3)}, scene.AxisZ, 90, 0, geom.V3(4, 0, 3)},
		{"the camera names z", scene.Camera{Eye: geom.V3(0, -4, 3), Up: geom.V3(0, 0, 1)}, scene.AxisY, 90, 0, geom.V3(4, 0, 3)},
		{"a tilted pose", scene.Camera{Eye: geom.V3(0, 3, 4), Up: geom.V3(0, 4, -3)}, scene.AxisY, 90, 0, geom.V3(4, 3, 0)},
		{"down from the top", scene.Camera{Eye: geom.V3(0, 5, 0), Up: geom.V3(0, 0, -1)}, scene.AxisY, 0, -90, geom.V3(0, 0, 5)},
		{"stops at the pole", scene.Camera{Eye: geom.V3(0, 3, 4)}, scene.AxisY, 0, 500, geom.V3(0, 5, 0)},
	} {
		o := hold(c.camera, c.up)
		if o.Turn(c.right, c.by); !near(o.Placed().Eye, c.eye) {
			t.Errorf("%s: the eye is at %v, want %v", c.name, o.Placed().Eye, c.eye)
		}
	}
}

func TestPanFollowsTheCursor(t *testing.T) {
	o := hold(scene.Camera{Eye: geom.V3(0, 0, 5), FOV: 90}, scene.AxisY) // the view is 10 high at the target
	if o.Pan(0.1, 0.2); !near(o.Placed().Target, geom.V3(-1, -2, 0)) || !near(o.Placed().Eye, geom.V3(-1, -2, 5)) {
		t.Errorf("the camera is %+v", o.Placed())
	}
}

func TestZoomSpansManyMagnitudes(t *testing.T) {
	o := hold(scene.Camera{Eye: geom.V3(1, 1, 5), Target: geom.V3(1, 1, 1)}, scene.AxisY)
	o.Zoom(1e-30)
	distance, steps := o.Placed().Eye.Z-1, 0
	for ; steps < 100; steps++ {
		o.Zoom(2)
		c := o.Placed()
		next := c.Eye.Z - c.Target.Z
		if !(next > 0) || c.Far != 0 || next < 0.05 && !(c.Near > 0 && c.Near < next/10) {
			t.Fatalf("at the distance %v, near is %v and far is %v", next, c.Near, c.Far)
		}
		if math.Abs(float64(distance/next-2)) > 0.01 {
			break
		}
		distance = next
	}
	if steps != 26 { // 1e8 is between 2^26 and 2^27
		t.Errorf("the distance halves %d times", steps)
	}
}

func TestOrthographicKeepsSizeAndStaysOutside(t *testing.T) {
	o := hold(scene.Camera{Eye: geom.V3(0, 0, 5), FOV: 90}, scene.AxisY)
	before := o
	o.SwitchProjection()
	if c := o.Placed(); c.Projection != scene.ProjectionOrthographic || math.Abs(float64(c.Height-10)) > 1e-5 {
		t.Errorf("the camera is %+v", c)
	}
	zoomed := o
	zoomed.Zoom(100)
	if c := zoomed.Placed(); c.Eye.Z <= 1 || math.Abs(float64(c.Height-0.1)) > 1e-6 {
		t.Errorf("zoomed in, the camera is %+v", c)
	}
	if o.SwitchProjection(); o != before {
		t.Errorf("switching twice gives %+v", o.Placed())
	}
}
