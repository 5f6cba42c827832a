package raster

import (
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/glint/glint/internal/system/simd"
)

func TestVisibleListsEachShownSampleOnce(t *testing.T) {
	has, r := simd.On, rand.New(rand.NewPCG(5, 6))
	defer func() { simd.On = has }()
	tile, list := new(Tile), new(List)
	for round := range 100 {
		simd.On = has && round%2 == 0
		tile.Rect = image.Rect(0, 0, 8+r.IntN(TileSide-7), 8+r.IntN(TileSide-7))
		var want []uint32
		for i := range tile.ID {
			tile.ID[i] = r.Uint32() * min(r.Uint32N(uint32(2+round)), 1)
			if tile.ID[i] != 0 && image.Pt(i%TileSide, i/TileSide).In(tile.Rect) {
				want = append(want, uint32(i))
			}
		}
		at, ids, least, greatest := tile.Visible(list)
		if !slices.EqualFunc(at, ids, func(at, id uint32) bool { return tile.ID[at] == id }) || !slices.Equal(slices.Sorted(slices.Values(at)), want) {
			t.Fatalf("round %d: the list is not that of the tile's samples", round)
		}
		if least != slices.Min(ids) || greatest != slices.Max(ids) {
			t.Fatalf("round %d: the range is %d to %d", round, least, greatest)
		}
	}
}

// From 12 to 19 are eight samples too, but other rows of the first strip may lie between them in the list.
func TestSideBySideStaysWithinAStrip(t *testing.T) {
	if !SideBySide(TileSide+8, TileSide+15) || SideBySide(12, 19) || SideBySide(0, 9) {
		t.Error("only eight neighbours in one strip are side by side")
	}
}
