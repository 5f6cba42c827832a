package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/glint/glint/internal/verify/piglit"
)

const ramp = `[require]
SIZE 4 4
[vertex shader]
varying vec2 at;
void main() { at = gl_Vertex.xy; gl_Position = gl_Vertex; }
[fragment shader]
varying vec2 at;
uniform float gain[2];
void main() { gl_FragColor = vec4(at * 0.5 + 0.5, dFdx(at.x) * gain[1], gl_FragCoord.y / 4.0); }
[test]
uniform float gain[1] 1.5
draw rect -1 -1 2 2
`

// point is in the middle of pixel 2,2.
const point = `[require]
SIZE 5 5
[vertex shader]
void main() { gl_Position = vec4(0, 0, 0, 2); gl_PointSize = 3.0; gl_FrontColor = vec4(1); }
[test]
`

// shadow takes a version and a lookup.
const shadow = `[require]
GLSL >= %s
[fragment shader]
uniform sampler2DShadow s;
void main() { gl_FragColor = vec4(%s(s, vec3(0, 0, 1))); }
[test]
texture shadow2D 0 (2, 2)
texparameter 2D depth_mode alpha
draw rect -1 -1 2 2
probe all rgba 1 1 1 1
`

func TestScripts(t *testing.T) {
	const calls = "[fragment shader]\nvec4 f();\nvoid main() { gl_FragColor = f(); }\n[fragment shader]\n"
	for _, c := range []struct{ text, failure string }{
		{text: piglit.ControlTest},
		{text: ramp + "probe rgba 1 2 0.375 0.625 0.75 0.625"},
		{text: ramp + "probe rgba 2 1 0.375 0.625 0.75 0.625", failure: "pixel 2,1"},
		{text: ramp + "uniform float gain[2] 1", failure: "no uniform"},
		{text: ramp + "dance", failure: "unknown command"},
		{text: ramp + "link error", failure: "should not"},
		{text: ramp + "shade model flat", failure: "excluded: fixed-function state: the flat shade model"},
		{text: point + "draw arrays GL_POINTS 0 1\nprobe rgb 2 2 1 1 1\nprobe rect rgb 0 0 2 5 0 0 0"},
		{text: point + "enable GL_PROGRAM_POINT_SIZE\ndraw arrays GL_POINTS 0 1\nprobe rect rgb 1 1 3 3 1 1 1\nprobe rgb 0 2 0 0 0\nprobe rgb 2 4 0 0 0"},
		{text: point + "draw arrays GL_LINES 0 2", failure: "excluded: lines"},
		{text: fmt.Sprintf(shadow, "1.30", "texture")},
		{text: fmt.Sprintf(shadow, "1.10", "shadow2D"), failure: "excluded: fixed-function state: a depth texture"},
		{text: "[require]\nGL_ARB_DRAW_BUFFERS\n"},
		{text: "[require]\nGL_ARB_compute_shader\n", failure: "excluded: an extension"},
		{text: calls + "vec4 f() { return vec4(1); }\n[test]\ndraw rect -1 -1 2 2\nprobe all rgb 1 1 1"},
		{text: calls + "vec4 f() { return vec4(1); }\nvoid main() {}", failure: "excluded: several shader objects"},
	} {
		err := piglit.RunScript(compile, c.text)
		if (err == nil) != (c.failure == "") || err != nil && !strings.Contains(err.Error(), c.failure) {
			t.Errorf("%s\ngives %v", c.text, err)
		}
	}
}
