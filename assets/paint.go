package assets

import (
	"math"

	"github.com/glint/glint/internal/picture/srgb"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene"
)

// Images are functions of (u, v), with v up. They work in float64 and round once.

// rgb is linear light.
type rgb struct{ r, g, b float64 }

func hex(v uint32) rgb {
	return rgb{float64(srgb.Linear[v>>16]), float64(srgb.Linear[v>>8&255]), float64(srgb.Linear[v&255])}
}

func gray(v float64) rgb               { return rgb{v, v, v} }
func (c rgb) add(d rgb) rgb            { return rgb{c.r + d.r, c.g + d.g, c.b + d.b} }
func (c rgb) scale(s float64) rgb      { return rgb{c.r * s, c.g * s, c.b * s} }
func (c rgb) mix(d rgb, t float64) rgb { return c.scale(1 - t).add(d.scale(t)) }

func clamp(v float64) float64 {
	switch {
	case v < 0:
		return 0
	case v > 1:
		return 1
	}
	return v
}

// step rises smoothly from 0 at x = from to 1 at x = to.
func step(from, to, x float64) float64 {
	t := clamp((x - from) / (to - from))
	return t * t * (3 - 2*t)
}

func length(x, y float64) float64 { return math.Sqrt(x*x + y*y) }

// cell splits a coordinate into the number of its cell and the offset from that cell's centre.
func cell(x float64) (index int, offset float64) {
	f := math.Floor(x)
	return int(f), x - f - 0.5
}

// roundedBox is the signed distance to a box about the origin with the given half sides and corner radius.
func roundedBox(x, y, halfX, halfY, radius float64) float64 {
	x, y = math.Abs(x)-halfX+radius, math.Abs(y)-halfY+radius
	return length(max(x, 0), max(y, 0)) + min(max(x, y), 0) - radius
}

// eachTexel visits the centre of every texel, with the index of its first channel.
func eachTexel(w, h int, visit func(i int, u, v float64)) {
	parallel.For(0, h, func(_, y int) {
		for x := range w {
			visit(4*(y*w+x), (float64(x)+0.5)/float64(w), 1-(float64(y)+0.5)/float64(h))
		}
	})
}

func unorm(v float64) uint8 { return uint8(clamp(v)*255 + 0.5) }

// paintAlpha makes an sRGB image with straight alpha.
func paintAlpha(w, h int, at func(u, v float64) (rgb, float64)) *scene.Image {
	pix := make([]uint8, 4*w*h)
	eachTexel(w, h, func(i int, u, v float64) {
		c, alpha := at(u, v)
		pix[i], pix[i+1], pix[i+2], pix[i+3] = srgb.Byte(float32(c.r)), srgb.Byte(float32(c.g)), srgb.Byte(float32(c.b)), unorm(alpha)
	})
	return &scene.Image{Width: w, Height: h, Pix: pix}
}

// paint makes an opaque sRGB image.
func paint(w, h int, at func(u, v float64) rgb) *scene.Image {
	return paintAlpha(w, h, func(u, v float64) (rgb, float64) { return at(u, v), 1 })
}

// paintData makes an image whose bytes are the values themselves, as in a height or normal map.
func paintData(w, h int, at func(u, v float64) rgb) *scene.Image {
	pix := make([]uint8, 4*w*h)
	eachTexel(w, h, func(i int, u, v float64) {
		c := at(u, v)
		pix[i], pix[i+1], pix[i+2], pix[i+3] = unorm(c.r), unorm(c.g), unorm(c.b), 255
	})
	return &scene.Image{Width: w, Height: h, Pix: pix}
}

// paintFloat makes a linear image, for light above 1 and for slopes that bytes would turn into terraces.
func paintFloat(w, h int, at func(u, v float64) rgb) *scene.Image {
	pix := make([]float32, 4*w*h)
	eachTexel(w, h, func(i int, u, v float64) {
		c := at(u, v)
		pix[i], pix[i+1], pix[i+2], pix[i+3] = float32(c.r), float32(c.g), float32(c.b), 1
	})
	return &scene.Image{Width: w, Height: h, Float: pix, Linear: true}
}

// random returns a number in [0, 1) that depends on nothing but its arguments.
func random(x, y, seed int) float64 {
	h := uint32(x)*0x9e3779b1 + uint32(y)*0x85ebca77 + uint32(seed)*0xc2b2ae3d
	h = (h ^ h>>15) * 0x2c1b3c6d
	h = (h ^ h>>13) * 0x297a2d39
	return float64(h^h>>16) / (1 << 32)
}

// noise is smooth value noise from -1 to 1 that repeats every period, a power of two.
func noise(x, y float64, period, seed int) float64 {
	i, s := cell(x)
	j, t := cell(y)
	s, t = s+0.5, t+0.5
	s, t = s*s*(3-2*s), t*t*(3-2*t)
	m := period - 1
	i0, i1, j0, j1 := i&m, (i+1)&m, j&m, (j+1)&m
	return 2*((random(i0, j0, seed)*(1-s)+random(i1, j0, seed)*s)*(1-t)+(random(i0, j1, seed)*(1-s)+random(i1, j1, seed)*s)*t) - 1
}

// fractal sums octaves of noise, from cells across the unit square up, to about -1 to 1. It tiles.
func fractal(u, v float64, cells, octaves, seed int) float64 {
	sum, weight := 0.0, 0.6
	for k := range octaves {
		// The shift keeps the lattices of the octaves from lining up.
		shift := 0.37 * float64(k)
		sum += weight * noise(u*float64(cells)+shift, v*float64(cells)+shift, cells, seed+k)
		cells, weight = 2*cells, weight*0.52
	}
	return sum
}
