package span

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/glint/glint/cpuref/internal/lane"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/simd"
	"github.com/glint/glint/scene/geom"
)

// awkward fills a Float with ordinary numbers and the ones at which instructions differ.
func awkward(a *Arena, r *rand.Rand) *Float {
	inf := float32(math.Inf(1))
	special := []float32{0, float32(math.Copysign(0, -1)), 1, -1, 0.5, 1.5, -2.5, 1e-38, 3e38, inf, -inf, inf - inf}
	f := a.New()
	for i := range a.Len() {
		f.V[i] = float32(r.NormFloat64() * math.Exp(3*r.NormFloat64()))
		if r.IntN(4) == 0 {
			f.V[i] = special[r.IntN(len(special))]
		}
	}
	return f
}

// everyLoop runs each primitive on the same seeded input, and returns the bits of the results by name.
func everyLoop(seed uint64) map[string][]uint32 {
	r, arena := rand.New(rand.NewPCG(seed, 1)), new(Arena)
	arena.Reset(1 + r.IntN(Lanes))
	a, b, c, d := awkward(arena, r), awkward(arena, r), awkward(arena, r), awkward(arena, r)
	var index, packed Index
	two, three, four := make([]geom.Vec2, 9), make([]geom.Vec3, 9), make([]geom.Vec4, 9)
	for i := range four {
		four[i] = geom.V4(r.Float32(), r.Float32(), r.Float32(), r.Float32())
		two[i], three[i] = geom.V2(four[i].W, four[i].X), four[i].XYZ()
	}
	for i := range index {
		index[i] = []uint32{r.Uint32N(9), r.Uint32()}[r.IntN(8)/7]
	}
	x2, y2 := arena.Gather2(two, &index)
	g3, g4 := arena.Gather3(three, &index), arena.Gather4(four, &index)
	sum := b.Plus(0)
	sum.Accumulate(a, 0.3)
	g4.Pack(&packed)

	var texels [9][4]uint8
	var colors [256]float32
	for i := range colors {
		texels[i%9][i%4], colors[i] = uint8(r.Uint32()), r.Float32()
	}
	run, bytes := arena.GatherRun(colors[:12], &index), arena.GatherBytes(texels[:], &index, &colors)
	offsets := *arena.Offsets(a.Clamp(0, 9000).Floor(), b.Clamp(0, 9000).Floor(), 9001)

	results := map[string][]uint32{"Pack": packed[:arena.Len()], "Offsets": offsets[:arena.Len()]}
	least, greatest := a.Clamp(-5, 5).Plus(1).Range()
	results["Range"] = []uint32{math.Float32bits(least), math.Float32bits(greatest)}
	centerX, centerY := arena.Centers(arena.Offsets(c.Clamp(0, 63).Floor(), d.Clamp(0, 63).Floor(), 64))
	floats := map[string]*Float{
		"Centers x": centerX, "Centers y": centerY,
		"Const": arena.Const(0.7), "Add": a.Add(b), "Sub": a.Sub(b), "Mul": a.Mul(b), "Div": a.Div(b),
		"Min": a.Min(b), "Max": a.Max(b), "AddProduct": a.AddProduct(b, c), "DifferenceOfProducts": DifferenceOfProducts(a, b, c, d),
		"IfPositive": IfPositive(a, b, c), "ScalePlus": a.ScalePlus(1.7, -0.3), "Clamp": a.Clamp(-1, 2), "Step": Step(0.5, a),
		"InverseSqrt": a.InverseSqrt(1e-6),
		"Sqrt":        a.Sqrt(), "Floor": a.Floor(), "Ceil": a.Ceil(), "Log2": a.AtLeast(1e-30).Log2(), "Exp2": a.Exp2(), "Accumulate": sum,
		"Dot": Vec3{a, b, c}.Dot(Vec3{d, a, b}), "DotHomogeneous": Vec3{a, b, c}.DotHomogeneous(geom.V4(0.1, -3, 7, 0.9)),
		"Gather2 x": x2, "Gather2 y": y2, "Gather3 x": g3.X, "Gather3 y": g3.Y, "Gather3 z": g3.Z,
		"Gather4 x": g4.X, "Gather4 y": g4.Y, "Gather4 z": g4.Z, "Gather4 w": g4.W, "Mix": Mix(a, b, c),
		"Polynomial":  a.Polynomial([]float32{0.3, -1.7, 0.01, 2}),
		"GatherRun x": run.X, "GatherRun y": run.Y, "GatherRun z": run.Z, "GatherRun w": run.W,
		"GatherBytes x": bytes.X, "GatherBytes y": bytes.Y, "GatherBytes z": bytes.Z, "GatherBytes w": bytes.W,
	}
	for name, v := range filters(arena, r, a.Clamp(0, 1), b.Clamp(0, 1), c.Clamp(0, 1)) {
		floats[name+" x"], floats[name+" y"], floats[name+" z"], floats[name+" w"] = v.X, v.Y, v.Z, v.W
	}
	for name, v := range fused(arena, Vec3{a, b, c}, Vec3{d, awkward(arena, r), a}, Vec3{c, d, awkward(arena, r)}, (*[3]geom.Vec4)(four)) {
		floats[name+" x"], floats[name+" y"], floats[name+" z"] = v.X, v.Y, v.Z
	}
	for name, f := range floats {
		for _, v := range f.V[:arena.Len()] {
			if math.IsNaN(float64(v)) {
				v = float32(math.NaN()) // which NaN never reaches a picture
			}
			results[name] = append(results[name], math.Float32bits(v))
		}
	}
	return results
}

// fused runs the operations on triples.
func fused(arena *Arena, a, b, c Vec3, rows *[3]geom.Vec4) map[string]Vec3 {
	k := rows[0].XYZ()
	sum := b.Scale(1)
	sum.Accumulate(a, k)
	return map[string]Vec3{
		"Filled3": arena.Filled3(k), "Add": a.Add(b), "Sub": a.Sub(b), "Mul": a.Mul(b), "Times": a.Times(c.Z),
		"AddProduct": a.AddProduct(b, c), "Mix3": Mix3(a, b, c.Z), "ScalePlus": a.ScalePlus(k, rows[1].XYZ()),
		"Clamp": a.Clamp(-1, 2), "Cross": a.Cross(b), "Unit": a.Unit(), "Transform": a.Transform(rows),
		"Accumulate": sum,
	}
}

// filters reads a random pyramid.
func filters(arena *Arena, r *rand.Rand, u, v, share *Float) map[string]Vec4 {
	const levels = 6
	p := Pyramid{Width: 1 + r.Uint32N(40), Height: 1 + r.Uint32N(40), RepeatU: -r.Uint32N(2), RepeatV: -r.Uint32N(2), TopDown: -r.Uint32N(2)}
	for l := range levels {
		texels := make([][4]uint8, max(p.Width>>l, 1)*max(p.Height>>l, 1))
		for i := range texels {
			binary.LittleEndian.PutUint32(texels[i][:], r.Uint32())
		}
		p.Levels[l] = texels
	}
	encoded := p
	encoded.Decoder = new([256]float32)
	for i := range 256 {
		encoded.Decoder[i] = r.Float32()
	}
	level := arena.New()
	for i := range arena.Len() {
		level.V[i] = float32(r.IntN(levels - 1))
	}
	one, two := Locate(&p, u, v, level, nil, nil), Locate(&p, u, v, level, level.Plus(1), share)
	return map[string]Vec4{
		"one level": one.Filter(&p, plan.AllChannels), "two levels": two.Filter(&p, plan.AllChannels), "decoded": two.Filter(&encoded, plan.AllChannels),
	}
}

// Pairs, one level and plain parts are short cuts, which must give what four texels of any level give.
func TestEveryWayToFilterAgrees(t *testing.T) {
	r, arena := rand.New(rand.NewPCG(7, 8)), new(Arena)
	var colors [256]float32
	for i := range colors {
		colors[i] = r.Float32()
	}
	eachPath(func() {
		for round := range 64 {
			inside, oneLevel, plain, encoded := round&1 != 0, round&2 != 0, round&4 != 0, round&8 != 0
			p := Pyramid{Width: 40, Height: 24, RepeatU: -r.Uint32N(2), TopDown: -r.Uint32N(2), Decoder: simd.Choose(encoded, &colors, nil)}
			for l := range 3 {
				p.Levels[l] = make([][4]uint8, (p.Width>>l)*(p.Height>>l))
				for i := range p.Levels[l] {
					binary.LittleEndian.PutUint32(p.Levels[l][i][:], simd.Choose(plain, 0x80c01fe3, r.Uint32()))
				}
			}
			arena.Reset(simd.Choose(inside, Lanes, 1+r.IntN(Lanes)))
			u, v, level := arena.New(), arena.New(), arena.New()
			for i := range arena.Len() {
				u.V[i], v.V[i], level.V[i] = r.Float32(), r.Float32(), float32(simd.Choose(oneLevel, 1, r.IntN(3)))
			}
			if inside {
				u = u.Clamp(0.1, 0.9)
			}
			f, channels := Locate(&p, u, v, level, nil, nil), plan.Channels(1+r.IntN(15))
			got := f.Filter(&p, channels)
			if inside && (!f.finer.paired || (f.finer.only == 1) != oneLevel) || plain && !got.IsConst() {
				t.Errorf("round %d took no short cut", round)
			}
			texels := fetch(arena, &p, f.finer.level, f.finer.at)
			color := blendDecoded(texels, f.finer.x, f.finer.y, &colors)
			for c, channel := range [4]*Float{got.X, got.Y, got.Z, got.W} {
				want := blendByte(texels, f.finer.x, f.finer.y, uint32(8*c))
				if channels>>c&1 == 0 {
					want = arena.Const(1)
				} else if encoded && c < 3 {
					want = [3]*Float{color.X, color.Y, color.Z}[c]
				}
				if n := arena.Len(); !slices.Equal(channel.V[:n], want.V[:n]) {
					t.Fatalf("round %d, channel %d: got %v, want %v", round, c, channel.V[:n], want.V[:n])
				}
			}
		}
	})
}

// eachPath runs a test on the portable loops, on the processor's vectors, and on AVX-512 where it has that.
func eachPath(test func()) {
	on, wide := simd.On, simd.Wide
	for path := range 3 {
		simd.On, simd.Wide = on && path > 0, wide && path == 2
		test()
	}
}

// Go's own compiler is the judge of the generator here.
func TestKernelsEqualTheirSource(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("Go may fuse the source's products here")
	}
	r, arena := rand.New(rand.NewPCG(5, 6)), new(Arena)
	eachPath(func() {
		arena.Reset(Lanes)
		a, b := Vec3{awkward(arena, r), awkward(arena, r), awkward(arena, r)}, Vec3{awkward(arena, r), awkward(arena, r), awkward(arena, r)}
		unit, cross, size := a.Unit(), a.Cross(b), a.X.AtLeast(1e-30)
		for i := range Lanes {
			x, y, mark := a.X.V[i], b.X.V[i], arena.Mark()
			got := fmt.Sprint(unit.At(i), cross.At(i), size.Log2().V[i], a.X.Exp2().V[i], a.X.Min(b.X).V[i], a.X.Clamp(-1, 2).V[i], Step(0.5, a.X).V[i])
			want := fmt.Sprint(lane.Unit(a.At(i)), a.At(i).Cross(b.At(i)), lane.Log2(size.V[i]), lane.Exp2(x), lane.Minimum(x, y), lane.Clamp(x, -1, 2), lane.Step(0.5, x))
			if arena.Release(mark); got != want {
				t.Fatalf("%s: %v and %v give %s, want %s", simd.Name(), a.At(i), b.At(i), got, want)
			}
		}
	})
}

func TestCondenseGivesEachSampleItsRun(t *testing.T) {
	r, arena := rand.New(rand.NewPCG(3, 4)), new(Arena)
	eachPath(func() {
		for range 200 {
			count, longest := 1+r.IntN(Lanes), 1+r.IntN(30)
			var keys Index
			for i := 1; i < Lanes; i++ {
				keys[i] = keys[i-1] ^ uint32(max(2-r.IntN(longest)*2, 0))*r.Uint32N(9)
			}
			arena.Reset(count)
			runs := arena.Condense(&keys)
			if want := slices.Compact(slices.Clone(keys[:count])); !slices.Equal(runs, want) || arena.Len() != len(want) {
				t.Fatalf("the runs of %v are %v", keys[:count], runs)
			}
			arena.Expand()
			for i, key := range keys[:count] {
				if run := arena.Runs()[i]; arena.Len() != count || runs[run] != key || i > 0 && run-arena.Runs()[i-1] > 1 {
					t.Fatalf("sample %d of %v is in run %d", i, keys[:count], run)
				}
			}
		}
	})
}

func TestAllZeroReadsEverySampleAndNoMore(t *testing.T) {
	arena := new(Arena)
	for count := 1; count < 20; count++ {
		for nan := range 20 {
			arena.Reset(count)
			f := arena.Filled(float32(math.Copysign(0, -1)))
			f.V[nan] = float32(math.NaN())
			if got := f.AllZero(); got != (nan >= count) {
				t.Errorf("%d samples with a NaN in lane %d give %v", count, nan, got)
			}
		}
	}
}

func TestConstantsLastForTheirSpan(t *testing.T) {
	arena := new(Arena)
	for round := range 3 {
		arena.Reset(Lanes)
		var made []*Float
		for i := range 500 { // more than it keeps
			made = append(made, arena.Const(float32(i+100*round)))
		}
		for i, f := range made {
			if want := float32(i + 100*round); f.V[0] != want || f.V[Lanes-1] != want {
				t.Fatalf("the constant %v has become %v", want, f.V[0])
			}
		}
	}
}

func TestVectorEqualsPortable(t *testing.T) {
	for seed := range uint64(200) {
		var portable map[string][]uint32
		eachPath(func() {
			results := everyLoop(seed)
			if portable == nil {
				portable = results
			}
			for name, want := range portable {
				if got := results[name]; !slices.Equal(got, want) {
					t.Fatalf("seed %d, AVX-512 %v: %s gives %x, but the portable loop %x", seed, simd.Wide, name, got, want)
				}
			}
		})
	}
}

func TestLog2AndExp2(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100000 {
		x := float32(math.Exp2(r.NormFloat64() * 10))
		if got, want := float64(lane.Log2(x)), math.Log2(float64(x)); math.Abs(got-want) > 2e-7*max(math.Abs(want), 1) {
			t.Fatalf("log2(%v) = %v, want %v", x, got, want)
		}
		x = float32(r.Float64()*120 - 60)
		if got, want := float64(lane.Exp2(x)), math.Exp2(float64(x)); math.Abs(got/want-1) > 4e-7 {
			t.Fatalf("exp2(%v) = %v, want %v", x, got, want)
		}
	}
	if lane.Log2(1) != 0 || lane.Exp2(0) != 1 {
		t.Errorf("log2(1) = %v and exp2(0) = %v, so a highlight's peak would not be 1", lane.Log2(1), lane.Exp2(0))
	}
}
