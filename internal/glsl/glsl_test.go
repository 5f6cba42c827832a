package glsl

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/glint/glint/assets"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/shaders"
)

// variants takes every branch of the preprocessor, and every kind of program, mapping and filter.
func variants() []Variant {
	everything := plan.Features{Shading: scene.ShadingPBR, AlphaTest: true, Tangents: true}
	for slot := range everything.Lookups {
		everything.Lookups[slot] = plan.Lookup{Used: true, Mapping: scene.Mapping(slot % 7), Filter: scene.Filter(1 + slot%5)}
	}
	all := []Variant{
		{Features: everything, Lights: 2, Peel: true},
		{Features: plan.Features{Shading: scene.ShadingGouraud}, Lights: 1},
		{Features: plan.Features{Shading: scene.ShadingGouraud}, Shadows: render.ShadowsMap},
		{Features: plan.Features{Stroke: true}, Primitive: scene.PrimitiveLines},
		{Features: plan.Features{Stroke: true}, Primitive: scene.PrimitivePoints},
	}
	for kind := range Kind(len(files)) {
		all = append(all, Variant{Kind: kind, AA: 2})
	}
	for _, name := range assets.ShaderNames() {
		s, _ := assets.Shader(name)
		all = append(all, Variant{Vert: s.Vert, Frag: s.Frag, Peel: s.Frag != nil, Lights: 1})
	}
	return all
}

// glslangValidator is Khronos's reference compiler, and accepts much less than Mesa does.
func TestShadersAreStrictGLSL330(t *testing.T) {
	seen := map[string]bool{}
	for i, v := range variants() {
		units, err := v.Units()
		if err != nil {
			t.Fatal(err)
		}
		args := []string{"-l"}
		for k, u := range units {
			args = append(args, filepath.Join(t.TempDir(), fmt.Sprintf("%d.%s", k, u.Stage)))
			if err := os.WriteFile(args[k+1], []byte(u.Source()), 0o600); err != nil {
				t.Fatal(err)
			}
			if at := strings.IndexFunc(u.Source(), func(r rune) bool { return r > 127 }); at >= 0 {
				t.Errorf("variant %d is not ASCII: %.20q", i, u.Source()[at:])
			}
			for name := range u.included {
				seen[name] = true
			}
		}
		if out, err := exec.CommandContext(t.Context(), "glslangValidator", args...).CombinedOutput(); err != nil || strings.Contains(string(out), "WARNING") {
			t.Errorf("variant %d (%s): %v\n%s", i, v.Name(), err, out)
		}
	}
	names, err := fs.Glob(shaders.FS(), "*")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range names {
		if !seen[name] {
			t.Errorf("no variant uses %s", name)
		}
	}
}

// userUnit returns the unit of a user's fragment shader.
func userUnit(s *scene.GLSL) (*Unit, error) {
	units, err := (&Variant{Frag: s, Peel: true}).Units()
	if err != nil {
		return nil, err
	}
	return units[1], nil
}

func TestErrorsNameTheUsersFileAndLine(t *testing.T) {
	u, err := userUnit(&scene.GLSL{
		Name: filepath.Join("work", "mine.frag"),
		Code: "\uFEFF#version 330 core\r\n/* two\r\nlines é */ #include \"lighting.glsl\"\r\n#include \"lib/a.glsl\" // mine\r\nfirst main\r\n",
		Includes: map[string]string{
			"lib/a.glsl": "#include \"b.glsl\"\n",
			"lib/b.glsl": "#include \"a.glsl\"\n// #include \"absent.glsl\"\nsecond",
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	line := func(text string) int {
		return strings.Count(u.Source()[:strings.Index(u.Source(), "\n"+text)], "\n") + 2
	}
	want := filepath.FromSlash("work/mine.frag:5: error: one\nwork/lib/b.glsl:3: error: two")
	for driver, format := range map[string]string{
		"Mesa":   "0:%[1]d(2): warning: unused\n0:%[1]d(10): error: one\n0:%[2]d(1): error: two\n",
		"NVIDIA": "0(%[1]d) : warning C7022: unused\n0(%[1]d) : error: one\n0(%[2]d) : error: two\n\x00",
		"Apple":  "WARNING: 0:%[1]d: unused\nERROR: 0:%[1]d: one\r\nERROR: 0:%[2]d: two\nERROR: 2 compilation errors.  No code generated.\n",
	} {
		if got := u.CompileError(fmt.Sprintf(format, line("first"), line("second"))).Error(); got != want {
			t.Errorf("%s: got %q, want %q", driver, got, want)
		}
	}
	if got := u.CompileError("out of\x1b registers").Error(); !strings.HasSuffix(got, "mine.frag: does not compile: out of  registers") {
		t.Errorf("a log with no line gives %q", got)
	}
}

func TestBadSource(t *testing.T) {
	for code, want := range map[string]string{
		"\n#include \"absent.glsl\"":      `mine.frag:2: #include: "absent.glsl" is neither beside this file nor in the built-in library`,
		"// nothing":                      "mine.frag:1: there is no function main",
		"#version 300 es\nvoid main() {}": "mine.frag:1: this is GLSL ES: change the line to #version 330 core",
		"in vec3 unused;\nin vec2 TexCoord;\nvoid main() { TexCoord; }": "mine.frag:2: no vertex stage writes TexCoord; " +
			"the built-in one writes vPosition, vNormal, vObjectPosition, vUV, vUV2 and vColor",
		"#include absent": "mine.frag:1: #include needs a file's name in quotes",
		"\n\nvoid\x00":    "mine.frag:3: a NUL byte: this is not a text file",
	} {
		if _, err := userUnit(&scene.GLSL{Name: "mine.frag", Code: code}); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", code, err, want)
		}
	}
}
