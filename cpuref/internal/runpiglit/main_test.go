package main

import (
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
		{text: calls + "vec4 f() { return vec4(1); }\n[test]\ndraw rect -1 -1 2 2\nprobe all rgb 1 1 1"},
		{text: calls + "vec4 f() { return vec4(1); }\nvoid main() {}", failure: "excluded: several shader objects"},
	} {
		err := piglit.RunScript(compile, c.text)
		if (err == nil) != (c.failure == "") || err != nil && !strings.Contains(err.Error(), c.failure) {
			t.Errorf("%s\ngives %v", c.text, err)
		}
	}
}
