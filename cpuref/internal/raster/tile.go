package raster

import (
	"image"
	"iter"

	"github.com/glint/glint/cpuref/internal/avx2"
)

// TileSide is the longest side of a tile, and the number of samples from one row of its buffers to the next.
const TileSide = avx2.TileStride

// TileSamples is the length of a tile's buffers.
const TileSamples = TileSide * TileSide

// Tile holds what is nearest at each sample of a rectangle. Samples to the right of Rect may be written too,
// and mean nothing.
type Tile struct {
	Depth [TileSamples]float32
	// ID is that of the nearest Triangle, or 0.
	ID [TileSamples]uint32
	// Floor is the depth at and before which triangles are ignored, for peeling.
	Floor [TileSamples]float32
	Rect  image.Rectangle
	// TopRule is that of habit.Habits.
	TopRule bool
	// FinerBits is that of the Bins that the triangles come from.
	FinerBits uint8
	_         [30]byte // fills the cache line, for what follows a tile
}

// Fill sets every element of a buffer.
func Fill[T any](buffer []T, value T) {
	buffer[0] = value
	for n := 1; n < len(buffer); n *= 2 {
		copy(buffer[n:], buffer[:n])
	}
}

// Clear moves the tile to a rectangle, and empties it.
func (t *Tile) Clear(rect image.Rectangle) {
	t.Rect = rect
	Fill(t.Depth[:], 1)
	clear(t.ID[:])
	if t.Floor[0] != noFloor { // peeling moves the whole floor
		Fill(t.Floor[:], noFloor)
	}
}

const noFloor = -1e30

// start finds the rectangle of samples to walk for a triangle, whole groups of eight columns wide, and returns
// the index of the first. It reports false if the triangle misses the tile.
func (t *Tile) start(w *avx2.Walk, tri *Triangle) (first int, ok bool) {
	left, bottom := int32(t.Rect.Min.X), int32(t.Rect.Min.Y)
	bits := subpixelBits + t.FinerBits
	x0, y0, x1, y1 := tri.bounds(bits)
	x, y := left+max(x0-left, 0)&^7, max(y0, bottom)
	w.Columns, w.Rows = (min(x1, int32(t.Rect.Max.X-1))-x+8)&^7, min(y1, int32(t.Rect.Max.Y-1))-y+1
	var top int32
	if t.TopRule {
		top = -1
	}
	w.E[0], w.A[0], w.B[0] = tri.edge(0, 1, x, y, top, bits)
	w.E[1], w.A[1], w.B[1] = tri.edge(1, 2, x, y, top, bits)
	w.E[2], w.A[2], w.B[2] = tri.edge(2, 0, x, y, top, bits)
	if w.Rows > 8 { // a long triangle misses most tiles in its bounds
		for k := range 3 {
			if w.E[k]+max(w.A[k], 0)*(w.Columns-1)+max(w.B[k], 0)*(w.Rows-1) < 0 {
				return 0, false
			}
		}
	}
	w.Z, w.DzDx, w.DzDy, w.X, w.Y = tri.z, tri.dzdx, tri.dzdy, float32(x-x0), float32(y-y0)
	return int(y-bottom)*TileSide + int(x-left), true
}

// Samples visits the index and depth of each sample that a triangle covers.
func (t *Tile) Samples(tri *Triangle) iter.Seq2[int, float32] {
	return func(yield func(int, float32) bool) {
		var w avx2.Walk
		first, ok := t.start(&w, tri)
		for row := int32(0); ok && row < w.Rows; row++ {
			e0, e1, e2 := w.E[0]+row*w.B[0], w.E[1]+row*w.B[1], w.E[2]+row*w.B[2]
			z := w.Z + float32(w.DzDy*(w.Y+float32(row)))
			for column := range w.Columns {
				if e0|e1|e2 >= 0 && !yield(first+int(row*TileSide+column), z+float32(w.DzDx*(w.X+float32(column)))) {
					return
				}
				e0, e1, e2 = e0+w.A[0], e1+w.A[1], e2+w.A[2]
			}
		}
	}
}

// Passes is the depth test.
func (t *Tile) Passes(i int, z float32) bool { return z < t.Depth[i] && z > t.Floor[i] }

// Nearest draws a triangle where it passes the depth test.
func (t *Tile) Nearest(tri *Triangle) {
	if avx2.On {
		w := avx2.Walk{Value: tri.ID}
		if first, ok := t.start(&w, tri); ok {
			avx2.Nearest(&w, &t.Depth[first], &t.ID[first], &t.Floor[first])
		}
		return
	}
	for i, z := range t.Samples(tri) {
		if t.Passes(i, z) {
			t.Depth[i], t.ID[i] = z, tri.ID
		}
	}
}

// Paint draws a triangle over whatever is there.
func (t *Tile) Paint(tri *Triangle) {
	for i, z := range t.Samples(tri) {
		t.Depth[i], t.ID[i] = z, tri.ID
	}
}

// CountBehind counts a triangle in a stencil buffer where it fails the depth test: up for a back face and down
// for a front face.
func (t *Tile) CountBehind(tri *Triangle, stencil *[TileSamples]uint32) {
	step := tri.ID&1*2 - 1
	if avx2.On {
		w := avx2.Walk{Value: step}
		if first, ok := t.start(&w, tri); ok {
			avx2.CountBehind(&w, &t.Depth[first], &stencil[first])
		}
		return
	}
	for i, z := range t.Samples(tri) {
		if z >= t.Depth[i] {
			stencil[i] += step
		}
	}
}
