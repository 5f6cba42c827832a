package raytrace

import (
	"math"
	"slices"
	"testing"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene/geom"
)

func rootMeanSquare(a, b *render.Frame) float64 {
	sum := 0.0
	for i, v := range a.Color.Pix {
		sum += math.Pow(float64(v)-float64(b.Color.Pix[i]), 2)
	}
	return math.Sqrt(sum / float64(3*a.Width*a.Height))
}

func TestAdaptiveNearsSupersamplingWithFewRays(t *testing.T) {
	s, o := parse(t, `
camera: {eye: [1, 4, 6], target: [0, 0.6, 0], fov: 28}
ambient: 0.2
lights: [{type: directional, direction: [1, -1.5, -0.6]}]
objects:
  - {shape: plane, scale: 40, material: {}}
  - {shape: sphere, translate: [-1, 1, 0], material: {diffuse: [0.8, 0.1, 0.1], specular: 0.5}}
  - {shape: cube, scale: 0.6, rotate: [0, 30, 0], translate: [1.2, 0.6, 0], material: {diffuse: [0.1, 0.2, 0.8]}}
render: {size: 100x70}`)
	at := func(sampling render.Sampling, aa int) *render.Frame {
		o.Sampling, o.AA = sampling, aa
		return trace(t, s, o)
	}
	want, grid := at(render.SamplingGrid, 16), at(render.SamplingGrid, 4)
	rays := watch(s.Objects) // every ray meets one surface
	adaptive := at(render.SamplingAdaptive, 0)
	share, miss := float64(len(rays.points))/float64(256*o.Width*o.Height), rootMeanSquare(adaptive, want)
	t.Logf("%.1f%% of the rays, error %.2f levels; 4×4 has 6.25%% and %.2f", 100*share, miss, rootMeanSquare(grid, want))
	if share > 0.03 || miss > 0.5 || miss > rootMeanSquare(grid, want) {
		t.Error("adaptive sampling should beat a 4×4 grid with under half its rays, and be within half a level of 16×16")
	}
}

func TestAdaptiveStopsAt256RaysAPixel(t *testing.T) {
	s, o := parse(t, `
camera: {eye: [0, 1, 0], up: [1, 0, 0]}
objects: [{shape: plane, material: {shading: unlit, diffuse_map: {file: builtin:checker-fine, filter: nearest, scale: 97, rotate: 17}}}]
render: {size: 8x8, sampling: adaptive}`)
	rays := watch(s.Objects)
	if trace(t, s, o); len(rays.points) < 64*64 || len(rays.points) > 129*129 {
		t.Errorf("64 pixels of noise took %d rays", len(rays.points))
	}
}

// An edge halfway up to a far square light of side 2 hides the share (1 - x)/2 of it from the floor at x. One
// cell can only show that if its rays are spread.
func TestPenumbra(t *testing.T) {
	s, o := parse(t, `
camera: {eye: [0, 1, 0], up: [0, 0, -1], projection: orthographic, height: 0.1}
lights: [{type: area, position: [0, 100, 0], edge_u: [2, 0, 0], edge_v: [0, 0, 2], grid: 1}]
objects: [{shape: plane, scale: 2, material: {diffuse: 1}}, {shape: plane, scale: 5, translate: [-5, 50, 0]}]
render: {size: 20x1, aa: 16, gamma: none, sampling: distributed}`)
	for x, picture := 0, trace(t, s, o).Color; x < 20; x++ {
		// Of 16 cells along the edge, each is lit by chance.
		if got, want := float64(picture.NRGBAAt(x, 0).R)/255, (float64(x)+0.5)/20; math.Abs(got-want) > 0.03 {
			t.Errorf("pixel %d gets %.3f of the light, want %.3f", x, got, want)
		}
	}
}

// The rays of a pixel meet in the plane of focus. At twice that depth they fill a disc as large as the lens.
func TestThinLens(t *testing.T) {
	for depth, radius := range map[float32]float64{2: 0.1, 4: 0, 8: 0.2} {
		s, o := parse(t, `
camera: {eye: [0, %v, 0], up: [1, 0, 0], fov: 0.001, aperture: 0.2, focus: 4}
objects: [{shape: plane, material: {}}]
render: {size: 1x1, aa: 16, sampling: distributed}`, depth)
		rays := watch(s.Objects)
		trace(t, s, o)
		mean, squares := geom.Vec3{}, 0.0
		for _, p := range rays.points {
			mean, squares = mean.Add(p.Scale(1.0/256)), squares+float64(p.Dot(p))/256
		}
		if got := math.Sqrt(2 * squares); math.Abs(got-radius) > 0.002 || mean.Len() > 0.002 {
			t.Errorf("depth %v: the disc is at %v with radius %.4f, want %v", depth, mean, got, radius)
		}
	}
}

// GGX of width α has the share s²/(s² + α²) of its slopes below s. A ray turns by twice the facet's angle.
func TestGlossFollowsRoughness(t *testing.T) {
	for _, roughness := range []float64{0, 0.2, 0.4} {
		s, o := parse(t, `
camera: {eye: [0, 0.5, 0], up: [1, 0, 0], fov: 0.001}
objects: [{shape: plane, material: {reflectivity: 1, roughness: %v}}, {shape: plane, scale: 99, translate: [0, 1, 0], material: {}}]
render: {size: 1x1, aa: 16, sampling: distributed}`, roughness)
		ceiling := watch(s.Objects[1:])
		trace(t, s, o)
		var slopes []float64
		for _, p := range ceiling.points {
			slopes = append(slopes, math.Tan(math.Atan(math.Hypot(float64(p.X), float64(p.Z)))/2))
		}
		slices.Sort(slopes)
		const below = 0.95 / 2
		if got, want := slopes[128], roughness*roughness*math.Sqrt(below/(1-below)); math.Abs(got-want) > 0.05*want+1e-4 {
			t.Errorf("roughness %v: the median slope is %.4f, want %.4f", roughness, got, want)
		}
	}
}

func TestSamplerFillsEveryCellOnce(t *testing.T) {
	for _, side := range []int{1, 3, render.MaxAA} {
		s := newSampler(9, side)
		for u := range useLights + 2 {
			cells := map[[2]int]bool{}
			for sample := range side * side {
				x, y := s.square(s.start(5, 7, sample).branch(useReflection), u)
				if min(x, y) >= 0 && max(x, y) < 1 {
					cells[[2]int{int(x * float64(side)), int(y * float64(side))}] = true
				}
			}
			if len(cells) != side*side {
				t.Errorf("side %d, use %d: %d cells have a sample", side, u, len(cells))
			}
		}
	}
}
