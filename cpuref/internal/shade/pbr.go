package shade

import (
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
)

const dielectricF0 = 0.04

func distribution(NH, alpha2 float) float {
	k := NH.Square().Mul(alpha2.Plus(-1)).Plus(1)
	return alpha2.Div(k.Square())
}

func visibility(NL, NV, alpha2 float) float {
	masking := NL.Mul(NV.Square().MulAdd(alpha2.From(1), alpha2).Sqrt())
	shadowing := NV.Mul(NL.Square().MulAdd(alpha2.From(1), alpha2).Sqrt())
	return masking.Add(shadowing).Under(0.5)
}

func fresnel(VH float) float {
	k := VH.From(1)
	return k.Square().Square().Mul(k)
}

func (s *Shader) pbrTerms(light *plan.Light, p *point, roughness float) terms {
	a := s.arrive(light, p.position)
	H := a.L.Add(p.V).Unit()
	NL, NV := p.N.Dot(a.L).Clamp(0, 1), p.N.Dot(p.V).Clamp(1e-4, 1)
	alpha2 := roughness.AtLeast(0.05).Square().Square()
	lobe := distribution(p.N.Dot(H).Clamp(0, 1), alpha2).Mul(visibility(NL, NV, alpha2))
	f := fresnel(p.V.Dot(H).Clamp(0, 1))
	lit := NL.Mul(a.share)
	return terms{a.share, lit.Scale(1 - dielectricF0).Mul(f.From(1)), lit.Mul(lobe), lit.Mul(lobe).Mul(f)}
}

func (s *Shader) integratedLobe(NV, roughness float) (scale, bias float) {
	const size = plan.BRDFSize
	at := func(x float) float { return x.Clamp(0, 1).Linear((size-1.0)/size, 0.5/size) }
	brdf := plan.Map{Texture: plan.BRDF(), Sampler: plan.Sampler{WrapU: scene.WrapClamp, WrapV: scene.WrapClamp}}
	table := s.textureLod(&brdf, at(NV), at(roughness), nil)
	return table.X, table.Y
}

func specularAlbedo(F0 vec3, scale, bias float) vec3 {
	once := F0.MulAdd(scale.Splat(), bias.Splat())
	return once.Mul(F0.Times(scale.Add(bias).Under(1).Plus(-1)).Plus(white))
}
