package plan

import (
	"image"
	"iter"
	"slices"

	"github.com/glint/glint/scene/geom"
)

// Region is a rectangle of the picture that is drawn in one go. Most pictures are a single region.
type Region struct {
	// X, Y, Width and Height are in pixels, from the picture's bottom left.
	X, Y, Width, Height int
	// AA is the number of samples along a pixel's side.
	AA int
	// Scale and Offset zoom the picture's clip space in on the region: xy·Scale + w·Offset.
	Scale, Offset geom.Vec2
}

// Samples returns the region's size in samples.
func (r Region) Samples() (width, height int) { return r.Width * r.AA, r.Height * r.AA }

// Zoom returns Scale and Offset as a matrix.
func (r Region) Zoom() geom.Mat4 {
	return geom.Mat4{0: r.Scale.X, 5: r.Scale.Y, 10: 1, 12: r.Offset.X, 13: r.Offset.Y, 15: 1}
}

// Whole returns the region of the whole picture.
func (p *Plan) Whole() Region {
	return Region{Width: p.Options.Width, Height: p.Options.Height, AA: p.Options.AA, Scale: geom.V2(1, 1)}
}

// Regions splits the picture into rectangles of at most limit samples a side, at aa×aa samples a pixel.
// They all have one size, so that one set of targets serves; the last may overlap the one before.
func (p *Plan) Regions(aa, limit int) iter.Seq[Region] {
	return func(yield func(Region) bool) {
		w, h := p.Options.Width, p.Options.Height
		stepX, stepY := evenStep(w, limit/aa), evenStep(h, limit/aa)
		for y := 0; y < h; y += stepY {
			for x := 0; x < w; x += stepX {
				r := Region{X: min(x, w-stepX), Y: min(y, h-stepY), Width: stepX, Height: stepY, AA: aa}
				r.Scale = geom.V2(float32(w)/float32(r.Width), float32(h)/float32(r.Height))
				r.Offset = geom.V2(float32(w-2*r.X-r.Width)/float32(r.Width), float32(h-2*r.Y-r.Height)/float32(r.Height))
				if !yield(r) {
					return
				}
			}
		}
	}
}

// RegionOf returns the one of Regions that draws a sample last. The sample counts from the bottom left.
func (p *Plan) RegionOf(sample image.Point, limit int) (found Region) {
	for r := range p.Regions(p.Options.AA, limit) {
		if sample.Div(r.AA).In(image.Rect(r.X, r.Y, r.X+r.Width, r.Y+r.Height)) {
			found = r
		}
	}
	return found
}

// evenStep returns the least step that covers n in as few steps as limit allows.
func evenStep(n, limit int) int {
	steps := (n + limit - 1) / limit
	return (n + steps - 1) / steps
}

// Part returns those of some of the picture's pixels that lie in the region, counted from its corner.
func (r Region) Part(pixels image.Rectangle) image.Rectangle {
	return pixels.Sub(image.Pt(r.X, r.Y)).Intersect(image.Rect(0, 0, r.Width, r.Height))
}

func (p *Plan) pixels() image.Rectangle { return image.Rect(0, 0, p.Options.Width, p.Options.Height) }

// Covers returns a rectangle around the pixels that some batches may touch, counted from the bottom left.
func (p *Plan) Covers(batches []Batch) (pixels image.Rectangle) {
	// Many objects are taken a few at a time, which is looser and quicker.
	for some := range slices.Chunk(batches, 1+len(batches)/64) {
		box := some[0].Draw.Bounds
		for _, b := range some {
			if !b.Draw.Bounded() {
				return p.pixels()
			}
			box = box.Union(b.Draw.Bounds)
		}
		pixels = pixels.Union(p.project(box))
	}
	return pixels.Intersect(p.pixels())
}

// project returns a rectangle around the pixels of a box in world space, or beyond the picture the nearest ones.
func (p *Plan) project(box geom.Box) image.Rectangle {
	low, high := geom.V3(1, 1, 0), geom.V3(-1, -1, 0)
	for _, corner := range box.Corners() {
		clip := p.Camera.ClipFromWorld.MulVec4(corner.Vec4(1))
		if !(clip.W+clip.Z > 0) { // the near plane cuts it
			return p.pixels()
		}
		at := clip.XYZ().Scale(1 / clip.W)
		low, high = low.Min(at), high.Max(at)
	}
	pixel := func(ndc float32, side int) int { return int(float32(min(max(ndc, -1), 1)+1) * float32(side) / 2) }
	w, h := p.Options.Width, p.Options.Height
	return image.Rect(pixel(low.X, w), pixel(low.Y, h), pixel(high.X, w), pixel(high.Y, h)).Inset(-2) // for rounding
}
