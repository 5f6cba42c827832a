//go:build cgo

package pipeline

import (
	"fmt"
	"maps"
	"slices"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene/geom"
)

var identity = geom.Identity()

// setFrame sets the uniforms that hold for a whole pass.
func (p *Pipeline) setFrame(ps *pass) {
	pl, c, r := p.plan, &p.plan.Camera, &ps.region
	if ps.shadowView != nil {
		p.set("uViewFromWorld", identity[:]...)
		p.set("uClipFromView", ps.shadowView[:]...)
		p.set("uClipFromWorld", ps.shadowView[:]...)
	} else {
		p.set("uViewFromWorld", c.ViewFromWorld[:]...)
		p.set("uClipFromView", c.ClipFromView[:]...)
		p.set("uClipFromWorld", c.ClipFromWorld[:]...)
	}
	p.setVec3("uEye", c.Eye)
	p.setVec3("uBack", c.Back)
	p.set("uZoom", r.Scale.X, r.Scale.Y, r.Offset.X, r.Offset.Y)
	p.set("uRegionOrigin", float32(r.X*r.AA), float32(r.Y*r.AA))
	p.set("uResolution", float32(pl.Options.Width*r.AA), float32(pl.Options.Height*r.AA))
	p.set("uTime", pl.Options.Time)
	p.set("uExposure", pl.Exposure)
	p.set("uMaskReach", pl.MaskReach(r.AA))
	p.setVec3("uAmbient", pl.Ambient)
	p.set("uShadowSize", float32(pl.ShadowSize))
	p.setVec3("uBackground", pl.Background.XYZ())
	back := p.background(ps.output)
	p.set("uClearColor", back.X, back.Y, back.Z, back.W)
	p.set("uSampleAngle", pl.SampleAngle(r.AA))
	if e := pl.Environment; e != nil {
		p.setMat3("uCubeFromWorld", &e.CubeFromWorld)
		p.set("uCubeSizes", float32(e.Levels[0].Size), plan.BlurredSize)
		p.set("uEnvironmentIntensity", e.Intensity, e.DiffuseIntensity)
	}
}

// bindFrame binds the textures that hold for a whole pass.
func (p *Pipeline) bindFrame(ps *pass) error {
	p.bind("uShadows", ps.shadows, 0)
	p.bind("uPeeledDepth", ps.peeled, 0)
	p.bind("uOpaqueDepth", ps.opaque, 0)
	p.bindEnvironment()
	if !p.has("uBRDF") {
		return nil
	}
	table, err := p.image(plan.BRDF())
	p.bind("uBRDF", table, 0)
	return err
}

func (p *Pipeline) bindEnvironment() {
	e := p.plan.Environment
	if e != nil && p.has("uEnvironment") {
		p.bind("uEnvironment", p.faces(&e.Levels[0], e.Levels[1:]), 0)
	}
	if e != nil && e.Blurred != nil && p.has("uBlurredEnvironment") {
		p.bind("uBlurredEnvironment", p.faces(e.Blurred, nil), 0)
	}
}

func (p *Pipeline) setObject(d *plan.Draw, ps *pass) {
	var clipFromObject geom.Mat4
	if ps.shadowView != nil {
		clipFromObject = ps.shadowView.Mul(d.WorldFromObject)
	} else {
		clipFromObject = p.plan.ClipFromObject(d)
	}
	p.set("uClipFromObject", clipFromObject[:]...)
	p.set("uWorldFromObject", d.WorldFromObject[:]...)
	p.setMat3("uNormalFromObject", &d.NormalFromObject)
	p.set("uHandedness", d.Handedness())
	p.setVec3("uBoxCenter", d.Mesh.Bounds.Center())
	p.setVec3("uBoxScale", d.Mesh.BoxScale)
	p.set("uStroke", d.Width/float32(ps.region.Width), d.Width/float32(ps.region.Height))
	if u, ok := p.current.uniforms["uID"]; ok && u.kind == gl.UNSIGNED_INT {
		gl.Uniform1ui(u.location, d.ID) // not through set, since a float32 cannot hold every id
	}
}

// mapUniforms holds the names of each slot's uniforms.
var mapUniforms = func() (names [plan.Slots]struct{ sampler, u, v, size, wrap, sums, projector string }) {
	for i := range names {
		n, field := &names[i], fmt.Sprintf("uMaps[%d].", i)
		n.sampler, n.u, n.v, n.size = glsl.SamplerName(plan.Slot(i)), field+"u", field+"v", field+"size"
		n.wrap, n.sums, n.projector = field+"wrap", field+"sums", field+"clipFromWorld"
	}
	return names
}()

// white is what a user's shader reads from a map that the material lacks.
var white = &plan.Texture{Name: "white", Levels: []plan.Level{{Width: 1, Height: 1, Pix: [][4]uint8{{255, 255, 255, 255}}}}}

func (p *Pipeline) setMaterial(m *plan.Material, ps *pass) error {
	p.setVec3("uMaterial.diffuse", m.Diffuse)
	p.setVec3("uMaterial.ambient", m.Ambient)
	p.setVec3("uMaterial.specular", m.Specular)
	p.setVec3("uMaterial.emission", m.Emission)
	p.setVec3("uMaterial.retro", m.Retro)
	p.set("uMaterial.opacity", m.Opacity)
	p.set("uMaterial.shininess", m.Shininess)
	p.set("uMaterial.metallic", m.Metallic)
	p.set("uMaterial.roughness", m.Roughness)
	p.set("uMaterial.reflectivity", m.Reflectivity)
	p.set("uMaterial.transmission", m.Transmission)
	p.set("uMaterial.ior", m.IOR)
	p.set("uMaterial.normalScale", m.NormalScale)
	p.set("uMaterial.bumpScale", m.BumpScale)
	p.set("uMaterial.occlusionStrength", m.OcclusionStrength)
	p.set("uMaterial.toonBands", m.ToonBands)
	p.set("uOpacityChannel", m.OpacityChannel.X, m.OpacityChannel.Y, m.OpacityChannel.Z, m.OpacityChannel.W)
	if ps.shadowView != nil {
		p.set("uCutoff", m.ShadowCutoff)
	} else {
		p.set("uCutoff", m.Cutoff)
	}
	p.setVec3("uSolid.base", m.Solid.Base.Vec3())
	p.setVec3("uSolid.vein", m.Solid.Vein.Vec3())
	p.set("uSolid.scale", m.Solid.Scale)
	p.set("uSolid.turbulence", m.Solid.Turbulence)

	for i := range m.Maps {
		t, names := &m.Maps[i], &mapUniforms[i]
		if p.has(names.sampler) {
			if err := p.bindMap(names.sampler, t); err != nil {
				return err
			}
		}
		if t.Used {
			p.setVec3(names.u, t.U)
			p.setVec3(names.v, t.V)
			p.set(names.size, float32(t.Texture.Levels[0].Width), float32(t.Texture.Levels[0].Height))
			p.set(names.projector, t.ClipFromWorld[:]...)
		}
		if t.Sums != nil {
			p.set(names.wrap, float32(t.WrapU), float32(t.WrapV))
			p.set(names.sums, t.Sums.Offset, t.Sums.Scale, float32(len(t.Sums.Levels)-1))
		}
	}
	return nil
}

// bindMap binds whichever form of a map the program's sampler can read.
func (p *Pipeline) bindMap(name string, m *plan.Map) error {
	if !m.Used {
		m = &plan.Map{Texture: white}
	}
	if m.Sums != nil && p.current.uniforms[name].kind == gl.UNSIGNED_INT_SAMPLER_2D {
		t, err := p.sums(m)
		p.bind(name, t, 0)
		return err
	}
	t, err := p.image(m.Texture)
	p.bind(name, t, p.sampler(m.Sampler))
	return err
}

// setUser sets the uniforms and textures of a user's shader. whole says that the program has all its stages,
// so that a name which it lacks is worth a warning.
func (p *Pipeline) setUser(m *plan.Material, whole bool) error {
	prog := p.current
	for _, name := range slices.Sorted(maps.Keys(m.Shader.Uniforms)) {
		values := m.Shader.Uniforms[name]
		if !p.set(name, values...) {
			t, ok := valueTypes[prog.uniforms[name].kind]
			if !ok {
				return fmt.Errorf("%s: uniform %s is a sampler: give it a texture, not numbers", prog.name, name)
			}
			return fmt.Errorf("%s: uniform %s is a %s and takes %d numbers, not %d", prog.name, name, t.name, t.numbers, len(values))
		}
		if whole && !p.has(name) {
			p.warn(fmt.Sprintf("%s: uniform %q is not declared, or is not used", prog.name, name))
		}
	}
	for _, name := range prog.samplers {
		given := slices.IndexFunc(m.UserMaps, func(t plan.UserMap) bool { return t.Name == name })
		var err error
		if given >= 0 {
			err = p.bindMap(name, &m.UserMaps[given].Map)
		} else if !isBuiltinSampler(name) {
			p.warn(fmt.Sprintf("%s: no texture is given for the sampler %q, which reads white", prog.name, name))
			err = p.bindMap(name, &plan.Map{})
		}
		if err != nil {
			return err
		}
	}
	for _, t := range m.UserMaps {
		if whole && !slices.Contains(prog.samplers, t.Name) {
			p.warn(fmt.Sprintf("%s: sampler %q is not declared, or is not used", prog.name, t.Name))
		}
	}
	return nil
}

func isBuiltinSampler(name string) bool {
	for i := range mapUniforms {
		if mapUniforms[i].sampler == name {
			return true
		}
	}
	return slices.Contains([]string{"uShadows", "uPeeledDepth", "uOpaqueDepth", "uEnvironment", "uBlurredEnvironment", "uBRDF"}, name)
}
