package vec64

import (
	"testing"

	"github.com/glint/glint/scene/geom"
)

func TestInverse(t *testing.T) {
	turn, p := geom.Rotate(geom.V3(1, 2, 3), 40), Vec{0.3, -2, 5}
	for _, size := range []float32{1e-6, 1, 1e6} {
		m := FromMatrix(geom.Translate(geom.V3(size, 0, 3*size)).Mul(turn).Mul(geom.Scale(geom.V3(-size, 2*size, size/100))))
		if inverse, ok := m.Inverse(); !ok || inverse.Point(m.Point(p)).Sub(p).Len() > 1e-10 {
			t.Errorf("size %g: the inverse does not undo the map", size)
		}
		flat := FromMatrix(turn.Mul(geom.Scale(geom.V3(size, 0, size))).Mul(turn))
		if _, ok := flat.Inverse(); ok {
			t.Errorf("size %g: a map that flattens has an inverse", size)
		}
	}
}
