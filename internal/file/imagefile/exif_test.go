package imagefile

import "testing"

func TestDamagedEXIFTurnsNothing(t *testing.T) {
	const tiff = "MM\x00*\x00\x00\x00\x08" + "\x00\x01" + "\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00"
	file := func(tiff string) []byte {
		return append([]byte{0xff, 0xd8, 0xff, 0xe1, 0, byte(8 + len(tiff))}, "Exif\x00\x00"+tiff...)
	}
	if got := orientationOf(file(tiff)); got != orientations[6] {
		t.Fatalf("the whole file gives %+v", got)
	}
	damaged := [][]byte{file(tiff[:4] + "\xff\xff\xff\xff" + tiff[8:]), []byte("\xff\xd8\xff\xe1\x00\x00")}
	for n := range len(tiff) {
		damaged = append(damaged, file(tiff[:n]), file(tiff)[:12+n])
	}
	for _, data := range damaged {
		if got := orientationOf(data); got != (orientation{}) {
			t.Errorf("%q gives %+v", data, got)
		}
	}
}
