package batch

import (
	"fmt"

	"github.com/glint/glint/internal/system/budget"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// cost is the bytes that a back end takes for a triangle and for a point or a line, as measured.
type cost struct {
	triangle, stroke int64
	// instances says that a mesh costs as much for each object that shows it.
	instances bool
}

// A GPU has memory of its own.
var costs = map[string]cost{"cpu": {28, 100, true}, "ray": {150, 400, false}}

// passBytes holds the size of a pixel in each pass.
var passBytes = map[render.Pass]int64{render.PassColor: 4, render.PassDepth: 4, render.PassNormal: 12, render.PassID: 4}

// frameBytes returns the size of a frame's passes.
func frameBytes(o render.Options) int64 {
	var pixel int64
	for pass, size := range passBytes {
		if o.Wants(pass) {
			pixel += size
		}
	}
	if o.Float {
		pixel += 16
	}
	return pixel * int64(o.Width) * int64(o.Height)
}

// afford returns an error if a back end cannot draw a scene under the memory cap.
func afford(backend string, s *scene.Scene, o render.Options) error {
	var geometry, primitives int64
	c, counted := costs[backend], map[*scene.Mesh]bool{}
	for _, object := range s.Objects {
		m := object.Mesh
		primitives += int64(m.Len())
		switch {
		case counted[m] && !c.instances:
		case m.Primitive == scene.PrimitiveTriangles:
			geometry += c.triangle * int64(m.Len())
		default:
			geometry += c.stroke * int64(m.Len())
		}
		counted[m] = true
	}
	o = o.WithDefaults()
	what := fmt.Sprintf("drawing %d primitives at %dx%d", primitives, o.Width, o.Height)
	return budget.Check(what, geometry+frameBytes(o))
}
