// Package shade is the Go twin of the GLSL in package shaders, over spans of samples. An equation has the
// same file name and function name on both sides; the comments on the reasons behind it are in the GLSL.
//
// GLSL's functions are functions here too, and builtin.go has them. Its operators are methods, which apply from
// left to right:
//
//	a + b, a - b, a * b, a / b    a.Add(b), a.Sub(b), a.Mul(b), a.Div(b)
//	a + 2, a - 2, a * 2           a.Plus(2), a.Minus(2), a.Scale(2)
//	2 - a, 2 / a                  subtract(2, a), divide(2, a)
//	-a, 1 - a, 1 / a, a * a       a.Neg(), a.OneMinus(), a.Reciprocal(), a.Square()
//	a * 2 + 3                     a.ScalePlus(2, 3)
//	a + b * c                     a.AddProduct(b, c)
//	v * a, u + v * a              v.Times(a), u.AddScaled(v, a), for vectors u and v
//	v * vec3(1, 2, 3)             v.MulConst(geom.V3(1, 2, 3))
//
// Where samples may take different branches, both are computed and ifPositive chooses. A term that the material
// does not use is nil, where the GLSL compiler would drop it. The order of sums and products decides their
// rounding, and so the bytes of a picture.
//
// The rasterizer and the ray tracer both use this package: they find the visible point of each sample, and it
// does the rest.
package shade

import (
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
)

// Shader shades spans of samples that all lie on one draw. Each goroutine needs its own. What its methods
// return lives in its arena until the next Start.
type Shader struct {
	span.Arena
	Plan *plan.Plan
	// Meshes holds, for each of the plan's draws, its mesh after the vertex stage.
	Meshes []*scene.Mesh
	// SampleAngle is Plan.SampleAngle for the pass.
	SampleAngle float32
	// Shadows is nil if there are none.
	Shadows Shadows
	// FromBehind tells them that the light is wanted on the far side of the surface.
	FromBehind bool
	// Traces says that a ray tracer follows the rays.
	Traces bool

	draw     *plan.Draw
	material *plan.Material
	varyings varyings
	fragment Fragment
	user     userStage
	pyramids [2]span.Pyramid
	// values holds the maps that the fragment has read.
	values [plan.Slots]vec4
}

// Shadows finds the unshadowed fraction S.
type Shadows interface {
	// Unshadowed returns, for each channel, the share of a light that reaches points with the smooth normal N.
	// Only the samples where lit is above 0 matter. It reports false if the light casts no shadows.
	Unshadowed(s *Shader, light int, position, N span.Vec3, lit *span.Float) (span.Vec3, bool)
}

// Start begins a span of count samples of a draw.
func (s *Shader) Start(d *plan.Draw, count int) {
	s.Reset(count)
	s.draw = d
	s.material = d.Material
}
