// Package png decodes PNG files straight into RGBA.
//
// A file of up to 8 bits that is not interlaced needs no memory but the result's: it is inflated into the end of that,
// and each row is then unfiltered and widened towards the start.
package png

import (
	"errors"

	"github.com/glint/glint/internal/file/imagefile/internal/inflate"
	"github.com/glint/glint/internal/file/imagefile/internal/salvage"
	"github.com/glint/glint/internal/system/pages"
	"github.com/glint/glint/internal/system/simd"
	"github.com/glint/glint/scene"
)

const format = "PNG"

// grid is the pixels of one pass: the first, the steps to the next, and the rectangle that each stands for until a
// later pass comes.
type grid struct{ x, y, dx, dy, width, height int }

var (
	everyPixel = []grid{{0, 0, 1, 1, 1, 1}}
	adam7      = []grid{
		{0, 0, 8, 8, 8, 8}, {4, 0, 8, 8, 4, 8}, {0, 4, 4, 8, 4, 4}, {2, 0, 4, 4, 2, 4}, {0, 2, 2, 4, 2, 2}, {1, 0, 2, 2, 1, 2}, {0, 1, 1, 2, 1, 1},
	}
)

// measure returns the size of a pass, and the bytes in each of its rows without the filter type.
func (h *Header) measure(g grid) (columns, rows, rowBytes int) {
	columns, rows = (h.Width-g.x+g.dx-1)/g.dx, (h.Height-g.y+g.dy-1)/g.dy
	if columns == 0 {
		return 0, 0, 0
	}
	return columns, rows, (columns*h.Channels*h.Depth + 7) / 8
}

func (h *Header) passes() []grid {
	if h.interlaced {
		return adam7
	}
	return everyPixel
}

// Decode decodes a file whose header the caller has accepted. It may return an image with a *salvage.Damage.
func Decode(data []byte) (*scene.Image, error) {
	h, err := ReadHeader(data)
	if err != nil {
		return nil, err
	}
	c := readChunks(data)
	if c.stream == nil {
		return nil, salvage.Nothing(format)
	}
	if h.colorType == indexed && c.palette == nil {
		return nil, errors.New("the PNG image lacks its palette")
	}
	size := 0
	for _, g := range h.passes() {
		_, rows, rowBytes := h.measure(g)
		size += rows * (1 + rowBytes)
	}
	m, raw := h.allocate(size)
	// The chunks' checksums are far quicker than the stream's, which so is only a second opinion.
	n, sound := inflate.Zlib(raw, c.suspect, c.stream...)
	e := newExpander(h, &c)
	var covered int
	var whole bool
	switch {
	case h.Depth == 16:
		covered, whole = readPasses(&h, m.Float, raw[:n], e.floats)
	case simd.AVX2() && h.Channels >= 3 && !h.interlaced && e.key == nil:
		covered = h.readColor(m.Pix, raw[:n+1])
		whole = covered == h.Height
	default:
		covered, whole = readPasses(&h, m.Pix, raw[:n], e.bytes)
	}
	switch {
	case covered < h.Height:
		return salvage.Fill(format, m, func(_, y int) bool { return y >= covered })
	case !whole || !sound || c.damaged:
		return m, &salvage.Damage{Format: format}
	}
	return m, nil
}

// allocate returns the result, and room for size inflated bytes with capacity for one more.
func (h *Header) allocate(size int) (m *scene.Image, raw []byte) {
	m = &scene.Image{Width: h.Width, Height: h.Height}
	values := 4 * h.Width * h.Height
	switch {
	case h.Depth == 16:
		m.Float = make([]float32, values)
	case h.interlaced:
		m.Pix = make([]byte, values)
	default:
		// With a byte more for each row's filter type, writing never overtakes reading.
		end := values + h.Height
		memory := make([]byte, end+1)
		pages.Ready(memory)
		m.Pix = memory[:values:values]
		return m, memory[end-size : end]
	}
	return m, make([]byte, size, size+1)
}

// readColor is readPasses for the vector code. raw has a byte to spare.
func (h *Header) readColor(pix, raw []byte) (covered int) {
	above, stride := make([]byte, 4*h.Width), 1+h.Channels*h.Width
	for ; len(raw) > stride && raw[0] <= paeth; raw = raw[stride:] {
		row := pix[4*h.Width*covered:][:4*h.Width]
		unfilterToRGBA(row, above, raw[1:], h.Channels, raw[0])
		above = row
		covered++
	}
	return covered
}

// readPasses reads rows until one is missing or damaged. It returns how many rows from the top have a colour, if only a
// coarse one, and whether it has read all.
func readPasses[T byte | float32](h *Header, texels []T, raw []byte, expand func(dst []T, row []byte)) (covered int, whole bool) {
	step, line := max(h.Channels*h.Depth/8, 1), make([]T, 4*h.Width)
	for _, g := range h.passes() {
		columns, rows, rowBytes := h.measure(g)
		row, above := make([]byte, rowBytes), make([]byte, rowBytes)
		for i := range rows {
			if len(raw) <= rowBytes || raw[0] > paeth {
				return covered, false
			}
			copy(row, raw[1:])
			unfilter(row, above, step, raw[0])
			y := g.y + i*g.dy
			if g.dx == 1 {
				expand(texels[4*h.Width*y:][:4*h.Width], row)
			} else {
				expand(line[:4*columns], row)
				scatter(h, g, texels, line[:4*columns], y)
			}
			covered = max(covered, min(y+g.height, h.Height))
			row, above, raw = above, row, raw[1+rowBytes:]
		}
	}
	return covered, true
}

// scatter writes the pixels of one row of a pass, each over its whole rectangle.
func scatter[T byte | float32](h *Header, g grid, texels, line []T, y int) {
	stride := 4 * h.Width
	row := texels[y*stride:][:stride]
	for i := range len(line) / 4 {
		left := g.x + i*g.dx
		for x := left; x < min(left+g.width, h.Width); x++ {
			*(*[4]T)(row[4*x:]) = [4]T(line[4*i:])
		}
	}
	for below := y + 1; below < min(y+g.height, h.Height); below++ {
		copy(texels[below*stride:], row)
	}
}
