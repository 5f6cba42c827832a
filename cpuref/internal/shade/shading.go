package shade

import (
	"cmp"

	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

func middle(corners *[3]vec3) vec3 {
	return corners[0].Add(corners[1]).Add(corners[2]).Scale(1.0 / 3)
}

func (s *Shader) faceNormal(corners *[3]vec3) vec3 {
	return unit(cross(unit(corners[1].Sub(corners[0])), unit(corners[2].Sub(corners[0])))).Scale(s.draw.Handedness())
}

func fastPhong(N, C vec3) vec3 {
	scale := inversesqrt(dot(C, C), 1e-12)
	n := C.Times(scale)
	d := N.Sub(C).Times(scale)
	s := dot(n, d)
	series := v3(s, dot(d, d), s.Square()).DotHomogeneous(geom.V4(-1, -0.5, 1.5, 1)) // 1 - s - 0.5·dot(d, d) + 1.5·s²
	return n.Times(series).AddScaled(d, s.OneMinus())
}

func (s *Shader) smoothNormal(f *Fragment) vec3 {
	if s.material.Shading == scene.ShadingFlat {
		return s.faceNormal(&s.varyings.positions)
	}
	return unit(f.Normal.Value)
}

// ShadingNormal returns the normal that is lit, on the side that is seen. Fast Phong's is only nearly of unit
// length.
func (s *Shader) ShadingNormal(f *Fragment) span.Vec3 {
	var N vec3
	if s.material.Shading == scene.ShadingFastPhong {
		N = fastPhong(f.Normal.Value, middle(&s.varyings.normals))
	} else {
		N = s.smoothNormal(f)
	}
	if s.material.Maps[plan.NormalMap].Used {
		N = s.normalMapped(f, N)
	}
	if s.material.Maps[plan.BumpMap].Used {
		N = s.bumpMapped(f, N)
	}
	return modulate3(N, f.Side.Splat())
}

func (s *Shader) gouraud(light *plan.Light, corners *[3]point, shininess float) terms {
	t := s.lightVertex(light, corners, shininess)
	weighted := func(a, b, c float) float {
		if cmp.Or(a, b, c) == nil {
			return nil
		}
		zero := s.Const(0)
		return dot(s.varyings.weights, v3(cmp.Or(a, zero), cmp.Or(b, zero), cmp.Or(c, zero)))
	}
	return terms{
		ambient:  weighted(t[0].ambient, t[1].ambient, t[2].ambient),
		diffuse:  weighted(t[0].diffuse, t[1].diffuse, t[2].diffuse),
		specular: weighted(t[0].specular, t[1].specular, t[2].specular),
		extra:    weighted(t[0].extra, t[1].extra, t[2].extra),
	}
}

// noLight returns the sums before any light is added, as constants if it can. The scene's ambient light is already among them.
func (s *Shader) noLight() gathered {
	start := func(k geom.Vec3) vec3 {
		if v := s.Const3(k); v.IsConst() {
			return v
		}
		return s.Filled3(k)
	}
	return gathered{start(s.Plan.Ambient), start(geom.Vec3{}), start(geom.Vec3{}), start(geom.Vec3{})}
}

func (s *Shader) gatherLights(f *Fragment, surf *surface, N vec3) gathered {
	shading := s.material.Shading
	p := point{f.Position.Value, N, f.V}
	var corners [3]point
	switch shading {
	case scene.ShadingFlat, scene.ShadingFastPhong:
		position := middle(&s.varyings.positions)
		p = point{position, N, s.seenFrom(f, position)}
	case scene.ShadingGouraud:
		for k, position := range s.varyings.positions {
			corners[k] = point{position, s.varyings.normals[k].Times(f.Side), s.seenFrom(f, position)}
		}
	}
	var lift vec3
	if s.Shadows != nil {
		lift = s.smoothNormal(f).Times(f.Side)
	}
	sum := s.noLight()
	for i := range s.Plan.Lights {
		mark := s.Mark()
		light := &s.Plan.Lights[i]
		var t terms
		switch shading {
		case scene.ShadingPBR:
			t = s.pbrTerms(light, &p, surf.roughness, &surf.dielectric, &surf.grain)
		case scene.ShadingGouraud:
			t = s.gouraud(light, &corners, surf.shininess)
		default:
			t = s.lightTerms(light, &p, surf.shininess)
		}
		S := s.shadow(i, f.Position.Value, lift, &t)
		if s.material.OccludesLights {
			S = modulate3(S, surf.occlusion.Splat())
		}
		gather(&sum, light, &t, S)
		s.Keep(mark, sum.ambient.X, sum.ambient.Y, sum.ambient.Z, sum.diffuse.X, sum.diffuse.Y, sum.diffuse.Z,
			sum.specular.X, sum.specular.Y, sum.specular.Z, sum.extra.X, sum.extra.Y, sum.extra.Z)
	}
	return sum
}

// Response is what a surface sends to the eye: light of its own and from the lights, and the weights of what
// lies along three rays. A weight that is 0 everywhere is nil. The modulation map has been applied to all.
type Response struct {
	Local span.Vec3
	// Gloss is PBR's highlight, which shows only an environment.
	Gloss, Reflected, Transmitted span.Vec3
	// Opacity is that of the material and its maps, whatever the alpha mode.
	Opacity *span.Float
	// N is the unit shading normal on the side that is seen. It is nil for an unlit material.
	N span.Vec3
	// Bent, if not nil, takes its place in the gloss.
	Bent span.Vec3
	// Roughness is nil for a material that is not Rough.
	Roughness *span.Float
	// mean, if not nil, is the meanLight that the gloss shows.
	mean vec3
}

func (r *Response) keep(a *span.Arena, mark int) {
	a.Keep(mark, r.Local.X, r.Local.Y, r.Local.Z, r.Gloss.X, r.Gloss.Y, r.Gloss.Z, r.mean.X, r.mean.Y, r.mean.Z,
		r.Reflected.X, r.Reflected.Y, r.Reflected.Z, r.Transmitted.X, r.Transmitted.Y, r.Transmitted.Z)
}

func (s *Shader) classic(surf *surface, light *gathered) Response {
	m := s.material
	local := surf.emission.
		AddProduct(surf.ambient, surf.occluded(light.ambient)).
		AddProduct(surf.diffuse, light.diffuse).
		AddProduct(surf.specular, light.specular)
	if m.HasRetro {
		local = local.Add(light.extra.MulConst(m.Retro))
	}
	r := Response{Local: local}
	if m.Reflects {
		r.Reflected = s.Const(m.Reflectivity).Splat()
	}
	if m.Refracts {
		r.Transmitted = surf.transmission.Splat()
	}
	return r
}

// physical also returns the ambient light, and all the light around after occlusion, so that finished need not find them again.
func (s *Shader) physical(surf *surface, light *gathered, N, V vec3, translucency float, back vec3) (r Response, ambient, around vec3) {
	d, weight := &surf.dielectric, cmp.Or(surf.dielectric.weight, s.Const(1))
	body := surf.diffuse
	if !surf.metallic.IsConst() || surf.metallic.V[0] != 0 {
		body = body.Times(surf.metallic.OneMinus())
	}
	mark := s.Mark()
	gloss, passing := gloss(d.F0, weight, surf.metal, surf.metallic, s.integratedLobe(dot(N, V), surf.roughness))
	s.Keep(mark, gloss.X, gloss.Y, gloss.Z, passing)

	ambient = modulate3(surf.ambient, light.ambient)
	dark := light.ambient.IsConst() && light.ambient.At(0) == geom.Vec3{}
	around = ambient
	if s.Plan.Environment != nil {
		mean := s.meanLight(N)
		if around = s.irradiance(mean); !dark {
			around = ambient.Add(around)
		}
		if surf.roughness.IsOne() && !s.material.Anisotropic {
			r.mean = mean
		}
		r.Gloss = surf.occluded(gloss)
	}
	around = surf.occluded(around)

	if s.material.Reflects {
		r.Reflected = s.Const(s.material.Reflectivity).Splat()
	}
	if s.material.Refracts {
		r.Transmitted = body.Times(passing.Mul(surf.transmission))
		body = body.Times(surf.transmission.OneMinus())
	}
	own := surf.emission
	if translucency != nil {
		share := translucency.Mul(passing).Mul(surf.metallic.OneMinus())
		if s.material.Refracts {
			share = share.Mul(surf.transmission.OneMinus())
		}
		own, body = own.AddScaled(back, share), body.Times(translucency.OneMinus())
	}
	if r.Local = addScattered(own, body, light.diffuse, around, passing); !dark {
		r.Local = r.Local.AddProduct(gloss, surf.occluded(ambient))
	}
	r.Local = addHighlights(r.Local, d.F0, weight, surf.metal, surf.metallic, light.specular, light.extra)
	return r, ambient, around
}

// lay puts a cover over a response.
func (r *Response) lay(c cover) {
	r.Local = c.light.AddScaled(r.Local, c.passing)
	for _, part := range [...]*vec3{&r.Gloss, &r.Reflected, &r.Transmitted} {
		if part.X != nil {
			*part = part.Times(c.passing)
		}
	}
}

// finished is the physical model with its finish. Sheen lies over all but the emission, and the coat over that too.
func (s *Shader) finished(f *Fragment, surf *surface, light *gathered, N vec3) Response {
	m := s.material
	var (
		translucency float
		back         vec3
	)
	if m.Translucent {
		around := surf.ambient.Mul(light.ambient)
		if s.Plan.Environment != nil {
			around = around.Add(s.irradiance(s.meanLight(N.Neg())))
		}
		back = s.backlight(f, &point{f.Position.Value, N, f.V}, s.smoothNormal(f).Times(f.Side), surf.occluded(around))
		translucency = modulate(s.Const(m.Finish.DiffuseTransmission), s.mapValue(plan.DiffuseTransmissionMap, f).W)
	}
	r, ambient, around := s.physical(surf, light, N, f.V, translucency, back)
	if m.HasSheen {
		c := s.sheen(f, &point{f.Position.Value, N, f.V}, s.smoothNormal(f).Times(f.Side), around)
		r.lay(cover{c.light.AddScaled(surf.emission, c.passing.OneMinus()), c.passing})
	}
	if m.HasClearcoat {
		r.lay(s.clearcoat(f, surf, s.smoothNormal(f), ambient))
	}
	return r
}

// Curvature returns how far the normal turns from one sample to the next, for a material that reflects or
// refracts.
func (s *Shader) Curvature(f *Fragment) *span.Float {
	if s.material.Shading == scene.ShadingFlat || f.Normal.Dx.X == nil {
		return s.Const(0)
	}
	return longer(f.Normal.Dx, f.Normal.Dy)
}

// Reflection returns the direction of the mirror ray.
func (r *Response) Reflection(f *Fragment) span.Vec3 { return reflect(f.V.Neg(), r.N) }

// Aim returns where the middle of the reflection lies, which for a rough highlight is not the mirror direction.
func (r *Response) Aim(f *Fragment) span.Vec3 {
	if r.Gloss.X != nil {
		return dominant(f.V, cmp.Or(r.Bent, r.N), r.Roughness)
	}
	return r.Reflection(f)
}

// Refraction returns the direction of the transmitted ray, or of the mirror ray if no light gets through.
func (s *Shader) Refraction(r *Response, f *Fragment, ior float32) span.Vec3 {
	if s.material.Thin() {
		return f.V.Neg()
	}
	eta := ifPositive(f.Side, s.Const(1/ior), s.Const(ior))
	return refracted(f.V.Neg(), r.N, eta)
}

// Surround follows the rays of a response straight into the environment, or for glass into the picture behind.
func (s *Shader) Surround(r *Response, f *Fragment) span.Vec3 {
	color := r.Local
	weight := r.Reflected
	if weight.X == nil {
		weight = r.Gloss
	} else if r.Gloss.X != nil {
		weight = r.Reflected.Add(r.Gloss)
	}
	if r.mean.X != nil {
		color = color.AddProduct(weight, s.asSeen(r.mean))
	} else if weight.X != nil {
		color = color.AddProduct(weight, s.Environment(r.Aim(f), s.Curvature(f).ScalePlus(2, s.SampleAngle), r.Roughness))
	}
	if r.Transmitted.X != nil && s.material.Glass {
		color = color.AddProduct(r.Transmitted, s.throughGlass(f, r))
	} else if r.Transmitted.X != nil {
		spread := s.Curvature(f).Plus(s.SampleAngle)
		color = color.AddProduct(r.Transmitted, s.Environment(s.Refraction(r, f, s.material.IOR), spread, r.Roughness))
	}
	return color
}

// Respond is the first half of BuiltinColor: all but following the rays, which a ray tracer does itself.
func (s *Shader) Respond(f *Fragment) Response {
	m := s.material
	surf := s.surface(f)
	r := Response{Local: surf.diffuse}
	if m.Shading != scene.ShadingUnlit {
		N := s.Keep3(s.Mark(), s.ShadingNormal(f))
		if surf.metal = surf.diffuse; m.Iridescent {
			NV := dot(N, f.V)
			if surf.dielectric = s.filmedDielectric(f, &surf.dielectric, NV); m.Metallic > 0 {
				surf.metal = s.filmed(f, surf.diffuse, NV)
			}
		}
		if m.Anisotropic {
			surf.grain = s.grain(f, N)
		}
		light := s.gatherLights(f, &surf, N)
		if m.Shading == scene.ShadingPBR {
			mark := s.Mark()
			r = s.finished(f, &surf, &light, N)
			r.keep(&s.Arena, mark)
		} else {
			r = s.classic(&surf, &light)
		}
		if m.Occluded && !f.Indirect {
			mark := s.Mark()
			open := s.openSky(f.Position.Value, N)
			s.Keep(mark, open)
			r.lay(cover{surf.emission.Times(open.OneMinus()), open})
		}
		if r.N = N; m.Anisotropic {
			r.Bent = bentNormal(N, f.V, surf.roughness, &surf.grain)
		}
		if m.Shading == scene.ShadingFastPhong {
			r.N = unit(N)
		}
	}
	r.Opacity = surf.opacity
	if m.Rough {
		r.Roughness = surf.roughness
	}
	if surf.modulation.X != nil {
		for _, part := range [...]*vec3{&r.Local, &r.Gloss, &r.Reflected, &r.Transmitted} {
			if part.X != nil {
				*part = part.Mul(surf.modulation)
			}
		}
	}
	return r
}

// BuiltinColor returns the linear colour and opacity of the samples.
func (s *Shader) BuiltinColor(f *Fragment) span.Vec4 {
	r := s.Respond(f)
	color := s.Keep3(s.Mark(), s.Surround(&r, f))
	return v4(color, s.Alpha(r.Opacity))
}

// Alpha returns the alpha of BuiltinColor: 1 unless the material blends, and 0 where a user's stage must discard.
func (s *Shader) Alpha(opacity *span.Float) *span.Float {
	m, alpha := s.material, opacity
	if !m.Blend {
		alpha = s.Const(1)
	}
	if m.AlphaTest && m.UserFragment() { // elsewhere the test came with visibility
		alpha = alpha.Mul(s.alphaTest(opacity))
	}
	return alpha
}
