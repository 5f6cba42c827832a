package conformance

import (
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// writing returns a shader that writes a vec4. reads lists its samplers, each as its type, its name and an output.
func writing(value string, reads ...string) *scene.Shader {
	s, declarations := &scene.Shader{Textures: map[string]*scene.Texture{}}, ""
	for _, read := range reads {
		words := strings.Fields(read)
		declarations += fmt.Sprintf("uniform %s %s; ", words[0], words[1])
		s.Textures[words[1]] = &scene.Texture{Pass: words[2], WrapU: scene.WrapClamp, WrapV: scene.WrapClamp}
	}
	s.Frag = source("f", "#version 330 core\n#define HERE(s) texelFetch(s, ivec2(gl_FragCoord.xy), 0)\n"+declarations+"out vec4 c; void main() { c = vec4("+value+"); }")
	return s
}

func screenPass(name, value string, reads ...string) scene.Pass {
	return scene.Pass{Name: name, Screen: true, Shader: writing(value, reads...)}
}

// sheets returns squares that fill the view of an orthographic camera, in which z has the window depth (1 - z) / 2.
func sheets(depths ...float32) *scene.Scene {
	s := &scene.Scene{
		Camera: scene.Camera{Eye: geom.V3(0, 0, 2), Projection: scene.ProjectionOrthographic, Height: 2, Near: 1, Far: 3},
		Lights: []scene.Light{}, Background: &scene.RGBA{B: 1, A: 1},
	}
	for i, z := range depths {
		mesh := &scene.Mesh{Positions: []geom.Vec3{{X: -1, Y: -1, Z: z}, {X: 1, Y: -1, Z: z}, {X: 1, Y: 1, Z: z}, {X: -1, Y: 1, Z: z}}, Indices: []uint32{0, 1, 2, 0, 2, 3}}
		material := &scene.Material{Shading: scene.ShadingUnlit, Diffuse: scene.RGB(float32(i+1), 0, 0)}
		s.Objects = append(s.Objects, scene.Object{Name: fmt.Sprint(i + 1), Mesh: mesh, Material: material})
	}
	return s
}

func with(s *scene.Scene, passes ...scene.Pass) *scene.Scene {
	s.Passes = passes
	return s
}

// outputsOf draws a scene at 8×8, and fails at any warning.
func outputsOf(t *testing.T, r render.Renderer, s *scene.Scene, frame int, names ...string) *render.Frame {
	t.Helper()
	f, err := r.Render(t.Context(), s, render.Options{Width: 8, Height: 8, AA: 1, Float: true, Frame: frame, Outputs: names})
	if err != nil {
		t.Fatal(err)
	}
	if len(f.Warnings) > 0 {
		t.Errorf("the warnings are %q", f.Warnings)
	}
	return f
}

func texelOf(o render.Output, x, y int) []float32 {
	return o.Values[(y*o.Width+x)*o.Channels:][:o.Channels]
}

func checkTexel(t *testing.T, f *render.Frame, name string, x, y int, want ...float32) {
	t.Helper()
	near := func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-5*max(math.Abs(float64(b)), 1) }
	if got := texelOf(f.Outputs[name], x, y); !slices.EqualFunc(got, want, near) {
		t.Errorf("%s has %v at %d,%d, want %v", name, got, x, y, want)
	}
}

func TestPassesDrawAsOpenGLDoes(t *testing.T) {
	const frag = "#version 330 core\n"
	tinted := writing("gl_FragCoord.z, 1, 0, 0.5")
	several := &scene.Shader{Frag: source("f", frag+"layout(location = 2) out vec3 c; layout(location = 0) out float a; void main() { a = 7.; c = vec3(-1, 0.5, 2); }")}
	three := []scene.Format{scene.FormatRGBA32F, scene.FormatRGBA32F, scene.FormatRGBA8}
	trilinear := screenPass("p", "textureLod(s, vec2(0.5), 3.)", "sampler2D s a")
	trilinear.Shader.Textures["s"].Filter = scene.FilterTrilinear
	sun := scene.Pass{Name: "sun", Outputs: []scene.Format{}, Width: 4, Height: 4, Camera: &scene.Camera{Eye: geom.V3(0, 0, 5), Projection: scene.ProjectionOrthographic, Height: 1, Near: 1, Far: 9}}
	matrix := &scene.Shader{Frag: source("f", frag+"uniform mat4 m; out vec4 c; void main() { c = m * vec4(0.25, 0.5, 2, 1); }"), PassMatrices: map[string]string{"m": "sun"}}
	mirrored := sheets(0)
	mirrored.Objects[0].Transform = geom.Rotate(geom.V3(0, 1, 0), 180)
	type texels = map[string][]float32
	for name, c := range map[string]struct {
		scene *scene.Scene
		want  texels
	}{
		"the nearest, as its material has it": {with(sheets(0, 0.5, -0.5), scene.Pass{Name: "p"}), texels{"p": {2, 0, 0, 1}, "p.depth": {0.25}}},
		"some objects":                        {with(sheets(0, 0.5, -0.5), scene.Pass{Name: "p", Objects: []string{"3", "1"}}), texels{"p": {1, 0, 0, 1}}},
		"none":                                {with(sheets(0), scene.Pass{Name: "p", Objects: []string{}, Clear: scene.RGBA{G: 3, A: 0.5}}), texels{"p": {0, 3, 0, 0.5}, "p.depth": {1}}},
		"the first of a tie":                  {with(sheets(0, 0), scene.Pass{Name: "p"}), texels{"p": {1, 0, 0, 1}}},
		"or the last":                         {with(sheets(0, 0, -0.5), scene.Pass{Name: "p", DepthTest: scene.DepthLessEqual}), texels{"p": {2, 0, 0, 1}}},
		"always":                              {with(sheets(0.5, -0.5), scene.Pass{Name: "p", DepthTest: scene.DepthAlways}), texels{"p": {2, 0, 0, 1}, "p.depth": {0.75}}},
		"with no depth written":               {with(sheets(0.5, -0.5), scene.Pass{Name: "p", NoDepthWrite: true}), texels{"p": {2, 0, 0, 1}, "p.depth": {1}}},
		"fronts culled":                       {with(sheets(0), scene.Pass{Name: "p", Cull: scene.CullFront}), texels{"p": {0, 0, 0, 0}}},
		"and not the backs":                   {with(mirrored, scene.Pass{Name: "p", Cull: scene.CullFront}, scene.Pass{Name: "q", Cull: scene.CullBack}), texels{"p": {1, 0, 0, 1}, "q": {0, 0, 0, 0}}},
		"added where the test passes":         {with(sheets(0, -0.5, 0.5), scene.Pass{Name: "p", Shader: tinted, Blend: scene.BlendAdd}), texels{"p": {0.75, 2, 0, 1}}},
		"blended in the order of drawing": {
			with(sheets(0.5, -0.5), scene.Pass{Name: "p", Shader: tinted, Blend: scene.BlendAlpha, NoDepthWrite: true}), texels{"p": {0.4375, 0.75, 0, 0.375}},
		},
		"outputs by location": {
			with(sheets(0), scene.Pass{Name: "p", Shader: several, Outputs: three, Clear: scene.RGBA{G: 0.25}}),
			texels{"p": {7, 0, 0, 1}, "p.1": {0, 0.25, 0, 0}, "p.2": {0, 128.0 / 255, 1, 1}},
		},
		"gl_FragData": {
			with(sheets(), scene.Pass{Name: "p", Screen: true, Outputs: three, Shader: &scene.Shader{Frag: source("f", "void main() { gl_FragData[0] = vec4(2); gl_FragData[1] = vec4(3); }")}}),
			texels{"p": {2, 2, 2, 2}, "p.1": {3, 3, 3, 3}, "p.2": {0, 0, 0, 0}},
		},
		"half floats": {
			with(sheets(), scene.Pass{Name: "p", Screen: true, Outputs: []scene.Format{scene.FormatRGBA16F}, Shader: writing("2049 - 0.25, -1.0004, 1e-8, 65504")}),
			texels{"p": {2048, -1, 0, 65504}},
		},
		"onto another, against its depth": {
			with(sheets(0, -0.5, 0.5), scene.Pass{Name: "a", Objects: []string{"1"}}, scene.Pass{Name: "p", Onto: "a", Objects: []string{"2", "3"}, Blend: scene.BlendAdd}),
			texels{"a": {1, 0, 0, 1}, "p": {4, 0, 0, 2}, "p.depth": {0.25}},
		},
		"a screen covers all and leaves the depth": {
			with(sheets(0.5), scene.Pass{Name: "p", Onto: "scene", Screen: true, Shader: writing("0, 1, 0, 0"), Blend: scene.BlendAdd}),
			texels{"scene": {1, 0, 0, 1}, "p": {1, 1, 0, 1}, "p.depth": {0.25}},
		},
		"it reads what it draws onto": {
			with(sheets(0.5), scene.Pass{Name: "p", Onto: "scene", Screen: true, Shader: writing("2. * HERE(s).r, HERE(d).r, 0, 1", "sampler2D s scene", "sampler2D d scene.depth")}),
			texels{"p": {2, 0.25, 0, 1}},
		},
		"the scene's data": {with(sheets(-0.5), screenPass("p", "HERE(n).xyz, HERE(d).r", "sampler2D n scene.normal", "sampler2D d scene.depth")), texels{"p": {0, 0, 1, 0.75}}},
		"mip levels":       {with(sheets(), screenPass("a", "gl_FragCoord.xy, 0, 1"), trilinear), texels{"p": {4, 4, 0, 1}}},
		"a shadow sampler": {
			with(sheets(1), sun, screenPass("p", "texture(s, vec3(0.5, 0.5, 0.37)), texture(s, vec3(0.5, 0.5, 0.38)), texture(d, vec2(0.5)).r, 1", "sampler2DShadow s sun.depth", "sampler2D d sun.depth")),
			texels{"p": {1, 0, 0.375, 1}},
		},
		"a pass's matrix": {with(sheets(0), sun, scene.Pass{Name: "p", Screen: true, Shader: matrix}), texels{"p": {0.5, 1, -0.5, 1}}},
		"targets are shared only when they are free": {
			with(sheets(), screenPass("a", "1"), screenPass("b", "HERE(s) + 1.", "sampler2D s a"), screenPass("c", "HERE(s) * 5.", "sampler2D s b"),
				screenPass("d", "HERE(s) + 1.", "sampler2D s c"), screenPass("p", "HERE(s).r, HERE(u).r, 0, 0", "sampler2D s d", "sampler2D u a")),
			texels{"p": {11, 1, 0, 0}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			onBoth(t, func(t *testing.T, r render.Renderer) {
				f := outputsOf(t, r, c.scene, 0, slices.Collect(maps.Keys(c.want))...)
				for output, want := range c.want {
					checkTexel(t, f, output, 2, 5, want...)
				}
			})
		})
	}
}

func TestAPassReadsLaterOnesAFrameLate(t *testing.T) {
	s := with(sheets(), screenPass("a", "HERE(s).r + 1., HERE(u).r, 0, 0", "sampler2D s a", "sampler2D u b"), screenPass("b", "10. * HERE(s)", "sampler2D s a"))
	onBoth(t, func(t *testing.T, r render.Renderer) {
		for _, frame := range []int{0, 1, 2, 2, 0} {
			checkTexel(t, outputsOf(t, r, s, frame, "a"), "a", 0, 0, float32(frame+1), float32(10*frame), 0, 0)
		}
	})
}

// Each face holds the direction in which it sees a box around the eye, so a lookup gives its own direction back.
func TestACubeIsReadAsItWasDrawn(t *testing.T) {
	eye := geom.V3(0.25, -0.5, 0)
	direction := &scene.Shader{Frag: source("f", "#include \"uniforms.glsl\"\n#include \"varyings.glsl\"\nout vec4 c; void main() { c = vec4(normalize(vPosition - uEye), 1); }")}
	s := with(&scene.Scene{Objects: []scene.Object{{Mesh: scene.ShapeCube.Mesh(0)}}},
		scene.Pass{Name: "cube", Cube: true, Width: 64, Height: 64, Shader: direction, Camera: &scene.Camera{Eye: eye, Near: 0.25, Far: 4}},
		screenPass("p", "texture(s, vec3(gl_FragCoord.xy - 4.2, int(gl_FragCoord.x + gl_FragCoord.y) % 2 * 5) - vec3(0, 0, 2.5))", "samplerCube s cube"),
		screenPass("q", "texture(s, vec4(1, 0, 0, 0.7)), texture(s, vec4(1, 0, 0, 0.72)), 0, 0", "samplerCubeShadow s cube.depth"))
	onBoth(t, func(t *testing.T, r render.Renderer) {
		f := outputsOf(t, r, s, 0, "p", "q", "cube")
		for i := range 64 {
			x, y := i%8, i/8
			want, got := geom.V3(float32(x)-3.7, float32(y)-3.7, float32((x+y+1)%2*5)-2.5).Normalize(), texelOf(f.Outputs["p"], x, 7-y)
			if geom.FromArray([3]float32(got)).Sub(want).Len() > 0.01 {
				t.Errorf("towards %v it has %v", want, got)
			}
		}
		checkTexel(t, f, "q", 0, 0, 1, 0, 0, 0) // the wall is 0.75 away, which is a depth of 0.711
		if top := texelOf(f.Outputs["cube"], 32, 0); f.Outputs["cube"].Height != 384 || top[0] < 0.7 || top[1] < 0.69 {
			t.Errorf("the first row of +X has %v", top)
		}
	})
}

func TestThePictureOfAPassIsDeveloped(t *testing.T) {
	s := with(sheets(), screenPass("p", "0.1, 0.25, 3, 0"))
	s.Picture = "p"
	onBoth(t, func(t *testing.T, r render.Renderer) {
		f := draw(t, r, s, render.Options{Width: 4, Height: 4, Exposure: 1})
		if got := f.Color.NRGBAAt(1, 1); got != (color.NRGBA{124, 188, 255, 255}) {
			t.Errorf("got %v", got)
		}
	})
}

func TestAPassThatCopiesTheSceneChangesNothing(t *testing.T) {
	onBoth(t, func(t *testing.T, r render.Renderer) {
		s, o := litFloor(glossy()), render.Options{Width: 40, Height: 30, Exposure: -2, Passes: []render.Pass{render.PassColor, render.PassID}}
		s.Background = &scene.RGBA{R: 0.5, A: 0.5}
		want := draw(t, r, s, o)
		s.Passes, s.Picture = []scene.Pass{screenPass("p", "HERE(s)", "sampler2D s scene")}, "p"
		if got := draw(t, r, s, o); differing(got.Color, want.Color) > 0 || !slices.Equal(got.ID, want.ID) {
			t.Errorf("%d pixels differ", differing(got.Color, want.Color))
		}
	})
}

func TestInstancesAndAttributes(t *testing.T) {
	// So many that a driver gets them in several draws. Each lights the pixel of its number, modulo 64.
	const count = 64 * 400
	places := scene.Attribute{Size: 16}
	for i := range count {
		m := geom.Translate(geom.V3(float32(i%8)/4-0.875, 0.875-float32(i/8%8)/4, 0)).Mul(geom.Scale(geom.V3(0.1, 0.1, 1)))
		places.Values = append(places.Values, m[:]...)
	}
	shader := &scene.Shader{
		Vert: source("v", `#version 330 core
			in vec3 aPos; in mat4 place; in vec4 own; flat out vec4 v;
			void main() { gl_Position = place * vec4(aPos, 1); v = vec4(1, gl_InstanceID / 64, own.yw); }`),
		Frag: source("f", "#version 330 core\nflat in vec4 v; out vec4 c; void main() { c = v; }"),
	}
	for _, primitive := range []scene.Primitive{scene.PrimitiveTriangles, scene.PrimitivePoints} {
		s := with(sheets(0), scene.Pass{Name: "p", Shader: shader, Blend: scene.BlendAdd, DepthTest: scene.DepthAlways})
		mesh := s.Objects[0].Mesh
		if primitive == scene.PrimitivePoints {
			*mesh = scene.Mesh{Primitive: primitive, Positions: []geom.Vec3{{}}}
			shader.Vert = source("v", strings.Replace(shader.Vert.Code, "void main() {", "void main() { gl_PointSize = 1.;", 1))
		}
		mesh.Attributes = map[string]scene.Attribute{"own": {Size: 2, Values: slices.Repeat([]float32{9, 0.5}, len(mesh.Positions))}}
		s.Objects[0].Instances, s.Picture = &scene.Instances{Count: count, Attributes: map[string]scene.Attribute{"place": places}}, "p"
		onBoth(t, func(t *testing.T, r render.Renderer) {
			f := outputsOf(t, r, s, 0, "p")
			for i := range 64 {
				checkTexel(t, f, "p", i%8, i/8, 400, 399*200, 200, 400)
			}
		})
	}
}

func TestInstancesMayChangeBetweenFrames(t *testing.T) {
	onBoth(t, func(t *testing.T, r render.Renderer) {
		s, tint := sheets(0), []float32{1}
		s.Objects[0].Instances = &scene.Instances{Count: 1, Attributes: map[string]scene.Attribute{"tint": {Size: 1, Values: tint}}}
		s.Objects[0].Material.Shader = &scene.Shader{Vert: source("v", "#include \"vertex.glsl\"\nin float tint; void main() { placeVertex(aPosition, aNormal, aUV, vec4(tint, 0, 0, 1)); }")}
		for _, tint[0] = range []float32{0.25, 0.5} {
			if got := outputsOf(t, r, s, 0).Float[9]; !near4(got, geom.V4(tint[0], 0, 0, 1)) {
				t.Errorf("got %v for %v", got, tint)
			}
		}
	})
}

func TestPointsTakeTheirOwnSize(t *testing.T) {
	s := with(sheets(0), scene.Pass{Name: "p", Shader: &scene.Shader{
		Vert: source("v", "attribute vec3 aPos; attribute float size; void main() { gl_Position = vec4(aPos, 1); gl_PointSize = size; }"),
		Frag: source("f", "void main() { gl_FragColor = vec4(gl_PointCoord, 0, 1); }"),
	}})
	s.Objects[0].Mesh = &scene.Mesh{
		Primitive: scene.PrimitivePoints, Positions: []geom.Vec3{{X: -0.5, Y: 0.5}, {X: 0.5, Y: -0.5}},
		Attributes: map[string]scene.Attribute{"size": {Size: 1, Values: []float32{4, 2}}},
	}
	onBoth(t, func(t *testing.T, r render.Renderer) {
		f := outputsOf(t, r, s, 0, "p")
		checkTexel(t, f, "p", 0, 3, 0.125, 0.875, 0, 1)
		checkTexel(t, f, "p", 6, 5, 0.75, 0.25, 0, 1)
		checkTexel(t, f, "p", 7, 5, 0, 0, 0, 0)
	})
}

func TestBadPasses(t *testing.T) {
	for want, s := range map[string]*scene.Scene{
		`there is no pass "q", only scene, p`:          with(sheets(), screenPass("p", "HERE(s)", "sampler2D s q")),
		`there is no output "a.1": the pass a has a, `: with(sheets(), screenPass("a", "1"), screenPass("p", "HERE(s)", "sampler2D s a.1")),
		`there is no object "9"`:                       with(sheets(0), scene.Pass{Name: "p", Objects: []string{"9"}}),
		"over the limit of 16384 pixels a side":        with(sheets(), scene.Pass{Name: "p", Scale: 1e6}),
		"texels, over the limit":                       with(sheets(), scene.Pass{Name: "p", Cube: true, Width: 16384, Height: 16384}),
		"9 outputs, over the limit of 8":               with(sheets(), scene.Pass{Name: "p", Outputs: make([]scene.Format, 9)}),
		"onto names an earlier pass":                   with(sheets(), scene.Pass{Name: "p", Onto: "p"}),
		"which reads the depth of a pass":              with(sheets(), screenPass("a", "1"), screenPass("p", "texture(s, vec3(0))", "sampler2DShadow s a")),
		"but its pass draws a sampler2D":               with(sheets(), screenPass("a", "1"), screenPass("p", "texture(s, vec3(1))", "samplerCube s a")),
		"belongs to a geometry shader":                 with(sheets(), screenPass("p", "1); EmitVertex(")),
	} {
		onBoth(t, func(t *testing.T, r render.Renderer) {
			if _, err := r.Render(t.Context(), s, sized(8, 8)); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("the error is %v, want %q", err, want)
			}
		})
	}
}
