package sceneflags

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/jpeg"
	"os"
	"testing"

	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/scene"
)

// A photograph is 3×2 squares of one JPEG block each, in greys that stand for the letters abc/def.
const square, greyStep = 8, 40

func photograph(t *testing.T, order binary.AppendByteOrder, orientation uint16) []byte {
	m := image.NewGray(image.Rect(0, 0, 3*square, 2*square))
	for i := range m.Pix {
		m.Pix[i] = uint8(greyStep * (i/m.Stride/square*3 + i%m.Stride/square))
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, m, nil); err != nil {
		t.Fatal(err)
	}
	exif := order.AppendUint16([]byte("Exif\x00\x00"+map[string]string{"LittleEndian": "II", "BigEndian": "MM"}[order.String()]), 42)
	exif = order.AppendUint16(order.AppendUint32(exif, 8), 2)
	for _, entry := range [][2]uint16{{0x100, 3}, {0x112, orientation}} { // a width comes first
		exif = order.AppendUint32(order.AppendUint16(order.AppendUint16(exif, entry[0]), 3), 1)
		exif = append(order.AppendUint16(exif, entry[1]), 0, 0)
	}
	head := binary.BigEndian.AppendUint16([]byte("\xff\xd8\xff\xfe\x00\x04hi\xff\xe1"), uint16(2+len(exif)))
	return append(append(head, exif...), file.Bytes()[2:]...)
}

func letters(m *scene.Image) (text string) {
	for y := square / 2; y < m.Height; y += square {
		for x := square / 2; x < m.Width; x += square {
			text += string('a' + (rune(m.Pix[4*(y*m.Width+x)])+greyStep/2)/greyStep)
		}
		text += "/"
	}
	return text
}

func TestOnlySamplersFollowEXIF(t *testing.T) {
	t.Chdir(t.TempDir())
	write := func(name, text string) {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	const body = "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p); }\n"
	write("channel.frag", "#iChannel0 \"file://p.jpg\"\n"+body)
	write("bare.frag", body)
	write("both.yaml", "objects:\n  - {shape: cube, material: {diffuse_map: p.jpg, shader: {frag: bare.frag, textures: {iChannel0: p.jpg}}}}\n")
	build := func(input, flags string) *scene.Scene {
		src, doc, err := parse(t, flags).Open(t.Context(), input)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = src.Close() }()
		built, err := scenefile.Build(src, doc)
		if err != nil {
			t.Fatal(err)
		}
		return built.Scene
	}
	const stored = "abc/def/"
	for tag, want := range []string{stored, stored, "cba/fed/", "fed/cba/", "def/abc/", "ad/be/cf/", "da/eb/fc/", "fc/eb/da/", "cf/be/ad/", stored} {
		for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
			write("p.jpg", string(photograph(t, order, uint16(tag))))
			material := build("both.yaml", "").Objects[0].Material
			got := fmt.Sprintln(
				letters(build("channel.frag", "").Canvas.Textures["iChannel0"].Image),
				letters(build("bare.frag", "sampler=iChannel0=p.jpg").Canvas.Textures["iChannel0"].Image),
				letters(material.Shader.Textures["iChannel0"].Image),
				letters(material.DiffuseMap.Image))
			if want := fmt.Sprintln(want, want, want, stored); got != want {
				t.Errorf("orientation %d, %v: a channel, a flag, a key and a map give %swant %s", tag, order, got, want)
			}
		}
	}
}
