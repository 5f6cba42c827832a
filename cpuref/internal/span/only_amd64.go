//go:build !purego

package span

import "math/bits"

// decoded is blendDecoded, with the table in the registers of AVX-512 if it can be.
func decoded(texels [4]*Index, x, y *Float, colors *[256]float32) Vec3 {
	a := x.arena
	if !a.vectors.Wide {
		return blendDecoded(texels, x, y, colors)
	}
	d := a.Take(3)
	blendDecodedWide((*[3]*Float)(d), &texels, x, y, colors, a.n)
	return Vec3{d[0], d[1], d[2]}
}

//go:noescape
func blendDecodedWide(to *[3]*Float, texels *[4]*Index, x, y *Float, colors *[256]float32, n int)

// condense is Condense for the first n samples, a positive multiple of 8. It returns the number of the last run.
//
//go:noescape
func condense(r *runs, keys *Index, n int) uint32

// ranks holds, for each set of eight lanes, how many of them there are up to each lane.
var ranks = func() (table [256][8]uint8) { //nolint:unused // condense reads it
	for set := range table {
		for lane := range 8 {
			table[set][lane] = uint8(bits.OnesCount8(uint8(set) << (7 - lane)))
		}
	}
	return table
}()
