package imaging

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// filter is a way to predict each byte from its neighbours, by its number in PNG.
type filter byte

const (
	filterNone  filter = 0
	filterSub   filter = 1 // from the left
	filterUp    filter = 2
	filterPaeth filter = 4
)

// A uint64 serves as four lanes of 16 bits, each with one byte and room for carries.
const (
	laneOnes = 0x0001_0001_0001_0001
	lowBytes = 0x00ff * laneOnes
	laneTops = 0x8000 * laneOnes
)

// filterColor writes a filtered row of 3 or 4 channels, from rows of 4. It spoils one byte more.
func filterColor(dst, row, above []byte, channels int, f filter) {
	dst[0], dst = byte(f), dst[1:]
	first := pixelAt(row, 0)
	if f != filterSub {
		first = subtract(first, pixelAt(above, 0))
	}
	binary.LittleEndian.PutUint32(dst, first)
	const piece = 32 // pixels
	for x := 1; x < len(row)/4; x += piece {
		end := min(x+piece, len(row)/4)
		// Each piece starts with the pixel to its left.
		out, here, up := dst[x*channels:end*channels+1], row[4*x-4:4*end], above[4*x-4:4*end]
		switch {
		case f != filterSub && bytes.Equal(here, up), f != filterUp && level(here) && (f == filterSub || level(up)):
			clear(out) // a background
		case f == filterSub:
			subtractRow(out, here[4:], here, channels)
		case f == filterUp:
			subtractRow(out, here[4:], up[4:], channels)
		default:
			paethRow(out, here, up, channels)
		}
	}
}

func pixelAt(row []byte, x int) uint32 { return binary.LittleEndian.Uint32(row[4*x : 4*x+4]) }

// level reports whether all of the pixels are the same.
func level(row []byte) bool { return bytes.Equal(row[4:], row[:len(row)-4]) }

// subtract works on each byte by itself: their top bits are set aside, so that none borrows from the next.
func subtract(a, b uint32) uint32 {
	const tops = 0x80808080
	return (a | tops - b&^tops) ^ (a^^b)&tops
}

func subtractRow(dst, row, predicted []byte, channels int) {
	for x := range len(row) / 4 {
		binary.LittleEndian.PutUint32(dst[x*channels:], subtract(pixelAt(row, x), pixelAt(predicted, x)))
	}
}

// paethRow filters all but the first pixel of row.
func paethRow(dst, row, above []byte, channels int) {
	left, corner := spread(pixelAt(row, 0)), spread(pixelAt(above, 0))
	for x := 1; x < len(row)/4; x++ {
		here, up := spread(pixelAt(row, x)), spread(pixelAt(above, x))
		binary.LittleEndian.PutUint32(dst[(x-1)*channels:], gather(here+0x100*laneOnes-paeth(left, up, corner)))
		left, corner = here, up
	}
}

// residue estimates the bits that filtered bytes will take.
func residue(filtered []byte) (cost int) {
	for ; len(filtered) >= 8; filtered = filtered[8:] {
		if binary.LittleEndian.Uint64(filtered) != 0 {
			for _, v := range filtered[:8] {
				cost += int(residueBits[v])
			}
		}
	}
	return cost
}

// residueBits charges for breaking a run of zeros, and then by magnitude.
var residueBits = func() (cost [256]uint8) {
	for v := 1; v < len(cost); v++ {
		cost[v] = 4 + uint8(bits.Len(uint(min(v, 256-v))))
	}
	return cost
}()

// spread puts the bytes 0, 2, 1 and 3 of v into lanes, and gather takes them back.
func spread(v uint32) uint64 { return (uint64(v) | uint64(v)<<24) & lowBytes }

func gather(v uint64) uint32 { v &= lowBytes; return uint32(v | v>>24) }

// paeth returns, in each lane, whichever of left, up and corner is nearest to left + up − corner, with ties
// in that order.
func paeth(left, up, corner uint64) uint64 {
	// That comes to comparing one threshold with the lesser and the greater of left and up. Both sides of
	// each comparison are raised by left + up, to keep the lanes positive.
	lesser := choose(atLeast(left, up), up, left)
	greater, sum, threshold := left^up^lesser, left+up, 3*corner
	return choose(atLeast(lesser+sum, threshold), greater, choose(atLeast(threshold, greater+sum), lesser, corner))
}

// atLeast sets the low byte of each lane in which a ≥ b.
func atLeast(a, b uint64) uint64 {
	top := (a | laneTops - b) & laneTops
	return top>>7 - top>>15
}

func choose(mask, yes, no uint64) uint64 { return no ^ (yes^no)&mask }

// filterGray writes a Paeth-filtered row of one channel. above is empty for the first row.
func filterGray(dst, row, above []byte) {
	dst[0] = byte(filterPaeth)
	var left, up, corner byte
	for x, here := range row {
		if x < len(above) {
			up = above[x]
		}
		predicted := left
		if up != corner {
			predicted = byte(paeth(uint64(left), uint64(up), uint64(corner)))
		}
		dst[1+x] = here - predicted
		left, corner = here, up
	}
}

// packIndices writes an unfiltered row of depth bits a pixel, since differences of indices mean nothing.
func packIndices(dst, indices []byte, depth int) {
	dst[0] = byte(filterNone)
	if depth == 8 {
		copy(dst[1:], indices)
		return
	}
	clear(dst[1:])
	for x, index := range indices {
		bit := uint(x * depth)
		dst[1+bit/8] |= index << ((8 - uint(depth) - bit%8) & 7)
	}
}
