package conformance

import (
	"math"
	"slices"
	"testing"

	"github.com/glint/glint/internal/verify/suite/builtin"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// exampleScene is one of the folder examples, to be drawn in linear light.
type exampleScene struct {
	*scene.Scene
	options render.Options
}

func openExample(t *testing.T, name, keys string) exampleScene {
	t.Helper()
	s, o, err := builtin.Load(t.Context(), "examples/"+name, "aa=1 tonemap=none "+keys)
	if err != nil {
		t.Fatal(err)
	}
	o.Float = true
	return exampleScene{s, o.Options}
}

func (e exampleScene) draw(t *testing.T, r render.Renderer) *render.Frame {
	t.Helper()
	f, err := r.Render(t.Context(), e.Scene, e.options)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// look returns the light that reaches an eye from a target. The picture's sides must be odd, so that it has a middle pixel.
func (e exampleScene) look(t *testing.T, r render.Renderer, eye, target geom.Vec3) geom.Vec3 {
	t.Helper()
	e.Camera.Eye, e.Camera.Target = eye, target
	f := e.draw(t, r)
	return f.Float[len(f.Float)/2].XYZ()
}

func (e exampleScene) object(name string) scene.Object {
	return e.Objects[slices.IndexFunc(e.Objects, func(o scene.Object) bool { return o.Name == name })]
}

func (e exampleScene) centre(name string) geom.Vec3 {
	return e.object(name).Transform.MulVec4(geom.V4(0, 0, 0, 1)).XYZ()
}

func (e exampleScene) diffuse(name string) geom.Vec3 {
	c := e.object(name).Material.Diffuse
	return geom.V3(c.R, c.G, c.B)
}

func uniform3(s *scene.Shader, name string) geom.Vec3 {
	return geom.FromArray([3]float32(s.Uniforms[name]))
}

// checkLight allows an error of a share of the expected light.
func checkLight(t *testing.T, what string, got, want geom.Vec3, share float32) {
	t.Helper()
	if !(got.Sub(want).Len() <= share*want.Len()) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// The ray from the sun through the ball's centre meets the floor in the middle of an ellipse, as wide as the ball and
// longer by one over the sine of the sun's height.
func TestExampleShadowMap(t *testing.T) {
	onBoth(t, func(t *testing.T, r render.Renderer) {
		e := openExample(t, "shadow-map", "size=33x33")
		shader, ball := e.object("floor").Material.Shader, e.centre("ball")
		toSun, radius := e.Passes[0].Camera.Eye.Normalize(), ball.Y
		middle := ball.Sub(toSun.Scale(ball.Y / toSun.Y))
		across := toSun.Cross(geom.V3(0, 1, 0)).Normalize().Scale(-radius)
		along := geom.V3(toSun.X, 0, toSun.Z).Normalize().Scale(-radius / toSun.Y)
		shade := uniform3(shader, "skylight").Mul(e.diffuse("floor"))
		sun := uniform3(shader, "sunlight").Mul(e.diffuse("floor")).Scale(toSun.Y)
		eye := geom.V3(-1, 6, 6)
		for _, axis := range []geom.Vec3{across, along} {
			checkLight(t, "just inside the shadow", e.look(t, r, eye, middle.Add(axis.Scale(0.93))), shade, 1e-3)
			checkLight(t, "just outside it", e.look(t, r, eye, middle.Add(axis.Scale(1.07))), shade.Add(sun), 1e-3)
		}
	})
}

// Eight pillars stand around the lamp, so their shadows cross four faces of the cube and the edges between them.
func TestExamplePointShadows(t *testing.T) {
	onBoth(t, func(t *testing.T, r render.Renderer) {
		e := openExample(t, "point-shadows", "size=33x33")
		shader, lamp := e.object("floor").Material.Shader, e.centre("bulb")
		for i := range 16 {
			sin, cos := math.Sincos(float64(i) * math.Pi / 8)
			p := geom.V3(3*float32(cos), 0, 3*float32(sin))
			want := uniform3(shader, "nightlight").Scale(2)
			if between := i%2 == 1; between {
				distance := lamp.Sub(p).Len()
				want = want.Add(uniform3(shader, "lamplight").Scale(lamp.Y / (distance * distance * distance)))
			}
			checkLight(t, "the floor", e.look(t, r, p.Scale(2).Add(geom.V3(0, 4, 0)), p), want.Mul(e.diffuse("floor")), 1e-3)
		}
	})
}

// A blur only moves light, so the picture gains the light above the threshold times the strength.
func TestExampleBloom(t *testing.T) {
	onBoth(t, func(t *testing.T, r render.Renderer) {
		e := openExample(t, "bloom", "size=256x144")
		threshold, strength := e.Passes[0].Shader.Uniforms["threshold"][0], e.Passes[3].Shader.Uniforms["strength"][0]
		with := e.draw(t, r)
		e.Picture = "scene"
		without := e.draw(t, r)
		var gained, excess, spilled geom.Vec3
		for y := 0; y < with.Height; y += 2 {
			for x := 0; x < with.Width; x += 2 { // the threshold is taken at half the size
				var before, after geom.Vec3
				for _, offset := range []int{0, 1, with.Width, with.Width + 1} {
					i := y*with.Width + x + offset
					before, after = before.Add(without.Float[i].XYZ()), after.Add(with.Float[i].XYZ())
				}
				above := before.Sub(geom.V3(4, 4, 4).Scale(threshold)).Max(geom.Vec3{})
				gained, excess = gained.Add(after.Sub(before)), excess.Add(above)
				if above == (geom.Vec3{}) {
					spilled = spilled.Add(after.Sub(before))
				}
			}
		}
		checkLight(t, "the light gained", gained, excess.Scale(strength), 1e-3)
		// The tubes are about 2σ thick, and a blur of σ takes a third of such a stripe's light beyond its edges.
		if spilled.Len() <= gained.Len()/4 {
			t.Errorf("only %v of %v falls beside what glows", spilled, gained)
		}
	})
}

// The first lamp circles at a radius of 3.2 and a height of 0.6, at 0.4 radians a second, and its hue is (1, 0.4, 0.4).
func TestExampleDeferred(t *testing.T) {
	onBoth(t, func(t *testing.T, r render.Renderer) {
		e := openExample(t, "deferred", "size=33x33 time=2")
		shader := e.Passes[1].Shader
		shader.Uniforms["lamps"], e.Camera.FOV = []float32{1}, 1
		foot := geom.V3(3.2*float32(math.Cos(0.8)), 0, 3.2*float32(math.Sin(0.8)))
		// Seen from 30° off the normal, with the lamp overhead, the half vector is 15° off.
		eye := foot.Add(geom.V3(0, 3*float32(math.Sqrt(3)), 3))
		highlight := float32(math.Pow(math.Cos(math.Pi/12), 60))
		albedo := float32(math.Round(float64(e.diffuse("floor").X)*255) / 255)
		arriving := geom.V3(1, 0.4*0.4, 0.4*0.4).Scale(shader.Uniforms["power"][0] / (0.6 * 0.6))
		want := uniform3(shader, "ambient").Scale(albedo).Add(arriving.Scale(albedo + highlight))
		checkLight(t, "the floor under the lamp", e.look(t, r, eye, foot), want, 1e-3)
	})
}

// Seen from above, the probes of one reach fill a disc evenly, and a wall cuts a segment off it.
func TestExampleSSAO(t *testing.T) {
	onBoth(t, func(t *testing.T, r render.Renderer) {
		e := openExample(t, "ssao", "size=257x257")
		e.Picture, e.Camera.Projection, e.Camera.Height = "smooth", scene.ProjectionOrthographic, 1.4
		radius := float64(e.Passes[1].Shader.Uniforms["radius"][0])
		const wall, steps = -1.8, 100
		for _, distance := range []float64{0.1, 0.25, 0.7} {
			// A probe counts from 0.025 radii behind the wall on average, along a line of sight at 45°.
			chord, open := distance/radius+0.025/math.Sqrt2, 1.0
			for i := range steps {
				c := min(chord/(0.15+0.85*(float64(i)+0.5)/steps), 1)
				open -= (math.Acos(c) - c*math.Sqrt(1-c*c)) / math.Pi / steps
			}
			p := geom.V3(1.2, 0, float32(wall+distance))
			got := float64(e.look(t, r, p.Add(geom.V3(0, 4, 4)), p).X)
			// Twice the standard error of 256 random probes, which is none where all are open.
			if !(math.Abs(got-open) <= 2*math.Sqrt(open*(1-open)/256)+1e-5) {
				t.Errorf("%v from the wall, the floor's openness is %v, want %v", distance, got, open)
			}
		}
	})
}

// Whoever looks at the ball's mirror image sees the point of the ball that faces the eye's mirror image.
func TestExampleMirror(t *testing.T) {
	onBoth(t, func(t *testing.T, r render.Renderer) {
		e := openExample(t, "mirror", "size=33x33")
		e.Camera.FOV = 2
		mirrored := func(p geom.Vec3) geom.Vec3 { return geom.V3(p.X, p.Y, 2*e.centre("glass").Z-p.Z) }
		ball, tint := e.centre("ball"), uniform3(e.object("glass").Material.Shader, "tint")
		for _, eye := range []geom.Vec3{e.Camera.Eye, geom.V3(-2, 3, 5)} {
			facing := 0.5 + 0.5*mirrored(eye).Sub(ball).Normalize().Dot(geom.V3(0.5, 0.8, 0.3).Normalize())
			want := tint.Mul(e.diffuse("ball")).Scale(0.08 + facing*facing)
			checkLight(t, "the ball in the mirror", e.look(t, r, eye, mirrored(ball)), want, 5e-3) // the ball has facets
		}
	})
}

// Each star gives the same light whatever its size, and in a parallel projection whatever its distance.
func TestExampleParticles(t *testing.T) {
	onBoth(t, func(t *testing.T, r render.Renderer) {
		const side, pixels = 8, 256
		e := openExample(t, "particles", "size=256x256")
		e.Camera.Projection, e.Camera.Height, e.Passes[0].Clear = scene.ProjectionOrthographic, side, scene.RGBA{}
		shader := e.object("stars").Material.Shader
		shader.Uniforms["rim"] = shader.Uniforms["core"]
		var total geom.Vec3
		for row := range slices.Chunk(e.draw(t, r).Float, pixels) {
			var sum geom.Vec3
			for _, c := range row {
				sum = sum.Add(c.XYZ())
			}
			total = total.Add(sum.Scale(side * side / float32(pixels*pixels)))
		}
		checkLight(t, "the galaxy's light", total, uniform3(shader, "core").Scale(10000*shader.Uniforms["light"][0]), 1e-3)
	})
}

// A right-angled fold is all ink, a plane has none, and the page dims with the square of the distance from its middle.
func TestExamplePost(t *testing.T) {
	onBoth(t, func(t *testing.T, r render.Renderer) {
		e := openExample(t, "post", "size=129x129")
		corner, paper := 0.5-0.5/float32(129), geom.V3(e.Background.R, e.Background.G, e.Background.B)
		checkLight(t, "the page's corner", e.draw(t, r).Float[0].XYZ(), paper.Scale(1-0.7*2*corner*corner), 1e-3)

		top := e.centre("box").Add(geom.V3(0, 0.5, 0))
		eye := top.Add(geom.V3(0, 4, 4))
		checkLight(t, "the box's edge", e.look(t, r, eye, top.Add(geom.V3(0, 0, 0.5))), geom.V3(0.02, 0.015, 0.03), 1e-3)
		inked := e.look(t, r, eye, top)
		e.Picture = "scene"
		checkLight(t, "the box's top", inked, e.look(t, r, eye, top), 1e-3)
	})
}
