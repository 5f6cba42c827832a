package habit

import (
	"context"
	"slices"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Arithmetic chooses among formulas that GLSL allows and that differ in their last bits, which noise and ray
// marchers magnify, or in what becomes of NaN. The zero value is the software back end's own.
type Arithmetic struct {
	// CephesSine takes sin and cos from the single-precision formulas of the Cephes library, with fused
	// multiply-adds. Those of constants are still the nearest float, as a compiler folds them.
	CephesSine bool `json:"cephes_sine"`
	// DotFromLast adds up a dot product from its last component to its first.
	DotFromLast bool `json:"dot_from_last"`
	// FoldsZero makes a product with a constant 0 into 0, also where the other factor is NaN or infinite.
	FoldsZero bool `json:"folds_zero"`
}

// String names the choices that are made, each after a comma.
func (a Arithmetic) String() string {
	return pick(a.CephesSine, ", Cephes's sine", "") + pick(a.DotFromLast, ", dot products from the last term", "") +
		pick(a.FoldsZero, ", drops products with 0", "")
}

// formulas makes its operands from bits, so that they are the same everywhere.
var formulas = &scene.Scene{Canvas: &scene.Shader{Frag: &scene.GLSL{Name: "builtin:formulas.frag", Code: `#version 330 core
out vec4 color;
vec3 operands(uint seed) {
    uvec3 bits = uvec3(2654435761u, 2246822519u, 3266489917u) * seed;
    return uintBitsToFloat((bits ^ bits >> 15u) & 0x81ffffffu | 0x3e000000u);
}
void main() {
    uint seed = uint(gl_FragCoord.x) * 2u + uint(gl_FragCoord.y) * 64u;
    vec3 a = operands(seed + 1u), b = operands(seed + 2u);
    color = vec4(sin(a.x * 512.0) + cos(b.x * 512.0), dot(a, b), sqrt(a.z) * 0.0, 1.0);
}`}}}

// measureArithmetic makes each choice with which the twin has the bits of the renderer in every sample.
func measureArithmetic(ctx context.Context, r Driver, twin render.Renderer) (a Arithmetic, err error) {
	o := render.Options{Width: side, Height: side, Float: true}
	got, err := r.Render(ctx, formulas, o)
	if err != nil {
		return a, err
	}
	all := Default
	all.Arithmetic = Arithmetic{CephesSine: true, DotFromLast: true, FoldsZero: true}
	want, err := Follow(twin, &all).Render(ctx, formulas, o)
	if err != nil {
		return a, err
	}
	return Arithmetic{
		CephesSine:  slices.EqualFunc(got.Float, want.Float, func(p, q geom.Vec4) bool { return p.X == q.X }),
		DotFromLast: slices.EqualFunc(got.Float, want.Float, func(p, q geom.Vec4) bool { return p.Y == q.Y }),
		FoldsZero:   slices.EqualFunc(got.Float, want.Float, func(p, q geom.Vec4) bool { return p.Z == q.Z }),
	}, nil
}
