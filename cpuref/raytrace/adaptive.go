package raytrace

import (
	"image"
	"math"

	"github.com/glint/glint/scene/geom"
)

// Adaptive sampling (Whitted 1980) traces the corners of each pixel, and quarters every square whose corners
// disagree. Neighbours share their corners, so a pixel that is divided all the way costs finest² rays.
const (
	finest      = 16
	latticeSide = tileSide*finest + 1
	// contrast is how far the corners of a whole pixel may differ and still agree, on a scale from 0 to 1 that is
	// about as even as sRGB. A smaller square matters less, and is allowed more.
	contrast = 0.03
)

// lattice holds the points of a tile that have been traced.
type lattice struct {
	// slots is, for each point, 1 more than its index in corners, or 0. It is all zero between tiles.
	slots   []int32
	corners []corner
	// squares and quarters list the bottom left points of the squares of this size and of the next.
	squares, quarters []int32
}

type corner struct {
	point int32
	// color is the clamped sample, and look the same on the scale of contrast.
	color, look geom.Vec4
}

func (w *worker) drawAdaptive(tile image.Rectangle) {
	l := &w.lattice
	if l.slots == nil {
		l.slots = make([]int32, latticeSide*latticeSide)
	}
	for _, c := range l.corners {
		l.slots[c.point] = 0
	}
	l.corners, l.squares = l.corners[:0], l.squares[:0]
	for y := range tile.Dy() {
		for x := range tile.Dx() {
			l.squares = append(l.squares, int32((y*latticeSide+x)*finest))
		}
	}
	clear(w.sums[:])
	for size := int32(finest); len(l.squares) > 0; size /= 2 {
		w.traceCorners(tile, size)
		l.quarters = l.quarters[:0]
		tolerance := contrast * root(float32(finest/size))
		for _, square := range l.squares {
			sum, difference := l.judge(square, size)
			if size > 1 && difference > tolerance {
				quarters := cornersOf(square, size/2)
				l.quarters = append(l.quarters, quarters[:]...)
				continue
			}
			pixel := &w.sums[int(square/latticeSide/finest)*tile.Dx()+int(square%latticeSide/finest)]
			*pixel = pixel.Add(sum.Scale(float32(size*size) / (4 * finest * finest)))
		}
		l.squares, l.quarters = l.quarters, l.squares
	}
	w.resolve(tile, 1)
}

func cornersOf(square, size int32) [4]int32 {
	return [4]int32{square, square + size, square + size*latticeSide, square + size*latticeSide + size}
}

// traceCorners traces those corners of the current squares that are new.
func (w *worker) traceCorners(tile image.Rectangle, size int32) {
	l, camera := &w.lattice, &w.frame.camera
	first := len(l.corners)
	for _, square := range l.squares {
		for _, point := range cornersOf(square, size) {
			if l.slots[point] == 0 {
				l.corners = append(l.corners, corner{point: point})
				l.slots[point] = int32(len(l.corners))
			}
		}
	}
	step := float64(camera.aa) / finest
	for ; first < len(l.corners); first += tileSide * tileSide {
		eye, batch := w.wave(0, forColor), l.corners[first:min(first+tileSide*tileSide, len(l.corners))]
		for _, c := range batch {
			x, y := tile.Min.X*finest+int(c.point%latticeSide), tile.Min.Y*finest+int(c.point/latticeSide)
			camera.shoot(eye.add(), float64(x)*step, float64(y)*step)
		}
		eye.trace()
		for i := range batch {
			c := clamped(eye.colors[i])
			batch[i].color, batch[i].look = c, geom.V4(root(c.X), root(c.Y), root(c.Z), c.W)
		}
	}
}

// judge returns the sum of a square's corners, and the most that they differ in any channel.
func (l *lattice) judge(square, size int32) (sum geom.Vec4, difference float32) {
	var looks [4]geom.Vec4
	for k, point := range cornersOf(square, size) {
		c := &l.corners[l.slots[point]-1]
		sum, looks[k] = sum.Add(c.color), c.look
	}
	spread := func(a, b, c, d float32) float32 {
		// Numbers that are not negative have the order of their bits, and integers compare faster.
		i, j, k, m := math.Float32bits(a), math.Float32bits(b), math.Float32bits(c), math.Float32bits(d)
		return math.Float32frombits(max(i, j, k, m)) - math.Float32frombits(min(i, j, k, m))
	}
	a, b, c, d := looks[0], looks[1], looks[2], looks[3]
	return sum, max(spread(a.X, b.X, c.X, d.X), spread(a.Y, b.Y, c.Y, d.Y), spread(a.Z, b.Z, c.Z, d.Z), spread(a.W, b.W, c.W, d.W))
}

// root is the square root, and 0 below 0.
func root(x float32) float32 {
	if x > 0 {
		return float32(math.Sqrt(float64(x)))
	}
	return 0
}
