package raster

import (
	"image"
	"iter"
	"runtime"
	"unsafe"

	"github.com/glint/glint/cpuref/internal/lane"
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/system/simd"
)

// TileSide is the longest side of a tile, and the number of samples from one row of its buffers to the next.
const TileSide = 1 << lane.TileShift

// TileSamples is the length of a tile's buffers.
const TileSamples = TileSide * TileSide

// Tile holds what is nearest at each sample of a rectangle. Samples to the right of Rect may be written too,
// and mean nothing.
type Tile struct {
	Depth [TileSamples]float32
	_     [32]uint32 // for the same reason as stride
	// ID is that of the nearest Triangle, or 0.
	ID [TileSamples]uint32
	_  [32]uint32
	// Floor is the depth at and before which triangles are ignored, for peeling.
	Floor [TileSamples]float32
	walks walks
	arena span.Arena
	Rect  image.Rectangle
}

// Fill sets every element of a buffer.
func Fill[T any](buffer []T, value T) {
	buffer[0] = value
	Repeat(buffer, 1)
}

// Repeat fills a buffer with copies of its first n elements.
func Repeat[T any](buffer []T, n int) {
	for ; n < len(buffer); n *= 2 {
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

// stride is the length of arrays that are read side by side. With a power of two, they would all compete for the same places in the cache.
const stride = span.Lanes + 16

// walks holds the state of some triangles at the first sample of their rectangles in a tile.
type walks struct {
	// E holds the three edge functions, and A and B their steps to the right and upwards. A sample is covered
	// if none is negative.
	E, A, B [3][stride]int32
	// The depth at a sample is (Z + DzDy·y) + DzDx·x, where x and y start at X and Y.
	Z, DzDx, DzDy, X, Y [stride]float32
	// Rows is 0 for a triangle that misses the tile, and First is the index of the sample.
	Columns, Rows [stride]int32
	ID, First     [stride]uint32
}

// Triangle is one that a tile is at.
type Triangle struct {
	// ID is the number of the primitive times 2, plus 1 if its back is seen.
	ID   uint32
	lane int
}

// Triangles visits those that the bins have for the tile's rectangle, in the order of submission.
func (t *Tile) Triangles(b *Bins, tile int) iter.Seq[Triangle] {
	return func(yield func(Triangle) bool) {
		for _, s := range b.shelves {
			for rest := s.tiles[tile]; len(rest) > 0; rest = rest[t.arena.Len():] {
				t.start(b, rest[:min(len(rest), span.Lanes)])
				for i, rows := range t.walks.Rows[:t.arena.Len()] {
					if rows > 0 && !yield(Triangle{t.walks.ID[i], i}) {
						return
					}
				}
			}
		}
	}
}

func (t *Tile) start(b *Bins, triangles []lane.Triangle) {
	var fields [unsafe.Sizeof(t.walks) / (4 * stride)]*span.Index
	for i := range fields {
		fields[i] = (*span.Index)((*[len(fields)][stride]uint32)(unsafe.Pointer(&t.walks))[i][:])
	}
	t.arena.Reset(len(triangles))
	start(&t.arena, fields, triangles, &span.Counting, &lane.Square{
		Left: int32(t.Rect.Min.X), Bottom: int32(t.Rect.Min.Y), Right: int32(t.Rect.Max.X - 1), Top: int32(t.Rect.Max.Y - 1),
		Bits: b.finest, Step: 1 / float32(int(1)<<b.finest), TopRule: simd.Choose[int32](b.Habits.TopRule, -1, 0),
		Spare: simd.Choose[int32](runtime.GOARCH == "amd64", 7, 3),
	})
}

// Samples visits the index and depth of each sample that a triangle covers.
func (t *Tile) Samples(tri Triangle) iter.Seq2[int, float32] {
	return func(yield func(int, float32) bool) {
		w, i := &t.walks, tri.lane
		for row := range w.Rows[i] {
			e0, e1, e2 := w.E[0][i]+row*w.B[0][i], w.E[1][i]+row*w.B[1][i], w.E[2][i]+row*w.B[2][i]
			z := w.Z[i] + float32(w.DzDy[i]*(w.Y[i]+float32(row)))
			for column := range w.Columns[i] {
				if e0|e1|e2 >= 0 && !yield(int(w.First[i])+int(row*TileSide+column), z+float32(w.DzDx[i]*(w.X[i]+float32(column)))) {
					return
				}
				e0, e1, e2 = e0+w.A[0][i], e1+w.A[1][i], e2+w.A[2][i]
			}
		}
	}
}

// Passes is the depth test.
func (t *Tile) Passes(i int, z float32) bool { return z < t.Depth[i] && z > t.Floor[i] }

// Nearest draws a triangle where it passes the depth test.
func (t *Tile) Nearest(tri Triangle) {
	if simd.On {
		nearest(t, tri.lane)
		return
	}
	for i, z := range t.Samples(tri) {
		if t.Passes(i, z) {
			t.Depth[i], t.ID[i] = z, tri.ID
		}
	}
}

// AllNearest is Nearest for all of the tile's Triangles.
func (t *Tile) AllNearest(b *Bins, tile int) {
	for tri := range t.Triangles(b, tile) {
		if simd.On {
			nearest(t, tri.lane) // Go would not inline Nearest
		} else {
			t.Nearest(tri)
		}
	}
}

// Paint draws a triangle over whatever is there.
func (t *Tile) Paint(tri Triangle) {
	for i, z := range t.Samples(tri) {
		t.Depth[i], t.ID[i] = z, tri.ID
	}
}

// CountBehind counts a triangle in a stencil buffer where it fails the depth test: up for a back face and down
// for a front face.
func (t *Tile) CountBehind(tri Triangle, stencil *[TileSamples]uint32) {
	step := tri.ID&1*2 - 1
	if simd.On {
		countBehind(t, tri.lane, stencil, step)
		return
	}
	for i, z := range t.Samples(tri) {
		if z >= t.Depth[i] {
			stencil[i] += step
		}
	}
}
