package dither_test

import (
	"fmt"
	"image"
	"image/color"
	"log"

	"github.com/glint/glint/imaging/dither"
)

func Example() {
	ramp := image.NewGray(image.Rect(0, 0, 4, 1))
	copy(ramp.Pix, []byte{28, 85, 170, 255})
	dots, err := dither.Image(ramp, dither.Options{Method: dither.Halftone, NoGamma: true})
	if err != nil {
		log.Fatal(err)
	}
	for y := range 3 {
		for x := range 12 {
			fmt.Printf("%c", ".#"[dots.(*image.Paletted).ColorIndexAt(x, y)])
		}
		fmt.Println()
	}
	// Output:
	// ....#..#.###
	// .#..########
	// ......#.####
}

func ExampleDiffuser() {
	dst := image.NewPaletted(image.Rect(0, 0, 8, 1), color.Palette{color.Black, color.White})
	halfLight := image.NewUniform(color.Gray{Y: 188})
	dither.Diffuser{}.Draw(dst, dst.Rect, halfLight, image.Point{})
	fmt.Printf("%d\n", dst.Pix)
	// Output: [1 0 1 0 1 0 1 0]
}
