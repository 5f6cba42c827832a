package shade

import (
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// The lighting equation, one function for each term. N, L and V are unit vectors: the normal, towards the
// light and towards the eye.
//
//	I = emission + ambient·Ia + Σ S · color · cone / falloff · (diffuse·(N·L) + specular·s + retro·r)

// point is a place where light is evaluated.
type point struct{ position, N, V vec3 }

// arrival is a light as it arrives at a point: the direction L, and the share of its colour.
type arrival struct {
	L     vec3
	share float
}

// terms holds one light's weights in the four sums of gathered. Those that add nothing may be nil.
type terms struct{ ambient, diffuse, specular, extra float }

// gathered holds the sums over all lights, before the material's colours multiply them.
type gathered struct{ ambient, diffuse, specular, extra vec3 }

const grazing = 1e-5

func falloff(light *plan.Light, r float) float {
	constant, linear, quadratic := light.Falloff.X, light.Falloff.Y, light.Falloff.Z
	edge := r.Scale(light.InvRange).Square()
	divisor := r.ScalePlus(quadratic, linear).Mul(r).Plus(constant)
	return atLeast(edge.Square().OneMinus(), 0).Div(atLeast(divisor, 1e-20))
}

func (s *Shader) cone(light *plan.Light, L vec3) float {
	cosAngle := L.DotConst(light.Axis.Neg())
	var edge float
	if light.Sharpness > 0 {
		edge = clamp(cosAngle.Minus(light.CosCutoff).Scale(light.Sharpness), 0, 1)
	} else {
		edge = step(light.CosCutoff, cosAngle)
	}
	return edge.Square().Mul(power(cosAngle, s.Const(light.Exponent)))
}

func flaps(light *plan.Light, position vec3) float {
	aboveMin := position.Minus(light.FlapMin)
	belowMax := subtract3(light.FlapMax, position)
	room := aboveMin.X.Min(aboveMin.Y).Min(aboveMin.Z).Min(belowMax.X).Min(belowMax.Y).Min(belowMax.Z)
	return step(0, room)
}

func (s *Shader) arrive(light *plan.Light, position vec3) arrival {
	var a arrival
	if light.Positional == 0 {
		a = arrival{s.Const3(light.Position), s.Const(1)}
	} else {
		toLight := subtract3(light.Position, position)
		a = arrival{unit(toLight), falloff(light, length(toLight))}
		if light.HasCone() {
			a.share = a.share.Mul(s.cone(light, a.L))
		}
	}
	if light.HasFlaps() {
		a.share = a.share.Mul(flaps(light, position))
	}
	return a
}

func phong(N, L, V vec3, shininess float) float {
	R := N.Times(dot(N, L).Scale(2)).Sub(L)
	return power(dot(V, R), shininess)
}

func blinn(N, L, V vec3, shininess float) float { return power(halfway(N, L, V), shininess) }

func retro(L, V vec3, shininess float) float {
	return power(dot(L, V), shininess)
}

// toon rounds light up to the next of a few even steps.
func toon(diffuse float, bands float32) float {
	return ceil(diffuse.ScalePlus(bands, -1e-3)).Scale(1 / bands)
}

func (s *Shader) lightTerms(light *plan.Light, p *point, shininess float) terms {
	m := s.material
	a := s.arrive(light, p.position)
	lit, diffuse := lit(p.N, a.L, a.share, grazing)
	if lit.AllZero() {
		return terms{ambient: a.share}
	}
	if m.Shading == scene.ShadingToon {
		diffuse = lit.Mul(toon(dot(p.N, a.L), m.ToonBands))
	}
	t := terms{ambient: a.share, diffuse: diffuse}
	if m.Specular != (geom.Vec3{}) {
		var specular float
		if s.Plan.Options.Specular == render.SpecularPhong {
			specular = phong(p.N, a.L, p.V, shininess)
		} else {
			specular = blinn(p.N, a.L, p.V, shininess)
		}
		if m.Shading == scene.ShadingToon {
			specular = step(0.5, specular)
		}
		t.specular = lit.Mul(specular)
	}
	if m.HasRetro {
		t.extra = lit.Mul(retro(a.L, p.V, shininess))
	}
	return t
}

// gather adds a light to the sums. S is its unshadowed fraction, or nil for 1.
func gather(sum *gathered, light *plan.Light, t *terms, S vec3) {
	add := func(to *vec3, term float, S vec3, color geom.Vec3) {
		switch {
		case term == nil || color == geom.Vec3{}:
		case to.IsConst(): // it is still what noLight gave
			*to = modulate3(term.Splat(), S).ScalePlus(color, to.At(0))
		default:
			to.Accumulate(modulate3(term.Splat(), S), color)
		}
	}
	add(&sum.ambient, t.ambient, vec3{}, light.Ambient)
	add(&sum.diffuse, t.diffuse, S, light.Diffuse)
	add(&sum.specular, t.specular, S, light.Specular)
	add(&sum.extra, t.extra, S, light.Specular)
}

// lightAt serves users' shaders, which take one sample at a time.
func (s *Shader) lightAt(light *plan.Light, position geom.Vec3) (color, L geom.Vec3) {
	a := s.arrive(light, s.Const3(position))
	return light.Diffuse.Scale(a.share.V[0]), a.L.At(0)
}
