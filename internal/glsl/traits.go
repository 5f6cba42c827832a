package glsl

import (
	"slices"

	"github.com/glint/glint/internal/cache"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/plan"
)

// Inspector finds what users' fragment stages may do, for a planner. The zero value is ready.
type Inspector struct {
	known cache.Cache[Variant, plan.Traits]
}

// Traits is a plan.Planner's Inspect.
func (in *Inspector) Traits(m *plan.Material) plan.Traits {
	v := Variant{Features: m.Features, Vert: m.Shader.Vert, Frag: m.Shader.Frag, Lights: 1, VertexColors: true}
	return in.known.Must(v, func() plan.Traits {
		p, err := v.Link()
		if err != nil || p.Fragment.Raw != nil {
			return plan.Traits{Translucent: true} // the error comes when it is drawn
		}
		s := p.Fragment
		// A stage that asks which side it is on is meant for both.
		asksSide := slices.ContainsFunc(s.Usage.Vars, func(v *tree.Var) bool { return v.Name == "gl_FrontFacing" })
		return plan.Traits{
			Translucent: !newFlow(s).always1(s.Color, 3), Discards: s.Usage.Discards,
			WritesDepth: s.Usage.Written[s.Var(tree.Out, "gl_FragDepth")], Culls: p.Profile.Culls && !asksSide,
			NeedsTangents: p.Profile.Respells && p.Vertex.readsTangents,
		}
	})
}

// Sweep forgets the stages that have not been asked about lately.
func (in *Inspector) Sweep() { in.known.Age(cache.Small, nil) }
