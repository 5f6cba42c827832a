package bind

import (
	"strings"
	"testing"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
)

// A mistyped name on either side fails here: every uniform that the library declares has a source of its size,
// and every source has a uniform.
func TestTheLibrarysUniformsAndTheirSourcesMatch(t *testing.T) {
	features := plan.Features{}
	for slot := range features.Lookups {
		features.Lookups[slot] = plan.Lookup{Used: true, Filter: scene.FilterBilinear}
	}
	declared := map[string]bool{"uProbeCall": true, "uMostWork": true, "uMostRounds": true, "uAsk": true, "uFirstInstance": true, "uPointSize": true, "uPerVertex": true, "uPerInstance": true} // in what is added to users' stages
	for kind := glsl.Surface; kind <= glsl.Dither; kind++ {
		features.Stroke = kind == glsl.Depth
		p, err := glsl.Variant{Kind: kind, Features: features, Peel: true, AA: 1, Driver: glsl.Driver{On: true, SnapBits: 8}}.Link()
		if err != nil {
			t.Fatal(err)
		}
		for _, v := range append(p.Vertex.Globals, p.Fragment.Globals...) {
			if v.Storage != tree.Uniform || BlockOf(v) != NoBlock {
				continue
			}
			for leaf := range v.Type.Leaves(v.Name) {
				declared[leaf.Path] = true
				if err := new(Table).add(&Uniform{Leaf: leaf, Var: v}); err != nil {
					t.Error(err)
				}
			}
		}
	}
	check := func(name string) {
		if !declared[name] {
			t.Errorf("no shader declares %s", name)
		}
	}
	for name := range own() {
		check(name)
	}
	for name := range targetNames {
		check(name)
	}
	for name := range frameTextures {
		check(name)
	}
}

func TestALibraryUniformThatNothingSetsIsAnError(t *testing.T) {
	for name, typ := range map[string]string{"uEey": "vec3", "uEye": "vec4", "uShadow": "sampler2D"} {
		v := &tree.Var{Name: name, Type: types.Named(typ), Pos: token.Pos{File: &token.File{Library: true}}}
		err := new(Table).add(&Uniform{Leaf: types.Leaf{Path: name, Type: v.Type}, Var: v})
		if err == nil || !strings.Contains(err.Error(), "nothing in package bind sets") {
			t.Errorf("%s %s: got %v", typ, name, err)
		}
	}
}
