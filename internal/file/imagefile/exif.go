package imagefile

import (
	"bytes"
	"encoding/binary"

	"github.com/glint/glint/scene"
)

// orientation is EXIF's tag of that name. It says how the stored texels lie in the picture that is meant.
type orientation struct{ transposed, fromRight, fromBottom bool }

// orientations goes by the tag's value. fromRight and fromBottom are in the stored image.
var orientations = [...]orientation{
	2: {fromRight: true},
	3: {fromRight: true, fromBottom: true},
	4: {fromBottom: true},
	5: {transposed: true},
	6: {transposed: true, fromBottom: true},
	7: {transposed: true, fromRight: true, fromBottom: true},
	8: {transposed: true, fromRight: true},
}

// exifOf returns the TIFF structure in a JPEG file's EXIF segment, or nil.
func exifOf(data []byte) []byte {
	const padding, app1, scan = 0xff, 0xe1, 0xda
	rest, isJPEG := bytes.CutPrefix(data, []byte("\xff\xd8"))
	for isJPEG && len(rest) >= 4 && rest[0] == padding && rest[1] != scan {
		if rest[1] == padding {
			rest = rest[1:]
			continue
		}
		end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
		if end < 4 || end > len(rest) {
			break
		}
		if tiff, ok := bytes.CutPrefix(rest[4:end], []byte("Exif\x00\x00")); ok && rest[1] == app1 {
			return tiff
		}
		rest = rest[end:]
	}
	return nil
}

// orientationOf reads the tag of a JPEG file. One that is missing or damaged leaves the image as it is stored.
func orientationOf(data []byte) orientation {
	const headerSize, entrySize, tag, short = 8, 12, 0x112, 3
	tiff := exifOf(data)
	if len(tiff) < headerSize {
		return orientation{}
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := int64(order.Uint32(tiff[4:]))
	if directory+2 > int64(len(tiff)) {
		return orientation{}
	}
	entries := tiff[directory+2:]
	for range min(int(order.Uint16(tiff[directory:])), len(entries)/entrySize) {
		if value := int(order.Uint16(entries[8:])); order.Uint16(entries) == tag && order.Uint16(entries[2:]) == short && value < len(orientations) {
			return orientations[value]
		}
		entries = entries[entrySize:]
	}
	return orientation{}
}

// apply turns an image of bytes, as JPEG's are.
func (o orientation) apply(m *scene.Image) {
	if o == (orientation{}) {
		return
	}
	// A step right or down in the result is so many bytes in the stored image.
	corner, right, down := 0, 4, 4*m.Width
	if o.fromRight {
		corner, right = corner+right*(m.Width-1), -right
	}
	if o.fromBottom {
		corner, down = corner+down*(m.Height-1), -down
	}
	if o.transposed {
		right, down = down, right
		m.Width, m.Height = m.Height, m.Width
	}
	pix := make([]byte, len(m.Pix))
	for y := range m.Height {
		for x := range m.Width {
			*(*[4]byte)(pix[4*(y*m.Width+x):]) = [4]byte(m.Pix[corner+y*down+x*right:])
		}
	}
	m.Pix = pix
}
