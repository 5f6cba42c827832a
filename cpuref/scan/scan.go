// Package scan holds the textbook algorithms that turn lines and polygons into pixels.
//
// Everything is clipped to the picture, and takes time by the picture's size, however far outside it the
// coordinates lie. Colours replace what was there; nothing is blended.
//
// # Lines
//
// DDA, Midpoint and Bresenham set the same pixels: both ends, and at each step along the longer axis the
// pixel nearest to the line. On a tie they take the one on the side of the left end, or of the top end if the
// line is steeper than 45°. So it does not matter which end comes first.
//
// # Polygons
//
// ScanLine, EdgeWalk and EdgeFunctions follow the rule of the rasterizer in cpuref. Pixel (0, 0) has its
// centre at (0.5, 0.5). Vertices snap to 1/256 of a pixel, and a pixel is set if its centre is inside. A
// centre exactly on an edge is inside if that is a left edge, or a horizontal edge at the bottom: the
// top-left rule of a y axis that points up, as OpenGL's does. So polygons that share an edge set each pixel
// along it exactly once. A polygon with a vertex that is not finite sets none.
//
// The rasterizer covers the very same pixels for a triangle within the picture. One that leaves the picture it
// first cuts at the border, and snapping the cuts can move an edge by a fraction of a subpixel.
//
// The arithmetic is exact for line ends within 2²⁹ pixels of the origin, and for vertices within 2²¹. What
// lies beyond is first cut off there, and the cut is rounded like any other end or vertex.
package scan

import (
	"math"
	"math/big"

	"github.com/glint/glint/scene/geom"
)

// A pixel is unit subpixels wide, and has its centre half of that from its corner.
const (
	unit = 256
	half = unit / 2
)

// point is a position in subpixels.
type point struct{ x, y int64 }

// vertex is x and y in pixels.
type vertex [2]float64

// snap returns a polygon in subpixels, small enough for products of two differences to fit an int64.
func snap(polygon ...geom.Vec2) []point {
	const reach = 1 << 21
	vertices := make([]vertex, len(polygon))
	for i, v := range polygon {
		if !geom.V3(v.X, v.Y, 0).IsFinite() {
			return nil
		}
		vertices[i] = vertex{float64(v.X), float64(v.Y)}
	}
	var points []point
	for _, v := range clipPolygon(vertices, reach) {
		points = append(points, point{int64(math.RoundToEven(v[0] * unit)), int64(math.RoundToEven(v[1] * unit))})
	}
	return points
}

// clipPolygon keeps what lies within reach of the origin on both axes, by Sutherland and Hodgman's algorithm.
func clipPolygon(polygon []vertex, reach float64) []vertex {
	for axis := range 2 {
		for _, side := range [...]float64{-1, 1} {
			var kept []vertex
			for i, p := range polygon {
				q := polygon[(i+1)%len(polygon)]
				inside := side*p[axis] <= reach
				if inside {
					kept = append(kept, p)
				}
				if inside != (side*q[axis] <= reach) {
					kept = append(kept, cut(p, q, axis, side*reach))
				}
			}
			polygon = kept
		}
	}
	return polygon
}

// cut returns the point of the line pq that has the given coordinate on one axis. It works in fractions, since
// floats would lose the picture between two ends that are both very far from it.
func cut(p, q vertex, axis int, at float64) (v vertex) {
	exact := func(f float64) *big.Rat { return new(big.Rat).SetFloat64(f) }
	minus := func(a, b float64) *big.Rat { return new(big.Rat).Sub(exact(a), exact(b)) }
	other := 1 - axis
	r := minus(at, p[axis])
	r.Quo(r, minus(q[axis], p[axis])).Mul(r, minus(q[other], p[other])).Add(r, exact(p[other]))
	v[axis] = at
	v[other], _ = r.Float64()
	return v
}

// floorDiv divides by a positive b, towards minus infinity.
func floorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

// rowBelow returns the first row whose centre is strictly below y.
func rowBelow(y int64) int { return int(floorDiv(y+half, unit)) }
