package imaging

import "encoding/binary"

// PNG's filter types. Paeth suits shaded surfaces so well that trying the others does not pay.
const (
	filterNone  = 0
	filterPaeth = 4
)

// A uint64 serves as four lanes of 16 bits, each with one byte and room for carries.
const (
	laneOnes = 0x0001_0001_0001_0001
	lowBytes = 0x00ff * laneOnes
	laneTops = 0x8000 * laneOnes
)

// filterColor writes a Paeth-filtered row of 3 or 4 channels, from rows of 4.
func filterColor(dst, row, above []byte, channels int) {
	clear(dst)
	dst[0] = filterPaeth
	out := 1
	var left, corner uint32
	for len(row) >= 4 && len(above) >= 4 {
		// A background has no residual: it equals the row above, or it and that row are both level.
		if left == corner {
			for len(row) >= 16 && len(above) >= 16 && [16]byte(row) == [16]byte(above) {
				left = binary.LittleEndian.Uint32(row[12:])
				corner, row, above, out = left, row[16:], above[16:], out+4*channels
			}
			if len(row) < 4 || len(above) < 4 {
				break
			}
		}
		here, up := binary.LittleEndian.Uint32(row), binary.LittleEndian.Uint32(above)
		if here != left || up != corner {
			residual := spread(here) + 0x100*laneOnes - paeth(spread(left), spread(up), spread(corner))
			// With 3 channels the fourth byte is zero, as alpha is level, except in the first pixel.
			binary.LittleEndian.PutUint32(dst[out:], gather(residual)&(1<<(8*channels)-1))
		}
		left, corner, row, above, out = here, up, row[4:], above[4:], out+channels
	}
}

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
	dst[0] = filterPaeth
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
	dst[0] = filterNone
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
