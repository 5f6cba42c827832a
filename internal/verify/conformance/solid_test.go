package conformance

import (
	"image"
	"math"
	"testing"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

func solidWall(solid scene.Solid, size int) (*scene.Scene, render.Options) {
	m := unlit(white)
	m.Solid = &solid
	o := sized(size, size)
	o.Gamma = render.GammaNone
	return wall(m, size, size), o
}

func TestSolidPatternsFillTheObject(t *testing.T) {
	for _, pattern := range []scene.Pattern{scene.PatternMarble, scene.PatternWood} {
		t.Run(pattern.String(), func(t *testing.T) {
			onBoth(t, func(t *testing.T, r render.Renderer) {
				s, o := solidWall(scene.Solid{Pattern: pattern, Base: scene.RGB(1, 0, 0.5), Vein: scene.RGB(0, 1, 0.5), Scale: 2}, 48)
				first := draw(t, r, s, o).Color
				least, most := 255.0, 0.0
				for x, y := range pixels(o) {
					c := rgb(first, x, y)
					if math.Abs(c[0]+c[1]-255) > oneLevel || math.Abs(c[2]-127.5) > oneLevel {
						t.Fatalf("(%d, %d) is %v, which is no blend of the base and the vein", x, y, c)
					}
					least, most = min(least, c[1]), max(most, c[1])
				}
				if least > 64 || most < 192 {
					t.Errorf("the vein's share runs only from %v to %v of 255", least, most)
				}

				// Carry the object and the camera off together, and take its coordinates away.
				move := placed(v3(3, 3, 3), 70, v3(4, -2, 1))
				s.Objects[0].Transform, s.Objects[0].Mesh = move, panel(-1, -1, 1, 1, 0)
				s.Objects[0].Mesh.UVs = nil
				s.Camera.Eye, s.Camera.Target, s.Camera.Height = move.MulPoint(s.Camera.Eye), move.MulPoint(s.Camera.Target), 6
				if n := differing(first, draw(t, r, s, o).Color); n > 0 {
					t.Errorf("%d pixels change when the object moves", n)
				}
				s.Objects[0].Mesh = panel(-1, -1, 1, 1, 0.4)
				if n := differing(first, draw(t, r, s, o).Color); n < 48*48/4 {
					t.Errorf("only %d pixels change in a slice at another depth", n)
				}
			})
		})
	}
}

// swings counts how often the first row goes from its darkest third to its brightest, taken as a loop. A grain
// that only wavers about the middle does not count.
func swings(img *image.NRGBA) (n int) {
	width, dark := img.Rect.Dx(), false
	for x := range 2 * width {
		level := rgb(img, x%width, 0)[0]
		if dark && level > 170 && x >= width {
			n++
		}
		dark = level < 85 || dark && level <= 170
	}
	return n
}

func TestSolidScaleCountsVeins(t *testing.T) {
	// Without turbulence, the line that crosses the most veins or rings is at right angles to them.
	for _, pattern := range []scene.Pattern{scene.PatternMarble, scene.PatternWood} {
		t.Run(pattern.String(), func(t *testing.T) {
			onBoth(t, func(t *testing.T, r render.Renderer) {
				for _, scale := range []float32{3, 7} {
					most := 0
					for _, d := range []vec{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}} {
						s, o := solidWall(scene.Solid{Pattern: pattern, Vein: white, Scale: scale, Turbulence: 1e-6}, 1)
						o.Width = 512
						// A thin strip from the origin to two units along d, seen end to end.
						end, side := d.unit().scale(2), d.cross(vec{1, 2, 4}).unit().scale(1.0/512)
						s.Objects[0].Mesh = quad(side.scale(-1).f32(), end.sub(side).f32(), end.add(side).f32(), side.f32())
						s.Camera = scene.Camera{Eye: end.scale(0.5).add(d.cross(side).unit()).f32(), Target: end.scale(0.5).f32(), Up: side.f32(), Projection: scene.ProjectionOrthographic, Height: 2.0 / 512}
						most = max(most, swings(draw(t, r, s, o).Color))
					}
					if most != int(2*scale) {
						t.Errorf("a scale of %v gives %d veins in two units", scale, most)
					}
				}
			})
		})
	}
}
