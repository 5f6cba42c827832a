package plan

import (
	"encoding/binary"
	"sync"

	"github.com/glint/glint/internal/picture/pixels"
	"github.com/glint/glint/internal/picture/srgb"
	"github.com/glint/glint/internal/system/pages"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene/geom"
)

// hugeTexture is the number of texels from which the second level, which is most of the others' memory and which
// a small picture never reads, waits until it is read.
const hugeTexture = 1 << 24

// addLevels builds the levels after the first.
func (t *Texture) addLevels(threads int) {
	level := t.Levels[0]
	if first := level; first.Pix != nil && first.Width*first.Height >= hugeTexture && (first.Width|first.Height)%4 == 0 {
		level = quarter(&first, threads)
		levels := append(make([]Level, 0, 32), first, Level{Width: first.Width / 2, Height: first.Height / 2, SRGB: first.SRGB}, level)
		t.Levels, t.second = levels, sync.OnceFunc(func() { levels[1].Pix = halve(&first, threads).Pix })
	}
	for level.Width > 1 || level.Height > 1 {
		level = halve(&level, threads)
		t.Levels = append(t.Levels, level)
	}
}

// Need makes sure that the levels from one to another have their texels. Any goroutine may call it.
func (t *Texture) Need(finest, coarsest int) {
	if t.second != nil && finest <= 1 && coarsest >= 1 {
		t.second()
	}
}

// All returns the levels, each with its texels.
func (t *Texture) All() []Level {
	t.Need(0, len(t.Levels))
	return t.Levels
}

// halve returns the next mip level. Each of its texels is the mean of the area that it covers, in linear
// light, so odd sizes lose no row and keep their brightness.
func halve(src *Level, threads int) Level {
	if src.Pix == nil || (src.Width|src.Height)%2 != 0 {
		return halveWeighing(src, false, threads)
	}
	dst := Level{Width: src.Width / 2, Height: src.Height / 2, SRGB: src.SRGB, Pix: make([][4]uint8, len(src.Pix)/4)}
	inBands(threads, dst.Height, func(y int) {
		if y%band == 0 {
			pages.Ready(dst.Pix[y*dst.Width : min(y+band, dst.Height)*dst.Width])
		}
		halveRows(dst.Row(y), src.Row(2*y), src.Row(2*y+1), src.SRGB)
	})
	return dst
}

// quarter is halve twice, for bytes whose sides are multiples of four, without the memory for the level between.
func quarter(src *Level, threads int) Level {
	dst := Level{Width: src.Width / 4, Height: src.Height / 4, SRGB: src.SRGB, Pix: make([][4]uint8, len(src.Pix)/16)}
	between := make([][][4]uint8, parallel.Threads(threads))
	parallel.For(threads, dst.Height, func(thread, y int) {
		if between[thread] == nil {
			between[thread] = make([][4]uint8, src.Width)
		}
		lower, upper := between[thread][:src.Width/2], between[thread][src.Width/2:]
		halveRows(lower, src.Row(4*y), src.Row(4*y+1), src.SRGB)
		halveRows(upper, src.Row(4*y+2), src.Row(4*y+3), src.SRGB)
		halveRows(dst.Row(y), lower, upper, src.SRGB)
	})
	return dst
}

// band is a number of rows that is worth a goroutine.
const band = 64

// inBands visits rows on several goroutines.
func inBands(threads, rows int, visit func(y int)) {
	parallel.For(threads, (rows+band-1)/band, func(_, i int) {
		for y := i * band; y < min((i+1)*band, rows); y++ {
			visit(y)
		}
	})
}

// fixedSRGB converts between sRGB bytes and linear light in 16 bits.
var fixedSRGB = sync.OnceValue(func() *fixedCurve {
	c := new(fixedCurve)
	for i, v := range srgb.Linear {
		c.decode[i] = uint32(float32(v*65535) + 0.5)
	}
	for i := range c.encode {
		c.encode[i] = srgb.Byte(float32(i) / 65535)
	}
	return c
})

type fixedCurve struct {
	decode [256]uint32
	encode [65536]uint8
}

// halveRows sets each texel of a row to the mean of four in two others.
func halveRows(dst, lower, upper [][4]uint8, encoded bool) {
	a, b := bytesOf(lower)[:8*len(dst)], bytesOf(upper)[:8*len(dst)]
	if !encoded {
		pixels.Halve(bytesOf(dst), a, b)
		return
	}
	c := fixedSRGB()
	for x := range dst {
		p, q := (*[8]uint8)(a[8*x:]), (*[8]uint8)(b[8*x:])
		if pair := binary.LittleEndian.Uint64(p[:]); pair == binary.LittleEndian.Uint64(q[:]) && uint32(pair) == uint32(pair>>32) {
			dst[x] = [4]uint8(p[:])
			continue
		}
		mean := func(k int) uint32 {
			return uint32(c.encode[uint16((c.decode[p[k]]+c.decode[p[k+4]]+c.decode[q[k]]+c.decode[q[k+4]]+2)>>2)])
		}
		alpha := (uint32(p[3]) + uint32(p[7]) + uint32(q[3]) + uint32(q[7]) + 2) >> 2
		binary.LittleEndian.PutUint32(dst[x][:], mean(0)|mean(1)<<8|mean(2)<<16|alpha<<24)
	}
}

// halveWeighing is halve, in which colours may count by their alpha.
func halveWeighing(src *Level, byAlpha bool, threads int) Level {
	dst := Level{Width: max(src.Width/2, 1), Height: max(src.Height/2, 1), SRGB: src.SRGB}
	if src.Float != nil {
		dst.Float = make([]geom.Vec4, dst.Width*dst.Height)
	} else {
		dst.Pix = make([][4]uint8, dst.Width*dst.Height)
	}
	parallel.For(threads, dst.Height, func(_, y int) {
		rows, nRows := boxWeights(y, src.Height)
		for x := range dst.Width {
			columns, nColumns := boxWeights(x, src.Width)
			var sum geom.Vec4
			for j, wy := range rows[:nRows] {
				for i, wx := range columns[:nColumns] {
					texel := src.Texel(2*x+i, 2*y+j)
					if byAlpha {
						texel = premultiplied(texel)
					}
					sum = sum.Add(texel.Scale(wx * wy))
				}
			}
			if byAlpha {
				sum = straight(sum)
			}
			dst.set(y*dst.Width+x, sum)
		}
	})
	return dst
}

// boxWeights returns the weights of the texels from 2i on, of a row of n, in texel i of the next level.
func boxWeights(i, n int) (weights [3]float32, count int) {
	switch half := n / 2; {
	case n == 1:
		return [3]float32{1}, 1
	case n%2 == 0:
		return [3]float32{0.5, 0.5}, 2
	default:
		return [3]float32{float32(half-i) / float32(n), float32(half) / float32(n), float32(i+1) / float32(n)}, 3
	}
}
