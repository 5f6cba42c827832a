package program_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/glint/glint/cpuref/internal/program"
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// triangle has corners whose w is 1, 2 and 4 under vertexStage.
var triangle = []geom.Vec3{{X: 8, Z: 1}, {X: 16, Y: 1, Z: 2}, {X: 32, Z: 4}}

const vertexStage = `#version 330 core
layout(location = 0) in vec3 aPosition;
out float curved;
flat out float last;
noperspective out float straight;
out vec4 rest;
void main() {
    curved = last = straight = aPosition.x;
    rest = vec4(aPosition, gl_VertexID);
    gl_Position = vec4(aPosition.xy, 0.5, aPosition.z);
}`

func fragmentStage(body string) *scene.GLSL {
	return &scene.GLSL{Name: "test.frag", Code: `#version 330 core
in float curved;
flat in float last;
noperspective in float straight;
in vec4 rest;
uniform vec2 given[2];
uniform sampler2D numbers;
out vec4 color;
void main() { ` + body + ` }`}
}

// numbers returns 4×4 texels whose red and green are their column and row, counted from the bottom left.
func numbers() *scene.Image {
	image := &scene.Image{Width: 4, Height: 4, Linear: true}
	for i := range 16 {
		image.Float = append(image.Float, float32(i%4), float32(3-i/4), 9, 1)
	}
	return image
}

// start compiles a fragment stage with vertexStage, and runs that on the corners of some triangles.
func start(t *testing.T, body string, corners []geom.Vec3) (*glsl.Pass, *program.Draw) {
	t.Helper()
	material := scene.DefaultMaterial()
	material.Shader = &scene.Shader{
		Vert: &scene.GLSL{Name: "test.vert", Code: vertexStage}, Frag: fragmentStage(body), Uniforms: map[string][]float32{"given": {1, 2, 3, 4}},
		Textures: map[string]*scene.Texture{"numbers": {Image: numbers()}},
	}
	mesh := &scene.Mesh{Positions: corners, Normals: slices.Repeat([]geom.Vec3{{Z: 1}}, len(corners))}
	s := &scene.Scene{Objects: []scene.Object{{Mesh: mesh, Material: material}}}
	planned, err := new(plan.Planner).Build(s, render.Options{Width: 16, Height: 16})
	if err != nil {
		t.Fatal(err)
	}
	const threads = 2
	pass, draw := &glsl.Pass{Plan: planned, Kind: glsl.Surface}, &planned.Draws[0]
	for region := range planned.Regions(1, 16) {
		pass.Region = region
	}
	p, err := new(program.Cache).Get(pass.Variant(draw), pass, draw, threads)
	if err != nil {
		t.Fatal(err)
	}
	d := new(program.Draw)
	d.Set(draw, p, mesh)
	if err := program.RunVertexStages(t.Context(), pass, []*program.Draw{d}, threads); err != nil {
		t.Fatal(err)
	}
	return pass, d
}

func TestEveryVertexRunsWithItsOwnAttributes(t *testing.T) {
	corners := make([]geom.Vec3, 2100) // more than one goroutine takes at once, and no whole number of runs
	for i := range corners {
		corners[i] = geom.V3(float32(i), float32(i%3), 2)
	}
	_, d := start(t, "color = rest;", corners)
	for i := range corners {
		if want := geom.V4(float32(i), float32(i%3), 0.5, 2); d.Clip[i] != want {
			t.Fatalf("vertex %d is at %v, want %v", i, d.Clip[i], want)
		}
	}
}

// weigher puts every lane at the weights 1/2, 1/4 and 1/4, where the triangle's w is 2. On the screen, those are
// 1/4, 1/4 and 1/2.
type weigher struct{ *span.Arena }

func (w weigher) Weigh(*[3]span.Vec4) span.Vec3 {
	return span.Vec3{X: w.Const(0.5), Y: w.Const(0.25), Z: w.Const(0.25)}
}

// shade runs the fragment stage on one sample at 3.5, 6.5, which shows the back of the primitive number 5.
func shade(t *testing.T, body string) string {
	t.Helper()
	pass, d := start(t, body, slices.Repeat(triangle, 6))
	r, err := d.Program.Start(0, pass, d.Draw)
	if err != nil {
		t.Fatal(err)
	}
	r.Reset(1)
	s := &program.Samples{X: r.Const(3.5), Y: r.Const(6.5), Weigher: weigher{&r.Arena}}
	s.Corners[1][0], s.Corners[2][0], s.Primitive[0] = 1, 2, 5*2+1
	out, err := r.Fragments(t.Context(), d, s)
	if err != nil {
		t.Fatal(err)
	}
	if out.Discarded[0] != 0 {
		return "discarded"
	}
	text := fmt.Sprint(out.Color[0][0], out.Color[1][0], out.Color[2][0])
	if out.Depth != nil {
		text += fmt.Sprint(" at depth ", out.Depth[0])
	}
	return text
}

func TestWhatAFragmentReadsAndWrites(t *testing.T) {
	for body, want := range map[string]string{
		"color = vec4(curved, last, straight, 1);":                         "16 32 22",
		"color = vec4(rest.yzw, curved);":                                  "0.25 2 0.75",
		"color = vec4(gl_FragCoord.xyz, 1);":                               "3.5 6.5 0.625",
		"color = vec4(gl_FragCoord.w, gl_FrontFacing, gl_PrimitiveID, 1);": "0.5 0 5",
		"color = vec4(given[1], given[0].y, 1);":                           "3 4 2",
		"color = vec4(1); gl_FragDepth = rest.y;":                          "1 1 1 at depth 0.25",
		"color = vec4(1); if (curved > 15.0) discard;":                     "discarded",
		"color = vec4(1); if (curved > 17.0) discard;":                     "1 1 1",
	} {
		if got := shade(t, body); got != want {
			t.Errorf("%s gives %s, want %s", body, got, want)
		}
	}
}

func TestLookupsTakeTheirOffsets(t *testing.T) {
	for lookup, want := range map[string]string{
		"texelFetch(numbers, ivec2(1, 2), 0)":                              "1 2 9",
		"texelFetchOffset(numbers, ivec2(1, 2), 0, ivec2(2, -1))":          "3 1 9",
		"textureLodOffset(numbers, vec2(0.375, 0.625), 0.0, ivec2(1, -1))": "2 1 9",
	} {
		if got := shade(t, "color = "+lookup+";"); got != want {
			t.Errorf("%s gives %s, want %s", lookup, got, want)
		}
	}
}

func TestWhatAProgramAsksOfItsCaller(t *testing.T) {
	for body, want := range map[string]struct{ quads, vertices bool }{
		"color = gl_FragCoord.xyxy;":          {false, false},
		"color = gl_FragCoord.zzzz;":          {false, true},
		"color = rest;":                       {false, true},
		"color = vec4(dFdx(gl_FragCoord.x));": {true, false},
	} {
		_, d := start(t, body, triangle)
		if p := d.Program; p.Quads() != want.quads || p.ReadsVertices() != want.vertices {
			t.Errorf("%s needs quads: %v, and vertices: %v, want %+v", body, p.Quads(), p.ReadsVertices(), want)
		}
	}
}
