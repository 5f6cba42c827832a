package scenefile

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// nearlyZero stands for a file's 0 in a field of package scene where zero means the default. It is too small
// to show, and its square is still a normal float32.
const nearlyZero = 1e-15

func set[T any](to, from *T) {
	if from != nil {
		*to = *from
	}
}

func setEvenZero(to, from *float32) {
	if from != nil {
		*to = cmp.Or(*from, nearlyZero)
	}
}

func isFalse(b *bool) bool { return b != nil && !*b }

// layers lists m after the materials that it extends.
func (d *Document) layers(m *Material) []*Material {
	var layers []*Material
	for ; m != nil; m = d.Materials[m.Extends] {
		layers = append(layers, m)
	}
	slices.Reverse(layers)
	return layers
}

// material returns what an object's material key gives, with the override on top.
func (b *builder) material(m *Material) (*scene.Material, error) {
	name := ""
	if *m == (Material{Extends: m.Extends}) && m.Extends != "" {
		name, m = m.Extends, b.doc.Materials[m.Extends]
	}
	if built := b.materials[m]; built != nil {
		return built, nil
	}
	base := &scene.Material{Name: source.Name(name), Diffuse: scene.Gray(0.8), Shininess: 32}
	built, err := b.patch(base, append(b.doc.layers(m), b.doc.layers(b.doc.Override)...), true)
	b.materials[m] = built
	return built, err
}

// overridden returns a model's material, or the default one for nil, with the override on top.
func (b *builder) overridden(m *scene.Material) (*scene.Material, error) {
	if b.doc.Override == nil {
		return m, nil
	}
	if built := b.patched[m]; built != nil {
		return built, nil
	}
	built, err := b.patch(cmp.Or(m, scene.DefaultMaterial()), b.doc.layers(b.doc.Override), m == nil)
	b.patched[m] = built
	return built, err
}

// patch returns a copy of base with the keys of each layer in turn. If base's diffuse colour is only a
// default and no layer sets one, it gives way to white under a diffuse map or a solid.
func (b *builder) patch(base *scene.Material, layers []*Material, defaultDiffuse bool) (*scene.Material, error) {
	out := *base
	var shaders []*Shader
	for _, m := range layers {
		if err := b.applyKeys(&out, m); err != nil {
			return nil, err
		}
		if m.Shader != nil {
			shaders = append(shaders, m.Shader)
		}
		m.applyByHand(&out)
		defaultDiffuse = defaultDiffuse && m.Diffuse == nil
	}
	if defaultDiffuse && (out.DiffuseMap != nil || out.Solid != nil) {
		out.Diffuse = scene.Gray(1)
	}
	// No opacity is below a cutoff of 0.
	if out.Alpha == scene.AlphaCutout && out.AlphaCutoff == nearlyZero {
		out.Alpha = scene.AlphaOpaque
	}
	if len(shaders) > 0 {
		s, err := b.shader(shaders)
		if err != nil {
			return nil, err
		}
		if s.Vert != nil || s.Frag != nil {
			out.Shader = s
		} else if len(s.Uniforms)+len(s.Textures) > 0 {
			b.idleShaderInputs = true
		}
	}
	b.shaded = b.shaded || out.Shader != nil
	return &out, nil
}

// applyKeys copies each key that m sets to the field of the same name, but for those tagged byhand.
func (b *builder) applyKeys(out *scene.Material, m *Material) error {
	keys, fields := reflect.ValueOf(m).Elem(), reflect.ValueOf(out).Elem()
	for _, f := range fieldsOf(keys.Type()) {
		from := keys.Field(f.index)
		if f.byHand || from.IsZero() {
			continue
		}
		to := fields.FieldByName(keys.Type().Field(f.index).Name)
		texture, isMap := reflect.TypeAssert[*Texture](from)
		switch {
		case isMap:
			built, err := b.texture(texture, ForMap)
			if err != nil {
				return err
			}
			to.Set(reflect.ValueOf(built))
		case f.evenZero && from.Elem().Float() == 0:
			to.SetFloat(nearlyZero)
		case to.Kind() == reflect.Pointer: // the scene must not share the document's memory
			to.Set(reflect.New(to.Type().Elem()))
			to.Elem().Set(from.Elem())
		default:
			to.Set(reflect.Indirect(from))
		}
	}
	return nil
}

// applyByHand sets what has another form in the scene than in the file.
func (m *Material) applyByHand(out *scene.Material) {
	if m.Opacity != nil {
		out.Transparency = 1 - *m.Opacity
		// A glTF material says outright that it is opaque, which would undo the key.
		if m.Alpha == nil && out.Alpha == scene.AlphaOpaque && *m.Opacity < 1 {
			out.Alpha = scene.AlphaAuto
		}
	}
	if m.Solid != nil {
		out.Solid = m.Solid.build()
	}
}

func (s *Solid) build() *scene.Solid {
	out := &scene.Solid{Pattern: s.Pattern, Base: scene.RGB(0.85, 0.83, 0.8), Vein: scene.RGB(0.08, 0.09, 0.12)}
	if s.Pattern == scene.PatternWood {
		out.Base, out.Vein = scene.RGB(0.55, 0.29, 0.11), scene.RGB(0.2, 0.075, 0.025)
	}
	set(&out.Base, s.Base)
	set(&out.Vein, s.Vein)
	setEvenZero(&out.Scale, s.Scale)
	setEvenZero(&out.Turbulence, s.Turbulence)
	return out
}

// texture returns nil for None, and after a warning for an image that cannot be read.
func (b *builder) texture(t *Texture, use ImageUse) (*scene.Texture, error) {
	if t.File == None {
		return nil, nil
	}
	if t.Shader != nil {
		return nil, errPassInMaterial
	}
	if t.Pass != "" && use != ForSampler {
		return nil, fmt.Errorf("only a shader's own sampler can read the pass %s", t.Pass)
	}
	if t.Pass != "" {
		return &scene.Texture{Pass: t.Pass, WrapU: t.Wrap[0], WrapV: t.Wrap[1], Filter: t.Filter, Pixelated: t.Pixelated}, nil
	}
	img, err := b.image(t.File, t.Linear, use)
	if img == nil {
		return nil, err
	}
	out := &scene.Texture{Image: img, WrapU: t.Wrap[0], WrapV: t.Wrap[1], Filter: t.Filter, Pixelated: t.Pixelated, Smoothed: t.Smoothed, Mapping: t.Mapping}
	if t.Projector != nil {
		projector, err := b.camera(t.Projector)
		if err != nil {
			return nil, err
		}
		out.Mapping, out.Projector = scene.MappingProjected, &projector
	}
	switch {
	case t.Matrix != nil:
		out.Transform = scene.UVTransform{U: geom.FromArray(t.Matrix[0]), V: geom.FromArray(t.Matrix[1])}
	case t.Scale != nil || t.Rotate != 0 || t.Offset != geom.Vec2{}:
		out.Transform = scene.TransformUV(*cmp.Or(t.Scale, &geom.Vec2{X: 1, Y: 1}), t.Rotate, t.Offset)
	default:
		return out, nil
	}
	if out.Transform == (scene.UVTransform{}) {
		out.Transform.U.X = nearlyZero
	}
	return out, nil
}
