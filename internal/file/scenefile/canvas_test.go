package scenefile

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/glint/glint/internal/picture/passes"

	"github.com/glint/glint/scene"
)

func TestCanvasKeysSurviveSaving(t *testing.T) {
	src := disk(t)
	doc := open(t, src, canvasKeys)
	saved := doc.Rebase(t.TempDir())
	name := filepath.Join(saved.Dir, "view.yaml")
	if err := os.WriteFile(name, []byte(marshal(t, saved)), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, doc := range []*Document{doc, open(t, src, name)} {
		r := build(t, src, doc)
		c := r.Scene.Canvas
		equal(t, "aa", r.Settings.AA, 1)
		equal(t, "integers", c.Integers, map[string][]int64{"n": {16777217}, "big": {2147483648, 4294967295}})
		equal(t, "uniforms", c.Uniforms, map[string][]float32{"n": {16777216}, "big": {1 << 31, 1 << 32}, "a[1]": {0.1}, "light.on": {1, 0}})
		equal(t, "search", c.Frag.Search, []string{"lib"})
		equal(t, "include", c.Frag.Includes["lib/mix.glsl"], readFile(t, "testdata/v1/glsl/lib/mix.glsl"))
		pass := c.Textures["iChannel0"]
		equal(t, "wrap", pass.WrapU, scene.WrapClamp)
		equal(t, "the pass's macros", pass.Shader.Frag.Defines, map[string]string{"STEPS": "8", "TWICE(x)": "(2 * x)"})
		equal(t, "the pass's image", pass.Shader.Textures["t"].Image.Width, 256)
	}
}

func TestALaterUniformReplacesAnInteger(t *testing.T) {
	doc := parse(t, "{objects: [{shape: cube, material: {shader: {frag: f, uniforms: {n: 16777217}}}}], override: {shader: {uniforms: {n: 2}}}}")
	s := build(t, memory(t, "f", ""), doc).Scene.Objects[0].Material.Shader
	equal(t, "values", []any{len(s.Integers), s.Uniforms["n"]}, []any{0, []float32{2}})
}

func TestChannels(t *testing.T) {
	src := memory(t, "toy/main.glsl", `
#iChannel0 "file://sub/a.glsl"
#iChannel0::WrapMode "Mirror" // a comment
#iChannel1 'self'
#iChannel2 "builtin:uv"
#iChannel3::MinFilter "Nearest"
#iChannel3::MagFilter "Nearest"
#iChannel3 "builtin:uv"
#iChannel4 "https://example.invalid/a.png"
// #iChannel5 "gone.glsl"
/*
#iChannel6 "gone.glsl"
*/
#if 0
#ifdef A
#else
#iChannel7 "gone.glsl"
#endif
#else
#iChannel8 "sub/../sub/a.glsl"
#endif
uniform sampler2D u_tex0; // gone.png
`, "toy/sub/a.glsl", `#iChannel0 "../main.glsl"`)
	c := build(t, src, open(t, src, "toy/main.glsl")).Scene.Canvas
	a, uv := c.Textures["iChannel0"].Shader, c.Textures["iChannel2"].Image
	want := map[string]scene.Texture{
		"iChannel0": {Shader: a, WrapU: scene.WrapMirror, WrapV: scene.WrapMirror, Filter: scene.FilterBilinear},
		"iChannel1": {Shader: c, WrapU: scene.WrapClamp, WrapV: scene.WrapClamp, Filter: scene.FilterBilinear},
		"iChannel2": {Image: uv, Filter: scene.FilterBilinear},
		"iChannel3": {Image: uv, Filter: scene.FilterNearest},
		"iChannel8": {Shader: a, Filter: scene.FilterBilinear},
	}
	equal(t, "samplers", len(c.Textures), len(want))
	for name, got := range c.Textures {
		if *got != want[name] {
			t.Errorf("%s is %+v, want %+v", name, *got, want[name])
		}
	}
	equal(t, "the cycle closes", a.Textures["iChannel0"].Shader == c, true)
	equal(t, "warnings", src.Warnings(), []string{
		"toy/main.glsl:9: https://example.invalid/a.png: is a URL, and nothing is fetched from the network; drawn without this image",
		"toy/main.glsl:22: gone.png: file does not exist; drawn without this image",
	})
}

func TestFilesThatAnIncludeMightMeanAreWatched(t *testing.T) {
	src := memory(t, "a.frag", "#include <b.glsl>\n#include \"gone.glsl\"\n// #include \"never.glsl\"", "lib/b.glsl", "")
	build(t, src, parse(t, "canvas: {frag: a.frag, include: [lib]}"))
	equal(t, "files", src.Files(), []string{"a.frag", "b.glsl", "gone.glsl", "lib/b.glsl", "lib/gone.glsl"})
}

func TestBadCanvases(t *testing.T) {
	files := []string{"a.frag", "", "b.frag", "", "wrap.frag", "\n#iChannel0::WrapMode \"Tile\"", "bare.frag", "#iChannel0 a.png", "gone.frag", `#iChannel0 "x.glsl"`}
	for i := range passes.Max + 2 {
		files = append(files, fmt.Sprint(i, ".frag"), fmt.Sprintf(`#iChannel0 "%d.frag"`, i+1))
	}
	for text, want := range map[string]string{
		"canvas: {vert: a.frag}":                                  "lacks the key frag",
		"{canvas: a.frag, objects: [{shape: cube}]}":              "takes no model, objects",
		"canvas: {frag: a.frag, defines: {'1x': 1}}":              "not the name of a macro",
		"canvas: wrap.frag":                                       `wrap.frag:2: "Tile" is none of Clamp, Mirror, Repeat`,
		"canvas: bare.frag":                                       "bare.frag:1: write a channel as",
		"canvas: gone.frag":                                       "gone.frag:1: x.glsl: file does not exist",
		"canvas: 0.frag":                                          "limit of 64 passes",
		"canvas: {frag: a.frag, textures: {t: {shader: a.frag}}}": "has keys in two places",
		"objects: [{shape: cube, material: {diffuse_map: {shader: a.frag}}}]": "only a canvas",
	} {
		doc, err := Parse("s.yaml", []byte(text))
		if err == nil {
			_, err = Build(memory(t, files...), doc)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestShadersAreToldByNameOrContent(t *testing.T) {
	const main = "void main() {}"
	files := []string{
		"a.FS", "", "toy", "// mine\nvoid mainImage(out vec4 c, vec2 p) {}", "a.txt", "#version 300 es\n", "one-line", "float x;" + main,
		"model.glsl", triangle, "a.obj", main, "scene", "#version 1\n# " + main + "\nobjects: []", "notes", "/*\n" + main + "*/",
	}
	src := memory(t, files...)
	for i, file := range slices.Collect(slices.Chunk(files, 2)) {
		equal(t, file[0]+" is a canvas", open(t, src, file[0]).Canvas != nil, i < 4)
	}
}
