package texunit

import (
	"image"
	"math"
	"testing"

	"github.com/glint/glint/cpuref/internal/engine/vm"
	"github.com/glint/glint/cpuref/internal/shade"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
)

// numbered returns a level whose texel at x, y in the layer z is first + x + 10y + 100z.
func numbered(width, height, layers int, first float32) Level {
	l := Level{Level: plan.Level{Width: width, Height: height}, Layers: layers}
	for i := range width * height * layers {
		l.Red = append(l.Red, first+float32(i%width+10*(i/width%height)+100*(i/width/height)))
	}
	return l
}

// mips has levels of 4×4, 2×2 and 1×1 texels, which are numbered from 1000, 2000 and 3000.
func mips(s plan.Sampler) *Unit {
	return &Unit{Sampler: s, Levels: []Level{numbered(4, 4, 1, 1000), numbered(2, 2, 1, 2000), numbered(1, 1, 1, 3000)}}
}

// stack has one level of 2×2 texels in each of its layers.
func stack(layers int) *Unit {
	return &Unit{Levels: []Level{numbered(2, 2, layers, 0)}}
}

func newLanes() *Lanes {
	lanes := new(Lanes)
	for i := range lanes.In {
		lanes.In[i] = new(vm.Register)
	}
	for i := range lanes.Out {
		lanes.Out[i] = new(vm.Register)
	}
	return lanes
}

// read does the lookup of one lane, whose inputs are in the order of Lanes.In.
func read(u *Unit, f Form, in ...uint32) [4]uint32 {
	const lane = 5
	lanes := newLanes()
	for i, word := range in {
		lanes.In[i][lane] = word
	}
	u.Read(&f, lanes, lane, lane+1)
	return [4]uint32{lanes.Out[0][lane], lanes.Out[1][lane], lanes.Out[2][lane], lanes.Out[3][lane]}
}

var plain2D = Form{Shape: types.Shape{Dimension: types.Dim2D}}

func TestFetch(t *testing.T) {
	red := func(x float32) [4]uint32 { return [4]uint32{math.Float32bits(x), 0, 0, math.Float32bits(1)} }
	var zeros [4]uint32
	levels, layers, tile := mips(plan.Sampler{}), stack(3), mips(plan.Sampler{})
	tile.Levels[0].Origin = image.Pt(64, 32)
	integers := &Unit{Levels: []Level{{Level: plan.Level{Width: 1, Height: 2}, Layers: 1, Words: [][4]uint32{{1, 2, 3, 4}, {5, 6, 7, 8}}}}}
	for _, c := range []struct {
		name   string
		unit   *Unit
		at     [4]int32 // x, y, z and the level
		offset [3]int
		want   [4]uint32
	}{
		{"a texel", levels, [4]int32{3, 1}, [3]int{}, red(1013)},
		{"the second level", levels, [4]int32{0, 1, 0, 1}, [3]int{}, red(2010)},
		{"an offset in x", levels, [4]int32{1, 2}, [3]int{1}, red(1022)},
		{"an offset in y", levels, [4]int32{1, 2}, [3]int{0, -1}, red(1011)},
		{"an offset in z", layers, [4]int32{1, 0, 1}, [3]int{0, 0, 1}, red(201)},
		{"an offset from outside", levels, [4]int32{-1, 4}, [3]int{2, -2}, red(1021)},
		{"an offset does not wrap", levels, [4]int32{3, 0}, [3]int{1}, zeros},
		{"left of the texture", levels, [4]int32{-1, 1}, [3]int{}, zeros},
		{"above the texture", layers, [4]int32{0, 2}, [3]int{}, zeros},
		{"behind the last layer", layers, [4]int32{0, 0, 3}, [3]int{}, zeros},
		{"a level too many", levels, [4]int32{0, 0, 0, 3}, [3]int{}, zeros},
		{"a negative level", levels, [4]int32{0, 0, 0, -1}, [3]int{}, zeros},
		{"a tile", tile, [4]int32{66, 33}, [3]int{}, red(1012)},
		{"integers", integers, [4]int32{0, 1}, [3]int{}, [4]uint32{5, 6, 7, 8}},
	} {
		got := read(c.unit, Form{Fetch: true, Offset: c.offset}, uint32(c.at[0]), uint32(c.at[1]), uint32(c.at[2]), uint32(c.at[3]))
		if got != c.want {
			t.Errorf("%s: got %x, whose red is %v, want %x", c.name, got, math.Float32frombits(got[0]), c.want)
		}
	}
}

// The values follow from section 3.8 of OpenGL 3.3. The centres of four texels lie at 1/8, 3/8, 5/8 and 7/8.
func TestFilter(t *testing.T) {
	type place struct{ s, t, r, lod, depth float32 }
	var (
		linear   = mips(plan.Sampler{})
		nearest  = mips(plan.Sampler{NearestMin: true, NearestMag: true})
		mixed    = mips(plan.Sampler{NearestMag: true})
		clampU   = mips(plan.Sampler{WrapU: scene.WrapClamp})
		mirrorV  = mips(plan.Sampler{WrapV: scene.WrapMirror})
		blended  = mips(plan.Sampler{Mipmapped: true})
		oneLevel = mips(plan.Sampler{Mipmapped: true})
		depths   = &Unit{Levels: []Level{{Level: plan.Level{Width: 2, Height: 1}, Layers: 1, Red: []float32{0.25, 1}}}}

		shifted = Form{Shape: plain2D.Shape, Offset: [3]int{1, -1}}
		array   = Form{Shape: types.Shape{Dimension: types.Dim2D, Arrayed: true}}
		volume  = Form{Shape: types.Shape{Dimension: types.Dim3D}}
		cube    = Form{Shape: types.Shape{Dimension: types.DimCube}}
		shadow  = Form{Shape: types.Shape{Dimension: types.Dim2D, Shadow: true}}
	)
	oneLevel.NearestLevel = true
	depths.Compare = func(depth, texel float32) bool { return depth <= texel }
	for _, c := range []struct {
		name string
		unit *Unit
		form Form
		at   place
		want float32
	}{
		{"a centre", linear, plain2D, place{s: 3. / 8, t: 5. / 8}, 1021},
		{"a quarter on in x, and a half in y", linear, plain2D, place{s: 7. / 16, t: 1. / 4}, 1001.25 + 5},
		{"the nearest texel", nearest, plain2D, place{s: 0.49, t: 0.5}, 1021},
		{"magnified at level 0", mixed, plain2D, place{s: 1. / 4, t: 1. / 8}, 1001},
		{"minified above it", mixed, plain2D, place{s: 1. / 4, t: 1. / 8, lod: 1}, 1000.5},
		{"repeat blends both edges", linear, plain2D, place{}, 1000 + 1.5 + 15},
		{"clamp in x alone", clampU, plain2D, place{s: -2, t: 11. / 8}, 1010},
		{"mirror in y alone", mirrorV, plain2D, place{s: 9. / 8, t: 9. / 8}, 1030},
		{"an offset", linear, shifted, place{s: 3. / 8, t: 5. / 8}, 1012},
		{"an offset wraps", linear, shifted, place{s: 7. / 8, t: 1. / 8}, 1030},
		{"two levels", blended, plain2D, place{s: 1. / 4, t: 1. / 4, lod: 1.25}, 2250},
		{"past the last level", blended, plain2D, place{lod: 9}, 3000},
		{"a tie takes the finer level", oneLevel, plain2D, place{s: 1. / 4, t: 1. / 4, lod: 1.5}, 2000},
		{"the nearer level", oneLevel, plain2D, place{s: 1. / 4, t: 1. / 4, lod: 1.625}, 3000},
		{"a layer is rounded", stack(3), array, place{s: 3. / 4, t: 1. / 4, r: 0.625}, 101},
		{"a layer is clamped", stack(3), array, place{s: 3. / 4, t: 1. / 4, r: 7}, 201},
		{"a volume blends layers", stack(4), volume, place{s: 3. / 4, t: 1. / 4, r: 7. / 16}, 126},
		{"the middle of the face +z", stack(6), cube, place{s: 0.5, t: 0.5, r: 4}, 405.5},
		{"the edge of +z and +x", stack(6), cube, place{s: 1, t: 3. / 4, r: 4}, (411 + 10) / 2.},
		{"the corner of +z, +x and +y", stack(6), cube, place{s: 1, t: 0, r: 4}, (401 + 0 + 211) / 3},
		{"depths are compared, then blended", depths, shadow, place{s: 3. / 8, t: 0.5, depth: 0.5}, 0.25},
		{"only fixed-point formats clamp a depth", depths, shadow, place{s: 3. / 4, t: 0.5, depth: 2}, 0},
	} {
		var in []uint32
		for _, x := range []float32{c.at.s, c.at.t, c.at.r, c.at.lod, c.at.depth} {
			in = append(in, math.Float32bits(x))
		}
		if got := math.Float32frombits(read(c.unit, c.form, in...)[0]); got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

// A texture of bytes goes through the vector code, unless the lookup has an offset.
func TestReadGroupsFillsOnlyTheActiveGroups(t *testing.T) {
	const active, untouched = vm.Groups(0b1010), 7
	level := plan.Level{Width: 2, Height: 1, Pix: [][4]uint8{{255, 0, 0, 255}, {0, 0, 255, 0}}}
	colors := [2][4]float32{{1, 0, 0, 1}, {0, 0, 1, 0}}
	u := &Unit{Levels: []Level{{Level: level, Layers: 1}}, Bytes: &plan.Map{Texture: &plan.Texture{Levels: []plan.Level{level}}}}
	for offset := range 2 {
		lanes := newLanes()
		column := func(lane int) int { return lane % 3 % 2 } // no two neighbouring groups are alike
		for lane := range vm.Lanes {
			lanes.In[0][lane], lanes.In[1][lane] = math.Float32bits(0.25+0.5*float32(column(lane))), math.Float32bits(0.5)
			for _, out := range lanes.Out {
				out[lane] = math.Float32bits(untouched)
			}
		}
		u.ReadGroups(&Form{Shape: plain2D.Shape, Offset: [3]int{offset}}, lanes, active, new(shade.Shader))
		for lane := range vm.Lanes {
			want := [4]float32{untouched, untouched, untouched, untouched}
			if active>>(lane/vm.GroupLanes)&1 != 0 {
				want = colors[(column(lane)+offset)%2]
			}
			for i, out := range lanes.Out {
				if got := math.Float32frombits(out[lane]); got != want[i] {
					t.Fatalf("offset %d: lane %d has %v in channel %d, want %v", offset, lane, got, i, want[i])
				}
			}
		}
	}
}
