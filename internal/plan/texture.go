package plan

import (
	"fmt"
	"slices"
	"sync"
	"unsafe"

	"github.com/glint/glint/internal/picture/exact"
	"github.com/glint/glint/internal/picture/pixels"
	"github.com/glint/glint/internal/picture/srgb"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Texture is an image with its mip levels, down to one texel.
type Texture struct {
	Name string
	// Levels may lack texels until Need or All is called.
	Levels []Level
	// Version changes whenever the levels are built again. The address stays, so that they can be refilled.
	Version uint64
	// Drawn is nil unless a pass draws it.
	Drawn             *Target
	cube, stack       *Layers
	sums              *Sums
	unfringed, shrunk *Texture
	second            func()
	// findAlpha reads every texel the first time, which few maps need. It is nil for a texture that glint makes.
	findAlpha func() bool
	green     *float32
	// fading holds the answers of fadingLevel, since materials may share a texture and not their cutoff.
	fading map[float32]int
}

// largestGreen returns the most that the green channel holds.
func (t *Texture) largestGreen() float32 {
	if t.green == nil {
		l, most := &t.Levels[0], uint8(0)
		for _, texel := range l.Pix {
			most = max(most, texel[1])
		}
		t.green = new(l.Decoder()[most])
		for _, v := range l.Float {
			*t.green = max(*t.green, v.Y)
		}
	}
	return *t.green
}

// translucent reports whether some alpha of a scene's image is below 1.
func (t *Texture) translucent() bool { return t.findAlpha != nil && t.findAlpha() }

// Level holds RGBA texels from the bottom row up, as bytes or as floats.
type Level struct {
	Width, Height int
	Pix           [][4]uint8
	// TopDown says that Pix is a scene's image itself, whose top row comes first.
	TopDown bool
	// SRGB says that the colour bytes are encoded. Floats never are.
	SRGB  bool
	Float []geom.Vec4
	// Depths holds the texels of a depth that a pass has drawn.
	Depths []float32
}

// content is what an image's values stand for.
type content uint8

const (
	lights    content = iota // the colours of a slot, which are always clamped
	colors                   // encoded as sRGB; a shader's own sampler asks for these
	numbers                  // as they are
	heights                  // as they are, and replaced by their gradient
	unclamped                // as they are, even below 0 and above maxLight
)

// of settles what is asked of an image. Only a shader's own sampler reads one unclamped, and only if it is marked.
func (c content) of(m *scene.Image) content {
	switch {
	case c == lights:
		return colors
	case c == colors && m.Linear && *exact.Mark(m):
		return unclamped
	}
	return c
}

type textureKey struct {
	image        *scene.Image
	content      content
	wrapU, wrapV scene.Wrap
}

var unorm = func() (table [256]float32) {
	for i := range table {
		table[i] = float32(i) / 255
	}
	return table
}()

// Decoder returns the table from a colour byte to its value.
func (l *Level) Decoder() *[256]float32 {
	if l.SRGB {
		return &srgb.Linear
	}
	return &unorm
}

// Row returns the bytes of a row, counted from the bottom.
func (l *Level) Row(y int) [][4]uint8 {
	if l.TopDown {
		y = l.Height - 1 - y
	}
	return l.Pix[y*l.Width:][:l.Width]
}

// upright returns a copy of the level that is not TopDown.
func (l *Level) upright() Level {
	dst := Level{Width: l.Width, Height: l.Height, SRGB: l.SRGB, Float: slices.Clone(l.Float), Pix: slices.Grow([][4]uint8(nil), len(l.Pix))}
	for y := 0; y < l.Height && l.Pix != nil; y++ {
		dst.Pix = append(dst.Pix, l.Row(y)...)
	}
	return dst
}

func bytesOf(texels [][4]uint8) []uint8 { return unsafe.Slice(&texels[0][0], 4*len(texels)) }

// Texel returns the texel in a column and a row, decoded.
func (l *Level) Texel(x, y int) geom.Vec4 {
	if l.TopDown {
		y = l.Height - 1 - y
	}
	return l.stored(y*l.Width + x)
}

// At returns texel i from the bottom left, decoded.
func (l *Level) At(i int) geom.Vec4 {
	if l.TopDown {
		row := uint32(i) / uint32(l.Width)
		i += (l.Height - 1 - 2*int(row)) * l.Width
	}
	return l.stored(i)
}

func (l *Level) stored(i int) geom.Vec4 {
	if l.Float != nil {
		return l.Float[i]
	}
	t, decode := &l.Pix[i], l.Decoder()
	return geom.Vec4{X: decode[t[0]], Y: decode[t[1]], Z: decode[t[2]], W: unorm[t[3]]}
}

func (l *Level) set(i int, v geom.Vec4) {
	round := func(x float32) uint8 { return uint8(float32(x*255) + 0.5) }
	switch {
	case l.Float != nil:
		l.Float[i] = v
	case l.SRGB:
		l.Pix[i] = [4]uint8{srgb.Byte(v.X), srgb.Byte(v.Y), srgb.Byte(v.Z), round(v.W)}
	default:
		l.Pix[i] = [4]uint8{round(v.X), round(v.Y), round(v.Z), round(v.W)}
	}
}

// texture returns the prepared form of a scene's image.
func (p *Planner) texture(key textureKey) *Texture {
	t := p.textures.Must(key, func() *Texture { return newTexture(key, p.Threads) })
	if t.Version != key.image.Revision() {
		unfringed, shrunk := t.unfringed, t.shrunk
		*t = *newTexture(key, p.Threads)
		t.unfringed, t.shrunk = unfringed, shrunk // their versions say that they are stale
	}
	return t
}

// fitted returns a texture without the levels that are over the back end's limit.
func (p *Planner) fitted(t *Texture) *Texture {
	skip := 0
	for p.MaxTextureSize > 0 && max(t.Levels[skip].Width, t.Levels[skip].Height) > p.MaxTextureSize {
		skip++
	}
	if skip == 0 {
		return t
	}
	if t.shrunk == nil {
		t.shrunk = new(Texture)
	}
	if t.shrunk.Levels == nil || t.shrunk.Version != t.Version {
		t.Need(skip, skip)
		*t.shrunk = Texture{Name: t.Name, Levels: t.Levels[skip:], findAlpha: t.findAlpha, Version: t.Version}
	}
	warning := fmt.Sprintf("%s: the texture is %dx%d, over the driver's limit of %d a side, and is drawn at %dx%d", t.Name,
		t.Levels[0].Width, t.Levels[0].Height, p.MaxTextureSize, t.Levels[skip].Width, t.Levels[skip].Height)
	if !slices.Contains(p.plan.Warnings, warning) {
		p.plan.Warnings = append(p.plan.Warnings, warning)
	}
	return t.shrunk
}

// translucent reports whether some alpha is below 1.
func (l *Level) translucent() bool {
	if l.Float != nil {
		return slices.ContainsFunc(l.Float, func(v geom.Vec4) bool { return v.W < 1 })
	}
	return !pixels.OpaqueBytes(bytesOf(l.Pix))
}

func newTexture(key textureKey, threads int) *Texture {
	var level Level
	if key.content == unclamped {
		level = levelOf(key.image, false, func(v float32) float32 { return v }, threads)
	} else {
		level = firstLevel(key.image, key.content == colors, threads)
	}
	if key.content == heights {
		level = gradient(&level, key.wrapU, key.wrapV, threads)
	}
	t := &Texture{Name: key.image.Name, Levels: []Level{level}, findAlpha: sync.OnceValue(level.translucent), Version: key.image.Revision()}
	t.addLevels(threads)
	return t
}

// RawTexture prepares an image that never changes, with its values as they are.
func RawTexture(m *scene.Image) *Texture {
	return newTexture(textureKey{image: m, content: numbers}, 1)
}

// maxLight keeps sums of texels finite, and is within the range of half floats.
const maxLight = 60000

// firstLevel shares an image's bytes, or clamps its floats. If encoded is set, its colours are sRGB.
func firstLevel(m *scene.Image, encoded bool, threads int) Level {
	value := func(v float32) float32 {
		if !(v > 0) {
			return 0
		}
		if encoded {
			v = srgb.Decode(v)
		}
		return min(v, maxLight)
	}
	return levelOf(m, encoded, value, threads)
}

// levelOf shares an image's bytes, or converts the colours of its floats by value.
func levelOf(m *scene.Image, encoded bool, value func(float32) float32, threads int) Level {
	l := Level{Width: m.Width, Height: m.Height}
	if len(m.Pix) > 0 {
		l.Pix, l.SRGB, l.TopDown = unsafe.Slice((*[4]uint8)(m.Pix), m.Width*m.Height), encoded, true
		return l
	}
	l.Float = make([]geom.Vec4, m.Width*m.Height)
	parallel.For(threads, m.Height, func(_, y int) {
		from, to := 4*(m.Height-1-y)*m.Width, y*m.Width
		for x := range m.Width {
			f := m.Float[from+4*x:]
			l.Float[to+x] = geom.V4(value(f[0]), value(f[1]), value(f[2]), unit(f[3]))
		}
	})
	return l
}

// gradient returns the slope of the red channel along u and v, by central differences. Slopes filter as
// linearly as heights do, so a bump map then costs one lookup.
func gradient(src *Level, wrapU, wrapV scene.Wrap, threads int) Level {
	w, h := src.Width, src.Height
	dst := Level{Width: w, Height: h, Float: make([]geom.Vec4, w*h)}
	// neighbours returns the texels on both sides of i, and 1 over their distance in texture coordinates.
	neighbours := func(i, n int, mode scene.Wrap) (before, after int, scale float32) {
		before, after = Wrap(i-1, n, mode), Wrap(i+1, n, mode)
		if before == i || after == i {
			return before, after, float32(n)
		}
		return before, after, float32(n) / 2
	}
	parallel.For(threads, h, func(_, y int) {
		below, above, dv := neighbours(y, h, wrapV)
		for x := range w {
			left, right, du := neighbours(x, w, wrapU)
			dst.Float[y*w+x] = geom.V4(
				(src.Texel(right, y).X-src.Texel(left, y).X)*du, (src.Texel(x, above).X-src.Texel(x, below).X)*dv, 0, 1)
		}
	})
	return dst
}
