package piglit

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

func TestParseScript(t *testing.T) {
	s, err := parseScript(`# a remark
[require]
GLSL >= 1.30
SIZE 8 4
GL_MAX_VARYING_COMPONENTS >= 4
GL_EXT_thing
[fragment shader]
#define A 1
[vertex data]
p/float/2 n/int/1
0.5 0x7f800000 -3 # a remark
[test]
probe  rgb (1, 2) (0, 1, 0);
`)
	if err != nil {
		t.Fatal(err)
	}
	if s.version != 130 || s.width != 8 || s.height != 4 || !slices.Equal(s.extensions, []string{"GL_EXT_thing"}) {
		t.Errorf("requirements: %+v", s)
	}
	if got := s.objects[tree.Fragment]; !slices.Equal(got, []string{"#define A 1\n"}) {
		t.Errorf("sources: %q", got)
	}
	p, n := s.vertices.columns[0], s.vertices.columns[1]
	if !slices.Equal(p.words, wordsOf(0.5, float32(math.Inf(1)))) || n.kind != types.Int || int32(n.words[0]) != -3 {
		t.Errorf("vertices: %+v", s.vertices)
	}
	if want := []command{{13, "probe rgb 1 2 0 1 0"}}; !slices.Equal(s.commands, want) {
		t.Errorf("commands: %v", s.commands)
	}
	for _, bad := range []string{"[nonsense]", "[require]\nSIZE 0 1", "[vertex data]\np/float", "[vertex data]\np/float/2\n1", "[vertex data]\np/int/1\nx"} {
		if _, err := parseScript(bad); err == nil {
			t.Errorf("%q is accepted", bad)
		}
	}
}

func TestProbes(t *testing.T) {
	f := newFramebuffer(4, 2)
	f.clear([4]float32{0, 1, 0, 1}, 0.5)
	f.color[7] = [4]uint8{255, 0, 0, 0}
	for text, holds := range map[string]bool{
		"rgb 3 1 1 0 0": true, "rgba 3 1 1 0 0 1": false, "rgb 0 0 0.009 1 0": true, "rgb 0 0 0.011 1 0": false,
		"all rgb 0 1 0": false, "rect rgba 0 0 3 2 0 1 0 1": true, "rect rgba 0 0 4 2 0 1 0 1": false,
		"relative rgb 1 1 1 0 0": true, "relative rect rgb 0 0 1 0.5 0 1 0": true, "relative rect rgb 0.5 0.5 0.5 0.5 0 1 0": false,
		"depth 1 1 0.5": true, "depth 1 1 0.6": false,
		"rgb 4 0 0 1 0": false, "rect rgb 0 0 0 0 0 1 0": false, "rgb 0 0 0 1": false, "rgb 0 0 nan 1 0": false, "": false,
	} {
		rest, relative := strings.CutPrefix(text, "relative ")
		if err := f.probe(strings.Fields(rest), relative); (err == nil) != holds {
			t.Errorf("probe %s: %v", text, err)
		}
	}
}

func TestBars(t *testing.T) {
	for _, c := range []struct{ passed, failed, missed int }{{4975, 25, 0}, {4974, 26, 1}, {4299, 0, 1}} {
		if got := shaderShortfalls(tally{passed: c.passed, failed: c.failed}, c.passed+c.failed, true); len(got) != c.missed {
			t.Errorf("%+v: %q", c, got)
		}
	}
}

func TestDepartureNeedsPiglitAndARule(t *testing.T) {
	test := parseCompileTest(file{"a.frag", "// expect_result: pass\n// require_extensions: !GL_X\n#version 150 compatibility\n"})
	if !test.valid || test.needsExtension || !strings.HasSuffix(test.text, "\n#version 330 core\n") {
		t.Fatalf("%+v", test)
	}
	for _, c := range []struct {
		glslang        verdict
		valid, excused bool
	}{{"name too long", true, true}, {"name too long", false, false}, {"syntax error", true, false}} {
		test.glslang, test.valid = c.glslang, c.valid
		if (test.departure() != "") != c.excused {
			t.Errorf("%+v gives %q", c, test.departure())
		}
	}
}
