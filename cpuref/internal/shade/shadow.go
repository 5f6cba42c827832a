package shade

import (
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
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

// percentageCloser filters at the texel coordinates (x, y), which are at least 2 from the edges.
func percentageCloser(depths []float32, size int, x, y, depth float32) float32 {
	i, j := int(x-0.5), int(y-0.5)
	fx, fy := x-0.5-float32(i), y-0.5-float32(j)
	row := func(j int) (sum float32) {
		nearest := depths[j*size+i-1:][:4]
		for k, weight := range [4]float32{1 - fx, 1, 1, fx} {
			if depth <= nearest[k] {
				sum += weight
			}
		}
		return sum
	}
	return (float32((1-fy)*row(j-1)) + row(j) + row(j+1) + float32(fy*row(j+2))) / 9
}

func (m *ShadowMaps) shadowMap(s *Shader, light *plan.Light, position, N vec3, lit float) float {
	toLight := position.Linear(white.Scale(-light.Positional), light.Position)
	cosAngle := N.Dot(toLight.Unit())
	lift := cosAngle.Square().From(1).AtLeast(0).Sqrt().Linear(2.3, 0.6)
	position = position.Along(N, lift.Scale(light.ShadowTexel).Mul(toLight.Len()))

	views, face := s.Plan.ShadowViews[light.ShadowLayer:], s.Const(0)
	clip := position.Project(&views[0])
	if light.ShadowFaces > 1 {
		face = faceCoordinates(position.Plus(light.Position.Neg())).Z
		for i := range s.Len() {
			clip.Set(i, views[int(face.V[i])].MulVec4(position.At(i).Vec4(1)))
		}
	}
	size := s.Plan.ShadowSize
	side := float32(size)
	room := clip.W.Scale(1 - 4/side).Sub(clip.X.Abs().Max(clip.Y.Abs()))
	window := clip.Times(clip.W.Under(1)).Linear(white.Scale(0.5), white.Scale(0.5))
	x, y, depth := window.X.Scale(side).Clamp(2, side-2), window.Y.Scale(side).Clamp(2, side-2), window.Z.Clamp(-1, 1)

	S := s.Const(1)
	for i := range s.Len() {
		if room.V[i] > 0 && lit.V[i] > 0 {
			layer := int(light.ShadowLayer) + int(face.V[i])
			S.V[i] = percentageCloser(m.Depths[layer*size*size:], size, x.V[i], y.V[i], depth.V[i])
		}
	}
	return S
}
