// Package shade is the Go twin of the GLSL in package shaders, over spans of samples. An equation has the
// same file name and function name on both sides; the comments on the reasons behind it are in the GLSL.
//
// The rasterizer and the ray tracer both use it: they find the visible point of each sample, and this package
// does the rest.
package shade

import (
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
)

type (
	float = *span.Float
	vec3  = span.Vec3
	vec4  = span.Vec4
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

	draw       *plan.Draw
	material   *plan.Material
	fragment   Fragment
	unshadowed vec3
	user       userStage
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
	s.draw, s.material = d, d.Material
}
