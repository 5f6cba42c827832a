package geom_test

import (
	"fmt"

	"github.com/glint/glint/scene/geom"
)

// Matrices apply from right to left: this one scales, then turns, then moves.
func Example() {
	worldFromObject := geom.Translate(geom.V3(0, 5, 0)).
		Mul(geom.Rotate(geom.V3(0, 1, 0), 90)).
		Mul(geom.Scale(geom.V3(2, 2, 2)))
	fmt.Println(worldFromObject.MulPoint(geom.V3(1, 0, 0)))
	// Output: {0 5 -2}
}
