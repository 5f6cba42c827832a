package emit_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/glint/glint/internal/glsl/check"
	"github.com/glint/glint/internal/glsl/emit"
	"github.com/glint/glint/internal/glsl/pre"
	"github.com/glint/glint/internal/glsl/tree"
)

// printed returns a fragment stage as 330 core.
func printed(t *testing.T, code string, invariant bool) *emit.Text {
	t.Helper()
	out, err := pre.Run(pre.Config{}, pre.NewFile("test.frag", code, false))
	if err != nil {
		t.Fatal(err)
	}
	c := check.New(tree.Fragment)
	unit, err := c.Add(check.Source{Output: out})
	if err != nil {
		t.Fatal(err)
	}
	s, err := c.Shader(unit)
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range s.Globals {
		v.Location = 0 // linking would give the one output this
	}
	return emit.Stage(s, emit.Options{Names: emit.NewNames(), Direct: func(*tree.Var) bool { return true }, Invariant: invariant})
}

func TestWholeStages(t *testing.T) {
	for _, c := range []struct {
		name       string
		invariant  bool
		code, want string
	}{
		{name: "an old version gets legal names, and loses what it cannot reach", code: `#version 120
struct Lamp { vec3 flat; };
uniform Lamp sample;
uniform float unread;
uniform sampler2D my__map;
varying vec2 uv;
const int N = 2;
float uncalled() { return unread; }
void divide(inout vec3 part) { part /= N; }
void main() {
    vec3 c = texture2D(my__map, uv).bgr * sample.flat;
    divide(c);
    gl_FragColor = vec4(c, 1);
}`, want: `#version 330 core
uniform sampler2D my_map;
in vec2 uv;
struct Lamp { vec3 flat_4; };
uniform Lamp sample_1;
layout(location = 0) out vec4 glFragColor;
void divide(inout vec3 part) {
    part /= float(2);
}
void main_1() {
    vec3 c = texture(my_map, uv).zyx * sample_1.flat_4;
    divide(c);
    glFragColor = vec4(c, 1);
}
void main() {
    main_1();
}
`},
		{name: "a continue leaves its switch by a flag", code: `#version 330
uniform int n;
out vec4 color;
void main() {
    for (int i = 0; i < n; i++) {
        switch (i) { case 1: continue; default: color.x = 1.0; }
    }
}`, want: `#version 330 core
uniform int n;
layout(location = 0) out vec4 color;
void main_1() {
    int i = 0;
    for (; i < n; i++) {
        bool continued = false;
        switch (i) {
            case 1: {
                continued = true;
                break;
            }
            default: {
                color.x = 1.0;
            }
            break;
        }
        if (continued) continue;
    }
}
void main() {
    main_1();
}
`},
		{name: "an invariant output takes the conditions, and constants stay apart", invariant: true, code: `#version 330
uniform float a;
out vec4 color;
void main() {
    color = vec4(0);
    if (a > 0.0) color.x = a * 0.5 * 3.0;
}`, want: `#version 330 core
layout(location = 0) out vec4 color;
uniform float a;
invariant color;
uniform uint glint_zero;
bool steered = false;
float apart(float x) { return x; }
void main_1() {
    color = vec4(0);
    if ((steered = a > 0.0)) {
        color.x = a * 0.5 * apart(3.0);
    }
}
void main() {
    main_1();
    if (glint_zero != 0u) color = vec4(steered);
}
`},
	} {
		if got := printed(t, c.code, c.invariant).String(); got != c.want {
			t.Errorf("%s: got\n%s\nwant\n%s", c.name, got, c.want)
		}
	}
}

const declarations = `#version 330
uniform float a, b, c;
uniform sampler2D map;
float x, y, list[4];
int i;
uint u;
float changeX() { return x += 1.0; }
float same(float v) { return v; }
void two(out float first, out float second) { first = 1.0; second = 2.0; }
`

// body returns the statements of a main function as they are printed, on one line.
func body(t *testing.T, statements string) string {
	t.Helper()
	_, text, _ := strings.Cut(printed(t, declarations+"void main() {"+statements+"}", false).String(), "void main_1() {")
	text, _, _ = strings.Cut(text, "\n}")
	return strings.Join(strings.Fields(text), " ")
}

func TestStatements(t *testing.T) {
	const unchanged = ""
	for _, c := range []struct{ code, want string }{
		// Brackets stay only where they matter.
		{"x = (a * b) + (c);", "x = a * b + c;"},
		{"x = (a + b) * c;", unchanged},
		{"x = (a - b) - (b - c);", "x = a - b - (b - c);"},
		{"x = - -a;", "x = -(-a);"},
		{"x = (a > b ? a : b) + c;", unchanged},
		{"x = same((a, b));", unchanged},

		// Numbers keep their bits and their type.
		{"x = 1.; y = .10000000001;", "x = 1.0; y = 0.1;"},
		{"u = 0xffU; i = 0x80000000;", "u = 255u; i = int(0x80000000u);"},
		{"x = texelFetchOffset(map, ivec2(i), 0, ivec2(1, -2)).g;", "x = texelFetchOffset(map, ivec2(i), 0, ivec2(1, -2)).y;"},

		// An operand is saved if a later one may change it.
		{"y = x / (x = a);", "y = (early = x, early / (x = a));"},
		{"y = x + changeX();", "y = (early = x, early + changeX());"},
		{"y = x + same(a);", unchanged},
		{"y = x > a && (x = b) > c ? a : b;", unchanged},
		{"x += changeX();", "(early = changeX(), x += early);"},
		{"list[i] = float(++i);", "(early = i, list[early] = float(++i));"},
		{"two(x, y);", unchanged},
		{"two(x, x);", "(two(early, early_2), x = early, x = early_2, nothing());"},

		// Arithmetic is hidden from the driver if it leads to a hash.
		{"x = a + b; y = a * c; u = floatBitsToUint(x);", "x = hide(a) + hide(b); y = a * c; u = floatBitsToUint(x);"},
		{"u = floatBitsToUint(same(a * b));", "u = floatBitsToUint(same(hide(a) * hide(b)));"},
		{"u = floatBitsToUint(floor(a * b));", unchanged},
		{"x += 0.1; y = fract(sin(x * a) * 9.0);", "(x = hide(x), x += hide(0.1)); y = fract(sin(x * a) * 9.0);"},
		{"x += 0.1; y = sin(x) * 9.0;", unchanged},

		// glint's own functions stand in where drivers differ.
		{"x = smoothstep(0.0, 1.0, a);", unchanged},
		{"x = smoothstep(1.0, 1.0, a);", "x = smoothstep_1(1.0, 1.0, a);"},
		{"x = smoothstep(a, b, c);", "x = smoothstep_1(a, b, c);"},
		{"x = acos(a) + acos(1.0);", "x = acos_1(a) + 0.0;"},
	} {
		if got, want := body(t, c.code), cmp.Or(c.want, c.code); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", c.code, got, want)
		}
	}
}

func TestAPrintedLineKnowsItsOrigin(t *testing.T) {
	text := printed(t, "#version 330\nout vec4 color;\n\n\nvoid main() {\n\n\ncolor = vec4(1);\n}", false)
	before, _, _ := strings.Cut(text.String(), "color = ")
	if got := text.Origin(strings.Count(before, "\n") + 1); got.Line != 8 {
		t.Errorf("the assignment comes from %v, want line 8", got)
	}
}
