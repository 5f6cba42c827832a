package jpeg

import (
	"unsafe"

	"github.com/glint/glint/internal/system/pages"
)

// allocate makes the result and the strips and, unless the file is direct, room for every coefficient.
func (d *decoder) allocate() {
	d.pix = make([]byte, 4*d.width*d.height)
	for i := range d.components {
		c := &d.components[i]
		c.stride = 8*c.h*d.unitsAcross + readAhead
		c.strip = make([]byte, 8*c.v*c.stride)
		if d.progressive {
			c.known = make([]uint64, c.h*d.unitsAcross*c.v*d.bands)
		}
	}
	if d.direct {
		return
	}
	// finish has all of a band's samples in the strips before it writes a pixel, so a band's coefficients may lie
	// under its own pixels. With subsampled chroma they all fit.
	for band := range d.bands {
		free := asBlocks(d.bandPixels(band))
		pages.Ready(free)
		for i := range d.components {
			c := &d.components[i]
			across := c.h * d.unitsAcross
			for range c.v {
				if len(free) < across {
					free = make([]block, across)
				}
				c.blocks = append(c.blocks, free[:across])
				free = free[across:]
			}
		}
	}
}

func (d *decoder) bandPixels(band int) []byte {
	size := 4 * d.width * 8 * d.maxV
	return d.pix[band*size : min((band+1)*size, len(d.pix))]
}

// asBlocks returns the same memory, which must start at an even address.
func asBlocks(memory []byte) []block {
	n := len(memory) / int(unsafe.Sizeof(block{}))
	if n == 0 {
		return nil
	}
	return unsafe.Slice((*block)(unsafe.Pointer(&memory[0])), n)
}

// finish turns the stored coefficients into pixels.
func (d *decoder) finish() {
	for band := range d.bands {
		for i := range d.components {
			c := &d.components[i]
			if !c.seen {
				d.lose(0)
			}
			for y, row := range c.blocks[band*c.v:][:c.v] {
				for x := range row {
					inverseDCT(c.strip[8*(y*c.stride+x):], c.stride, &row[x], c.steps)
				}
			}
		}
		d.emit(band)
	}
}
