package shade

import (
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene/geom"
)

// ShadowMaps holds the depths of each of a plan's shadow views, one square after another.
type ShadowMaps struct{ Depths []float32 }

// Unshadowed implements Shadows.
func (m *ShadowMaps) Unshadowed(s *Shader, light int, position, N span.Vec3, lit *span.Float) (span.Vec3, bool) {
	l := &s.Plan.Lights[light]
	if l.ShadowLayer < 0 {
		return vec3{}, false
	}
	return m.shadowMap(s, l, position, N, lit).Splat(), true
}

// percentageCloser filters at texel coordinates that are at least 2 from the edges. The four weights along an
// axis are (1 - f, 1, 1, f), so a weighted sum is a mix of the outer two plus the inner two.
func (m *ShadowMaps) percentageCloser(s *Shader, texel vec2, depth, layer float) float {
	size := s.Plan.ShadowSize
	texel = texel.Plus(-0.5)
	whole := vec2{floor(texel.X), floor(texel.Y)}
	f := texel.Sub(whole)
	firstColumn := whole.X.Minus(1)
	secondRow := layer.Scale(float32(size)).Add(whole.Y)
	row := func(j float32) float {
		nearest := s.GatherRun(m.Depths, s.Offsets(firstColumn, secondRow.Plus(j-1), size))
		lit := func(nearest float) float { return greaterThanEqual(nearest, depth) }
		return mix(lit(nearest.X), lit(nearest.W), f.X).Add(lit(nearest.Y)).Add(lit(nearest.Z))
	}
	sum := mix(row(0), row(3), f.Y).Add(row(1)).Add(row(2))
	return sum.Div(s.Const(9))
}

func (m *ShadowMaps) shadowMap(s *Shader, light *plan.Light, position, N vec3, lit float) float {
	toLight := position.ScalePlus(ones.Scale(-light.Positional), light.Position)
	cosAngle := dot(N, unit(toLight))
	lift := sqrt(atLeast(cosAngle.Square().OneMinus(), 0)).ScalePlus(2.3, 0.6)
	position = position.AddScaled(N, lift.Scale(light.ShadowTexel).Mul(length(toLight)))

	views := s.Plan.ShadowViews[light.ShadowLayer:]
	face := s.Const(0)
	clip := span.TransformHomogeneous(&views[0], position)
	if light.ShadowFaces > 1 {
		face = faceCoordinates(new(geom.Identity()), position.Minus(light.Position)).Z
		for i := range s.Len() {
			clip.Set(i, views[int(face.V[i])].MulVec4(position.At(i).Vec4(1)))
		}
	}
	// room is above 0 where the point is clear of the outermost two texels.
	size := float32(s.Plan.ShadowSize)
	room := clip.W.Scale(1 - 4/size).Sub(maximum(abs(clip.X), abs(clip.Y)))
	_, most := minimum(room, lit).Range()
	if !(most > 0) { // no sample is both lit and in view
		return s.Const(1)
	}
	layer := face.Plus(float32(light.ShadowLayer))
	half := ones.Scale(0.5)
	window := clip.Times(clip.W.Reciprocal()).ScalePlus(half, half)
	texel := vec2{clamp(window.X.Scale(size), 2, size-2), clamp(window.Y.Scale(size), 2, size-2)}
	return ifPositive(room, m.percentageCloser(s, texel, clamp(window.Z, -1, 1), layer), s.Const(1))
}

// ShadowVolume returns S for the samples at some places of a tile. lit says which of the tile's samples the
// stencil count has found outside the volume.
func (s *Shader) ShadowVolume(lit []float32, at *span.Index) *span.Float {
	S := s.Filled(0)
	for i, k := range at[:s.Len()] {
		S.V[i] = lit[k]
	}
	return S
}

// shadow returns S, or nil if it is 1. It matters only where the light's terms are not 0.
func (s *Shader) shadow(light int, position, N vec3, t *terms) vec3 {
	if s.Shadows == nil || t.diffuse == nil {
		return vec3{}
	}
	lit := abs(t.diffuse)
	if t.specular != nil {
		lit = lit.Add(abs(t.specular))
	}
	S, casts := s.Shadows.Unshadowed(s, light, position, N, lit)
	if !casts {
		return vec3{}
	}
	return S
}
