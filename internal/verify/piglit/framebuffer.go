package piglit

import (
	"errors"
	"fmt"
	"image"
	"slices"
)

// framebuffer has 8 bits a channel, and its first row at the bottom.
type framebuffer struct {
	width, height int
	color         [][4]uint8
	depth         []float32
	// tolerance is how far each channel may be from what a probe expects.
	tolerance [4]float32
}

// defaultTolerance is piglit's, for colours and for depth.
const defaultTolerance = 0.01

func newFramebuffer(width, height int) *framebuffer {
	return &framebuffer{
		width: width, height: height, color: make([][4]uint8, width*height), depth: slices.Repeat([]float32{1}, width*height),
		tolerance: [4]float32{defaultTolerance, defaultTolerance, defaultTolerance, defaultTolerance},
	}
}

// saturate clamps to 0 and 1. NaN becomes 0.
func saturate(x float32) float32 {
	if x >= 1 {
		return 1
	}
	if x > 0 {
		return x
	}
	return 0
}

func toByte(x float32) uint8 { return uint8(float32(saturate(x)*255) + 0.5) }

func (f *framebuffer) clear(color [4]float32, depth float32) {
	bytes := [4]uint8{toByte(color[0]), toByte(color[1]), toByte(color[2]), toByte(color[3])}
	for i := range f.color {
		f.color[i], f.depth[i] = bytes, depth
	}
}

// probe runs a probe, given the words after that one: "all", "rect" or neither, the channels, a place, and the
// values. A relative place is in fractions of the picture. A probe that piglit only warns of must hold too.
func (f *framebuffer) probe(args []string, relative bool) error {
	take := func(word string) bool {
		if len(args) == 0 || args[0] != word {
			return false
		}
		args = args[1:]
		return true
	}
	take("warn")
	coordinates := 2
	if take("all") {
		coordinates = 0
	} else if take("rect") {
		coordinates = 4
	}
	var channels int
	switch {
	case take("rgba"):
		channels = 4
	case take("rgb"):
		channels = 3
	case take("depth"):
		channels = 1
	default:
		return errors.New("a probe reads rgba, rgb or depth")
	}
	v, err := numbers(args, coordinates+channels)
	if err != nil {
		return err
	}
	area := f.area(v[:coordinates], relative)
	if area.Empty() || !area.In(image.Rect(0, 0, f.width, f.height)) {
		return fmt.Errorf("the area %v is empty or outside the picture", area)
	}
	return f.compare(area, v[coordinates:])
}

// area returns the whole picture for no numbers, a pixel for two, and a rectangle for a corner and a size.
func (f *framebuffer) area(v []float32, relative bool) image.Rectangle {
	if len(v) == 0 {
		return image.Rect(0, 0, f.width, f.height)
	}
	point := func(x, y float32) image.Point {
		if relative {
			return image.Pt(int(x*float32(f.width)), int(y*float32(f.height)))
		}
		return image.Pt(int(x), int(y))
	}
	corner, size := point(v[0], v[1]), image.Pt(1, 1)
	if len(v) == 4 {
		size = point(v[2], v[3])
	} else if relative {
		corner = image.Pt(min(corner.X, f.width-1), min(corner.Y, f.height-1))
	}
	return image.Rectangle{corner, corner.Add(size)}
}

// compare holds an area to a colour, or to a depth if there is one value.
func (f *framebuffer) compare(area image.Rectangle, want []float32) error {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			c, tolerance := f.color[y*f.width+x], f.tolerance
			got := [4]float32{float32(c[0]) / 255, float32(c[1]) / 255, float32(c[2]) / 255, float32(c[3]) / 255}
			if len(want) == 1 {
				got[0], tolerance[0] = f.depth[y*f.width+x], defaultTolerance
			}
			for i, w := range want {
				if !(got[i]-w <= tolerance[i] && w-got[i] <= tolerance[i]) {
					return fmt.Errorf("pixel %d,%d is %.3g", x, y, slices.Clone(got[:len(want)]))
				}
			}
		}
	}
	return nil
}
