package shade

import (
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

const maxAnisotropy = 16

// mapSize returns a map's width and height in texels.
func mapSize(m *plan.Map) geom.Vec2 {
	level := &m.Texture.Levels[0]
	return geom.V2(float32(level.Width), float32(level.Height))
}

// filter chooses the function that maps.glsl would name.
func (s *Shader) filter(m *plan.Map, c *coordinates) vec4 {
	switch m.Filter {
	case scene.FilterTrilinear:
		return s.trilinear(m, c)
	case scene.FilterAnisotropic:
		return s.anisotropic(m, c)
	case scene.FilterSummedArea:
		return s.summedArea(m, c)
	case scene.FilterNearest:
		return s.nearest(m, c)
	}
	return s.bilinear(m, c)
}

func (s *Shader) nearest(m *plan.Map, c *coordinates) vec4 {
	size := mapSize(m)
	nudge := geom.V2(min(1/(512*size.X), 1e-5), min(1/(512*size.Y), 1e-5))
	return s.textureLod(m, vec2{c.uv.X.Plus(nudge.X), c.uv.Y.Plus(nudge.Y)}, nil)
}

func (s *Shader) bilinear(m *plan.Map, c *coordinates) vec4 {
	return s.textureLod(m, c.uv, nil)
}

func (s *Shader) trilinear(m *plan.Map, c *coordinates) vec4 {
	return s.textureLod(m, c.uv, levelOfDetail(c.dx, c.dy, mapSize(m)))
}

func (s *Shader) anisotropic(m *plan.Map, c *coordinates) vec4 {
	size := mapSize(m)
	dx, dy := c.dx.MulConst(size), c.dy.MulConst(size)
	squares := vec2{dx.X.Square().AddProduct(dy.X, dy.X), dx.Y.Square().AddProduct(dy.Y, dy.Y)}
	skew := dx.X.Mul(dx.Y).AddProduct(dy.X, dy.Y)
	mean := squares.X.Add(squares.Y).Scale(0.5)
	lean := squares.X.Sub(squares.Y).Scale(0.5)
	spread := length2(vec2{lean, skew})
	major := sqrt(mean.Add(spread))
	minor := sqrt(atLeast(mean.Sub(spread), 0))
	wide := step(0, lean)
	axis := unit2(vec2{ifPositive(wide, spread.Add(lean), skew), ifPositive(wide, skew, spread.Sub(lean))})

	width := atLeast(maximum(minor, major.Scale(1.0/maxAnisotropy)), 1)
	taps := clamp(major.Div(width), 1, maxAnisotropy)
	lod := log2(width)
	stride := axis.Times(width).MulConst(geom.V2(1/size.X, 1/size.Y))
	sum := s.Zero4()
	sum.AddWeighted(s.textureLod(m, c.uv, lod), s.Const(1))
	_, mostTaps := taps.Range()
	for k := float32(1); 2*k < mostTaps+1; k++ {
		mark := s.Mark()
		weight := clamp(taps.ScalePlus(0.5, 0.5-k), 0, 1)
		sum.AddWeighted(s.textureLod(m, c.uv.Add(stride.Scale(k)), lod), weight)
		sum.AddWeighted(s.textureLod(m, c.uv.Add(stride.Scale(-k)), lod), weight)
		s.Release(mark)
	}
	overTaps := taps.Reciprocal()
	return v4(sum.Times(overTaps), sum.W.Mul(overTaps))
}
