package lane

import (
	"unsafe"

	"github.com/glint/glint/scene/geom"
)

// This file has what package span reads from tables and textures.

// TileShift is the logarithm of the number of samples from one row of a tile to the next.
const TileShift = 6

// Centers returns the middle of a tile's sample.
func Centers(index uint32) (x, y float32) {
	return float32(int32(index&(1<<TileShift-1))) + 0.5, float32(int32(index>>TileShift)) + 0.5
}

// Offsets returns row·stride + column.
func Offsets(_ intoWord, column, row float32, stride sameWord) uint32 {
	return whole(row)*stride + whole(column)
}

// Gather2 reads a value, or the last one for an index that is too large.
func Gather2(values []vec2, index uint32) (x, y float32) {
	v := values[min(index, uint32(len(values)-1))]
	return v.X, v.Y
}

// Gather3 is Gather2 for triples.
func Gather3(values []vec3, index uint32) vec3 { return values[min(index, uint32(len(values)-1))] }

// Gather4 is Gather2 for quadruples.
func Gather4(values []vec4, index uint32) vec4 { return values[min(index, uint32(len(values)-1))] }

// GatherRun reads four values from an index on.
func GatherRun(values []float32, index uint32) vec4 {
	return *(*vec4)(unsafe.Pointer(&values[min(index, uint32(len(values)-4))]))
}

// GatherBytes reads a texel, and looks its colours up.
func GatherBytes(texels [][4]uint8, index uint32, colors *[256]float32) vec4 {
	t := littleEndian(&texels[min(index, uint32(len(texels)-1))])
	return geom.V4(colors[t&255], colors[t>>8&255], colors[t>>16&255], float32(int32(t>>24))/255)
}

// Pyramid is the mip levels of a texture of bytes. Each side of a level is half that of the one before, or 1.
type Pyramid struct {
	Width, Height uint32
	// These are masks. What does not repeat is clamped, and TopDown turns the first level over.
	RepeatU, RepeatV, TopDown uint32
	// Decoder holds the value of each colour byte. If it is nil, that is the byte over 255, as it always is for alpha.
	Decoder *[256]float32
	Levels  [32][][4]uint8
}

// between returns the texels on both sides of a coordinate in a row of n, and the way from the first to the second.
func between(coordinate float32, n, repeat uint32) (first, second uint32, way float32) {
	place := coordinate*float32(int32(n)) - 0.5
	first = whole(floor(place))
	second = first + 1
	return min(choose(int32(first) < 0, (n-1)&repeat, first), n-1), min(second&^choose(second == n, repeat, 0), n-1), place - floor(place)
}

// Locate finds the lower left, lower right, upper left and upper right texel around coordinates from 0 to 1, in a level that the
// pyramid has. x and y lead from the first to the last, and apart is 0 if the right ones follow the left in memory.
func Locate(p *Pyramid, u, v, level float32) (l uint32, at [4]uint32, x, y, apart float32) {
	l = whole(level)
	width, height := max(p.Width>>l, 1), max(p.Height>>l, 1)
	left, right, x := between(u, width, p.RepeatU)
	lower, upper, y := between(v, height, p.RepeatV)
	over := choose(l == 0, p.TopDown, 0)
	lower, upper = (lower^over+height&over)*width, (upper^over+height&over)*width
	prefetch(&p.Levels[l][lower+left])
	prefetch(&p.Levels[l][upper+left])
	return l, [4]uint32{lower + left, lower + right, upper + left, upper + right}, x, y, float32(int32(left + 1 - right))
}

// Fetch returns the bytes of four texels.
func Fetch(p *Pyramid, l uint32, at [4]uint32) (texels [4]uint32) {
	for i, index := range at {
		texels[i] = littleEndian(&p.Levels[l][index])
	}
	return texels
}

// FetchPairs is Fetch where no texels are apart.
func FetchPairs(p *Pyramid, l, lower, upper uint32) (texels [4]uint32) {
	return FetchLevel(p.Levels[l], lower, upper)
}

// FetchLevel is FetchPairs where all samples read one level. It is for little-endian processors.
func FetchLevel(level [][4]uint8, lower, upper uint32) (texels [4]uint32) {
	a, b := *(*[2]uint32)(unsafe.Pointer(&level[lower])), *(*[2]uint32)(unsafe.Pointer(&level[upper]))
	return [4]uint32{a[0], a[1], b[0], b[1]}
}

// Prefetch asks for the texels that Fetch will read.
func Prefetch(p *Pyramid, l, lower, upper uint32) {
	prefetch(&p.Levels[l][lower])
	prefetch(&p.Levels[l][upper])
}

// Unlike returns 0 if four texels all equal one.
func Unlike(texels [4]uint32, one sameWord) float32 {
	return choose(texels[0]^one|(texels[1]^one)|(texels[2]^one)|(texels[3]^one) == 0, float32(0), 1)
}

func bilinear(corners [4]float32, x, y float32) float32 {
	return mix(mix(corners[0], corners[2], y), mix(corners[1], corners[3], y), x)
}

// BlendByte interpolates the byte of four texels that starts at a bit, over 255.
func BlendByte(texels [4]uint32, x, y float32, bit sameWord) float32 {
	corners := [4]float32{}
	for i, t := range texels {
		corners[i] = float32(int32(t >> bit & 255))
	}
	return bilinear(corners, x, y) / 255
}

// BlendDecoded interpolates colours whose values are in a table.
func BlendDecoded(texels [4]uint32, x, y float32, colors *[256]float32) vec3 {
	channels, corners := [3]float32{}, [4]float32{}
	for c := range channels {
		for i, t := range texels {
			corners[i] = colors[t>>(8*c)&255]
		}
		channels[c] = bilinear(corners, x, y)
	}
	return geom.V3(channels[0], channels[1], channels[2])
}
