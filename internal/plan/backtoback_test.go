package plan_test

import (
	"testing"

	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

func TestBackToBackFacesAreFoundAgainInAChangedMesh(t *testing.T) {
	a, b, c := geom.V3(0, 0, 0), geom.V3(1, 0, 0), geom.V3(0, 1, 0)
	wall := loose(scene.PrimitiveTriangles, a, b, c, a, c, geom.V3(0, 0, 1))
	var planner plan.Planner
	for _, want := range []bool{false, true} {
		p, err := planner.Build(stage(wall), square)
		if err != nil {
			t.Fatal(err)
		}
		equal(t, "BackToBack", p.BackToBack, want)
		wall.Mesh.Positions[5] = b
		wall.Mesh.Changed()
	}
}

func TestBackToBackFacesAreFoundAgainInOtherModes(t *testing.T) {
	a, b, c := geom.V3(0, 0, 0), geom.V3(1, 0, 0), geom.V3(0, 1, 0)
	wall, lines, culled := stage(loose(scene.PrimitiveTriangles, a, b, c, a, c, b)), square, square
	lines.Shading, culled.Cull = scene.ShadingWireframe, true
	for _, first := range []render.Options{lines, culled} {
		var planner plan.Planner
		for i, o := range []render.Options{first, square} {
			p, err := planner.Build(wall, o)
			if err != nil {
				t.Fatal(err)
			}
			equal(t, "BackToBack", p.BackToBack, i == 1)
		}
	}
}
