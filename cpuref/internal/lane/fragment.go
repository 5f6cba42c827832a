package lane

import "github.com/glint/glint/scene/geom"

// Varying is a value, and its change per sample to the right and upwards.
type Varying struct{ Value, Dx, Dy vec3 }

// AroundSample moves the origin of clip space to a tile's sample. x, y and w each hold one coordinate of three corners, and middle is
// that of the view, from the tile's corner.
func AroundSample(x, y, w runVec3, at uint32, middle sameVec2) (aroundX, aroundY vec3) {
	sampleX, sampleY := Centers(at)
	return x.Add(w.Scale(middle.X - sampleX)), y.Add(w.Scale(middle.Y - sampleY))
}

func sum(v vec3) float32 { return v.X + v.Y + v.Z }

func overSum(fq vec3) float32 { return clamp(1/sum(fq), -1e36, 1e36) }

// Perspective returns the corners' weights f, from fq: their weights on the screen, each over its corner's w.
// The sum q of those is 1/w at the sample, up to a factor that cancels. Both fq and q are linear on the screen,
// and the quotient rule gives the derivatives of f.
func Perspective(fq Varying) Varying {
	overQ := overSum(fq.Value)
	f := fq.Value.Scale(overQ)
	return Varying{f, fq.Dx.Sub(f.Scale(sum(fq.Dx))).Scale(overQ), fq.Dy.Sub(f.Scale(sum(fq.Dy))).Scale(overQ)}
}

// TriangleWeights returns the perspective-correct weights of a triangle's corners, from what AroundSample has returned.
//
// The weights b of the point under the sample satisfy b·x = 0 and b·y = 0, so they lie along x × y (Olano and
// Greer 1997). That holds for corners behind the eye too, so attributes need no clipping.
func TriangleWeights(x, y vec3, w runVec3) Varying {
	return Perspective(Varying{x.Cross(y), y.Cross(w), w.Cross(x)})
}

// BareWeights is TriangleWeights without the derivatives.
func BareWeights(x, y vec3) vec3 { return TriangleWeights(x, y, vec3{}).Value }

// Spread returns the value of the sample's run.
func Spread(a runFloat) float32 { return a }

// Blend returns the weighted sum of three corners' numbers.
func Blend(corners runVec3, weights vec3) float32 { return weights.Dot(corners) }

// Blend3 is Blend for triples.
func Blend3(corners runTriples, weights vec3) vec3 {
	a, b, c := corners[0], corners[1], corners[2]
	return geom.V3(geom.V3(a.X, b.X, c.X).Dot(weights), geom.V3(a.Y, b.Y, c.Y).Dot(weights), geom.V3(a.Z, b.Z, c.Z).Dot(weights))
}

// BlendUV interpolates the texture coordinates of three corners.
func BlendUV(corners runPairs, weights Varying) (value, dx, dy vec2) {
	u, v := geom.V3(corners[0].X, corners[1].X, corners[2].X), geom.V3(corners[0].Y, corners[1].Y, corners[2].Y)
	return geom.V2(u.Dot(weights.Value), v.Dot(weights.Value)), geom.V2(u.Dot(weights.Dx), v.Dot(weights.Dx)), geom.V2(u.Dot(weights.Dy), v.Dot(weights.Dy))
}

// Direction returns a vertex's normal, turned and at unit length.
func Direction(normals []vec3, vertex uint32, turn *geom.Mat4) vec3 {
	return unit(turned(turn, Gather3(normals, vertex)))
}

// Towards returns the unit vector from a position to a point.
func Towards(point sameVec3, position vec3) vec3 { return unit(point.Sub(position)) }

// Longer returns the greater length.
func Longer(a, b vec3) float32 { return sqrt(greater(a.Dot(a), b.Dot(b))) }
