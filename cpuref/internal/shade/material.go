package shade

import (
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// texel is what a map holds under the samples, and where. An empty slot's is nil, which stands for 1.
type texel struct {
	value vec4
	at    coordinates
}

// lookUp reads one of the material's maps, as diffuseMap and the other functions of maps.glsl do.
func (s *Shader) lookUp(slot plan.Slot, f *Fragment) texel {
	m := &s.material.Maps[slot]
	if !m.Used {
		return texel{}
	}
	c := transformed(m, s.mapping(m, f))
	value := s.values[slot]
	if f.read>>slot&1 == 0 {
		value = s.Keep4(s.Mark(), s.filter(m, &c))
	}
	if m.Channel > 0 {
		one := [4]float{value.X, value.Y, value.Z, value.W}[m.Channel-1]
		value = v4(one.Splat(), one)
	}
	if c.inside != nil {
		one := s.Const(1)
		value = ifPositive4(c.inside, value, v4(one.Splat(), one))
	}
	return texel{value, c}
}

// mapValue is lookUp's value alone. It costs less for an empty slot, and for a map that has been read.
func (s *Shader) mapValue(slot plan.Slot, f *Fragment) vec4 {
	switch m := &s.material.Maps[slot]; {
	case !m.Used:
		return vec4{}
	case f.read>>slot&1 != 0 && m.Channel == 0:
		return s.values[slot]
	}
	return s.Keep4(s.Mark(), s.lookUp(slot, f).value)
}

// modulate returns a·b, where nil stands for 1. The result may be one of the two.
func modulate(a, b float) float {
	switch {
	case b == nil || a != nil && b.IsOne():
		return a
	case a == nil || a.IsOne():
		return b
	}
	return a.Mul(b)
}

func modulate3(a, b vec3) vec3 {
	switch {
	case b.X == nil || a.X != nil && b.IsOne():
		return a
	case a.X == nil || a.IsOne():
		return b
	}
	return a.Mul(b)
}

// surface is the material at each sample. A nil factor, in occlusion or modulation, is 1.
type surface struct {
	diffuse, ambient, specular, emission, modulation   vec3
	opacity, shininess, metallic, roughness, occlusion float
	// dielectric is for PBR, and transmission for a material that refracts.
	dielectric dielectric
	// metal is the head-on reflectance of a metal, and grain is for a material that is Anisotropic.
	metal        vec3
	grain        grain
	transmission float
}

func (s *Shader) surface(f *Fragment) (surf surface) {
	m := s.material
	s.readUsualMaps(f)
	paint := s.paint(f)
	if m.HasSolid {
		paint.Vec3 = modulate3(paint.Vec3, s.solid(f.ObjectPosition.Value))
	}
	surf.diffuse = s.painted(m.Diffuse, paint.Vec3)
	surf.modulation = s.mapValue(plan.ModulationMap, f).Vec3
	surf.opacity = s.opacity(f, paint.W)
	if m.Shading == scene.ShadingUnlit {
		if m.Emits {
			surf.diffuse = surf.diffuse.Add(s.painted(m.Emission, s.mapValue(plan.EmissionMap, f).Vec3))
		}
		return surf
	}
	metallicRoughness := s.mapValue(plan.MetallicRoughnessMap, f)

	switch {
	case m.Shading == scene.ShadingPBR:
		surf.ambient = s.Const3(m.Ambient)
	case m.OwnAmbient:
		surf.ambient = modulate3(s.painted(m.Ambient, paint.Vec3), s.mapValue(plan.AmbientMap, f).Vec3)
	default:
		surf.ambient = modulate3(surf.diffuse, s.mapValue(plan.AmbientMap, f).Vec3)
	}
	surf.specular = modulate3(s.Const3(m.Specular), s.mapValue(plan.SpecularMap, f).Vec3)
	surf.emission = modulate3(s.Const3(m.Emission), s.mapValue(plan.EmissionMap, f).Vec3)
	surf.shininess = modulate(s.Const(m.Shininess), s.mapValue(plan.ShininessMap, f).X)
	surf.metallic = modulate(s.Const(m.Metallic), metallicRoughness.Z)
	surf.roughness = modulate(s.Const(m.Roughness), metallicRoughness.Y)
	if m.Shading == scene.ShadingPBR {
		surf.dielectric = s.dielectric(f)
	}
	if m.Refracts {
		surf.transmission = modulate(s.Const(m.Transmission), s.mapValue(plan.TransmissionMap, f).X)
	}
	if m.Maps[plan.OcclusionMap].Used {
		occlusion := metallicRoughness
		if m.Channels(plan.OcclusionMap) != 0 {
			occlusion = s.mapValue(plan.OcclusionMap, f)
		}
		surf.occlusion = occlusion.X.ScalePlus(m.OcclusionStrength, 1-m.OcclusionStrength)
	}
	return surf
}

// paint returns the vertex colours times the diffuse map, or nil if there are neither.
func (s *Shader) paint(f *Fragment) vec4 {
	diffuse := s.mapValue(plan.DiffuseMap, f)
	return v4(modulate3(f.Color.Vec3, diffuse.Vec3), modulate(f.Color.W, diffuse.W))
}

// scaled returns v·k, which is mostly 1.
func scaled(v vec3, k geom.Vec3) vec3 {
	if k == ones {
		return v
	}
	return v.MulConst(k)
}

// painted returns color·paint, where a nil paint is 1.
func (s *Shader) painted(color geom.Vec3, paint vec3) vec3 {
	if paint.X == nil {
		return s.Const3(color)
	}
	return scaled(paint, color)
}

func (s *Shader) opacity(f *Fragment, paintAlpha float) float {
	value := s.mapValue(plan.OpacityMap, f)
	channel := value.X
	if s.material.OpacityChannel.W != 0 {
		channel = value.W
	}
	opacity := modulate(s.Const(s.material.Opacity), paintAlpha)
	if opacity = modulate(opacity, channel); s.material.Fades {
		m := &s.material.Maps[plan.DiffuseMap]
		return opacity.Add(s.dithering(transformed(m, s.mapping(m, f))))
	}
	return opacity
}

func (s *Shader) dithering(c coordinates) float {
	m := s.material
	size := mapSize(&m.Maps[plan.DiffuseMap])
	lod := levelOfDetail(c.dx, c.dy, size)
	at := c.uv.MulConst(size).Times(exp2(floor(lod.Plus(0.5)).Neg()))
	cell := func(x float) float { return floor(fract(x.Scale(1.0/64)).ScalePlus(64, 0.37)) }
	own := fract(cell(at.X).Scale(0.75487767).Add(cell(at.Y).Scale(0.56984029)).Plus(0.003))
	return clamp(lod.Minus(m.FadesAt).Scale(2), 0, 1).Mul(subtract(m.Cutoff, own))
}

// Opacity returns the surface's opacity alone, to find its holes.
func (s *Shader) Opacity(f *Fragment) *span.Float {
	return s.opacity(f, s.paint(f).W)
}

// alphaTest returns 0 for the samples that the GLSL discards, and 1 for the others.
func (s *Shader) alphaTest(opacity float) float {
	return step(s.material.Cutoff, opacity)
}

// occluded dims light from all around by the occlusion map.
func (surf *surface) occluded(light vec3) vec3 {
	if surf.occlusion == nil {
		return light
	}
	return light.Times(surf.occlusion)
}
