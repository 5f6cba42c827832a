package hud

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"github.com/glint/glint/internal/picture/label"
)

// tone is the role of a text, which decides its look.
type tone uint8

const (
	plain tone = iota
	muted
	title
	accent
	failed
	caution
	code
	// quoted is a line of source, and marked the mark under it.
	quoted
	marked
	// value is what a line of a trace gave, and found a finding.
	value
	found
)

var tones = [...]label.Style{
	plain:   {Size: 13, Color: color.NRGBA{0xe9, 0xeb, 0xef, 0xff}},
	muted:   {Size: 13, Color: color.NRGBA{0xa6, 0xad, 0xba, 0xff}},
	title:   {Size: 14, Color: color.White, Font: label.Bold},
	accent:  {Size: 13, Color: color.NRGBA{0x7f, 0xbc, 0xff, 0xff}, Font: label.Bold},
	failed:  {Size: 13, Color: color.NRGBA{0xff, 0x7b, 0x72, 0xff}, Font: label.Bold},
	caution: {Size: 13, Color: color.NRGBA{0xf0, 0xc6, 0x74, 0xff}},
	code:    {Size: 13, Color: color.NRGBA{0xff, 0xe9, 0xe6, 0xff}, Font: label.Mono},
	quoted:  {Size: 13, Color: color.White, Font: label.Mono},
	marked:  {Size: 13, Color: color.NRGBA{0xf0, 0xc6, 0x74, 0xff}, Font: label.Mono},
	value:   {Size: 13, Color: color.NRGBA{0x7f, 0xbc, 0xff, 0xff}, Font: label.Mono},
	found:   {Size: 13, Color: color.NRGBA{0xff, 0x9c, 0xff, 0xff}, Font: label.Mono},
}

// The colours behind text.
var (
	glass      = color.NRGBA{0x12, 0x14, 0x19, 0xd8}
	solid      = color.NRGBA{0x12, 0x14, 0x19, 0xff}
	errorGlass = color.NRGBA{0x3a, 0x0f, 0x12, 0xf2}
)

// cell is a text, or a square of colour if swatch is opaque, or a track if that has a length.
type cell struct {
	tone   tone
	text   string
	swatch color.NRGBA
	track  track
}

// table is rows of cells in aligned columns. A row of one cell spans them all, and an empty row is a gap.
type table [][]cell

func line(t tone, text string) []cell { return []cell{{tone: t, text: text}} }

// card is tables side by side on a rounded plate. Its lengths are in ordinary pixels, times scale.
type card struct {
	tables   []table
	back     color.NRGBA
	scale    float64
	minWidth float64
}

const padX, padY, columnGap, tableGap, rowGap, rowHeight, radius = 12, 8, 10, 32, 7, 19, 7

func scaled(length, scale float64) int { return max(int(math.Round(length*scale)), 1) }

func (c *card) px(length float64) int { return scaled(length, c.scale) }

func style(t tone, scale float64) label.Style {
	s := tones[t]
	s.Size *= scale
	return s
}

// layout calls place with the top left corner of each cell, and returns the card's size.
func (c *card) layout(place func(cell, image.Point)) image.Point {
	size := image.Pt(c.px(padX), 0)
	for i, t := range c.tables {
		if i > 0 {
			size.X += c.px(tableGap)
		}
		var columns []int
		left := size.X
		for _, row := range t {
			for k := range len(row) - 1 {
				if k == len(columns) {
					columns = append(columns, 0)
				}
				columns[k] = max(columns[k], c.width(row[k])+c.px(columnGap))
			}
		}
		y := c.px(padY)
		for _, row := range t {
			x := left
			for k, cell := range row {
				if place(cell, image.Pt(x, y)); k < len(row)-1 {
					x += columns[k]
				} else {
					size.X = max(size.X, x+c.width(cell))
				}
			}
			if len(row) == 0 {
				y += c.px(rowGap)
			} else {
				y += c.px(rowHeight)
			}
		}
		size.Y = max(size.Y, y)
	}
	return image.Pt(max(size.X+c.px(padX), c.px(c.minWidth)), size.Y+c.px(padY))
}

func (c *card) width(cell cell) int {
	if cell.swatch.A != 0 {
		return c.px(rowHeight - 4)
	}
	if cell.track.length > 0 {
		return c.px(cell.track.length)
	}
	return style(cell.tone, c.scale).Measure(cell.text).X
}

func (c *card) size() image.Point { return c.layout(func(cell, image.Point) {}) }

func (c *card) paint() *image.RGBA {
	img := plate(c.size(), c.px(radius), c.back)
	c.layout(func(cell cell, at image.Point) {
		if cell.swatch.A != 0 {
			box := image.Rect(0, 0, c.width(cell), c.width(cell)).Add(at).Add(image.Pt(0, c.px(2)))
			fill(img, box, tones[muted].Color)
			fill(img, box.Inset(c.px(1)), cell.swatch)
			return
		}
		if cell.track.length > 0 {
			c.paintTrack(img, cell.track, at)
			return
		}
		s := style(cell.tone, c.scale)
		s.Draw(img, at.Add(image.Pt(0, (c.px(rowHeight)-s.LineHeight())/2)), cell.text)
	})
	return img
}

func fill(img *image.RGBA, r image.Rectangle, c color.Color) {
	draw.Draw(img, r, image.NewUniform(c), image.Point{}, draw.Src)
}

// plate returns a rectangle with smooth round corners.
func plate(size image.Point, radius int, c color.NRGBA) *image.RGBA {
	img := image.NewRGBA(image.Rectangle{Max: size})
	fill(img, img.Rect, c)
	for y := range radius {
		for x := range radius {
			inside := float64(radius) + 0.5 - math.Hypot(float64(radius-x)-0.5, float64(radius-y)-0.5)
			edge := c
			edge.A = uint8(float64(c.A) * min(max(inside, 0), 1))
			for _, p := range [...]image.Point{{x, y}, {size.X - 1 - x, y}, {x, size.Y - 1 - y}, {size.X - 1 - x, size.Y - 1 - y}} {
				img.Set(p.X, p.Y, edge)
			}
		}
	}
	return img
}

// shadow outlines white marks, so that they show on any picture.
var shadow = color.NRGBA{A: 0x90}

// crosshair returns four arms around a clear middle pixel.
func crosshair(scale float64) *image.RGBA {
	gap, reach, half := scaled(3, scale), scaled(11, scale), int(scale/2)
	mid := reach + 1
	img := image.NewRGBA(image.Rect(0, 0, 2*mid+1, 2*mid+1))
	for _, arm := range [...]image.Rectangle{
		image.Rect(-reach, -half, -gap, half+1), image.Rect(gap+1, -half, reach+1, half+1),
		image.Rect(-half, -reach, half+1, -gap), image.Rect(-half, gap+1, half+1, reach+1),
	} {
		arm = arm.Add(image.Pt(mid, mid))
		fill(img, arm.Inset(-1), shadow)
		fill(img, arm, color.White)
	}
	return img
}

// divider returns the split's line, with a handle in its middle.
func divider(height int, scale float64) *image.RGBA {
	half, thin := scaled(5, scale), scaled(1, scale)
	img := image.NewRGBA(image.Rect(0, 0, 2*half, height))
	fill(img, image.Rect(half-thin-1, 0, half+thin+1, height), shadow)
	fill(img, image.Rect(half-thin, 0, half+thin, height), color.White)
	handle := plate(image.Pt(2*half, 9*half), half, color.NRGBA{0xff, 0xff, 0xff, 0xff})
	draw.Draw(img, handle.Rect.Add(image.Pt(0, (height-9*half)/2)), handle, image.Point{}, draw.Over)
	return img
}
