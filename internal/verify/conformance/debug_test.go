package conformance

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/glint/glint/cpuref"
	"github.com/glint/glint/internal/glsl/debug"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// canvasOf returns a canvas whose lines, from the second on, are given. z is a uniform that is zero.
func canvasOf(lines ...string) *scene.Scene {
	head := "#version 330 core\nin vec2 vUV; uniform float z; uniform sampler2D t; out vec4 o; "
	return &scene.Scene{Canvas: &scene.Shader{Frag: source("x.frag", head+strings.Join(lines, "\n"))}}
}

func debugger(threads int) debug.Debugger {
	return cpuref.New(cpuref.Options{Threads: threads}).(debug.Debugger)
}

// found returns a check's findings and notes, each as kind@line×pixels.
func found(t *testing.T, s *scene.Scene) string {
	t.Helper()
	report, err := debugger(0).Check(t.Context(), s, sized(16, 8), debug.Here)
	if err != nil {
		t.Fatal(err)
	}
	var list []string
	for _, f := range append(report.Findings, report.Notes...) {
		list = append(list, fmt.Sprintf("%s@%d×%d", f.Kind, f.Line, f.Pixels))
		t.Log(f)
	}
	return strings.Join(list, " ")
}

func TestCheckNotesAStrayBraceThatOnlyABrowserReads(t *testing.T) {
	const code = "precision mediump float;\n#ifdef GL_ES\n};\n#endif\nvoid main() { gl_FragColor = vec4(1.0); }"
	s := &scene.Scene{Canvas: &scene.Shader{Frag: source("x.frag", code)}}
	report, err := debugger(0).Check(t.Context(), s, sized(16, 8), debug.Here)
	if err != nil || len(report.Findings) != 0 || len(report.Notes) != 1 || report.Notes[0].Line != 3 {
		t.Errorf("got %v and the error %v, want one note on line 3", report, err)
	}
}

func TestCheck(t *testing.T) {
	for _, c := range []struct{ want, code string }{
		{"", "void main() { float x = vUV.x - .5; o = vec4(x > 0. ? sqrt(x) : 0.); }"},
		{"", "void main() { float x = sqrt(vUV.x - .5); o = vec4(vUV.x > .5 ? x : 0.); }"},
		{"", "void main() { vec3 c; c.xy = vUV; o = vec4(c.xy, 0, 1); }"},
		{"", "void main() { float unused = log(z); o = vec4(min(1. / z, 1.)); }"},
		{"", "void main() { o = vec4(1); if (z == 0.) o = texture(t, vUV / 64.) + dFdx(vUV.x); }"},
		{"", "void main() { o = vec4(sqrt(vUV.x - .5)); if (vUV.x < .5) discard; }"},
		{"domain@3×64", "void main() {\no = vec4(max(sqrt(vUV.x - .5), .1)); }"},
		{"domain@2×64", "void main() { float x = pow(vUV.x - .5, 2.);\no = vec4(0); if (x > .1) o = vec4(1); }"},
		{"domain@2×128", "void main() { o = normalize(vec4(z)); }"},
		{"domain@2×128", "void main() { o = vec4(atan(z, z)); }"},
		{"domain@2×64", "void main() { o = vec4(acos(vUV.x * 2.)); }"},
		{"uninitialized@3×128", "void main() { vec3 c; c.xy = vUV;\nvec3 d = c * 2.;\no = vec4(d, 1); }"},
		{"uninitialized@3×64", "void main() { float x; if (vUV.x > .5) x = 1.;\no = vec4(x); }"},
		{"uninitialized@2×128", "void f(out float x) { x += 1.; }\nvoid main() { float x = 1.; f(x); o = vec4(x); }"},
		{"non-finite@3×128", "void main() {\nfloat x = 1. / z;\no = vec4(x - x); }"},
		{"index@3×64", "void main() { float a[2] = float[](0., 1.);\no = vec4(a[int(vUV.x * 4.)]); }"},
		{"division@2×128", "void main() { o = vec4(7 / int(z)); }"},
		{"division@2×64", "void main() { o = vec4((int(gl_FragCoord.x) - 8) % 3); }"},
		{"division@2×128", "void main() { o = vec4(1 << int(z + 32.)); }"},
		{"missing-return@2×64", "float f() {\nif (vUV.x > .5) return 1.; }\nvoid main() { o = vec4(f()); }"},
		{"derivative@3×64", "void main() { o = vec4(1); if (int(gl_FragCoord.x) % 2 == 0)\no = vec4(dFdx(vUV.x)); }"},
		{"loop@3×128", "void main() { o = vec4(0);\nfor (float i = 0.; i < 1.; i += z) o += 1.; }"},
		{"domain@2×64", "void main() { o = vec4(uint(gl_FragCoord.x - 9.)); }"},
		{"domain@2×128", "void main() { o = vec4(ivec2(1, 3e9 + z), 0, 0); }"},
		{"", "void main() { o = vec4(uvec2(z - .5, 3e9 + z), ivec2(z - 2147483648., 2e9 + z)); }"},
		{"domain@2×64", "void main() { o = vec4(clamp(.3, vUV.x, .5)); }"},
		{"domain@2×128", "void main() { o = vec4(clamp(1, 1, int(z))); }"},
		{"domain@2×128", "void main() { o = vec4(min(mod(1., z), 1.)); }"},
		{"domain@2×128", "void main() { o = vec4(inverse(mat2(1, 2, 2, 4. + z))); }"},
		{"domain@2×128", "void main() { o = vec4(isnan(intBitsToFloat(int(z) - 1))); }"},
		{"domain@2×128", "void main() { o = textureLodOffset(t, vUV, 0., ivec2(8, 0)); }"},
		{"domain@2×128", "uniform samplerCube c; void main() { o = textureLod(c, vec3(z), 0.); }"},
		{"division@2×128", "void main() { o = vec4((int(z) + 0x80000000) / (int(z) - 1)); }"},
		{"index@2×64", "void main() { o = texelFetch(t, ivec2(gl_FragCoord.xy) - ivec2(8, 0), 0); }"},
		{"index@2×128", "void main() { o = texelFetch(t, ivec2(0), 30); }"},
		{"index@2×128", "void main() { o = vec4(textureSize(t, 30), 0, 1); }"},
		{"non-finite@3×128", "void main() { float x = z / z;\no = vec4(max(x, .5)); }"},
		{"precision@2×128", "void main() { o = vec4(round(z + .5)); }"},
		{"precision@3×128", "void main() { float x = 1. + z;\nx = cos(x);\no = vec4(.5 + 1024. * (x - .5403023)); }"},
		{"", "void main() { o = vec4(cos(1. + vUV.x) * exp(vUV.y) / 3.); }"},
		{"smoothstep@2×128", "void main() { o = vec4(smoothstep(1., 0., vUV.x)); }"},
	} {
		if got := found(t, canvasOf(c.code)); got != c.want {
			t.Errorf("%s\ngives %q, want %q", c.code, got, c.want)
		}
	}
}

func TestCheckOnReportedShaders(t *testing.T) {
	for name, want := range map[string]string{
		"deriv": "derivative@3", "hash": "precision@3", "idiv0": "division@3", "imod": "division@3", "loop": "loop@3", "nan": "domain@3",
		"nanalpha": "domain@3", "noret": "missing-return@3", "oob": "index@3", "outparam": "uninitialized@3", "pow": "domain@3",
		"smooth": "smoothstep@3", "uninit": "uninitialized@3",
	} {
		code, err := os.ReadFile(filepath.Join("../../../../shared/reports/shaders", name+".frag"))
		if err != nil {
			t.Skip("the reported shaders are not beside the project")
		}
		if got := found(t, &scene.Scene{Canvas: &scene.Shader{Frag: source(name, string(code))}}); !strings.Contains(got, want+"×") {
			t.Errorf("%s gives %q, want %s", name, got, want)
		}
	}
}

func TestCheckOfAVertexStageAndOnAnyThreads(t *testing.T) {
	s := card(&scene.Shader{
		Vert: source("x.vert", "attribute vec3 position; varying float v;\nvoid main() { v = sqrt(position.x); gl_Position = vec4(position * .9, 1); }"),
		Frag: source("x.frag", "varying float v;\nvoid main() { gl_FragColor = vec4(vec3(v, v, pow(sin(gl_FragCoord.x * gl_FragCoord.y), .5)), 1); }"),
	})
	var reports [2]*debug.Report
	for i := range reports {
		var err error
		if reports[i], err = debugger(1+4*i).Check(t.Context(), s, render.Options{Width: 200, Height: 150}, debug.Here); err != nil {
			t.Fatal(err)
		}
	}
	last := reports[0].Findings[len(reports[0].Findings)-1]
	if last.File != "x.vert" || last.Line != 2 || last.Vertices != 2 || *last.FirstVertex != 0 {
		t.Errorf("the vertex stage's finding is %v", last)
	}
	if !reflect.DeepEqual(reports[0].Findings, reports[1].Findings) {
		t.Errorf("one thread finds %v, and five find %v", reports[0].Findings, reports[1].Findings)
	}
}

func trace(t *testing.T, s *scene.Scene, o render.Options, target debug.Target) *debug.Trace {
	t.Helper()
	tr, err := debugger(0).Trace(t.Context(), s, o, target)
	if err != nil {
		t.Fatal(err)
	}
	return tr
}

func probe(t *testing.T, s *scene.Scene, o render.Options, tr *debug.Trace) *debug.Driver {
	t.Helper()
	r, err := backends[1].shared()
	if err == nil {
		err = r.(debug.Prober).Probe(t.Context(), s, o, tr)
	}
	if err != nil {
		t.Fatal(err)
	}
	return tr.Driver
}

func TestTraceListsEveryStep(t *testing.T) {
	s := canvasOf("float twice(float x) { return x * 2.; }", "void main() { float s = gl_FragCoord.x;",
		"for (int i = 0; i < 2; i++) s = twice(s);", "if (s > 9.) o.rg = vec2(s, dFdy(gl_FragCoord.y)); o.ba = vec2(z, 1); }")
	tr := trace(t, s, sized(16, 8), debug.Target{Pixel: image.Pt(3, 2)})
	var got []string
	for _, step := range tr.Steps {
		got = append(got, fmt.Sprintf("%d %s=%v", step.Pos.Line, step.Name, step.Value))
	}
	want := "3 gl_FragCoord=vec4(3.5, 5.5, 0.5, 1); 3 s=3.5; 4 i=0; 4 loop=true; 2 x=3.5; 2 twice=7; 4 s=7; 4 i=1; 4 loop=true; 2 x=7; 2 twice=14; 4 s=14; " +
		"4 i=2; 4 loop=false; 5 if=true; 5 o.rg=vec2(14, 1); 5 o.ba=vec2(0, 1)"
	if strings.Join(got, "; ") != want || tr.Color != [4]float32{1, 1, 0, 1} || len(tr.Uniforms) != 1 {
		t.Errorf("the steps are\n%s\nand the colour %v, with %v", strings.Join(got, "; "), tr.Color, tr.Uniforms)
	}
	if d := probe(t, s, sized(16, 8), tr); d.Known != len(tr.Steps) || d.Diverges >= 0 || d.Disturbed || d.Drift > 1e-6 {
		t.Errorf("the driver gives %+v", d)
	}
}

func TestTraceSaysWhyEachTriangleLost(t *testing.T) {
	s := card(nil)
	layer := func(z float32, m *scene.Material, transform geom.Mat4) {
		s.Objects = append(s.Objects, scene.Object{Mesh: s.Objects[0].Mesh, Material: m, Transform: geom.Translate(geom.V3(0, 0, z)).Mul(transform)})
	}
	layer(-1, nil, geom.Identity())
	layer(0, nil, geom.Identity())
	layer(1, &scene.Material{Transparency: 0.5}, geom.Identity())
	layer(2, &scene.Material{Shader: &scene.Shader{Frag: source("x.frag", "void main() { discard; }")}}, geom.Identity())
	layer(2.5, &scene.Material{Cull: true}, geom.Mat4{0: -1, 5: 1, 10: -1, 15: 1})
	tr := trace(t, s, sized(16, 16), debug.Target{Pixel: image.Pt(3, 4)})
	var got []debug.Verdict
	for _, c := range tr.Candidates {
		got = append(got, c.Verdict)
	}
	if !slices.Equal(got, []debug.Verdict{debug.Culled, debug.Discarded, debug.Blended, debug.Won, debug.Tied, debug.Behind}) || tr.Traced != 2 {
		t.Errorf("the verdicts are %v, and number %d is traced", got, tr.Traced)
	}
}

func TestTheDriverAgreesOnBuiltInShaders(t *testing.T) {
	s := &scene.Scene{Objects: []scene.Object{{Mesh: card(nil).Objects[0].Mesh}}}
	for _, shading := range []scene.Shading{scene.ShadingFlat, scene.ShadingGouraud, scene.ShadingPhong, scene.ShadingWireframe} {
		for _, shadows := range []render.Shadows{render.ShadowsOff, render.ShadowsMap, render.ShadowsVolume} {
			o := render.Options{Width: 32, Height: 32, Shading: shading, Shadows: shadows, LineWidth: 8}
			for _, target := range []debug.Target{{Pixel: image.Pt(16, 15), Sample: 1}, {Vertex: new(2)}} {
				tr := trace(t, s, o, target)
				if len(tr.Steps) < 3 {
					t.Fatalf("%v, %v: %d steps", shading, shadows, len(tr.Steps))
				}
				if d := probe(t, s, o, tr); d.Known != len(tr.Steps) || d.Diverges >= 0 {
					t.Errorf("%v, %v, %+v: of %d steps the driver gives %+v", shading, shadows, target, len(tr.Steps), d)
				}
			}
		}
	}
}

// The CPU runs a wrong function, and the driver the right one.
func TestAFaultIsLocated(t *testing.T) {
	body := "void main() { vec2 p = vUV * 3. - 2.;\nfloat a = MIX(p.x, p.y, .3);\nfloat b = MOD(p.x, .7);\nvec2 c = TIMES(mat2(1, 2, 3, 4), p);\no = vec4(a + 1., b, c.x * .1 + .5, 1); }"
	build := func(mix, mod, times string) *scene.Scene {
		return canvasOf("\n#define MIX(a, b, t) "+mix, "#define MOD(x, y) "+mod, "#define TIMES(m, v) "+times, body)
	}
	for line, faulty := range map[int]*scene.Scene{
		7: build("mix(b, a, t)", "mod(x, y)", "m * v"),
		8: build("mix(a, b, t)", "x - y * trunc(x / y)", "m * v"),
		9: build("mix(a, b, t)", "mod(x, y)", "v * m"),
	} {
		tr := trace(t, faulty, sized(16, 8), debug.Target{Pixel: image.Pt(3, 2)})
		if d := probe(t, build("mix(a, b, t)", "mod(x, y)", "m * v"), sized(16, 8), tr); d.Diverges < 0 || int(tr.Steps[d.Diverges].Pos.Line) != line {
			t.Errorf("the fault on line %d gives %+v", line, d)
		}
	}
}

func TestLongTracesAreCut(t *testing.T) {
	tr := trace(t, canvasOf("void main() { float s = z; for (int i = 0; i < 340000; i++) s += 1.; o = vec4(s); }"), sized(1, 1), debug.Target{})
	if !tr.Cut || len(tr.Steps) != debug.MaxSteps || tr.Output.Numbers()[0] != 340000 {
		t.Errorf("a million steps: cut is %v after %d, and the output %v", tr.Cut, len(tr.Steps), tr.Output)
	}
	if tr = trace(t, canvasOf("void main() { o = vec4(0); while (z < 1.) o += 1.; }"), sized(1, 1), debug.Target{}); !tr.Endless {
		t.Error("the endless loop is not reported")
	}
}

func TestShow(t *testing.T) {
	onBoth(t, func(t *testing.T, r render.Renderer) {
		s, o := canvasOf("void main() { vec2 p = vUV;", "p *= .5;", "p = vec2(0); o = vec4(1); }"), floats(2, 2)
		o.Show = render.Show{File: "x.frag", Line: 3, Name: "p"}
		if got := draw(t, r, s, o).Float[0]; !near4(got, geom.V4(0.125, 0.375, 0, 1)) {
			t.Errorf("p is shown as %v", got)
		}
		for show, want := range map[render.Show]string{
			{File: "x.frag", Line: 3, Name: "q"}: "no variable named q", {File: "x.frag", Line: 9, Name: "p"}: "no statement", {File: "y.frag", Line: 3, Name: "p"}: "no shader",
		} {
			o.Show = show
			if _, err := r.Render(t.Context(), s, o); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%v gives %v", show, err)
			}
		}
	})
}
