package imaging_test

import (
	"bytes"
	"fmt"
	"image"
	"image/gif"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/glint/glint/imaging"
)

func Example() {
	dir, err := os.MkdirTemp("", "pictures")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	path := filepath.Join(dir, "black.png")
	if err := imaging.Save(path, image.NewGray(image.Rect(0, 0, 64, 48))); err != nil {
		log.Fatal(err)
	}
	picture, err := imaging.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(picture.Bounds())
	// Output: (0,0)-(64,48)
}

func ExampleGIFWriter() {
	var file bytes.Buffer
	w := imaging.NewGIFWriter(&file)
	for x := range 4 {
		frame := image.NewGray(image.Rect(0, 0, 4, 1))
		frame.Pix[x] = 255
		if err := w.Add(frame, time.Second/25); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	animation, err := gif.DecodeAll(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(animation.Delay)
	// Output: [4 4 4 4]
}
