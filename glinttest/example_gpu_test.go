//go:build cgo

package glinttest_test

import (
	"fmt"

	"github.com/glint/glint/glinttest"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

func ExampleAgree() {
	t := &recorder{} // a test passes its *testing.T
	s := &scene.Scene{Objects: []scene.Object{{Mesh: scene.ShapeTorus.Mesh(0)}}}
	glinttest.Agree(t, s, glinttest.Options{Render: render.Options{Shading: scene.ShadingGouraud}})
	fmt.Println("failed:", t.Failed())
	// Output: failed: false
}

const normalsGLSL = `#version 330 core
in vec3 vNormal;
out vec4 color;
void main() { color = vec4(normalize(vNormal) * 0.5 + 0.5, 1.0); }
`

// normals is the twin of normalsGLSL.
type normals struct{}

func (normals) Fragment(f *scene.Fragment, _ scene.ShaderInputs) scene.RGBA {
	n := f.Normal.Normalize()
	return scene.RGB(n.X+1, n.Y+1, n.Z+1).Scale(0.5).Alpha(1)
}

func ExampleTwins() {
	t := &recorder{} // a test passes its *testing.T
	shader := &scene.Shader{Frag: &scene.GLSL{Name: "normals.frag", Code: normalsGLSL}, GoFrag: normals{}}
	glinttest.Twins(t, shader, glinttest.Options{})
	fmt.Println("failed:", t.Failed())
	// Output: failed: false
}
