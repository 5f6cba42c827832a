// Package imagefile reads PNG, JPEG, GIF, BMP, TIFF, WebP, TGA, DDS, KTX2, OpenEXR, PFM and Radiance HDR images.
package imagefile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"image"

	"github.com/glint/glint/internal/file/imagefile/internal/salvage"
	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/internal/picture/exact"
	"github.com/glint/glint/internal/picture/pixels"
	"github.com/glint/glint/internal/picture/srgb"
	"github.com/glint/glint/internal/system/budget"
	"github.com/glint/glint/internal/system/fault"
	"github.com/glint/glint/scene"
)

// The limits on one image.
const (
	MaxSide     = 32768
	MaxPixels   = 16384 * 16384
	MaxFileSize = 1 << 30
)

// ErrTooLarge marks an image that is over a limit, for errors.Is.
var ErrTooLarge = fault.Limit("over the image size limit")

// Read reads an image file. Errors name it. One that can be read in part gives a warning.
func Read(src *source.Source, name string) (*scene.Image, error) { return read(src, name, false) }

// ReadUpright is Read for a shader's sampler. It turns a JPEG image as its EXIF tag says, as WebGL does.
func ReadUpright(src *source.Source, name string) (*scene.Image, error) { return read(src, name, true) }

func read(src *source.Source, name string, upright bool) (*scene.Image, error) {
	data, err := src.ReadAtMost(name, MaxFileSize)
	if err != nil {
		return nil, err
	}
	var turn orientation
	if upright {
		turn = orientationOf(data)
	}
	texels, decoded := Size(data)
	memory := decoded * 4 / 3 // its mip levels will add a third
	if turn != (orientation{}) {
		memory = decoded * 2 // turning takes a copy
	}
	if err := cmp.Or(src.Limits.AddTexels(texels), budget.Check("the image", memory)); err != nil {
		return nil, fmt.Errorf("%s: %w", source.Clean(name), err)
	}
	m, err := Decode(name, data)
	if m != nil {
		turn.apply(m)
	}
	if m != nil && err != nil {
		src.Warn("%v; drawn with what could be read", err)
		return m, nil
	}
	return m, err
}

// Decode decodes an image, whose format it tells from the content. The name is for the image and for errors.
// If the file is damaged but some of it can be read, it returns both an image and an error.
func Decode(name string, data []byte) (m *scene.Image, err error) {
	name = source.Clean(name)
	f := formatOf(data)
	h, err := f.check(data)
	if err == nil {
		m, err = f.decodeWithinLimit(h, data)
	}
	if m != nil {
		m.Name = name
	}
	if err != nil {
		return m, fmt.Errorf("%s: %w", name, err)
	}
	return m, nil
}

func (f *format) decodeWithinLimit(h header, data []byte) (*scene.Image, error) {
	if h.memory() > budget.Image.Most(int64(len(data))) {
		return nil, fmt.Errorf("the image is %w: it decodes to more than %v the size of its file", ErrTooLarge, budget.Image)
	}
	return f.decode(data)
}

// DecodeImage is Decode for a picture of the standard library, of the type that its decoders give. Linear light is
// clamped and encoded as sRGB. Damage is an error, since these pictures are measured and not drawn. A PFM image
// is a *pixels.Floats, which also keeps its numbers.
func DecodeImage(name string, data []byte) (image.Image, error) {
	picture, err := decodePicture(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source.Clean(name), err)
	}
	return picture, nil
}

func decodePicture(data []byte) (image.Image, error) {
	f := formatOf(data)
	h, err := f.check(data)
	if err != nil {
		return nil, err
	}
	defer budget.Alone()()
	turned := f.name == tiffLibrary.name && orientationIn(data) != orientation{}
	memory, deepMemory := h.memory(), int64(0)
	if h.deep {
		deepMemory = memory / 2 // a picture has 16 bits where an image has a float
	}
	if f.picture != nil && !turned {
		if err := budget.Check("the picture", cmp.Or(deepMemory, memory)); err != nil {
			return nil, err
		}
		if picture, refusal := f.picture(bytes.NewReader(data)); refusal == nil {
			return picture, checkSize(picture.Bounds().Dx(), picture.Bounds().Dy())
		}
	}
	if turned {
		memory *= 2
	}
	if err := budget.Check("the picture", memory+deepMemory); err != nil {
		return nil, err
	}
	var m *scene.Image
	if f.picture == nil && h.density > 0 { // the file's length has vouched for its size
		m, err = f.decode(data)
	} else {
		m, err = f.decodeWithinLimit(h, data)
	}
	if err != nil {
		return nil, err
	}
	picture := asPicture(m)
	if shown, ok := picture.(*image.NRGBA); ok && *exact.Mark(m) {
		return &pixels.Floats{NRGBA: shown, Values: m.Float, Grey: bytes.HasPrefix(data, []byte(greyPFM))}, nil
	}
	return picture, nil
}

func asPicture(m *scene.Image) image.Image {
	box := image.Rect(0, 0, m.Width, m.Height)
	level := func(v, full float32) uint16 { return uint16(float32(min(max(v, 0), 1)*full) + 0.5) }
	switch {
	case m.Float == nil:
		return &image.NRGBA{Pix: m.Pix, Stride: 4 * m.Width, Rect: box}
	case m.Linear:
		picture := image.NewNRGBA(box)
		for i, v := range m.Float {
			if picture.Pix[i] = srgb.Byte(v); i%4 == 3 {
				picture.Pix[i] = uint8(level(v, 255))
			}
		}
		return picture
	}
	picture := image.NewNRGBA64(box)
	for i, v := range m.Float {
		binary.BigEndian.PutUint16(picture.Pix[2*i:], level(v, 65535))
	}
	return picture
}

// Size returns the texels of Decode's result and about how many bytes they take, from the header alone. Both are zero if the
// header is bad.
func Size(data []byte) (texels, memory int64) {
	h, err := formatOf(data).check(data)
	if err != nil {
		return 0, 0
	}
	return int64(h.width) * int64(h.height), h.memory()
}

// Memory is the bytes of Size.
func Memory(data []byte) int64 {
	_, memory := Size(data)
	return memory
}

func checkSize(width, height int) error {
	if width < 1 || height < 1 {
		return fmt.Errorf("the image is %dx%d, so has no pixels", width, height)
	}
	if width > MaxSide || height > MaxSide || width*height > MaxPixels {
		return fmt.Errorf("the image is %dx%d, %w of %d a side and %d pixels", width, height, ErrTooLarge, MaxSide, MaxPixels)
	}
	return nil
}

func truncated(format string, width, height int) error {
	return fmt.Errorf("the %s image is truncated: the file is too short for %dx%d pixels", format, width, height)
}

// tooShort reports whether a file that needs so many bytes has too few to be worth salvaging.
func tooShort(has, needs int) bool { return has < needs/salvage.Ratio }
