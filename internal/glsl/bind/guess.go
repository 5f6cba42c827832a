package bind

import (
	"cmp"
	"regexp"

	"github.com/glint/glint/internal/glsl/meaning"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/scene/geom"
)

// A tutorial's program sets its shaders' lights and materials from outside, and with zeros they draw black or nothing.
// This file guesses such values from the uniforms' names. A guess still gets the warning of a uniform with no value.

// Guess finds stand-ins for the uniforms of another host's program that have no source. It is called once, when
// all of them are listed.
func (t *Table) Guess() {
	t.channels = guessChannels(t.Program)
	if !t.Program.Profile.Guesses {
		return
	}
	bridge, holds := t.bridge()
	lights, colors := t.surveyLights(), palette{}
	for _, u := range t.Uniforms {
		element, _ := u.Element()
		var s *source
		switch {
		case !u.own || u.unread || u.Var != nil && u.Var.Value != nil || element.Kind == types.Sampler:
		case bridge != nil && u.Path == bridge.Path:
			s = matrixSource(holds, u)
		case u.source != nil:
		case element.IsMatrix():
			s = matrixSource(meaning.Matrix{}, u)
		default:
			s = guessValue(u, lights, colors)
		}
		if s == nil {
			continue
		}
		if u.source == nil {
			t.automatic[s.scope] = append(t.automatic[s.scope], u)
		}
		u.source, u.guessed = s, true
	}
}

// guessed gives the value of an element of a uniform, filled up to a vec4.
type guessed func(c *context, element int) geom.Vec4

func number(get func(c *context) float32) guessed {
	return func(c *context, _ int) geom.Vec4 { return geom.Vec4{X: get(c)} }
}

func constant(x float32) guessed { return number(func(*context) float32 { return x }) }

func color(get func(c *context) geom.Vec3) guessed {
	return func(c *context, _ int) geom.Vec4 { return get(c).Vec4(1) }
}

func guessValue(u *Uniform, lights lightSurvey, colors palette) *source {
	element, count := u.Element()
	words := meaning.Of(u.Path)
	var get guessed
	switch {
	case words.Has(meaning.Use):
		if element.IsScalar() && words.Has(meaning.Light|meaning.Texture) {
			get = constant(1)
		}
	case words.Has(meaning.Light):
		get = lights.guess(u.Path, words, element)
	case element.Kind != types.Float:
	case element.IsScalar():
		get = guessNumber(words)
	case element.Size >= 3:
		get = guessColor(words, lights)
	}
	if get == nil && element.Kind == types.Float && element.Size >= 3 && colorName.MatchString(u.Path) {
		get = colors.next(u.Path)
	}
	if get == nil {
		return nil
	}
	return &source{scope: perObject, size: u.Type.Size, get: func(c *context) {
		for i := range count {
			v := get(c, i)
			c.put([]float32{v.X, v.Y, v.Z, v.W}[:element.Size]...)
		}
	}}
}

var colorName = regexp.MustCompile(`(?i)colou?r(_?[a-d\d]|s|_?(top|bottom|start|end))?$`)

// palette gives each colour whose purpose is unknown a hue of its own, so that a gradient or a pattern shows. It holds
// the first hue of each name, since both stages may have that.
type palette map[string]int

func (p palette) next(path string) guessed {
	first, known := p[path]
	if !known {
		first = len(p)
		p[path] = first
	}
	hues := [...]geom.Vec3{{X: 0.9, Y: 0.35, Z: 0.1}, {X: 0.1, Y: 0.35, Z: 0.9}, {X: 0.2, Y: 0.7, Z: 0.25}, {X: 0.9, Y: 0.8, Z: 0.2}}
	return func(_ *context, element int) geom.Vec4 { return hues[(first+element)%len(hues)].Vec4(1) }
}

func guessNumber(w meaning.Words) guessed {
	is := func(words meaning.Words) bool {
		return w.Is(words, meaning.Material|meaning.Camera|meaning.Intensity)
	}
	switch {
	case is(meaning.Shininess), is(meaning.Shininess | meaning.Specular):
		return number(func(c *context) float32 { return max(c.material.Shininess, 1) })
	case is(meaning.Specular):
		return number(func(c *context) float32 { return c.material.Specular.X })
	case is(meaning.Ambient):
		return constant(ambientShare)
	case is(meaning.Roughness):
		return number(func(c *context) float32 { return cmp.Or(c.material.Roughness, 0.5) })
	case is(meaning.Metallic):
		return number(func(c *context) float32 { return c.material.Metallic })
	case is(meaning.Opacity):
		return number(func(c *context) float32 { return c.material.Opacity })
	case is(meaning.Diffuse), is(meaning.Occlusion), is(meaning.Scale), is(meaning.Intensity):
		return constant(1)
	case is(meaning.Gamma):
		return constant(2.2)
	case is(meaning.Near):
		return number(func(c *context) float32 { return c.Plan.Camera.Near })
	case is(meaning.Far):
		return number(func(c *context) float32 { return c.Plan.Camera.Far })
	case w.Is(meaning.Aspect, meaning.Screen|meaning.Camera):
		return number(func(c *context) float32 { return float32(c.Plan.Options.Width) / float32(c.Plan.Options.Height) })
	}
	return nil
}

func guessColor(w meaning.Words, lights lightSurvey) guessed {
	is := func(words meaning.Words) bool { return w.Is(words, meaning.Material|meaning.Color) }
	switch {
	case w.Is(meaning.Camera, meaning.Position|meaning.World|meaning.Local):
		return func(c *context, _ int) geom.Vec4 {
			return c.fromWorld(w &^ meaning.Camera).MulVec4(c.Plan.Camera.Eye.Vec4(1))
		}
	case is(meaning.Diffuse), is(meaning.Color), is(meaning.Material|meaning.Ambient) && lights.ambient:
		return color(func(c *context) geom.Vec3 { return c.material.Diffuse })
	case is(meaning.Material | meaning.Ambient):
		return color(func(c *context) geom.Vec3 { return c.material.Diffuse.Mul(ambientLight) })
	case is(meaning.Ambient), is(meaning.Ambient | meaning.Intensity):
		return color(func(*context) geom.Vec3 { return ambientLight })
	case is(meaning.Specular):
		return color(func(c *context) geom.Vec3 { return c.material.Specular })
	case is(meaning.Emission):
		return color(func(c *context) geom.Vec3 { return c.material.Emission })
	}
	return nil
}

// fromWorld returns the matrix into the space that a name says, or else into the one where the program lights.
func (c *context) fromWorld(w meaning.Words) geom.Mat4 {
	switch {
	case w.Has(meaning.Local):
		return inverse(c.draw.WorldFromObject)
	case w.Has(meaning.Camera), !w.Has(meaning.World) && c.matrices.modelView && !c.matrices.model:
		return c.Plan.Camera.ViewFromWorld
	}
	return geom.Identity()
}
