// Package span does arithmetic on many samples at once. A Float holds one number for each sample, so an
// equation is written once, much as in GLSL, and only the short loops of this package touch single values.
//
// A method's receiver is its first operand: a.Sub(b) is a - b. Add, Sub, Mul and Div take another span, and
// Plus, Minus and Scale a constant. An operation that starts with something else is a function, with its
// arguments in the order of the formula or of GLSL: Subtract(1, a), Step(edge, a), Mix(a, b, t).
//
// The loops are generated from package lane.
package span

import (
	"math"
	"unsafe"

	"github.com/glint/glint/internal/system/simd"
	"github.com/glint/glint/scene/geom"
)

// Lanes is the most samples in a span. With half as many, calls cost a tenth of a frame more.
const Lanes = simd.Lanes

// Float is a number for each sample. It belongs to its arena.
type Float struct {
	V     [Lanes]float32
	arena *Arena
	// slot is its place in the arena's stack, or -1 for a constant.
	slot int
	_    [48]byte // keeps V aligned to cache lines within a slab
}

// Arena returns the one that it belongs to.
func (a *Float) Arena() *Arena { return a.arena }

// AsIndex returns its memory, for integers.
func (a *Float) AsIndex() *Index { return (*Index)(unsafe.Pointer(a)) }

// Index is an integer for each sample.
type Index = [Lanes]uint32

// Arena hands out Floats like a stack. Each goroutine needs its own. The zero value is ready.
type Arena struct {
	// The arrays come first, so that they start on a cache line if the arena does.
	offsets Index
	runs    runs

	floats []*Float
	used   int
	// n is count rounded up to whole vectors. Operations run over all n lanes.
	count, n int
	vectors  simd.Count
	// constants outlive a span, since the next one mostly wants the same. spans counts the calls of Reset.
	constants [1 << constantBits]constant
	spans     uint64
	// spare holds Floats for constants that have none yet.
	spare []Float
}

// Reset takes back every Float and sets the number of samples, from 1 to Lanes.
func (a *Arena) Reset(count int) {
	a.used, a.runs.samples = 0, 0
	a.spans++
	a.Resize(count)
}

// Resize changes the number of samples, and keeps every Float.
func (a *Arena) Resize(count int) {
	a.count, a.n = count, (count+7)&^7
	a.vectors = simd.CountOf(a.n)
}

// Count returns the lanes that a kernel is to compute.
func (a *Arena) Count() simd.Count { return a.vectors }

// Len returns the number of samples.
func (a *Arena) Len() int { return a.count }

// Mark returns the point to which Release goes back.
func (a *Arena) Mark() int { return a.used }

// Release takes back the Floats made since a Mark.
func (a *Arena) Release(mark int) { a.used = mark }

// Keep is Release, but for some Floats, which may be nil. What comes next then works in the same memory, which is
// still in the first-level cache.
func (a *Arena) Keep(mark int, kept ...*Float) {
	for _, f := range kept {
		if f != nil && f.slot >= mark {
			other := a.floats[mark]
			a.floats[mark], a.floats[f.slot] = f, other
			f.slot, other.slot = mark, f.slot
			mark++
		}
	}
	a.used = mark
}

// Keep3 keeps a vector, and returns it.
func (a *Arena) Keep3(mark int, v Vec3) Vec3 {
	a.Keep(mark, v.X, v.Y, v.Z)
	return v
}

// Keep4 keeps a vector, and returns it.
func (a *Arena) Keep4(mark int, v Vec4) Vec4 {
	a.Keep(mark, v.X, v.Y, v.Z, v.W)
	return v
}

// Take returns a few Floats of arbitrary values. The slice itself lasts until the next call.
func (a *Arena) Take(n int) []*Float {
	if a.used += n; a.used > len(a.floats) {
		a.grow()
	}
	return a.floats[a.used-n : a.used]
}

//go:noinline
func (a *Arena) grow() {
	slab := newSlab()
	for i := range slab {
		slab[i].arena, slab[i].slot = a, len(a.floats)
		a.floats = append(a.floats, &slab[i])
	}
}

// newSlab returns enough Floats for Go to give them pages of their own, so that each starts on a cache line.
func newSlab() []Float { return make([]Float, 32) }

// New returns a Float for the caller to fill, sample by sample. The lanes after the last sample hold zero.
func (a *Arena) New() *Float {
	d := a.Take(1)[0]
	*(*[8]float32)(d.V[a.n-8:]) = [8]float32{}
	return d
}

// New3 returns three new Floats.
func (a *Arena) New3() Vec3 { return Vec3{a.New(), a.New(), a.New()} }

// New4 returns four new Floats.
func (a *Arena) New4() Vec4 { return Vec4{a.New3(), a.New()} }

// Filled returns a new Float that holds k, to accumulate in or to change.
func (a *Arena) Filled(k float32) *Float {
	d := a.Take(1)[0]
	fill(d, k)
	return d
}

// Zero4 returns four new Floats of zero.
func (a *Arena) Zero4() Vec4 { return Vec4{a.Filled3(geom.Vec3{}), a.Filled(0)} }

// constantBits is the length of the hash by which an arena finds a constant.
const constantBits = 7

type constant struct {
	float *Float
	bits  uint32
	// span is the last one that used it.
	span uint64
}

// Const returns k for every sample. The result is shared, and must not be changed.
func (a *Arena) Const(k float32) *Float {
	bits := math.Float32bits(k)
	c := &a.constants[bits*0x9e3779b1>>(32-constantBits)]
	switch {
	case c.float == nil:
		if len(a.spare) == 0 {
			a.spare = newSlab()
		}
		c.float, a.spare = &a.spare[0], a.spare[1:]
		c.float.arena, c.float.slot = a, -1
	case c.bits == bits:
		c.span = a.spans
		return c.float
	case c.span == a.spans:
		return a.Filled(k)
	}
	count := a.count
	a.Resize(Lanes)
	fill(c.float, k)
	a.Resize(count)
	c.bits, c.span = bits, a.spans
	return c.float
}

// Const3 is Const for a vector.
func (a *Arena) Const3(k geom.Vec3) Vec3 { return Vec3{a.Const(k.X), a.Const(k.Y), a.Const(k.Z)} }
