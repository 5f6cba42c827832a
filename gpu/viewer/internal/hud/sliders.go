package hud

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"strconv"

	"github.com/glint/glint/gpu/viewer/internal/content"
	"github.com/glint/glint/gpu/viewer/internal/control"
	"github.com/glint/glint/internal/picture/srgb"
)

// track is a slider or a switch, with its handle at a share of its length.
type track struct {
	length, thickness, share float64
	color                    color.NRGBA
}

var (
	groove   = color.NRGBA{0x4a, 0x50, 0x5c, 0xff}
	filled   = color.NRGBA{0x7f, 0xbc, 0xff, 0xff}
	channels = [...]color.NRGBA{{0xff, 0x6b, 0x6b, 0xff}, {0x6b, 0xd9, 0x7b, 0xff}, {0x6b, 0x9f, 0xff, 0xff}, {0xd0, 0xd0, 0xd0, 0xff}}
)

func (c *card) paintTrack(img *image.RGBA, t track, at image.Point) {
	middle := at.Y + c.px(rowHeight)/2
	bar := func(left, length, thickness int, paint color.NRGBA) {
		shape := plate(image.Pt(length, thickness), thickness/2, paint)
		draw.Draw(img, shape.Rect.Add(image.Pt(at.X+left, middle-thickness/2)), shape, image.Point{}, draw.Over)
	}
	length, thickness, handle := c.px(t.length), c.px(t.thickness), c.px(11)
	left := int(t.share * float64(length-handle))
	if bar(0, length, thickness, groove); left > 0 {
		bar(0, left+handle, thickness, t.color)
	}
	bar(left, handle, handle, color.NRGBA{0xff, 0xff, 0xff, 0xff})
}

// sliderRow returns a slider's label, track and number. A colour has a square of it beside its first channel.
func (o *Overlay) sliderRow(s control.Slider, encoded bool) []cell {
	t := track{length: 120, thickness: 4, share: s.Share(), color: filled}
	row := []cell{{tone: muted, text: style(muted, o.scale).Fit(s.Label(), scaled(150, o.scale))}, {}, {}, {text: strconv.FormatFloat(float64(s.Values[s.Index]), 'g', 4, 32)}}
	switch s.Control {
	case content.Switch:
		t.length, t.thickness, row[3].text = 26, 13, map[bool]string{false: "off", true: "on"}[t.share > 0]
	case content.Color:
		level := func(i int) uint8 {
			v := min(max(s.Values[i], 0), 1)
			if encoded {
				return uint8(255*v + 0.5)
			}
			return srgb.Byte(v)
		}
		if t.color = channels[s.Index]; s.Index == 0 {
			row[1].swatch = color.NRGBA{level(0), level(1), level(2), 0xff}
		}
	}
	row[2].track = t
	return row
}

// sliders adds as many as fit below a corner, tells the state where they are, and returns the corner for the next panel.
func (o *Overlay) sliders(s *control.State, at image.Point) image.Point {
	all, b := s.Sliders(), &s.Board
	if len(all) == 0 {
		return at
	}
	room := max((o.inner.Max.Y-at.Y-2*scaled(padY, o.scale))/scaled(rowHeight, o.scale), 2)
	if len(all) > room {
		room-- // for the footer
	}
	b.First = max(min(b.First, len(all)-room), 0)
	var t table
	for _, slider := range all[b.First:min(b.First+room, len(all))] {
		t = append(t, o.sliderRow(slider, s.Canvas()))
	}
	if len(t) < len(all) {
		t = append(t, line(muted, fmt.Sprintf("%d to %d of %d · the wheel scrolls", b.First+1, b.First+room, len(all))))
	}
	c := card{tables: []table{t}, back: glass, scale: o.scale}
	c.layout(func(cell cell, corner image.Point) {
		if cell.track.length > 0 {
			b.Tracks = append(b.Tracks, image.Rect(0, 0, c.px(cell.track.length), c.px(rowHeight)).Add(corner).Add(at))
			c.minWidth = max(c.minWidth, float64(corner.X)/o.scale+cell.track.length+70) // so that it keeps its width during a drag
		}
	})
	img := o.paint(c)
	b.Area = img.Rect.Add(at)
	o.add(at, img)
	return image.Pt(at.X, b.Area.Max.Y+scaled(6, o.scale))
}
