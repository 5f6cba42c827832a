package shaderfile_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/glint/glint/internal/file/shaderfile"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/scene"
)

// files holds texts by their paths. The stage is always app/sea.frag.
type files = map[string]string

func open(t *testing.T, all files, o shaderfile.Options) (*shaderfile.File, error) {
	folder := fstest.MapFS{}
	for name, text := range all {
		folder[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return shaderfile.Read(source.FS(t.Context(), folder), "app/sea.frag", o)
}

func read(t *testing.T, code string) *shaderfile.File {
	t.Helper()
	f, err := open(t, files{"app/sea.frag": code}, shaderfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestIncludes(t *testing.T) {
	const toy = "void mainImage(out vec4 c, vec2 p) { c = f(); }"
	for _, c := range []struct {
		name, code   string
		others, want files
	}{
		{"beside the file first", `#include "a.glsl"`, files{"app/a.glsl": "near", "lib/a.glsl": "far"}, files{"a.glsl": "near"}},
		{"then the search folders in order", "#include <a.glsl>\n# include \"b.glsl\"",
			files{"lib/a.glsl": "first", "more/a.glsl": "second", "more/b.glsl": "only"}, files{"../lib/a.glsl": "first", "../more/b.glsl": "only"}},
		{"beside the file that includes it", `#include "sub\a.glsl"`,
			files{"app/sub/a.glsl": `#include "b.glsl"`, "app/sub/b.glsl": "inner", "app/b.glsl": "outer"},
			files{"sub/a.glsl": `#include "b.glsl"`, "sub/b.glsl": "inner"}},
		{"a cycle", `#include "a.glsl"`, files{"app/a.glsl": `#include "a.glsl"`}, files{"a.glsl": `#include "a.glsl"`}},
		{"a missing file", `#include "a.glsl"`, nil, nil},
		{"a comment", "/*\n#include \"a.glsl\"\n*/", files{"app/a.glsl": "unread"}, nil},
		{"the shader's own Common tab first", toy, files{"app/sea_common.glsl": "own", "app/common.glsl": "shared"}, files{"sea_common.glsl": "own"}},
		{"a Common tab only for Shadertoy", "void main() {} // no mainImage", files{"app/common.glsl": "shared"}, nil},
	} {
		all := files{"app/sea.frag": c.code}
		maps.Copy(all, c.others)
		f, err := open(t, all, shaderfile.Options{Search: []string{"lib", "more"}})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if !maps.Equal(f.GLSL.Includes, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, f.GLSL.Includes, c.want)
		}
	}
}

func TestAnIncludeThatIsTooLargeFailsOnlyWhereItIsReached(t *testing.T) {
	large := strings.Repeat(" ", shaderfile.MaxBytes+1)
	if _, err := open(t, files{"app/sea.frag": large}, shaderfile.Options{}); err == nil {
		t.Error("a stage over the limit was read")
	}
	f, err := open(t, files{"app/sea.frag": `#include "a.glsl"`, "app/a.glsl": large}, shaderfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := f.GLSL.Includes["a.glsl"]; !strings.HasPrefix(got, "#error ") {
		t.Errorf("the include is %.40q, want an #error", got)
	}
}

func TestChannels(t *testing.T) {
	const wood = "#iChannel0 \"file://wood.png\"\n"
	type want struct {
		file, where string
		wrap        scene.Wrap
		filter      scene.Filter
		pixelated   bool
	}
	for _, c := range []struct {
		code, sampler string
		want          want
	}{
		{wood, "iChannel0", want{"file://wood.png", "app/sea.frag:1", scene.WrapRepeat, scene.FilterBilinear, false}},
		{wood + "#iChannel0 'self'", "iChannel0", want{"self", "app/sea.frag:2", scene.WrapClamp, scene.FilterBilinear, false}},
		{wood + "#iChannel0::WrapMode \"mirror\"\n#iChannel0::MinFilter \"NearestMipMapLinear\"", "iChannel0",
			want{"file://wood.png", "app/sea.frag:1", scene.WrapMirror, scene.FilterTrilinear, false}},
		{wood + `#iChannel0::MagFilter "Nearest"`, "iChannel0", want{"file://wood.png", "app/sea.frag:1", scene.WrapRepeat, scene.FilterTrilinear, true}},
		{wood + "// #iChannel0 \"a\"\n#if 0\n#ifdef X\n#endif\n#iChannel0 \"b\"\n#endif", "iChannel0",
			want{"file://wood.png", "app/sea.frag:1", scene.WrapRepeat, scene.FilterBilinear, false}},
		{"#if 0\n#else\n" + wood + "#endif", "iChannel0", want{"file://wood.png", "app/sea.frag:3", scene.WrapRepeat, scene.FilterBilinear, false}},
		{"uniform sampler2D u_tex0; // wood.png", "u_tex0", want{"wood.png", "app/sea.frag:1", scene.WrapRepeat, scene.FilterBilinear, false}},
		{"uniform sampler2D backbuffer;", "backbuffer", want{"self", "app/sea.frag:1", scene.WrapClamp, scene.FilterNearest, false}},
	} {
		f := read(t, c.code)
		channels, err := f.Channels, f.ChannelErr
		if err != nil {
			t.Fatal(err)
		}
		channel, texture := channels[c.sampler], new(scene.Texture)
		if channel.IsSelf() {
			texture.Shader = new(scene.Shader)
		}
		channel.Configure(texture)
		if got := (want{channel.File, channel.Where, texture.WrapV, texture.Filter, texture.Pixelated}); got != c.want || len(channels) != 1 {
			t.Errorf("%s\ngot %+v among %d channels, want %+v alone", c.code, got, len(channels), c.want)
		}
	}
}

func TestABadChannelIsAnErrorAtItsLine(t *testing.T) {
	for line, want := range map[string]string{
		`#iChannel0 wood.png`:         `app/sea.frag:2: write a channel as #iChannel0 "file://name"`,
		`#iChannel0::WrapMode "Tile"`: `app/sea.frag:2: "Tile" is none of Clamp, Mirror, Repeat`,
		`#iChannel0::Size "4"`:        `app/sea.frag:2: there is no setting "Size"`,
	} {
		if err := read(t, "\n"+line).ChannelErr; err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func TestBuffersComeInTheOrderOfDrawing(t *testing.T) {
	f := read(t, `uniform vec2 u_resolution;
uniform sampler2D u_doubleBuffer0, u_buffer10, u_buffer3;
uniform sampler2D u_buffer2; // 512x512
#ifdef DOUBLE_BUFFER_0
#elif defined(BUFFER_10) || defined( BUFFER_2 )
#elif defined(BUFFER_7) // has no sampler
// #elif defined(BUFFER_3)
#endif
void main() {}`)
	var got []string
	for _, b := range f.Buffers {
		got = append(got, strings.TrimSpace(fmt.Sprintln(b.Macro(), b.Sampler(), b.Size, b.Where)))
	}
	if want := []string{"BUFFER_2 u_buffer2 512x512 app/sea.frag:3", "BUFFER_10 u_buffer10", "DOUBLE_BUFFER_0 u_doubleBuffer0"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestASectionIsTestedForAndLeftToTheHost(t *testing.T) {
	const (
		host = "uniform vec2 u_resolution;\n"
		main = "void main() { gl_FragColor = gl_FragCoord / u_resolution.x; }\n"
		test = "#ifdef BACKGROUND\n#endif\n"
	)
	for code, want := range map[string]bool{
		host + test + main: true,
		host + "#if defined(BACKGROUND)\n#endif\n" + main: true,
		host + "#ifdef POSTPROCESSING\n#endif\n" + main:   false,
		host + "#define BACKGROUND\n" + test + main:       false,
		host + "/*\n" + test + "*/\n" + main:              false,
		"// u_resolution\n" + test + "void main() {}":     false,
	} {
		if got := read(t, code).Background; got != want {
			t.Errorf("%s\ngot %v, want %v", code, got, want)
		}
	}
}

func TestDetect(t *testing.T) {
	for head, want := range map[string]bool{
		"#version 330 core\n":                   true,
		"float f; void mainImage(out vec4 c":    true,
		"// A title\r\nprecision highp float;":  true,
		"#iChannel0 \"file://wood.png\"":        true,
		"/* void main() {}\nuniform float x;\n": false,
		"# version 2 of the cube\nv 0 0 0\n":    false,
		"void main() {}\n\x00\x01":              false,
	} {
		if got := shaderfile.Detect([]byte(head)); got != want {
			t.Errorf("%q: got %v, want %v", head, got, want)
		}
	}
}
