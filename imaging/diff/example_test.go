package diff_test

import (
	"fmt"
	"image"
	"log"

	"github.com/glint/glint/imaging/diff"
)

func Example() {
	a, b := image.NewGray(image.Rect(0, 0, 10, 10)), image.NewGray(image.Rect(0, 0, 10, 10))
	b.Pix[0], b.Pix[1] = 2, 40 // within the threshold, and beyond it
	r, err := diff.Compare(a, b, diff.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d of %d pixels differ, by up to %d; PSNR %v\n", r.Differing, r.Pixels, r.MaxError, r.PSNR)
	// Output: 1 of 100 pixels differ, by up to 40; PSNR 36.1 dB
}
