package raster

import (
	"image"
	"math"
	"slices"

	"github.com/glint/glint/cpuref/internal/lane"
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
	// bits is the precision to which vertices are snapped, and finest that in which they are kept.
	bits   int
	finest uint32

	width, height int
	side, columns int
	// tileOf[k] is the column or row of tiles that holds sample k.
	tileOf  []int32
	shelves []*Shelf
}

// Shelf holds, for each tile, the triangles from one run of primitives.
type Shelf struct {
	ready   ready
	bins    *Bins
	tiles   [][]lane.Triangle
	arena   span.Arena
	corners [3]span.Index
	numbers span.Index
	rules   lane.Rules
	// large is a triangle on its way to several tiles.
	large lane.Triangle
	queue queue
	// snapped says that the triangle which is being cut has been snapped already.
	snapped bool
}

// Reset empties the bins and keeps their memory. side is at most TileSide.
func (b *Bins) Reset(width, height, side, shelves int) {
	b.width, b.height, b.side, b.columns = width, height, side, (width+side-1)/side
	b.bits = b.Habits.Bits(max(width, height))
	b.follows, b.finest = b.bits != subpixelBits || b.Habits.Snapped, uint32(max(b.bits, subpixelBits))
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
	return !slices.ContainsFunc(b.shelves, func(s *Shelf) bool { return len(s.tiles[tile]) > 0 })
}

// add copies a triangle into each tile that it may cover.
func (s *Shelf) add(r *ready, i int) {
	i &= span.Lanes - 1
	tile := r[10][i]
	if tile == lane.NoTile {
		return
	}
	t := &s.large
	if tile != lane.ManyTiles {
		list := &s.tiles[tile]
		if len(*list) == cap(*list) {
			*list = slices.Grow(*list, 1)
		}
		*list = (*list)[:len(*list)+1]
		t = &(*list)[len(*list)-1]
	}
	t.X[0], t.X[1], t.X[2], t.Y[0], t.Y[1], t.Y[2] = int32(r[0][i]), int32(r[1][i]), int32(r[2][i]), int32(r[3][i]), int32(r[4][i]), int32(r[5][i])
	t.Rest.Z, t.Rest.DzDx, t.Rest.DzDy, t.Rest.ID = math.Float32frombits(r[6][i]), math.Float32frombits(r[7][i]), math.Float32frombits(r[8][i]), r[9][i]
	if tile == lane.ManyTiles {
		s.addToMany(t)
	}
}

func (s *Shelf) addToMany(t *lane.Triangle) {
	b := s.bins
	x0, y0, x1, y1 := t.Bounds(b.finest)
	x0, y0, x1, y1 = max(x0, 0), max(y0, 0), min(x1, int32(b.width-1)), min(y1, int32(b.height-1))
	// A line or a sliver crosses few of the tiles in its bounds.
	long := min(x1-x0, y1-y0) > 2*int32(b.side)
	for row, last := b.tileOf[y0], b.tileOf[y1]; row <= last; row++ {
		tiles := s.tiles[int(row)*b.columns:]
		for column, last := b.tileOf[x0], b.tileOf[x1]; column <= last; column++ {
			if !long || touches(t, column*int32(b.side), row*int32(b.side), int32(b.side), b.finest) {
				tiles[column] = append(tiles[column], *t)
			}
		}
	}
}
