package scan_test

import (
	"bytes"
	"flag"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/big"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/glint/glint/cpuref/scan"
	"github.com/glint/glint/scene/geom"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "1000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// counter is a picture that counts how often each pixel is set, and panics outside its bounds.
type counter struct{ *image.Gray }

var bounds = image.Rect(-3, 2, 17, 18)

func newCounter() counter { return counter{image.NewGray(bounds)} }

func (c counter) Set(x, y int, _ color.Color) {
	if !image.Pt(x, y).In(c.Rect) {
		panic("a pixel outside the picture was set")
	}
	c.Pix[c.PixOffset(x, y)]++
}

// check compares the counts with one for each pixel that want names.
func (c counter) check(t rapid.TB, name string, want func(x, y int) bool) {
	t.Helper()
	for i, n := range c.Pix {
		if x, y := c.Rect.Min.X+i%c.Stride, c.Rect.Min.Y+i/c.Stride; n > 1 || (n == 1) != want(x, y) {
			t.Fatalf("%s set (%d, %d) %d times", name, x, y, n)
		}
	}
}

var lines = map[string]func(draw.Image, image.Point, image.Point, color.Color){
	"DDA": scan.DDA, "Midpoint": scan.Midpoint, "Bresenham": scan.Bresenham,
}

// onLine is the package's rule for lines, asked of one pixel.
func onLine(a, b image.Point, x, y int) bool {
	if d := b.Sub(a); max(d.Y, -d.Y) > max(d.X, -d.X) {
		return onLine(image.Pt(a.Y, a.X), image.Pt(b.Y, b.X), y, x)
	}
	if a == b {
		return image.Pt(x, y) == a
	}
	if b.X < a.X {
		a, b = b, a
	}
	past := 2 * ((y-a.Y)*(b.X-a.X) - (b.Y-a.Y)*(x-a.X)) // from the line, away from a, in units of 1/(2·dx)
	if b.Y < a.Y {
		past = -past
	}
	return a.X <= x && x <= b.X && a.X-b.X <= past && past < b.X-a.X
}

func checkLines(t rapid.TB, a, b image.Point, want func(x, y int) bool) {
	t.Helper()
	for name, line := range lines {
		forth, back := newCounter(), newCounter()
		line(forth, a, b, color.White)
		line(back, b, a, color.White)
		forth.check(t, name, want)
		back.check(t, name+" backwards", want)
	}
}

func TestLinesInEveryOctant(t *testing.T) {
	a := image.Pt(7, 10)
	for i := range 25 * 25 {
		b := a.Add(image.Pt(i%25-12, i/25-12))
		checkLines(t, a, b, func(x, y int) bool { return onLine(a, b, x, y) })
	}
}

func TestClippedLinesKeepTheirPixels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		reach := rapid.SampledFrom([]int{20, 1000, 1 << 28}).Draw(t, "reach")
		point := func(n int) image.Point {
			return image.Pt(rapid.IntRange(-n, n).Draw(t, "x"), rapid.IntRange(-n, n).Draw(t, "y"))
		}
		a := point(reach)
		b := point(40).Sub(a) // so that it often passes through the picture
		checkLines(t, a, b, func(x, y int) bool { return onLine(a, b, x, y) })
	})
}

func TestLinesFromTheEndsOfTheIntegers(t *testing.T) {
	const far = math.MaxInt
	checkLines(t, image.Pt(-far, -far), image.Pt(far, far), func(x, y int) bool { return x == y })
	checkLines(t, image.Pt(math.MinInt, 5), image.Pt(far, 5), func(_, y int) bool { return y == 5 })
	checkLines(t, image.Pt(4, 9), image.Pt(4, far), func(x, y int) bool { return x == 4 && y >= 9 })
	checkLines(t, image.Pt(far, 0), image.Pt(0, far), func(_, _ int) bool { return false })
	checkLines(t, image.Pt(far, far), image.Pt(far, far), func(_, _ int) bool { return false })
}

var triangles = map[string]func(dst draw.Image, p, q, r geom.Vec2, c color.Color){
	"EdgeWalk": scan.EdgeWalk, "EdgeFunctions": scan.EdgeFunctions,
	"ScanLine": func(dst draw.Image, p, q, r geom.Vec2, c color.Color) { scan.ScanLine(dst, []geom.Vec2{p, q, r}, c) },
}

// vertices often lie on centres, which makes ties, and halfway between subpixels.
func vertices(reaches ...int) *rapid.Generator[geom.Vec2] {
	return rapid.Custom(func(t *rapid.T) geom.Vec2 {
		steps, reach := rapid.SampledFrom([]int{2, 2, 512, 4096}).Draw(t, "steps"), rapid.SampledFrom(reaches).Draw(t, "reach")
		coordinate := func() float32 {
			return 8 + float32(rapid.IntRange(-reach*steps, reach*steps).Draw(t, ""))/float32(steps)
		}
		return geom.V2(coordinate(), coordinate())
	})
}

// inPolygon counts crossings from a point a hair right of the centre and a far finer hair above it, which
// is the fill rule said another way.
func inPolygon(polygon []geom.Vec2) func(x, y int) bool {
	return func(x, y int) (inside bool) {
		relative := func(v float32, pixel int) int64 {
			return int64(math.RoundToEven(float64(v)*256)) - int64(pixel)*256 - 128
		}
		for i, p := range polygon {
			q := polygon[(i+1)%len(polygon)]
			px, py, qx, qy := relative(p.X, x), relative(p.Y, y), relative(q.X, x), relative(q.Y, y)
			if (py < 0) != (qy < 0) && big.NewRat(px*qy-qx*py, qy-py).Sign() > 0 {
				inside = !inside
			}
		}
		return inside
	}
}

func TestTriangleFillsFollowTheRule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.SliceOfN(vertices(12, 12, 100, 1<<20), 3, 3).Draw(t, "triangle")
		for name, fill := range triangles {
			c := newCounter()
			fill(c, v[0], v[1], v[2], color.White)
			c.check(t, name, inPolygon(v))
		}
	})
}

func TestScanLineFillsAnyPolygonByParity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v, c := rapid.SliceOfN(vertices(12, 12, 1<<20), 0, 12).Draw(t, "polygon"), newCounter()
		scan.ScanLine(c, v, color.White)
		c.check(t, "ScanLine", inPolygon(v))
	})
}

func TestAFanCoversItsSquareOnceWithItsLeftAndBottomEdges(t *testing.T) {
	corners := []geom.Vec2{{X: 1.5, Y: 3.5}, {X: 13.5, Y: 3.5}, {X: 13.5, Y: 15.5}, {X: 1.5, Y: 15.5}}
	rapid.Check(t, func(t *rapid.T) {
		hub := vertices(4).Draw(t, "hub")
		for name, fill := range triangles {
			c := newCounter()
			for i, p := range corners {
				fill(c, hub, p, corners[(i+1)%4], color.White)
			}
			c.check(t, name, func(x, y int) bool { return x >= 1 && x < 13 && y > 3 && y <= 15 })
		}
	})
}

func TestFillsWithExtremeVertices(t *testing.T) {
	const far = math.MaxFloat32
	for name, fill := range triangles {
		c := newCounter()
		fill(c, geom.V2(-far, -far), geom.V2(far, far), geom.V2(far, -far), color.White)
		for _, bad := range []float64{math.NaN(), math.Inf(1)} {
			fill(c, geom.V2(0, 0), geom.V2(0, 20), geom.V2(float32(bad), 9), color.White)
		}
		c.check(t, name, func(x, y int) bool { return x >= y })
	}
}

func TestFloodMatchesRecursion(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		got, want := image.NewGray(bounds), image.NewGray(bounds)
		copy(got.Pix, rapid.SliceOfN(rapid.SampledFrom([]byte{0, 0, 0, 1, 2}), len(got.Pix), len(got.Pix)).Draw(t, "pixels"))
		copy(want.Pix, got.Pix)
		seed := image.Pt(rapid.IntRange(-4, 17).Draw(t, "x"), rapid.IntRange(1, 18).Draw(t, "y"))
		old, paint := want.GrayAt(seed.X, seed.Y), color.Gray{Y: rapid.ByteMax(3).Draw(t, "paint")}
		var recurse func(x, y int)
		recurse = func(x, y int) {
			if image.Pt(x, y).In(bounds) && want.GrayAt(x, y) == old && old != paint {
				want.SetGray(x, y, paint)
				recurse(x-1, y)
				recurse(x+1, y)
				recurse(x, y-1)
				recurse(x, y+1)
			}
		}
		recurse(seed.X, seed.Y)
		if scan.Flood(got, seed, paint); !bytes.Equal(got.Pix, want.Pix) {
			t.Fatalf("got %v, want %v", got.Pix, want.Pix)
		}
	})
}

func TestFloodEndsWhenThePaletteRoundsToTheOldColour(t *testing.T) {
	m := image.NewPaletted(image.Rect(0, 0, 500, 500), color.Palette{color.Black, color.White})
	if scan.Flood(m, image.Pt(9, 9), color.Gray{Y: 10}); slices.Contains(m.Pix, 1) {
		t.Error("a pixel became white")
	}
	if scan.Flood(m, image.Pt(9, 9), color.Gray{Y: 250}); slices.Contains(m.Pix, 0) {
		t.Error("a pixel stayed black")
	}
}
