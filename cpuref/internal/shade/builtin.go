package shade

import (
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/scene/geom"
)

// This file holds what GLSL has built in. Go has no overloading, so a digit tells the versions for vectors apart.

type (
	float = *span.Float
	vec3  = span.Vec3
	vec4  = span.Vec4
)

// ones is vec3(1.0).
var ones = geom.V3(1, 1, 1)

func v3(x, y, z float) vec3 { return vec3{X: x, Y: y, Z: z} }

func v4(xyz vec3, w float) vec4 { return vec4{Vec3: xyz, W: w} }

func abs(x float) float { return x.Abs() }

func floor(x float) float { return x.Floor() }

func ceil(x float) float { return x.Ceil() }

func fract(x float) float { return x.Sub(x.Floor()) }

func sqrt(x float) float { return x.Sqrt() }

// inversesqrt is inversesqrt(max(x, least)).
func inversesqrt(x float, least float32) float { return x.InverseSqrt(least) }

func log2(x float) float { return x.Log2() }

func exp2(x float) float { return x.Exp2() }

// minimum and maximum are min and max, whose names Go has taken.
func minimum(a, b float) float { return a.Min(b) }

func maximum(a, b float) float { return a.Max(b) }

// atLeast is max with a constant.
func atLeast(x float, least float32) float { return x.AtLeast(least) }

func clamp(x float, lo, hi float32) float { return x.Clamp(lo, hi) }

func clamp3(v vec3, lo, hi float32) vec3 { return v.Clamp(lo, hi) }

func step(edge float32, x float) float { return span.Step(edge, x) }

func mix(a, b, t float) float { return span.Mix(a, b, t) }

func mix3(a, b vec3, t float) vec3 { return span.Mix3(a, b, t) }

func mix4(a, b vec4, t float) vec4 { return span.Mix4(a, b, t) }

func dot(a, b vec3) float { return a.Dot(b) }

func cross(a, b vec3) vec3 { return a.Cross(b) }

func length(v vec3) float { return v.Len() }

// reflect is u - 2·dot(u, N)·N.
func reflect(u, N vec3) vec3 { return u.AddScaled(N, dot(u, N).Scale(-2)) }

// subtract is k - x.
func subtract(k float32, x float) float { return span.Subtract(k, x) }

func subtract3(k geom.Vec3, v vec3) vec3 { return span.Subtract3(k, v) }

// divide is k / x.
func divide(k float32, x float) float { return span.Divide(k, x) }

// ifPositive is x > 0 ? a : b.
func ifPositive(x, a, b float) float { return span.IfPositive(x, a, b) }

func ifPositive3(x float, a, b vec3) vec3 { return span.IfPositive3(x, a, b) }

func ifPositive4(x float, a, b vec4) vec4 { return span.IfPositive4(x, a, b) }

// greaterThanEqual is 1 where a >= b, and 0 elsewhere.
func greaterThanEqual(a, b float) float { return step(0, a.Sub(b)) }

// vec2 is a pair for each sample, with the operations of span.Vec3 that texture coordinates need.
type vec2 struct{ X, Y float }

func xy(v vec3) vec2 { return vec2{v.X, v.Y} }

func xz(v vec3) vec2 { return vec2{v.X, v.Z} }

func (a vec2) Add(b vec2) vec2 { return vec2{a.X.Add(b.X), a.Y.Add(b.Y)} }

func (a vec2) Sub(b vec2) vec2 { return vec2{a.X.Sub(b.X), a.Y.Sub(b.Y)} }

func (a vec2) Times(s float) vec2 { return vec2{a.X.Mul(s), a.Y.Mul(s)} }

func (a vec2) Plus(k float32) vec2 { return vec2{a.X.Plus(k), a.Y.Plus(k)} }

func (a vec2) Scale(k float32) vec2 { return vec2{a.X.Scale(k), a.Y.Scale(k)} }

func (a vec2) MulConst(k geom.Vec2) vec2 { return vec2{a.X.Scale(k.X), a.Y.Scale(k.Y)} }

func dot2(a, b vec2) float { return a.X.Mul(b.X).AddProduct(a.Y, b.Y) }

func length2(v vec2) float { return sqrt(dot2(v, v)) }

// determinant2 is determinant(mat2(a, b)), which is a.x·b.y - a.y·b.x.
func determinant2(a, b vec2) float { return span.DifferenceOfProducts(a.X, b.Y, a.Y, b.X) }
