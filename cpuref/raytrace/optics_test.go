package raytrace

import (
	"fmt"
	"math"
	"testing"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene/geom"
)

// A ray enters the top of a slab 2 thick at the origin, and lands on a floor 1 below it.
func TestSnellThroughASlab(t *testing.T) {
	for _, ior := range []float64{1, 1.33, 1.5, 2.4} {
		for _, angle := range []float64{0, 20, 45, 75} {
			sin, cos := sincos(angle)
			s, o := parse(t, `
camera: {eye: [%f, %f, 0], up: [0, 0, 1]}
objects:
  - {shape: cube, scale: [20, 1, 20], translate: [0, -1, 0], material: {transmission: 1, ior: %f}}
  - {shape: plane, scale: 20, translate: [0, -3, 0], material: {}}`, -5*sin, 5*cos, ior)
			floor := watch(s.Objects[1:])
			oneRay(t, s, o)
			floor.want(t, fmt.Sprint("ior ", ior, " at ", angle), geom.V3(float32(2*math.Tan(math.Asin(sin/ior))+sin/cos), -3, 0))
		}
	}
}

// From inside glass, a ray reaches the ceiling below the critical angle, and the floor above it with all its light.
func TestCriticalAngle(t *testing.T) {
	critical := math.Asin(1/1.5) * 180 / math.Pi
	for offset, want := range map[float64]geom.Vec3{-0.05: geom.V3(0.7, 0, 0.2), 0.05: geom.V3(0, 0, 0.9)} {
		sin, cos := sincos(critical + offset)
		s, o := parse(t, `
camera: {eye: [%f, %f, 0], near: 0.01}
lights: []
objects:
  - {shape: plane, scale: 99, material: {transmission: 0.7, reflectivity: 0.2, ior: 1.5}}
  - {shape: plane, scale: 99, translate: [0, 1, 0], material: {emission: [1, 0, 0]}}
  - {shape: plane, scale: 99, translate: [0, -2, 0], material: {emission: [0, 0, 1]}}`, -sin, -cos)
		wantColor(t, fmt.Sprint(offset, " degrees from the critical angle"), oneRay(t, s, o), want)
	}
}

// A ball lens turns a ray that passes its centre at the height sin(i) by 2(i - r). Two triangles would not.
func TestBallLensIsExact(t *testing.T) {
	const height, screen = 0.6, 4
	s, o := parse(t, `
camera: {eye: [-5, %[1]f, 0], target: [0, %[1]f, 0]}
objects:
  - {shape: sphere, detail: 4, rotate: [10, 20, 30], material: {transmission: 1}}
  - {shape: plane, scale: 20, rotate: [0, 0, 90], translate: [%d, 0, 0], material: {}}`, height, screen)
	wall := watch(s.Objects[1:])
	oneRay(t, s, o)
	in, inside := math.Asin(height), math.Asin(height/1.5)
	y, x := math.Sincos(2*inside - in)
	wall.want(t, "behind the ball", geom.V3(screen, float32(y-(screen-x)*math.Tan(2*(in-inside))), 0))
}

func TestEllipsoidDepthAndNormal(t *testing.T) {
	s, o := parse(t, `
camera: {eye: [1, 0, 10], target: [1, 0, 0]}
objects: [{shape: sphere, detail: 4, scale: [-2, 1, 3]}]
render: {size: 1x1}`)
	o.Passes = allPasses
	frame, z := trace(t, s, o), 3*float32(math.Sqrt(0.75))
	if normal := geom.V3(1.0/4, 0, z/9).Normalize(); math.Abs(float64(frame.Depth[0]-(10-z))) > 1e-5 || frame.Normal[0].Sub(normal).Len() > 1e-5 {
		t.Errorf("got depth %v and normal %v, want %v and %v", frame.Depth[0], frame.Normal[0], 10-z, normal)
	}
}

// A mirror shows what a copy of the thing would show, as far behind the glass as that is in front: in the same
// place, and with its texture filtered alike.
func TestMirrorImage(t *testing.T) {
	const text = `
camera: {eye: [0, 1, 4], target: [0, 0, -3]}
lights: []
objects:
  - {shape: %s, scale: [0.8, 0.8, %f], translate: [1, -1, %f], material: {shading: unlit, diffuse_map: builtin:uv}}
  - {shape: plane, scale: %f, rotate: [90, 0, 0], material: {diffuse: 0, reflectivity: 1}}
render: {size: 160x120, aa: 1}`
	for _, shape := range []string{"cube", "sphere"} {
		s, o := parse(t, text, shape, 0.8, 5.0, 9.0)
		mirrored := trace(t, s, o)
		s, o = parse(t, text, shape, -0.8, -5.0, 9.0)
		s.Objects, o.Passes = s.Objects[:1], allPasses
		if outcome := judge(t, mirrored, trace(t, s, o)); outcome.Pixels < 500 || !outcome.Agree() {
			t.Errorf("%s: %v", shape, outcome)
		}
	}
}

// Between two mirrors that glow, each bounce adds a term of a geometric series.
func TestDepthAndAttenuation(t *testing.T) {
	s, o := parse(t, `
camera: {eye: [0, 1, 0], up: [1, 0, 0]}
lights: []
materials: {m: {emission: 0.2, reflectivity: 0.75}}
objects: [{shape: plane, material: m}, {shape: plane, material: m, translate: [0, 2, 0]}]`)
	for _, attenuation := range []float32{0, 0.5} {
		for _, depth := range []*int{nil, new(0), new(1), new(2), new(9)} {
			o.RayDepth, o.RayAttenuation = depth, attenuation
			bounces, ratio := 5, 0.75/(1+2*float64(attenuation))
			if depth != nil {
				bounces = *depth
			}
			want := float32(0.2 * (1 - math.Pow(ratio, float64(bounces+1))) / (1 - ratio))
			wantColor(t, fmt.Sprint("depth ", bounces, ", attenuation ", attenuation), oneRay(t, s, o), geom.V3(want, want, want))
		}
	}
}

func TestWhatAMirrorShows(t *testing.T) {
	for object, want := range map[string]geom.Vec3{
		"translate: [9, 9, 0], material: {}":                                     {Z: 0.5},
		"translate: [0, 9, 0], material: {emission: [1, 0, 0], cull: true}":      {X: 0.5},
		"translate: [0, 9, 0], material: {emission: [1, 0, 0], opacity: 0.25}":   {X: 0.125, Z: 0.375},
		"translate: [0, 9, 0], material: {opacity: 0.25, alpha: cutout}":         {Z: 0.5},
		"translate: [0, 9, 0], material: {emission: [1.6, 0, 0], shading: toon}": {X: 0.8},
	} {
		s, o := parse(t, `
camera: {eye: [0, 1, 0], up: [1, 0, 0], far: 2}
lights: []
background: [0, 0, 1]
objects: [{shape: plane, material: {reflectivity: 0.5}}, {shape: plane, %s}]`, object)
		wantColor(t, object, oneRay(t, s, o), want)
	}
}

func TestSmoothMetalMirrorsTheScene(t *testing.T) {
	for roughness, mirrors := range map[float32]bool{0: true, 0.5: false} {
		s, o := parse(t, `
camera: {eye: [0, 1, 0], up: [1, 0, 0]}
lights: []
environment: studio
objects:
  - {shape: plane, material: {shading: pbr, diffuse: 1, metallic: 1, roughness: %v}}
  - {shape: plane, translate: [0, 2, 0], material: {diffuse: 0, emission: [0.8, 0, 0]}}`, roughness)
		if c := oneRay(t, s, o); (c.X > 0.75 && c.Z < 0.01) != mirrors {
			t.Errorf("roughness %v: the colour is %v", roughness, c)
		}
	}
}

// Every surface doubles the rays and loses no light, so only dropping light rays ends this.
func TestWorkIsBoundedAtAnyDepth(t *testing.T) {
	s, o := parse(t, `
camera: {eye: [0.1, 0.2, 0.3], target: [1, 0, 0], near: 0.01}
materials: {m: {reflectivity: 1, transmission: 1, ior: 1}}
objects: [{shape: cube, material: m}, {shape: cube, material: m, scale: 2}, {shape: cube, material: {reflectivity: 1}, scale: 3}]`)
	all := watch(s.Objects)
	o.RayDepth = new(render.MaxRayDepth)
	if oneRay(t, s, o); len(all.points) < 1000 || len(all.points) > render.MaxRayDepth/negligible {
		t.Errorf("one sample took %d rays", len(all.points))
	}
}

// Of surfaces in one plane the opaque one shows, in whatever order they come.
func TestCoincidentSurfaces(t *testing.T) {
	s, o := parse(t, `
camera: {eye: [1, 3, 2], fov: 10}
lights: [{type: directional, direction: [0, -1, 0]}]
objects:
  - {shape: plane, scale: 3.3, rotate: [0, 20, 0], material: {diffuse: [0, 0, 1], opacity: 0.5}}
  - {shape: plane, scale: 2, material: {diffuse: [1, 0, 0]}}
  - {shape: plane, scale: 7, rotate: [0, 50, 0], material: {diffuse: [0, 1, 0]}}
render: {size: 32x32}`)
	for i, pix := 0, trace(t, s, o).Color.Pix; i < len(pix); i += 4 {
		if [4]uint8(pix[i:]) != [4]uint8{255, 0, 0, 255} {
			t.Fatalf("pixel %d is %v", i/4, pix[i:i+4])
		}
	}
}

// After a bounce off a curved surface, a ray's slopes must lead to the rays of its neighbours.
func TestSlopesMatchNeighbouringRays(t *testing.T) {
	for _, shape := range []string{"sphere", "sphere, detail: 200"} {
		for _, material := range []string{"reflectivity: 1", "transmission: 1"} {
			for _, eye := range []string{"0, 0, 4", "0, 0, 0.2"} {
				s, o := parse(t, `
camera: {eye: [%s], target: [0.4, 0.3, 0.8], fov: 0.02, near: 0.01}
environment: studio
objects: [{shape: %s, scale: [1, 1.2, 1], material: {%s}}]
render: {size: 2x2, aa: 1, ray-depth: 1}`, eye, shape, material)
				s.Objects[0].Mesh.Sphere = shape == "sphere"
				f := &frame{threads: 1}
				r := f.renderer()
				draw(t, r, s, o)
				rays := f.workers[0].waves[1].rays
				for k, got := range rays[0].slopes {
					want := slope{rays[k+1].Origin.Sub(rays[0].Origin).Narrow(), rays[k+1].Direction.Sub(rays[0].Direction).Narrow()}
					if got.origin.Sub(want.origin).Len() > 0.01*want.origin.Len() || got.direction.Sub(want.direction).Len() > 0.01*want.direction.Len() {
						t.Errorf("%s, %s, from %s: slope %d is %v, want %v", shape, material, eye, k, got, want)
					}
				}
			}
		}
	}
}
