package imagefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image/color"
	"math"
	"strings"
	"testing"

	"github.com/glint/glint/internal/picture/pixels"
)

func pfm(header string, order binary.ByteOrder, values ...float32) []byte {
	data, _ := binary.Append([]byte(header), order, values) // floats always encode
	return data
}

// newlineFirst is a float whose first byte, little-endian, is white space.
var newlineFirst = math.Float32frombits(0x3f80000a)

var pfmFiles = []struct {
	data []byte
	want string
}{
	{pfm("PF\n1 2\n-1.0\n", binary.LittleEndian, 1, -2, 3e9, 4, 5, 0.25), "1x2 [4 5 0.25 1 1 -2 3e+09 1]"},
	{pfm("PF\n1 2\n1.0\n", binary.BigEndian, 1, -2, 3e9, 4, 5, 0.25), "1x2 [4 5 0.25 1 1 -2 3e+09 1]"},
	{pfm("Pf\n2 2\n-0.5\n", binary.LittleEndian, 1, 2, 3, 4), "2x2 [3 3 3 1 4 4 4 1 1 1 1 1 2 2 2 1]"},
	{pfm("Pf 2  1 255 ", binary.BigEndian, float32(math.NaN()), float32(math.Inf(-1))), "2x1 [NaN NaN NaN 1 -Inf -Inf -Inf 1]"},
	{pfm("Pf\r\n1 1\r\n-1\r\n", binary.LittleEndian, 7), "1x1 [7 7 7 1]"},
	{pfm("Pf\n1 1\n-1\n", binary.LittleEndian, newlineFirst), "1x1 [1.0000012 1.0000012 1.0000012 1]"},
	{pfm("Pf\r1 1\r-1\r", binary.LittleEndian, newlineFirst), "1x1 [1.0000012 1.0000012 1.0000012 1]"},
}

func TestPFM(t *testing.T) {
	for _, c := range pfmFiles {
		m := mustDecode(t, c.data)
		if got := fmt.Sprintf("%dx%d %v", m.Width, m.Height, m.Float); got != c.want || !m.Linear {
			t.Errorf("%q gives %s, linear %v; want %s", c.data, got, m.Linear, c.want)
		}
		if got, want := Memory(c.data), int64(4*len(m.Float)); got != want {
			t.Errorf("%q is said to take %d bytes, and takes %d", c.data, got, want)
		}
	}
}

func TestPFMAsAPicture(t *testing.T) {
	picture, err := DecodeImage("a", pfm("PF\n1 1\n-1\n", binary.LittleEndian, -1, 0.5, 9))
	if err != nil {
		t.Fatal(err)
	}
	m := picture.(*pixels.Floats)
	if m.At(0, 0) != (color.NRGBA{0, 188, 255, 255}) || fmt.Sprint(m.Values) != "[-1 0.5 9 1]" || m.Grey {
		t.Errorf("got %v, %v, grey %v", m.At(0, 0), m.Values, m.Grey)
	}
}

func TestBadPFM(t *testing.T) {
	for data, want := range map[string]string{
		"PF":                       "has no header",
		"PF\n-1 1\n-1\n0123456789": "has no header",
		"Pf\n1 1\n0\n0123":         `has the scale "0"`,
		"Pf\n1 1\nnan\n0123":       `has the scale "nan"`,
		"Pf\n1 1\nbig\n0123":       `has the scale "big"`,
		"Pf\n0 1\n-1\n":            "has no pixels",
		"PF\n1 1\n-1\n01234567890": "too short for 1x1",
		"Pf\n16000 16000\n-1\n0":   "too short for 16000x16000",
	} {
		if m, err := Decode("x.pfm", []byte(data)); m != nil || err == nil || !strings.HasPrefix(err.Error(), "x.pfm: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", data, err, want)
		}
	}
	if _, err := Decode("x.pfm", []byte("Pf\n40000 1\n-1\n")); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a huge image gives %v", err)
	}
}

func FuzzPFM(f *testing.F) {
	var seeds [][]byte
	for _, c := range pfmFiles {
		seeds = append(seeds, c.data)
	}
	fuzz(f, seeds...)
}
