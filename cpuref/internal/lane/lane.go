// Package lane is the source of cpuref's innermost loops. Each exported function says what happens to one sample, and
// internal/tools/kernels compiles it into a function of spans, with the same name in small letters, in the package that needs it.
// After a change, run "make kernels".
//
// Only tests call these functions. In a kernel each operation is rounded by itself, so no product needs a conversion.
// A parameter differs from sample to sample, unless it is a pointer, a slice or marked as the same. An index into memory is not
// checked, and so must be kept within it. Loops have a fixed number of rounds.
package lane

import (
	"encoding/binary"
	"math"

	"github.com/glint/glint/scene/geom"
)

type (
	vec2 = geom.Vec2
	vec3 = geom.Vec3
	vec4 = geom.Vec4
)

// These mark a parameter that all samples share.
type (
	sameFloat = float32
	sameWord  = uint32
	sameVec2  = vec2
	sameVec3  = vec3
	sameVec4  = vec4
)

// These mark one that is kept once for each run of samples, as package span describes.
type (
	runFloat   = float32
	runVec3    = vec3
	runPairs   = [3]vec2
	runTriples = [3]vec3
)

// These mark one that the next result is written to.
type (
	intoFloat    = float32
	intoWord     = uint32
	intoVec3     = vec3
	intoTriangle = [11]uint32
	intoWalk     = [18]uint32
)

// prefetch asks for memory that will soon be read.
func prefetch(*[4]uint8) {}

func littleEndian(bytes *[4]uint8) uint32 { return binary.LittleEndian.Uint32(bytes[:]) }

func choose[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// lesser and greater give b if either is NaN, as x86 does and Go's min and max do not.
func lesser(a, b float32) float32 { return choose(a < b, a, b) }

func greater(a, b float32) float32 { return choose(a > b, a, b) }

// clamp makes NaN lo.
func clamp(x, lo, hi float32) float32 { return lesser(greater(x, lo), hi) }

func mix(a, b, t float32) float32 { return (b-a)*t + a }

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func floor(x float32) float32 { return float32(math.Floor(float64(x))) }

func roundEven(x float32) float32 { return float32(math.RoundToEven(float64(x))) }

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

func square(x float32) float32 { return x * x }

// whole truncates a number below 2³¹.
func whole(x float32) uint32 { return uint32(int32(x)) }

func splat(x float32) vec3 { return geom.V3(x, x, x) }

func mix3(a, b vec3, t float32) vec3 { return b.Sub(a).Scale(t).Add(a) }

func clamp3(v vec3, lo, hi float32) vec3 {
	return geom.V3(clamp(v.X, lo, hi), clamp(v.Y, lo, hi), clamp(v.Z, lo, hi))
}

func largest(v vec3) float32 { return greater(greater(v.X, v.Y), v.Z) }

func smallest(v vec3) float32 { return lesser(lesser(v.X, v.Y), v.Z) }

func unit(v vec3) vec3 { return v.Scale(InverseSqrt(v.Dot(v), 1e-36)) }
