package shade

import (
	"image"

	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Varying is a value, and its change per sample to the right and upwards.
type Varying struct{ Value, Dx, Dy span.Vec3 }

// Fragment holds the inputs of a span of samples. What the material does not need is left nil.
type Fragment struct {
	Position, ObjectPosition, Normal, UV, UV2 Varying
	Color, Tangent                            span.Vec4
	// Side is 1 on the front and -1 on the back.
	Side *span.Float
	// V is the unit vector towards the eye. For rays that do not come from the camera, a ray tracer replaces it
	// and sets Indirect.
	V        span.Vec3
	Indirect bool

	// userUV is vUV, which is perspective-correct in affine mode too. If it is nil, that is UV.
	userUV vec3
	// read is the maps that Shader.values holds.
	read slots
}

// Place says where a span of samples lies on a mesh.
type Place struct {
	// Positions is what PlaceVertices has returned.
	Positions [3]span.Vec3
	// Weights are the barycentric coordinates. TextureWeights are the ones for texture coordinates, and differ
	// only in affine mode. Derivatives may be nil unless NeedsDerivatives.
	Weights, TextureWeights Varying
	Side                    *span.Float
}

// needs lists which inputs a material reads.
type needs struct{ uv, uv2, normal, cornerPositions, positionSlope, normalSlope bool }

func (s *Shader) needs() (n needs) {
	m := s.material
	n.normal = m.Shading != scene.ShadingUnlit
	n.cornerPositions = m.Shading == scene.ShadingGouraud || m.Shading == scene.ShadingFlat || m.Shading == scene.ShadingFastPhong
	// The curvature widens only rays, and the sharp light that the smoothest surfaces reflect.
	sharp := s.Traces || m.HasClearcoat || m.Lookups[plan.MetallicRoughnessMap].Used || m.Roughness*plan.RoughnessSteps < 1
	n.normalSlope = m.Reflects || m.Refracts || m.Rough && sharp
	for slot := range m.Lookups {
		l := &m.Lookups[slot]
		if !l.Used {
			continue
		}
		n.uv = n.uv || l.Mapping == scene.MappingUV
		n.uv2 = n.uv2 || l.Mapping == scene.MappingUV2
		n.normal = n.normal || l.Mapping == scene.MappingBox
		n.positionSlope = n.positionSlope || l.Mapping > scene.MappingUV2 || plan.Slot(slot).Tilts()
	}
	if m.Anisotropic {
		n.uv, n.positionSlope = true, true
	}
	if m.UserFragment() {
		n.uv = true
		n.normal = true
	}
	return n
}

// NeedsDerivatives reports, after PlaceVertices, whether the material reads any derivative.
func (s *Shader) NeedsDerivatives() bool {
	n := s.varyings.needs
	return n.uv || n.uv2 || n.positionSlope || n.normalSlope
}

// FragCoord returns the place in the whole picture of samples at (x, y) in a region that starts at origin.
func FragCoord(x, y *span.Float, origin image.Point) (pictureX, pictureY *span.Float) {
	return x.Plus(float32(origin.X)), y.Plus(float32(origin.Y))
}

// Spread gives each sample the value of its run.
func Spread(a *span.Float) *span.Float { return spread(a) }

// Spread3 is Spread for a vector.
func Spread3(v span.Vec3) span.Vec3 { return v.Each(spread) }

// AroundSamples moves the origin of clip space to each of a tile's samples, as lane.AroundSample describes.
func AroundSamples(x, y, w span.Vec3, at *span.Index, middle geom.Vec2) (aroundX, aroundY span.Vec3) {
	return aroundSample(x, y, w, at, middle)
}

// Weights returns the perspective-correct weights of a primitive's corners, from their homogeneous coordinates around the sample.
// w is by runs. The derivatives may be nil unless they are asked for.
func Weights(primitive scene.Primitive, x, y, w span.Vec3, derivatives bool) Varying {
	zero := x.X.Const(0)
	switch {
	case primitive == scene.PrimitiveLines:
		w = Spread3(w)
		// Only the distance along the line counts. (dx, dy) is its direction on the screen.
		dx := span.DifferenceOfProducts(x.Y, w.X, x.X, w.Y)
		dy := span.DifferenceOfProducts(y.Y, w.X, y.X, w.Y)
		along := x.Times(dx).AddScaled(y, dy)
		return perspective(Varying{v3(along.Y, along.X.Neg(), zero), zero.Splat(), zero.Splat()})
	case primitive != scene.PrimitiveTriangles:
		return Varying{v3(x.X.Const(1), zero, zero), zero.Splat(), zero.Splat()}
	case derivatives:
		return triangleWeights(x, y, w)
	}
	return Varying{Value: bareWeights(x, y)}
}

// Affine undoes perspective correction, by multiplying each corner's weight by its w. It needs derivatives.
func Affine(f Varying, w span.Vec3) Varying {
	w = Spread3(w)
	return perspective(Varying{f.Value.Mul(w), f.Dx.Mul(w), f.Dy.Mul(w)})
}

// ReadFragment interpolates the varyings of PlaceVertices as OpenGL does. The result lasts until the next call.
func (s *Shader) ReadFragment(p *Place) *Fragment {
	v := &s.varyings
	n := v.needs
	v.weights = p.Weights.Value

	mesh := s.Meshes[s.draw.Index]
	f := &s.fragment
	*f = Fragment{Side: p.Side}
	f.ObjectPosition = interpolate(&p.Positions, &p.Weights, n.positionSlope)
	f.Position = s.inWorld(&f.ObjectPosition, n.positionSlope)
	if n.normal {
		f.Normal = interpolate(&v.normals, &p.Weights, n.normalSlope)
		f.V = s.toEye(f.Position.Value)
		if s.material.Stroke {
			f.Side = polarity(dot(f.Normal.Value, f.V))
		}
	}
	if n.uv {
		f.UV = s.interpolateUV(&v.uvs, &p.TextureWeights, len(mesh.UVs) > 0)
	}
	if s.material.UserFragment() {
		f.userUV = s.interpolateUV(&v.uvs, &p.Weights, len(mesh.UVs) > 0).Value
	}
	if n.uv2 {
		f.UV2 = s.interpolateUV(&v.uv2s, &p.TextureWeights, len(mesh.UV2s) > 0)
	}
	if len(mesh.Colors) > 0 {
		f.Color = blend4(&v.colors, v.weights)
	}
	if s.material.Tangents {
		f.Tangent = blend4(&v.tangents, v.weights)
	}
	for k := 0; k < 3 && n.cornerPositions; k++ {
		if v.positions[k] = Spread3(v.positions[k]); n.normal {
			v.normals[k] = Spread3(v.normals[k])
		}
	}
	return f
}

// inWorld takes a position from object space to world space.
func (s *Shader) inWorld(p *Varying, slopes bool) (position Varying) {
	worldFromObject := &s.draw.WorldFromObject
	position.Value = span.TransformPoint(worldFromObject, p.Value)
	if slopes {
		position.Dx = span.TransformDirection(worldFromObject, p.Dx)
		position.Dy = span.TransformDirection(worldFromObject, p.Dy)
	}
	return position
}

func interpolate(corners *[3]vec3, weights *Varying, slopes bool) (v Varying) {
	v.Value = blend3(*corners, weights.Value)
	if slopes {
		v.Dx = blend3(*corners, weights.Dx)
		v.Dy = blend3(*corners, weights.Dy)
	}
	return v
}

// interpolateUV interpolates texture coordinates into X and Y. They are 0 unless present in the mesh.
func (s *Shader) interpolateUV(corners *[3]vec2, weights *Varying, present bool) Varying {
	if !present {
		zero := s.Const(0).Splat()
		return Varying{zero, zero, zero}
	}
	value, dx, dy := blendUV(*corners, *weights)
	return Varying{v3(value.X, value.Y, nil), v3(dx.X, dx.Y, nil), v3(dy.X, dy.Y, nil)}
}

func blend4(corners *[3]vec4, weights vec3) vec4 {
	a, b, c := &corners[0], &corners[1], &corners[2]
	return v4(blend3([3]vec3{a.Vec3, b.Vec3, c.Vec3}, weights), blend(v3(a.W, b.W, c.W), weights))
}
