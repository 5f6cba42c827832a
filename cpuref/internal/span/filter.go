package span

import (
	"cmp"

	"golang.org/x/sys/cpu"

	"github.com/glint/glint/cpuref/internal/lane"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/simd"
)

// Pyramid is the mip levels of a texture of bytes.
type Pyramid = lane.Pyramid

// taps is what lane.Locate finds.
type taps struct {
	level *Index
	at    [4]*Index
	x, y  *Float
	// paired says that no lane's texels are apart. only is the level that all lanes read, or -1.
	paired bool
	only   int
}

func findTaps(p *Pyramid, u, v, level *Float) (t taps) {
	var apart *Float
	t.level, t.at, t.x, t.y, apart = locate(p, u, v, level)
	a, count := level.arena, level.arena.count
	a.Resize(a.n) // the lanes after the last sample read memory too
	t.paired, t.only = apart.AllZero(), -1
	if least, greatest := level.Range(); least == greatest {
		t.only = int(least)
	}
	a.Resize(count)
	a.Release(a.Mark() - 1)
	return t
}

// Footprint is the texels around each sample. It serves all pyramids of one size that wrap alike.
type Footprint struct {
	finer, coarser taps
	share          *Float
}

// Locate finds the texels at u and v, from 0 to 1, in a whole level that the pyramid has, and asks for them. Unless share is nil,
// that much of the level coarser is to be blended in.
func Locate(p *Pyramid, u, v, level, coarser, share *Float) Footprint {
	f := Footprint{finer: findTaps(p, u, v, level), share: share}
	if share != nil {
		f.coarser = findTaps(p, u, v, coarser)
	}
	return f
}

// Prefetch asks for the texels of another pyramid.
func (f *Footprint) Prefetch(p *Pyramid) {
	for _, t := range [2]*taps{&f.finer, &f.coarser} {
		if t.x != nil && simd.On {
			prefetch(t.x.arena, p, t.level, t.at[0], t.at[2])
		}
	}
}

// Filter blends some channels of a pyramid's texels. The others are 1.
func (f *Footprint) Filter(p *Pyramid, channels plan.Channels) Vec4 {
	a := f.finer.x.arena
	mark := a.Mark()
	value := f.finer.bilinear(p, channels)
	if f.share != nil {
		for c, coarser := range f.coarser.bilinear(p, channels) {
			if coarser != value[c] {
				value[c] = Mix(value[c], coarser, f.share)
			}
		}
	}
	a.Keep(mark, value[:]...)
	one := a.Const(1)
	return Vec4{Vec3{cmp.Or(value[0], one), cmp.Or(value[1], one), cmp.Or(value[2], one)}, cmp.Or(value[3], one)}
}

func (t *taps) bilinear(p *Pyramid, channels plan.Channels) (value [4]*Float) {
	a := t.x.arena
	mark, texels := a.Mark(), t.fetch(p)
	if one := texels[0][0]; texels[3][a.count-1] == one && unlike(a, texels, one).AllZero() {
		a.Release(mark)
		return a.plain(one, p.Decoder, channels)
	}
	var color Vec3
	if p.Decoder != nil && channels&plan.Colors != 0 {
		color = decoded(texels, t.x, t.y, p.Decoder)
	}
	for c, found := range [4]*Float{color.X, color.Y, color.Z} {
		if channels>>c&1 == 0 {
			continue
		}
		if value[c] = found; found == nil {
			value[c] = blendByte(texels, t.x, t.y, uint32(8*c))
		}
	}
	a.Keep(mark, value[:]...)
	return value
}

// plain returns constants, for a part of a texture that has one colour.
func (a *Arena) plain(texel uint32, decoder *[256]float32, channels plan.Channels) (value [4]*Float) {
	for c := range value {
		switch b, channel := uint8(texel>>(8*c)), plan.Channels(1<<c); {
		case channels&channel == 0:
		case decoder != nil && channel != plan.Alpha:
			value[c] = a.Const(decoder[b])
		default:
			value[c] = a.Const(float32(b) / 255)
		}
	}
	return value
}

func (t *taps) fetch(p *Pyramid) [4]*Index {
	switch a := t.x.arena; {
	case !t.paired || cpu.IsBigEndian:
		return fetch(a, p, t.level, t.at)
	case t.only < 0:
		return fetchPairs(a, p, t.level, t.at[0], t.at[2])
	default:
		return fetchLevel(a, p.Levels[t.only], t.at[0], t.at[2])
	}
}
