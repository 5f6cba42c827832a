package shade

import (
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene/geom"
)

// This file is the texture unit: section 3.8.11 of the OpenGL 3.3 core specification.

// farthest bounds texture coordinates, so that texel indices fit an int whatever comes in.
const farthest = 1e6

// textureLod is GLSL's. A nil lod is 0.
func (s *Shader) textureLod(m *plan.Map, u, v, lod float) vec4 {
	out := s.New4()
	u, v = u.Clamp(-farthest, farthest), v.Clamp(-farthest, farthest)
	if lod == nil {
		lod = s.Const(0)
	}
	lod = lod.Clamp(0, float32(len(m.Texture.Levels)-1))
	for i := range s.Len() {
		out.Set(i, sample(m, u.V[i], v.V[i], lod.V[i]))
	}
	return out
}

// sample filters one texture at a level of detail from 0 to its last level.
func sample(m *plan.Map, u, v, lod float32) geom.Vec4 {
	levels := m.Texture.Levels
	if m.NearestMin || m.NearestMag && lod == 0 {
		l := &levels[0]
		x, _ := split(u * float32(l.Width))
		y, _ := split(v * float32(l.Height))
		return l.At(plan.Wrap(y, l.Height, m.WrapV)*l.Width + plan.Wrap(x, l.Width, m.WrapU))
	}
	if !m.Mipmapped || lod == 0 {
		return sampleLevel(&levels[0], &m.Sampler, u, v)
	}
	level := int(lod)
	fine := sampleLevel(&levels[level], &m.Sampler, u, v)
	if t := lod - float32(level); t > 0 {
		return fine.Lerp(sampleLevel(&levels[level+1], &m.Sampler, u, v), t)
	}
	return fine
}

func sampleLevel(l *plan.Level, sampler *plan.Sampler, u, v float32) geom.Vec4 {
	x, fx := split(float32(u*float32(l.Width)) - 0.5)
	y, fy := split(float32(v*float32(l.Height)) - 0.5)
	left, right := plan.Wrap(x, l.Width, sampler.WrapU), plan.Wrap(x+1, l.Width, sampler.WrapU)
	below, above := plan.Wrap(y, l.Height, sampler.WrapV)*l.Width, plan.Wrap(y+1, l.Height, sampler.WrapV)*l.Width
	return l.At(below+left).Lerp(l.At(below+right), fx).Lerp(l.At(above+left).Lerp(l.At(above+right), fx), fy)
}
