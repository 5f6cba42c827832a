package raytrace_test

import (
	"slices"
	"testing"

	"github.com/glint/glint/cpuref/raytrace"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

func TestAShadersNotesOutlastPasses(t *testing.T) {
	const code = "varying vec3 vNormal; uniform mat4 modelViewMatrix;\nvoid main() { gl_FragColor = vec4(1.0, 0.0, 0.0, 0.5); }"
	material := &scene.Material{Shader: &scene.Shader{Frag: &scene.GLSL{Name: "a.frag", Code: code}}}
	s := &scene.Scene{Objects: []scene.Object{{Mesh: scene.ShapeCube.Mesh(0), Material: material}}}
	notes := func(occlusion bool) []string {
		r := raytrace.New(raytrace.Options{})
		defer r.Close() //nolint:errcheck // it holds only memory
		f, err := r.Render(t.Context(), s, render.Options{Width: 8, Height: 8, Occlusion: occlusion})
		if err != nil {
			t.Fatal(err)
		}
		return f.Notes
	}
	if alone, under := notes(false), notes(true); len(alone) == 0 || !slices.Equal(alone, under) {
		t.Errorf("the notes are %q, and under a pass %q", alone, under)
	}
}
