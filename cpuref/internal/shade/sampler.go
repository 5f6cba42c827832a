package shade

import (
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/simd"
	"github.com/glint/glint/scene"
)

// This file is the texture unit: the minification and wrapping rules of the OpenGL 3.3 core specification.

// farthest bounds coordinates, so that whole numbers made from them are exact whatever comes in.
const farthest = 4e6

// TextureLod reads a map for the engine. It needs no draw, only an arena that has been Reset.
func (s *Shader) TextureLod(m *plan.Map, u, v, lod *span.Float) span.Vec4 {
	return s.textureLod(m, vec2{u, v}, lod)
}

// textureLod is GLSL's. A nil lod is 0. The result may be constants.
func (s *Shader) textureLod(m *plan.Map, uv vec2, lod float) vec4 {
	first := &m.Texture.Levels[0]
	if m.NearestMin && (m.NearestMag || lod == nil) {
		return s.nearestTexel(first, &m.Sampler, uv)
	}
	var value vec4
	switch mipmapped := m.Mipmapped && lod != nil; {
	case first.Pix != nil && mipmapped:
		value = s.linearBytes(m, uv, lod)
	case first.Pix != nil:
		value = s.linearBytes(m, uv, s.Const(0))
	case mipmapped:
		value = s.betweenLevels(m, uv, lod)
	default:
		value = s.linearTexels(first, &m.Sampler, uv)
	}
	switch {
	case m.NearestMin:
		return ifPositive4(lod, s.nearestTexel(first, &m.Sampler, uv), value)
	case m.NearestMag && m.Mipmapped && lod != nil:
		return ifPositive4(lod, value, s.nearestTexel(first, &m.Sampler, uv))
	}
	return value
}

// linearBytes filters a texture of bytes.
func (s *Shader) linearBytes(m *plan.Map, uv vec2, lod float) vec4 {
	mark, f := s.Mark(), s.locate(m, uv, lod)
	return s.Keep4(mark, f.Filter(&s.pyramids[0], plan.AllChannels))
}

// footprint is where samples read textures of bytes. Each reads only its own two levels, which lie from finest to coarsest.
type footprint struct {
	span.Footprint
	finest, coarsest int
}

// locate also sets the first of the shader's pyramids to the map.
func (s *Shader) locate(m *plan.Map, uv vec2, lod float) (f footprint) {
	last := float32(len(m.Texture.Levels) - 1)
	lod = clamp(lod, 0, last)
	least, greatest := lod.Range()
	level, coarser, share := s.Const(0), float(nil), float(nil)
	if greatest > 0 {
		f.finest, f.coarsest = int(least), int(min(greatest+1, last))
		level, coarser, share = levelsAround(lod, float32(f.finest), float32(f.coarsest))
	}
	f.describe(&s.pyramids[0], m)
	f.Footprint = span.Locate(&s.pyramids[0], folded(uv.X, m.WrapU), folded(uv.Y, m.WrapV), level, coarser, share)
	return f
}

// describe sets a pyramid to a map's levels.
func (f *footprint) describe(p *span.Pyramid, m *plan.Map) {
	mask := func(on bool) uint32 { return simd.Choose[uint32](on, 1<<32-1, 0) }
	levels := m.Texture.Levels
	p.Width, p.Height, p.TopDown = uint32(levels[0].Width), uint32(levels[0].Height), mask(levels[0].TopDown)
	p.RepeatU, p.RepeatV, p.Decoder = mask(m.WrapU == scene.WrapRepeat), mask(m.WrapV == scene.WrapRepeat), nil
	if levels[0].SRGB {
		p.Decoder = levels[0].Decoder()
	}
	m.Texture.Need(f.finest, f.coarsest)
	for i := f.finest; i <= f.coarsest; i++ {
		p.Levels[i] = levels[i].Pix
	}
}

// folded brings a coordinate within 0 to 1.
func folded(t float, mode scene.Wrap) float {
	switch mode {
	case scene.WrapRepeat:
		return repeated(t)
	case scene.WrapMirror:
		t = abs(fract(t.Scale(0.5)).ScalePlus(2, -1)).OneMinus()
	}
	return clamp(t, 0, 1)
}

// betweenLevels blends the two mip levels of floats around each sample's level of detail. It reads every level that any
// sample of the span needs, mostly two, and each sample weighs those that it does not need by zero.
func (s *Shader) betweenLevels(m *plan.Map, uv vec2, lod float) vec4 {
	levels := m.Texture.Levels
	lod = clamp(lod, 0, float32(len(levels)-1))
	least, greatest := lod.Range()
	if greatest == 0 {
		return s.linearTexels(&levels[0], &m.Sampler, uv)
	}
	sum := s.Zero4()
	for level := int(least); float32(level) < greatest+1; level++ {
		mark := s.Mark()
		value := s.linearTexels(&levels[level], &m.Sampler, uv)
		distance := abs(lod.Minus(float32(level)))
		sum.AddWeighted(value, atLeast(distance.OneMinus(), 0))
		s.Release(mark)
	}
	return sum
}

// modulo returns the whole number i modulo a period. The half keeps the quotient clear of whole numbers.
func modulo(i float, period float32) float {
	periods := floor(i.ScalePlus(1/period, 0.5/period))
	return i.Add(periods.Scale(-period))
}

// wrap returns the texel that the whole number i stands for in a row of n.
func wrap(i float, n int, mode scene.Wrap) float {
	size := float32(n)
	switch mode {
	case scene.WrapRepeat:
		i = modulo(i, size)
	case scene.WrapMirror:
		i = modulo(i, 2*size)
		i = minimum(i, subtract(2*size-1, i))
	}
	return clamp(i, 0, size-1)
}

func (s *Shader) texelFetch(l *plan.Level, x, y float) vec4 {
	if l.TopDown {
		y = subtract(float32(l.Height-1), y)
	}
	at := s.Offsets(x, y, l.Width)
	if l.Float != nil {
		return s.Gather4(l.Float, at)
	}
	return s.GatherBytes(l.Pix, at, l.Decoder())
}

func (s *Shader) nearestTexel(l *plan.Level, sampler *plan.Sampler, uv vec2) vec4 {
	index := func(t float, n int, mode scene.Wrap) float {
		i := floor(clamp(t.Scale(float32(n)), -farthest, farthest))
		return wrap(i, n, mode)
	}
	return s.texelFetch(l, index(uv.X, l.Width, sampler.WrapU), index(uv.Y, l.Height, sampler.WrapV))
}

// between is a place along one axis: the texels on both sides, and how far it is from the first to the second.
type between struct{ first, second, t float }

func (s *Shader) linearTexels(l *plan.Level, sampler *plan.Sampler, uv vec2) vec4 {
	locate := func(t float, n int, mode scene.Wrap) between {
		t = clamp(t.ScalePlus(float32(n), -0.5), -farthest, farthest)
		i := floor(t)
		return between{wrap(i, n, mode), wrap(i.Plus(1), n, mode), t.Sub(i)}
	}
	return s.blendTexels(l, locate(uv.X, l.Width, sampler.WrapU), locate(uv.Y, l.Height, sampler.WrapV))
}

func (s *Shader) blendTexels(l *plan.Level, x, y between) vec4 {
	firstRow := mix4(s.texelFetch(l, x.first, y.first), s.texelFetch(l, x.second, y.first), x.t)
	secondRow := mix4(s.texelFetch(l, x.first, y.second), s.texelFetch(l, x.second, y.second), x.t)
	return mix4(firstRow, secondRow, y.t)
}
