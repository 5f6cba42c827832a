//go:build !amd64 || purego

package avx2

// On is false on this architecture, so nothing calls the functions below.
var On = false

// AllowWide changes nothing.
func AllowWide(allow bool) {}

// Wide is false too.
func Wide(n int) bool { return false }

func absent() { panic("avx2: not on this architecture") }

// Fill is absent.
func Fill(d *Floats, k float32, n int) { absent() }

// Add is absent.
func Add(d, a, b *Floats, n int) { absent() }

// Sub is absent.
func Sub(d, a, b *Floats, n int) { absent() }

// Mul is absent.
func Mul(d, a, b *Floats, n int) { absent() }

// Div is absent.
func Div(d, a, b *Floats, n int) { absent() }

// Min is absent.
func Min(d, a, b *Floats, n int) { absent() }

// Max is absent.
func Max(d, a, b *Floats, n int) { absent() }

// MulAdd is absent.
func MulAdd(d, a, b, c *Floats, n int) { absent() }

// Determinant is absent.
func Determinant(d, a, b, c, e *Floats, n int) { absent() }

// Mix is absent.
func Mix(d, a, b, t *Floats, n int) { absent() }

// Select is absent.
func Select(d, a, b, c *Floats, n int) { absent() }

// Linear is absent.
func Linear(d, a *Floats, k, c float32, n int) { absent() }

// Clamp is absent.
func Clamp(d, a *Floats, lo, hi float32, n int) { absent() }

// Step is absent.
func Step(d, a *Floats, edge float32, n int) { absent() }

// InverseSqrt is absent.
func InverseSqrt(d, a *Floats, least float32, n int) { absent() }

// Accumulate is absent.
func Accumulate(d, a *Floats, k float32, n int) { absent() }

// Sqrt is absent.
func Sqrt(d, a *Floats, n int) { absent() }

// Floor is absent.
func Floor(d, a *Floats, n int) { absent() }

// Ceil is absent.
func Ceil(d, a *Floats, n int) { absent() }

// Log2 is absent.
func Log2(d, a *Floats, n int) { absent() }

// Exp2 is absent.
func Exp2(d, a *Floats, n int) { absent() }

// Polynomial is absent.
func Polynomial(d, a *Floats, coefficients []float32, n int) { absent() }

// Dot is absent.
func Dot(d, ax, ay, az, bx, by, bz *Floats, n int) { absent() }

// Plane is absent.
func Plane(d, x, y, z *Floats, k *[4]float32, n int) { absent() }

// Gather2 is absent.
func Gather2(x, y *Floats, base *float32, last uint32, index *Ints, n int) { absent() }

// Gather3 is absent.
func Gather3(x, y, z *Floats, base *float32, last uint32, index *Ints, n int) { absent() }

// Gather4 is absent.
func Gather4(x, y, z, w *Floats, base *float32, last uint32, index *Ints, n int) { absent() }

// GatherRun is absent.
func GatherRun(x, y, z, w *Floats, base *float32, last uint32, index *Ints, n int) { absent() }

// GatherBytes is absent.
func GatherBytes(x, y, z, w *Floats, base *uint8, last uint32, index *Ints, colors *[256]float32, n int) {
	absent()
}

// Offsets is absent.
func Offsets(d *Ints, column, row *Floats, stride uint32, n int) { absent() }

// Centers is absent.
func Centers(x, y *Floats, index *Ints, n int) { absent() }

// Spread is absent.
func Spread(spans []*Floats, index *Ints, n int) { absent() }

// Pack is absent.
func Pack(d *Ints, red, green, blue, alpha *Floats, n int) { absent() }

// Nearest is absent.
func Nearest(w *Walk, depth *float32, id *uint32, floor *float32) { absent() }

// CountBehind is absent.
func CountBehind(w *Walk, depth *float32, stencil *uint32) { absent() }

// Locate is absent.
func Locate(t *Taps, p *Pyramid, u, v *Floats, n int) { absent() }

// Fetch is absent.
func Fetch(t *Taps, p *Pyramid, n int) (opaque bool) {
	absent()
	return false
}

// BlendBytes is absent.
func BlendBytes(d *Floats, t *Taps, channel int, share *Floats, n int) { absent() }

// BlendDecoded is absent.
func BlendDecoded(d *Floats, t *Taps, channel int, table *float32, share *Floats, n int) { absent() }

// BlendChannels is absent.
func BlendChannels(x, y, z, w *Floats, t *Taps, p *Pyramid, share *Floats, n int) { absent() }

// BlendGrid is absent.
func BlendGrid(d *Texels, base *float32, stride, last uint32, index *Ints, x, y *Floats, n int) {
	absent()
}

// Transpose is absent.
func Transpose(x, y, z, w *Floats, from *Texels, n int) { absent() }

// Range is absent.
func Range(least, greatest *[8]float32, a *Floats, n int) { absent() }

// ListStrip is absent.
func ListStrip(l *List, id *uint32, left, rows int) { absent() }
