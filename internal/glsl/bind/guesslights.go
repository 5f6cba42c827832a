package bind

import (
	"regexp"
	"strconv"

	"github.com/glint/glint/internal/glsl/builtin"
	"github.com/glint/glint/internal/glsl/meaning"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene/geom"
)

// ambientShare is the ambient light that tutorials usually choose, as a share of white.
const ambientShare = 0.15

var ambientLight = geom.V3(ambientShare, ambientShare, ambientShare)

const lightKinds = meaning.Directional | meaning.Point | meaning.Spot

// lightSurvey is what a whole program says about its lights.
type lightSurvey struct {
	// kind is the one of lightKinds that shines, so that a program with several is not lit several times over.
	kind meaning.Words
	// shinesAlong says that a direction is the way that the light goes, and not the way to the light.
	shinesAlong bool
	// ambient says that there is an ambient light. Without one, a material's ambient colour is added as it is.
	ambient bool
}

func (t *Table) surveyLights() (s lightSurvey) {
	var kinds meaning.Words
	for _, u := range t.Uniforms {
		if u.own && !u.unread {
			words := meaning.Of(u.Path)
			kinds |= words & lightKinds
			s.ambient = s.ambient || words.Has(meaning.Ambient) && !words.Has(meaning.Material)
		}
	}
	s.kind = kinds & -kinds
	for _, stage := range t.stages() {
		// Whichever way a direction points, reflect takes the way that the light goes.
		reflected := map[*tree.Expr]bool{}
		walk(stage, func(e *tree.Expr) {
			if e.Op == tree.Builtin && e.Builtin.Name == "reflect" {
				reflected[e.Args[0]] = true
			}
			s.shinesAlong = s.shinesAlong || e.Op == tree.Unary && e.Operator == builtin.Minus && !reflected[e] && namesDirection(e.Args[0])
		})
	}
	return s
}

// namesDirection reports whether an expression is a light's direction, perhaps normalized or swizzled.
func namesDirection(e *tree.Expr) bool {
	for e.Op == tree.Swizzle || e.Op == tree.Builtin && e.Builtin.Name == "normalize" {
		e = e.Args[0]
	}
	name := ""
	switch e.Op {
	case tree.Field:
		name = e.Field.Name
	case tree.Variable:
		name = e.Var.Name
	}
	return meaning.Of(name).Is(meaning.Direction, meaning.Light|meaning.World|lightKinds)
}

var lightNumber = regexp.MustCompile(`\[(\d+)\]`)

// guess returns the value of a light's uniform, or nil. The elements of an array get the scene's lights in turn.
func (s lightSurvey) guess(path string, w meaning.Words, t *types.Type) guessed {
	first := 0
	if found := lightNumber.FindStringSubmatch(path); found != nil {
		first, _ = strconv.Atoi(found[1]) // an index that the checker has bounded
	}
	on := w&lightKinds == 0 || w&lightKinds == s.kind
	each := func(get func(c *context, l plan.Light, number int) geom.Vec4) guessed {
		return func(c *context, element int) geom.Vec4 {
			l := canvasLight
			if i := first + element; i < len(c.Plan.Lights) {
				l = c.Plan.Lights[i]
			} else if i > 0 {
				l.Diffuse = geom.Vec3{}
			}
			l.Diffuse = l.Diffuse.Scale(truth(on))
			return get(c, l, first+element)
		}
	}
	switch {
	case t.IsScalar():
		return guessLightNumber(w, on)
	case t.Kind != types.Float || t.Size < 3:
		return nil
	case w.Has(meaning.Position):
		return each(func(c *context, l plan.Light, _ int) geom.Vec4 { return c.fromWorld(w).MulVec4(c.placeOf(&l).Vec4(1)) })
	case w.Has(meaning.Direction):
		return each(func(c *context, l plan.Light, _ int) geom.Vec4 {
			way := c.placeOf(&l).Sub(c.Plan.Camera.Target)
			if !w.Has(meaning.Reverse) && (s.shinesAlong || w.Has(meaning.Spot)) {
				way = way.Scale(-1)
			}
			return c.fromWorld(w).MulDir(way).Normalize().Vec4(0)
		})
	case w.Has(meaning.Ambient):
		return each(func(_ *context, _ plan.Light, number int) geom.Vec4 {
			return ambientLight.Scale(truth(on && number == 0)).Vec4(1)
		})
	case w.Has(meaning.Color | meaning.Intensity | meaning.Diffuse | meaning.Specular):
		return each(func(_ *context, l plan.Light, _ int) geom.Vec4 { return l.Diffuse.Vec4(1) })
	}
	return nil
}

// guessLightNumber describes a light that does not fade, with a cone that takes in the model.
func guessLightNumber(w meaning.Words, on bool) guessed {
	const cos25, cos30 = 0.906, 0.866
	switch {
	case w.Has(meaning.Count):
		return constant(truth(on))
	case w.Has(meaning.Linear | meaning.Quadratic):
		return constant(0)
	case w.Has(meaning.Cutoff) && w.Has(meaning.Outer):
		return constant(cos30)
	case w.Has(meaning.Cutoff):
		return constant(cos25)
	case w.Has(meaning.Ambient):
		return constant(ambientShare)
	case w.Has(meaning.Constant | meaning.Intensity | meaning.Diffuse | meaning.Specular | meaning.Shininess):
		return constant(1)
	}
	return nil
}

// placeOf returns where a light is. A directional one stands as far from the camera's target as the camera does.
func (c *context) placeOf(l *plan.Light) geom.Vec3 {
	if l.Positional != 0 {
		return l.Position
	}
	camera := &c.Plan.Camera
	return camera.Target.Add(l.Position.Scale(camera.Eye.Sub(camera.Target).Len()))
}
