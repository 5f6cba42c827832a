package raster

import (
	"image"
	"iter"
	"slices"

	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/glsl/habit"
)

// Bins sorts a viewport's triangles into square tiles.
//
// The primitives are split into consecutive runs, and each run goes on its own Shelf, so shelves fill in
// parallel. Reading them in order gives the order of submission, however many there are.
type Bins struct {
	// Habits is read by Reset. follows says that they change how triangles are set up.
	Habits  habit.Habits
	follows bool
	// bits is the precision to which vertices are snapped. FinerBits is how far it is above the usual, or 0.
	bits      int
	FinerBits uint8

	width, height int
	side, columns int
	// tileOf[k] is the column or row of tiles that holds sample k.
	tileOf  []int32
	shelves []*Shelf
}

// Shelf holds, for each tile, the triangles from one run of primitives.
type Shelf struct {
	bins    *Bins
	tiles   [][]Triangle
	arena   span.Arena
	corners [3]span.Index
	// ready holds triangles that wait to be binned, so that the divisions of one overlap with those of the next.
	ready   [32]Triangle
	bounds  [32][4]int32
	waiting int
	// snapped says that the triangle which is being cut has been snapped already.
	snapped bool
}

// Reset empties the bins and keeps their memory. side is at most TileSide.
func (b *Bins) Reset(width, height, side, shelves int) {
	b.width, b.height, b.side, b.columns = width, height, side, (width+side-1)/side
	b.bits = b.Habits.Bits(max(width, height))
	b.follows, b.FinerBits = b.bits != subpixelBits || b.Habits.Snapped, uint8(max(b.bits-subpixelBits, 0))
	b.tileOf = b.tileOf[:0]
	for tile := int32(0); len(b.tileOf) < max(width, height); tile++ {
		for range side {
			b.tileOf = append(b.tileOf, tile)
		}
	}
	b.shelves = slices.Grow(b.shelves[:0], shelves)[:shelves]
	for i, s := range b.shelves {
		if s == nil {
			s = &Shelf{bins: b}
			b.shelves[i] = s
		}
		s.tiles = slices.Grow(s.tiles[:0], b.Tiles())[:b.Tiles()]
		for k := range s.tiles {
			s.tiles[k] = s.tiles[k][:0]
		}
	}
}

// Steps returns the number of places within a sample that vertices are snapped to.
func (b *Bins) Steps() float32 { return float32(int(1) << b.bits) }

// Shelf returns shelf i.
func (b *Bins) Shelf(i int) *Shelf { return b.shelves[i] }

// Tiles returns the number of tiles.
func (b *Bins) Tiles() int { return b.columns * ((b.height + b.side - 1) / b.side) }

// Rect returns the samples of a tile.
func (b *Bins) Rect(tile int) image.Rectangle {
	x, y := tile%b.columns*b.side, tile/b.columns*b.side
	return image.Rect(x, y, min(x+b.side, b.width), min(y+b.side, b.height))
}

// Empty reports whether no triangle's bounds touch a tile.
func (b *Bins) Empty(tile int) bool {
	for range b.Triangles(tile) {
		return false
	}
	return true
}

// Triangles visits a tile's triangles in the order of submission.
func (b *Bins) Triangles(tile int) iter.Seq[*Triangle] {
	return func(yield func(*Triangle) bool) {
		for _, s := range b.shelves {
			triangles := s.tiles[tile]
			for i := range triangles {
				if !yield(&triangles[i]) {
					return
				}
			}
		}
	}
}

// flush bins the triangles that wait.
func (s *Shelf) flush() {
	for i := range s.waiting {
		b := &s.bounds[i]
		s.add(&s.ready[i], b[0], b[1], b[2], b[3])
	}
	s.waiting = 0
}

// add copies a triangle into each tile that it may cover.
func (s *Shelf) add(t *Triangle, x0, y0, x1, y1 int32) {
	b := s.bins
	x0, y0, x1, y1 = max(x0, 0), max(y0, 0), min(x1, int32(b.width-1)), min(y1, int32(b.height-1))
	if x0 > x1 || y0 > y1 {
		return
	}
	// A line or a sliver crosses few of the tiles in its bounds.
	long := min(x1-x0, y1-y0) > 2*int32(b.side)
	for row, last := b.tileOf[y0], b.tileOf[y1]; row <= last; row++ {
		tiles := s.tiles[int(row)*b.columns:]
		for column, last := b.tileOf[x0], b.tileOf[x1]; column <= last; column++ {
			if !long || t.touches(column*int32(b.side), row*int32(b.side), int32(b.side), subpixelBits+b.FinerBits) {
				tiles[column] = append(tiles[column], *t)
			}
		}
	}
}
