package conformance

import (
	"strings"
	"testing"

	"github.com/glint/glint/assets"
	"github.com/glint/glint/internal/verify/compare"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// toy returns a canvas whose colour is a vec3. It may use one and nan, whose values no compiler knows.
func toy(declarations, value string) *scene.Scene {
	return &scene.Scene{Canvas: &scene.Shader{Frag: source("f", "float one, nan, x;\n"+declarations+`
		void mainImage(out vec4 color, vec2 at) {
			x = one = 1. + iTime;
			nan = sqrt(-one);
			color = vec4(`+value+`, 1);
		}`)}}
}

func TestWhatGLSLLeavesOpenIsTheSameOnBoth(t *testing.T) {
	const functions = `float next() { return x += 1.; }
		float twice() { next(); return next(); }
		float grow(inout float y) { return y *= 3.; }
		struct Pair { float a, b; };`
	for value, want := range map[string]geom.Vec3{
		"(1. + x) / (x = 8.), x, 0":                                                            {X: 0.25, Y: 8},
		"x - grow(x) - x * grow(x), x, 0":                                                      {X: -29, Y: 9},
		"x, twice(), x + next() + x":                                                           {X: 1, Y: 3, Z: 11},
		"vec2(x, x++), Pair(x, ++x).a":                                                         {X: 1, Y: 1, Z: 2},
		"dot(vec2(x), vec2(x = 3.)), x += next(), 0":                                           {X: 6, Y: 8},
		"textureSize(iChannel0, 8).x, textureSize(iChannel0, 8 + int(one))":                    {X: 1},
		"isnan(texture(iChannel0, vec2(nan, one)).rg), isnan(texture(iChannel0, vec2(one)).r)": {X: 1, Y: 1},
		"step(nan, one), step(one, nan), step(one, one)":                                       {Z: 1},
		"mix(nan, x, 1.), mix(vec2(x), vec2(nan), vec2(0))":                                    {X: 1, Y: 1, Z: 1},
		"mix(vec3(nan, 2, 4), vec3(x), vec3(1, 0, 1))":                                         {X: 1, Y: 2, Z: 1},
		"mix(vec3(2), vec3(x), vec3(1, 0, 0.5))":                                               {X: 1, Y: 2, Z: 1.5},
	} {
		t.Run(value, func(t *testing.T) {
			onBoth(t, func(t *testing.T, r render.Renderer) {
				s := toy(functions, value)
				if strings.Contains(value, "iChannel0") {
					photo, _ := assets.Image("photo")
					s.Canvas.Textures = map[string]*scene.Texture{"iChannel0": {Image: photo}}
				}
				if got := draw(t, r, s, floats(2, 2)).Float[0]; !near4(got, want.Vec4(1)) {
					t.Errorf("got %v, want %v", got, want)
				}
			})
		})
	}
}

// Each value hashes the last bit of something that a compiler might rewrite, or that llvmpipe has its own formula for.
func TestTheCPUFollowsLLVMPipeToTheBit(t *testing.T) {
	cpu, _ := backends[0].shared()
	driver, err := backends[1].shared()
	if err != nil {
		t.Fatal(err)
	}
	ctx := t.Context()
	_, cpu, err = compare.Following(ctx, driver, cpu)
	if err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(driver.Info().Driver, "llvmpipe") {
		t.Skip("other drivers have formulas that the CPU does not know")
	}
	const functions = `#define P (vec3(at, at.x - at.y) / 7.3)
		float hash(float y) { return fract(y * 43758.5453); }
		float next() { return x += 1.; }`
	for _, value := range []string{
		"hash(sin(P.x * 127.1)), hash(cos(P.z * 1e5)), hash(tan(P.y))",
		"hash(sin(2.) + cos(40.)), hash(dot(P, P.yzx)), hash(normalize(P).x)",
		"hash(P.x * P.y + P.x * P.z), hash(P.x + P.y - P.x), hash(P.x * (iTime + 1.7) * 1.3)",
		"hash(P.x * P.y + P.x * P.z) < .5 ? next() : 0., hash(P.y * P.x + P.y * P.z) < .5 && next() > 0., 0",
		"cross(vec3(0, 1, 0), vec3(nan, one, nan)).y + one, mix(0., 1., one / iTime), 0",
		"hash(P.x * 1.3 * 1.7), hash(P.y + 1.3 + P.x + 1.7), hash((1.1 * (P * vec3(1.3, 1.9, 2.3))).y)",
		"hash(pow(-P.x, 3.)) , hash(pow(-P, vec3(3. * one)).y), 0",
		"hash(mix(P.x, P.y, P.z)), hash(smoothstep(0., 3., P.x)), hash((P * mat3(P, P.yzx, P.zxy)).y)",
	} {
		s, o := toy(functions, value), floats(16, 16)
		got, err := cpu.Render(ctx, s, o)
		if err != nil {
			t.Fatal(err)
		}
		for i, want := range draw(t, driver, s, o).Float {
			if got.Float[i] != want {
				t.Errorf("%s is %v in pixel %d, and %v on the driver", value, got.Float[i], i, want)
				break
			}
		}
	}
}
