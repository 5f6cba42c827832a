package imagefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"

	"github.com/glint/glint/internal/picture/exact"
	"github.com/glint/glint/scene"
)

// The magic numbers of a portable float map.
const colorPFM, greyPFM = "PF", "Pf"

// pfmHeader describes a portable float map. Its rows run from the bottom.
type pfmHeader struct {
	width, height, channels int
	order                   binary.ByteOrder
	pixels                  []byte
}

// One white space ends the header, since the first float may start with the byte of another.
var pfmFields = regexp.MustCompile(`^(P[Ff])\s+(\d{1,9})\s+(\d{1,9})\s+([!-~]{1,64})(\s)`)

// readPFMHeader takes only the sign of the scale, which is the byte order. Its size names a unit.
func readPFMHeader(data []byte) (pfmHeader, error) {
	m := pfmFields.FindSubmatch(data[:min(len(data), 1<<10)])
	if m == nil {
		return pfmHeader{}, errors.New("the PFM image has no header such as PF 640 480 -1.0")
	}
	h := pfmHeader{channels: 1, order: binary.BigEndian, pixels: data[len(m[0]):]}
	if string(m[1]) == colorPFM {
		h.channels = 3
	}
	h.width, _ = strconv.Atoi(string(m[2])) // the pattern admits only numbers
	h.height, _ = strconv.Atoi(string(m[3]))
	scale, err := strconv.ParseFloat(string(m[4]), 64)
	if err != nil || scale == 0 || math.IsNaN(scale) {
		return h, fmt.Errorf("the PFM image has the scale %q, but needs a number: negative for little-endian, or positive", m[4])
	}
	if scale < 0 {
		h.order = binary.LittleEndian
	}
	if err := checkSize(h.width, h.height); err != nil {
		return h, err
	}
	spare := int64(len(h.pixels)) - 4*int64(h.channels)*int64(h.width)*int64(h.height)
	if spare < 0 {
		return h, truncated("PFM", h.width, h.height)
	}
	if spare > 0 && m[5][0] == '\r' && h.pixels[0] == '\n' { // the header's lines end as on Windows
		h.pixels = h.pixels[1:]
	}
	return h, nil
}

func pfmSize(data []byte) (header, error) {
	h, err := readPFMHeader(data)
	return header{width: h.width, height: h.height, deep: true}, err
}

// decodePFM keeps every float as it is, even one that is negative or not finite.
func decodePFM(data []byte) (*scene.Image, error) {
	h, err := readPFMHeader(data)
	if err != nil {
		return nil, err
	}
	m := &scene.Image{Width: h.width, Height: h.height, Linear: true, Float: make([]float32, 4*h.width*h.height)}
	*exact.Mark(m) = true
	in := h.pixels
	for y := h.height - 1; y >= 0; y-- {
		for x := range h.width {
			out := m.Float[4*(y*h.width+x):]
			for c := range 3 {
				out[c] = math.Float32frombits(h.order.Uint32(in[4*(c%h.channels):]))
			}
			out[3], in = 1, in[4*h.channels:]
		}
	}
	return m, nil
}
