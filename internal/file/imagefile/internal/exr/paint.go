package exr

import (
	"encoding/binary"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/glint/glint/internal/file/imagefile/internal/half"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene"
)

// model is what the first three values of a texel mean until painter.finish.
type model uint8

const (
	rgb model = iota
	grey
	lumaChroma // Y, (R-Y)/Y and (B-Y)/Y
)

// painter puts the channels of chunks in an image.
type painter struct {
	*header
	image *scene.Image
	model model
	// source has the channel for each of a texel's values, or -1.
	source [4]int
}

// newPainter takes the channels without a layer's name if they make a picture, or else the best layer. Renderers call
// that "Combined" or the like. Without any, the first channel is grey.
func newPainter(h *header, m *scene.Image) *painter {
	numbers := map[string]int{}
	for i, c := range h.channels {
		numbers[strings.ToUpper(c.name)] = i + 1
	}
	p, best := &painter{header: h, image: m, model: grey, source: [4]int{0, -1, -1, -1}}, 0
	for _, c := range h.channels {
		name := strings.ToUpper(c.name)
		layer := name[:strings.LastIndexByte(name, '.')+1]
		find := func(name string) int { return numbers[layer+name] - 1 }
		model, source, rank := rgb, [4]int{find("R"), find("G"), find("B"), find("A")}, 2
		switch colors := min(source[0]+1, 1) + min(source[1]+1, 1) + min(source[2]+1, 1); {
		case colors >= 2:
		case find("Y") >= 0 && find("RY") >= 0 && find("BY") >= 0:
			model, source = lumaChroma, [4]int{find("Y"), find("RY"), find("BY"), source[3]}
		case find("Y") >= 0 || colors == 1:
			model, source, rank = grey, [4]int{max(find("Y"), source[0], source[1], source[2]), -1, -1, source[3]}, 1
		default:
			continue
		}
		if layer == "" {
			rank += 4
		} else if strings.HasSuffix(layer, "COMBINED.") || layer == "RGBA." || layer == "BEAUTY." {
			rank += 2
		}
		if rank > best {
			p.model, p.source, best = model, source, rank
		}
	}
	return p
}

// paint takes an unpacked chunk: for each row, the values of each channel in turn.
func (p *painter) paint(box image.Rectangle, raw []byte) {
	shown := box.Intersect(p.display)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for i := range p.channels {
			c := &p.channels[i]
			if !c.inRow(y) {
				continue
			}
			across, _ := c.extent(box)
			row := raw[:across*c.kind.size()]
			raw = raw[len(row):]
			slot := slices.Index(p.source[:], i)
			// A subsampled value stands for the pixels to its right and below.
			for below := max(y, shown.Min.Y); slot >= 0 && below < min(y+c.sampling.Y, shown.Max.Y); below++ {
				first := (below-p.display.Min.Y)*p.image.Width + shown.Min.X - p.display.Min.X
				c.read(p.image.Float[4*first:][slot:4*shown.Dx()], row, shown.Min.X-box.Min.X)
			}
		}
	}
}

// read sets every fourth value of dst, from the row's pixel x on.
func (c *channel) read(dst []float32, row []byte, x int) {
	size := c.kind.size()
	for i := 0; i < len(dst); i += 4 {
		at := x * size
		if c.sampling.X > 1 {
			at = x / c.sampling.X * size
		}
		x++
		switch {
		case at >= len(row):
			return
		case c.kind == halfSample:
			dst[i] = half.Float(binary.LittleEndian.Uint16(row[at:]))
		case c.kind == floatSample:
			dst[i] = math.Float32frombits(binary.LittleEndian.Uint32(row[at:]))
		default:
			dst[i] = float32(binary.LittleEndian.Uint32(row[at:]))
		}
	}
}

// finish makes each texel red, green, blue and straight alpha. The file's colours are premultiplied.
func (p *painter) finish() {
	const redShare, greenShare, blueShare = 0.2126, 0.7152, 0.0722 // of luminance, in Rec. 709
	hasAlpha := false                                              // alpha that is zero throughout is not meant
	for i := 3; p.source[3] >= 0 && !hasAlpha && i < len(p.image.Float); i += 4 {
		hasAlpha = p.image.Float[i] > 0
	}
	parallel.For(0, p.image.Height, func(_, y int) {
		for row := p.image.Float[4*y*p.image.Width:][:4*p.image.Width]; len(row) >= 4; row = row[4:] {
			r, g, b, alpha := row[0], row[1], row[2], float32(1)
			switch luma := r; p.model {
			case grey:
				g, b = luma, luma
			case lumaChroma:
				r, b = (g+1)*luma, (b+1)*luma
				g = (luma - float32(r*redShare) - float32(b*blueShare)) / greenShare
			}
			if hasAlpha {
				alpha = min(half.Light(row[3]), 1)
			}
			if alpha > 0 && alpha < 1 {
				r, g, b = r/alpha, g/alpha, b/alpha
			}
			*(*[4]float32)(row) = [4]float32{half.Light(r), half.Light(g), half.Light(b), alpha}
		}
	})
}
