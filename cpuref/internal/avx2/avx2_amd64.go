//go:build !purego

package avx2

import "golang.org/x/sys/cpu"

// On says whether the functions may be called. GODEBUG=cpu.avx2=off clears it.
var On = cpu.X86.HasAVX2

// unevenBits has the bits of a length that rule out a loop of 16 lanes, which are all of them without AVX-512.
var unevenBits = -1

func init() { AllowWide(true) }

// AllowWide says whether AVX-512 is used where it is there. GODEBUG=cpu.avx512f=off hides it.
func AllowWide(allow bool) {
	unevenBits = -1
	// The processors from before VBMI2 lower their clock for it.
	if allow && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VBMI2 {
		unevenBits = 15
	}
}

// Wide reports whether so many lanes can run with AVX-512.
func Wide(n int) bool { return On && n&unevenBits == 0 }

// Fill sets d = k.
//
//go:noescape
func Fill(d *Floats, k float32, n int)

// Add sets d = a + b.
//
//go:noescape
func Add(d, a, b *Floats, n int)

// Sub sets d = a - b.
//
//go:noescape
func Sub(d, a, b *Floats, n int)

// Mul sets d = a·b.
//
//go:noescape
func Mul(d, a, b *Floats, n int)

// Div sets d = a/b.
//
//go:noescape
func Div(d, a, b *Floats, n int)

// Min sets d = a if a < b, else b.
//
//go:noescape
func Min(d, a, b *Floats, n int)

// Max sets d = a if a > b, else b.
//
//go:noescape
func Max(d, a, b *Floats, n int)

// MulAdd sets d = a·b + c.
//
//go:noescape
func MulAdd(d, a, b, c *Floats, n int)

// Determinant sets d = a·b - c·e.
//
//go:noescape
func Determinant(d, a, b, c, e *Floats, n int)

// Mix sets d = (b - a)·t + a.
//
//go:noescape
func Mix(d, a, b, t *Floats, n int)

// Select sets d = b if a > 0, else c.
//
//go:noescape
func Select(d, a, b, c *Floats, n int)

// Linear sets d = a·k + c.
//
//go:noescape
func Linear(d, a *Floats, k, c float32, n int)

// Clamp sets d = min(max(a, lo), hi).
//
//go:noescape
func Clamp(d, a *Floats, lo, hi float32, n int)

// Step sets d = 1 if a >= edge, else 0.
//
//go:noescape
func Step(d, a *Floats, edge float32, n int)

// InverseSqrt sets d = 1/√max(a, least).
//
//go:noescape
func InverseSqrt(d, a *Floats, least float32, n int)

// Accumulate adds a·k to d.
//
//go:noescape
func Accumulate(d, a *Floats, k float32, n int)

// Sqrt sets d = √a.
//
//go:noescape
func Sqrt(d, a *Floats, n int)

// Floor rounds a down.
//
//go:noescape
func Floor(d, a *Floats, n int)

// Ceil rounds a up.
//
//go:noescape
func Ceil(d, a *Floats, n int)

// Log2 is span's log2.
//
//go:noescape
func Log2(d, a *Floats, n int)

// Exp2 is span's exp2.
//
//go:noescape
func Exp2(d, a *Floats, n int)

// Polynomial evaluates at least two coefficients at a, highest power first.
//
//go:noescape
func Polynomial(d, a *Floats, coefficients []float32, n int)

// Dot sets d = a·b.
//
//go:noescape
func Dot(d, ax, ay, az, bx, by, bz *Floats, n int)

// Plane sets d = (x, y, z, 1)·k.
//
//go:noescape
func Plane(d, x, y, z *Floats, k *[4]float32, n int)

// Gather2 reads the pair of floats at each index from base. Indices above last read that one.
//
//go:noescape
func Gather2(x, y *Floats, base *float32, last uint32, index *Ints, n int)

// Gather3 is Gather2 for triples.
//
//go:noescape
func Gather3(x, y, z *Floats, base *float32, last uint32, index *Ints, n int)

// Gather4 is Gather2 for quadruples.
//
//go:noescape
func Gather4(x, y, z, w *Floats, base *float32, last uint32, index *Ints, n int)

// GatherRun is Gather4 with indices that count single floats.
//
//go:noescape
func GatherRun(x, y, z, w *Floats, base *float32, last uint32, index *Ints, n int)

// GatherBytes is Gather4 for quadruples of bytes, three of which it looks up. It divides the last by 255.
//
//go:noescape
func GatherBytes(x, y, z, w *Floats, base *uint8, last uint32, index *Ints, colors *[256]float32, n int)

// Offsets sets d = row·stride + column, from whole numbers that are not negative.
//
//go:noescape
func Offsets(d *Ints, column, row *Floats, stride uint32, n int)

// Centers sets x and y to the middle of the sample of a tile at each index.
//
//go:noescape
func Centers(x, y *Floats, index *Ints, n int)

// Spread sets d = d[index] for each of some spans, at least one. The indices start at 0, and rise by at most 1 from lane to lane.
//
//go:noescape
func Spread(spans []*Floats, index *Ints, n int)

// Pack rounds four channels from 0..1 to the bytes of d, red lowest.
//
//go:noescape
func Pack(d *Ints, red, green, blue, alpha *Floats, n int)

// Nearest stores the depth and Value of each covered sample that lies between floor and depth.
//
//go:noescape
func Nearest(w *Walk, depth *float32, id *uint32, floor *float32)

// CountBehind adds Value to the stencil of each covered sample that does not lie before depth.
//
//go:noescape
func CountBehind(w *Walk, depth *float32, stencil *uint32)

// Locate fills in the taps around coordinates from 0 to 1, in the levels that t names.
//
//go:noescape
func Locate(t *Taps, p *Pyramid, u, v *Floats, n int)

// Fetch replaces the taps by their texels, and reports whether all their alphas are 255.
//
//go:noescape
func Fetch(t *Taps, p *Pyramid, n int) (opaque bool)

// BlendBytes interpolates one channel of fetched taps, over 255. If share is not nil, it moves d that far towards
// the result.
//
//go:noescape
func BlendBytes(d *Floats, t *Taps, channel int, share *Floats, n int)

// BlendDecoded is BlendBytes for bytes whose values are in a table.
//
//go:noescape
func BlendDecoded(d *Floats, t *Taps, channel int, table *float32, share *Floats, n int)

// BlendChannels fetches and blends all four channels. It needs Wide(n), and reads only 16 levels.
//
//go:noescape
func BlendChannels(x, y, z, w *Floats, t *Taps, p *Pyramid, share *Floats, n int)

// BlendGrid interpolates each square of four texels from an index on, which is kept within last.
//
//go:noescape
func BlendGrid(d *Texels, base *float32, stride, last uint32, index *Ints, x, y *Floats, n int)

// Transpose splits texels into their channels.
//
//go:noescape
func Transpose(x, y, z, w *Floats, from *Texels, n int)

// Range finds the least and the greatest of every eighth value, none of which may be NaN.
//
//go:noescape
func Range(least, greatest *[8]float32, a *Floats, n int)

// ListStrip appends the samples whose ID is not 0, from 16 columns of a tile.
//
//go:noescape
func ListStrip(l *List, id *uint32, left, rows int)

// packing holds, for each set of eight lanes, the numbers of those lanes in bytes.
var packing = func() (table [256][8]uint8) { //nolint:unused // ListStrip reads it
	for set := range table {
		lanes := table[set][:0]
		for lane := range uint8(8) {
			if set>>lane&1 != 0 {
				lanes = append(lanes, lane)
			}
		}
	}
	return table
}()
