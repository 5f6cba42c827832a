package raster

import (
	"math"

	"github.com/glint/glint/internal/system/simd"
)

// List is the memory of Visible.
type List struct {
	// A vector's worth after the last sample may be overwritten.
	At, ID [TileSamples + 8]uint32
	Count  int
	// Least is the least ID less 1, so that 0 does not count.
	Least, Greatest uint32
}

// strip is the width of the strips that Visible goes up. Narrow ones make a span a compact patch, which reads few
// mip levels and nearby texels.
const strip = 16

// Visible lists the index and ID of each sample that shows a triangle, and returns the range of those IDs.
func (t *Tile) Visible(l *List) (at, ids []uint32, least, greatest uint32) {
	l.Count, l.Least, l.Greatest = 0, math.MaxUint32, 0
	for left := 0; left < t.Rect.Dx(); left += strip {
		width := min(strip, t.Rect.Dx()-left)
		if simd.On && width == strip {
			listStrip(l, &t.ID[0], left, t.Rect.Dy())
			continue
		}
		for row := left; row < t.Rect.Dy()*TileSide; row += TileSide {
			for x, id := range t.ID[row:][:width] {
				if id != 0 {
					l.At[l.Count], l.ID[l.Count] = uint32(row+x), id
					l.Count, l.Least, l.Greatest = l.Count+1, min(l.Least, id-1), max(l.Greatest, id)
				}
			}
		}
	}
	return l.At[:l.Count], l.ID[:l.Count], l.Least + 1, l.Greatest
}

// SideBySide reports whether eight samples in the order of Visible, of which these are the first and the last, fill part of a row.
func SideBySide(first, last uint32) bool { return last-first == 7 && first/strip == last/strip }
