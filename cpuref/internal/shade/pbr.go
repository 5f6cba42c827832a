package shade

import (
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene/geom"
)

const dielectricF0 = 0.04

// grain has a nil strength if there is none.
type grain struct {
	T, B     vec3
	strength float
}

func brushedHighlight(p *point, L vec3, roughness float, g *grain) float {
	NL, NV := clamp(dot(p.N, L), 0, 1), clamp(dot(p.N, p.V), 1e-4, 1)
	across := atLeast(roughness, 0.05).Square()
	along := mix(across, NL.Const(1), g.strength.Square())
	H := unit(L.Add(p.V))
	slope := v3(dot(g.T, H).Div(along), dot(g.B, H).Div(across), dot(p.N, H))
	k := atLeast(dot(slope, slope), 1e-6)
	masking := NL.Mul(length(v3(along.Mul(dot(g.T, p.V)), across.Mul(dot(g.B, p.V)), NV)))
	shadowing := NV.Mul(length(v3(along.Mul(dot(g.T, L)), across.Mul(dot(g.B, L)), NL)))
	return NL.Scale(0.5).Div(along.Mul(across).Mul(k.Square()).Mul(atLeast(masking.Add(shadowing), 1e-12)))
}

func bentNormal(N, V vec3, roughness float, g *grain) vec3 {
	keep := g.strength.Mul(roughness.OneMinus()).OneMinus()
	return unit(mix3(unit(V.AddScaled(g.B, dot(g.B, V).Neg())), N, keep.Square().Square()))
}

func noGrain(N vec3) grain {
	onY := step(0.7, abs(N.X))
	B := unit(cross(N, v3(onY.OneMinus(), onY, onY.Const(0))))
	return grain{cross(B, N), B, onY.Const(0)}
}

// passing is the share of a light that reaches the body, where the Fresnel term is f.
func (d *dielectric) passing(f float) float {
	if d.weight == nil {
		return f.ScalePlus(dielectricF0-1, 1-dielectricF0)
	}
	always := d.weight.OneMinus()
	headOn := d.weight.Mul(largest(d.F0).OneMinus())
	return always.AddProduct(headOn, f.OneMinus())
}

func (s *Shader) pbrTerms(light *plan.Light, p *point, roughness float, d *dielectric, g *grain) terms {
	a := s.arrive(light, p.position)
	NL := facing(p.N, a.L)
	if NL.AllZero() {
		return terms{ambient: a.share}
	}

	lobe, f := highlight(p.N, p.V, a.L, roughness)
	if g.strength != nil {
		mark := s.Mark()
		lobe = brushedHighlight(p, a.L, roughness, g)
		s.Keep(mark, lobe)
	}
	diffuse, specular := modulate(NL, a.share).Mul(d.passing(f)), modulate(lobe, a.share)
	return terms{ambient: a.share, diffuse: diffuse, specular: specular, extra: specular.Mul(f)}
}

// inTable returns the arguments with which to read the material's table of integrals.
func (s *Shader) inTable(NV, roughness float) (texels []geom.Vec4, left [2]*span.Index, way vec2) {
	left, way = tablePlace(plan.BRDFSize, NV, roughness)
	return s.material.Table().Levels[0].Float, left, way
}

func (s *Shader) brdfTable(NV, roughness float) vec4 { return blendGrid(s.inTable(NV, roughness)) }

func (s *Shader) integratedLobe(NV, roughness float) vec2 {
	if !roughness.IsConst() {
		return blendGrid2(s.inTable(NV, roughness))
	}
	const size = plan.BRDFSize
	count := s.Len()
	s.Resize(1)
	texels, left, way := s.inTable(s.Const(0), roughness)
	s.Resize(count)
	var row [size]geom.Vec2
	for i, t := 0, way.Y.V[0]; i < size; i++ {
		a, b := &texels[int(left[0][0])+i], &texels[int(left[1][0])+i]
		row[i] = geom.V2(float32((b.X-a.X)*t)+a.X, float32((b.Y-a.Y)*t)+a.Y)
	}
	return blendRow(row[:], size, NV)
}
