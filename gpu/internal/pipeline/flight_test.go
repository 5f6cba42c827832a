//go:build cgo

package pipeline

import (
	"bytes"
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

func TestFramesInFlightKeepTheirOwnPictures(t *testing.T) {
	p, s := open(t), cubes(80, 0.5)
	p.Limits.FramebufferSize = 64
	o := render.Options{Width: 91, Height: 71, Float: true, Passes: []render.Pass{render.PassColor, render.PassDepth, render.PassID}}
	// Looking along the rows, ever more cubes lie in front of each other.
	look := func(i int) {
		s.Camera = scene.Camera{Eye: geom.V3(20-12*float32(i), 0.5, 25-8*float32(i)), Target: geom.V3(20, 0.5, 0)}
	}
	var flights []*Flight
	for i := range 4 {
		look(i)
		f, err := p.Submit(t.Context(), s, o)
		if err != nil {
			t.Fatal(err)
		}
		flights = append(flights, f)
	}
	p.predicates = false // the plain way, which waits for every layer
	for i, f := range flights {
		got, err := p.Land(t.Context(), f)
		if look(i); err != nil || !reflect.DeepEqual(got, frameOf(t, p, s, o)) {
			t.Errorf("frame %d differs from the one that is waited for (error: %v)", i, err)
		}
		if p.Took <= 0 {
			t.Errorf("frame %d took %v by the GPU's clock", i, p.Took)
		}
	}
}

func TestGlassOutOfViewCostsNothing(t *testing.T) {
	p, s, o := open(t), cubes(40, 0), render.Options{Width: 32, Height: 32, AA: 1, Shadows: render.ShadowsOff}
	s.Camera.Near, s.Camera.Far = 1, 100
	frameOf(t, p, s, o)
	without := p.Draws
	glass := &scene.Material{Shading: scene.ShadingPBR, Glass: true, Transmission: 1}
	s.Objects = append(s.Objects, scene.Object{Mesh: scene.ShapeCube.Mesh(0), Material: glass, Transform: geom.Translate(geom.V3(500, 0, 0))})
	if frameOf(t, p, s, o); p.Draws != without {
		t.Errorf("%d draws with glass out of view, and %d without it", p.Draws, without)
	}
}

func canvasOf(code string) *scene.Scene {
	return &scene.Scene{Canvas: &scene.Shader{Frag: &scene.GLSL{Name: "toy.frag", Code: "void mainImage(out vec4 c, vec2 p) {\n" + code + "\n}"}}}
}

func TestAHeavyCanvasGoesOutInPieces(t *testing.T) {
	p, o := open(t), render.Options{Width: 640, Height: 360}
	const code = "c = vec4(0); for (int i = 0; i < %d; i++) { c.r += 0.25; if (c.r > p.x / 320.0) break; }"
	light := frameOf(t, p, canvasOf(fmt.Sprintf(code, 20)), o)
	if p.Draws != 1 {
		t.Errorf("a light canvas takes %d draws", p.Draws)
	}
	// 230,400 samples may each do 10,000 rounds of 64.
	if heavy := frameOf(t, p, canvasOf(fmt.Sprintf(code, 10000)), o); p.Draws < 5 || !bytes.Equal(heavy.Color.Pix, light.Color.Pix) {
		t.Errorf("a heavy canvas takes %d draws, or has another picture", p.Draws)
	}
}

func TestLoopsEndOrAreAnError(t *testing.T) {
	p, o := open(t), render.Options{Width: 8, Height: 8, AA: 1, Gamma: render.GammaNone, Shadows: render.ShadowsMap, ShadowSize: 16}
	const count = "float x = 0.0; for (int i = 0; i < 3; i++) x += 0.0;\nwhile (x < %s) x += 1.0;\n"
	onModel := func(vert, frag string, alpha scene.AlphaMode) *scene.Scene {
		shader := &scene.Shader{Frag: &scene.GLSL{Name: "toy.frag", Code: "in float v; out vec4 c; uniform float uTime; void main() {\n" + frag + "}"}}
		shader.Vert = &scene.GLSL{Name: "toy.vert", Code: "in vec3 aPos; out float v; uniform float uTime; void main() {\n" + vert + "}"}
		return &scene.Scene{Objects: []scene.Object{{Mesh: scene.ShapeCube.Mesh(0), Material: &scene.Material{Shader: shader, Alpha: alpha}}}}
	}
	const fill = "gl_Position = vec4(aPos.xy * 4.0, 0.0, 1.0); v = 1.0;"
	for name, build := range map[string]func(loop string) *scene.Scene{
		"canvas": func(loop string) *scene.Scene {
			return canvasOf(strings.ReplaceAll(loop, "uTime", "iTime") + "c = vec4(x / 25000.0);")
		},
		"discard": func(loop string) *scene.Scene {
			return canvasOf(strings.ReplaceAll(loop, "uTime", "iTime") + "if (x < 20000.0) discard; c = vec4(0.8);")
		},
		"fragment": func(loop string) *scene.Scene {
			return onModel(fill, loop+"c = vec4(vec3(x / 25000.0), 1.0);", scene.AlphaAuto)
		},
		"blended": func(loop string) *scene.Scene {
			return onModel(fill, loop+"c = vec4(vec3(0.8), x / 20000.0);", scene.AlphaBlend)
		},
		"vertex": func(loop string) *scene.Scene {
			return onModel(loop+fill+"gl_Position.x += 20000.0 - x;", "c = vec4(vec3(0.8 * v), 1.0);", scene.AlphaAuto)
		},
	} {
		// That is far more than a stage is given at first.
		if got := frameOf(t, p, build(fmt.Sprintf(count, "20000.0 + uTime")), o).Color.NRGBAAt(4, 4); got.R != 204 {
			t.Errorf("%s: a long loop gives %v, want a red of 204", name, got)
		}
		// A float stops counting at 2²⁴.
		_, err := p.Render(t.Context(), build(fmt.Sprintf(count, "1e9 + uTime")), o)
		if err == nil || !regexp.MustCompile(`^toy\.(vert|frag):3:1: error: this loop does not end`).MatchString(err.Error()) {
			t.Errorf("%s: an endless loop gives %v", name, err)
		}
	}
}
