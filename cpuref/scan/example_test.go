package scan_test

import (
	"fmt"
	"image"
	"image/color"
	"slices"

	"github.com/glint/glint/cpuref/scan"
	"github.com/glint/glint/scene/geom"
)

func Example() {
	m := image.NewGray(image.Rect(0, 0, 12, 4))
	scan.Bresenham(m, image.Pt(0, 0), image.Pt(6, 3), color.Gray{Y: '*'})
	scan.EdgeWalk(m, geom.V2(8, 0), geom.V2(12, 0), geom.V2(12, 4), color.Gray{Y: '#'})
	scan.Flood(m, image.Pt(0, 3), color.Gray{Y: '~'})
	scan.Flood(m, image.Pt(5, 0), color.Gray{Y: '.'})
	for row := range slices.Chunk(m.Pix, m.Stride) {
		fmt.Printf("%s\n", row)
	}
	// Output:
	// **......####
	// ~~**.....###
	// ~~~~**....##
	// ~~~~~~*....#
}
