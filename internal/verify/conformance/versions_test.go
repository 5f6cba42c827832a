package conformance

import (
	"math"
	"strings"
	"testing"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Each source uses something that the front end lacks, and so goes to the driver unchecked.
func TestADriverDrawsEveryLaterVersion(t *testing.T) {
	const (
		es       = "\nprecision mediump float; precision highp sampler2D;\n"
		out      = "\nout vec4 c; void main() { c = "
		counted  = "vec4(bitCount(k), gl_DepthRange.near, gl_DepthRange.far + gl_DepthRange.diff, 1); }"
		uniform  = "\nuniform int k;"
		vertex   = "in vec3 position; out float mine; void main() { mine = float(findMSB(8)) * gl_DepthRange.far; gl_Position = vec4(position, 1); }"
		fragment = "in float mine;" + out + "vec4(mine, 0, 2, 1); }"
	)
	shaders := map[string][2]string{
		"the type of gl_DepthRange": {1: "#version 400" + uniform + "float two(gl_DepthRangeParameters r) { return r.far + r.diff; }" +
			out + "vec4(bitCount(k), 0, two(gl_DepthRange), 1); }"},
		"gl_NumSamples": {1: "#version 400" + uniform + out + "vec4(bitCount(k), 0, 2, gl_NumSamples); }"},
		"gl_FragColor":  {1: "#version 430 compatibility" + uniform + "void main() { gl_FragColor = " + counted},
		"gl_FragData":   {1: "#version 420" + uniform + "void main() { gl_FragData[0] = " + counted},
		"mainImage":     {1: "#version 310 es" + es + uniform + "void mainImage(out vec4 c, vec2 p) { c = " + counted},
		"ES's limits": {1: "#version 310 es" + es + uniform + out +
			"vec4(bitCount(k), 0, 2, gl_MaxVertexOutputVectors >= 16 && gl_MaxFragmentInputVectors >= 15); }"},
		"ES's mix": {1: "#version 310 es" + es + uniform + out + "vec4(mix(3, k, gl_HelperInvocation), 0, 2, 1); }"},
		"ES 3.10 with an extension": {1: "#version 310 es\n#extension GL_EXT_gpu_shader5 : require" + es + uniform + out +
			"vec4(fma(float(k), 0.5, -2.5), 0, 2, 1); }"},
		"ES 3.00 with an extension": {1: "#version 300 es\n#extension GL_OES_sample_variables : require\n" +
			"#extension GL_OES_standard_derivatives : require" + es + out + "vec4(3, gl_SampleID, 2, 1); }"},
		"ES in both stages":      {"#version 320 es\n" + vertex, "#version 310 es" + es + "in float mine;" + out + "vec4(mine, 0, bitCount(3), 1); }"},
		"ES in the vertex stage": {"#version 310 es\n" + vertex, "#version 300 es" + es + fragment},
	}
	for _, version := range []string{"400", "410 core", "420", "430 core", "440 compatibility", "450", "310 es" + es, "320 es" + es} {
		name, _, _ := strings.Cut(version, "\n")
		shaders[name] = [2]string{1: "#version " + version + uniform + out + counted}
	}
	onBoth(t, func(t *testing.T, r render.Renderer) {
		if info := r.Info(); info.Backend == "cpu" || !strings.Contains(info.Driver, "OpenGL 4.5") && !strings.Contains(info.Driver, "OpenGL 4.6") {
			t.Skip("these need OpenGL 4.5")
		}
		for name, code := range shaders {
			t.Run(name, func(t *testing.T) {
				shader := &scene.Shader{Vert: source("v", code[0]), Frag: source("f", code[1])}
				if strings.Contains(code[1], uniform) {
					shader.Uniforms = map[string][]float32{"k": {11}}
				}
				o := floats(4, 4)
				o.Passes = []render.Pass{render.PassColor, render.PassDepth} // whose program has outputs of glint's too
				f := draw(t, r, card(shader), o)
				if got, want := f.Float[5], geom.V4(3, 0, 2, 1); !near4(got, want) || math.Abs(float64(f.Depth[5])-4) > 1e-4 {
					t.Errorf("got %v at the depth %v, want %v at 4", got, f.Depth[5], want)
				}
			})
		}
	})
}
