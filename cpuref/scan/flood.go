package scan

import (
	"image"
	"image/color"
	"image/draw"
)

// Flood fills the region of seed's colour that can be reached from it by steps left, right, up and down, so a
// diagonal line holds it in. It fills a run of a row at a time, and keeps a stack of its own in place of
// recursion.
func Flood(dst draw.Image, seed image.Point, c color.Color) {
	bounds := dst.Bounds()
	if !seed.In(bounds) {
		return
	}
	old := channels(dst.At(seed.X, seed.Y))
	open := func(x, y int) bool { return image.Pt(x, y).In(bounds) && channels(dst.At(x, y)) == old }
	for stack := []image.Point{seed}; len(stack) > 0; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !open(p.X, p.Y) {
			continue
		}
		left, right := p.X, p.X
		for open(left-1, p.Y) {
			left--
		}
		for open(right+1, p.Y) {
			right++
		}
		for x := left; x <= right; x++ {
			dst.Set(x, p.Y, c)
		}
		if open(p.X, p.Y) {
			return // the picture stores c as the old colour, so the fill would never end
		}
		for _, y := range [...]int{p.Y - 1, p.Y + 1} {
			for x := left; x <= right; x++ {
				if open(x, y) && (x == left || !open(x-1, y)) {
					stack = append(stack, image.Pt(x, y))
				}
			}
		}
	}
}

// channels makes colours comparable, whatever their types.
func channels(c color.Color) [4]uint32 {
	r, g, b, a := c.RGBA()
	return [4]uint32{r, g, b, a}
}
