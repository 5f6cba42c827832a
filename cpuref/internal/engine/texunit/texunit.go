// Package texunit is the engine's texture unit: the wrapping, filtering and choice of levels of the OpenGL 3.3
// core specification, section 3.8, for every form of lookup.
package texunit

import (
	"image"
	"math"

	"github.com/glint/glint/cpuref/internal/engine/vm"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Unit is a texture with the state of its sampler.
type Unit struct {
	Levels []Level
	plan.Sampler
	// Bytes, if set, is the same texture and sampler, for a texture of bytes that is filtered linearly.
	Bytes *plan.Map
	// NearestLevel reads one mip level in place of two.
	NearestLevel bool
	// Compare, if set, is a shadow sampler's test of a depth against a texel.
	Compare func(depth, texel float32) bool
}

// Level is a mip level. Its layers follow each other in memory, and Height is that of one.
type Level struct {
	plan.Level
	Layers int
	// Origin is where texelFetch finds the first texel, for a level that holds one tile of a larger texture.
	Origin image.Point
	// Red holds texels of one channel, and Words those of an integer texture, in place of the level's own.
	Red   []float32
	Words [][4]uint32
}

// White is one white texel.
var White = &Unit{Levels: []Level{{Level: plan.Level{Width: 1, Height: 1, Pix: [][4]uint8{{255, 255, 255, 255}}}, Layers: 1}}}

// Size returns the width, height and layers of the first level.
func (u *Unit) Size() [3]uint32 {
	l := &u.Levels[0]
	return [3]uint32{uint32(l.Width), uint32(l.Height), uint32(l.Layers)}
}

// Leveled reports whether the level of detail can matter. A stand-in for a missing texture says that it can.
func (u *Unit) Leveled() bool {
	return u.Mipmapped || u.NearestMin != u.NearestMag || u.Levels[0].Width*u.Levels[0].Height == 1
}

// Form is what is constant in a lookup.
type Form struct {
	types.Shape
	Fetch  bool
	Offset [3]int
}

// Lanes holds the registers of a lookup. In is the place, level and depth of a builtin.Request.
type Lanes struct {
	In  [5]*vm.Register
	Out [4]*vm.Register
}

// Read does a lookup for the lanes from first up to end.
func (u *Unit) Read(f *Form, lanes *Lanes, first, end int) {
	in, float := &lanes.In, math.Float32frombits
	for i := first; i < end; i++ {
		var texel [4]uint32
		if f.Fetch {
			texel = u.fetch(f, int(int32(in[0][i])), int(int32(in[1][i])), int(int32(in[2][i])), in[3][i])
		} else {
			l := lookup{u, f, float(in[0][i]), float(in[1][i]), float(in[2][i]), float(in[4][i])}
			texel = l.sample(float(in[3][i]))
		}
		lanes.Out[0][i], lanes.Out[1][i], lanes.Out[2][i], lanes.Out[3][i] = texel[0], texel[1], texel[2], texel[3]
	}
}

func bits(v geom.Vec4) [4]uint32 {
	return [4]uint32{math.Float32bits(v.X), math.Float32bits(v.Y), math.Float32bits(v.Z), math.Float32bits(v.W)}
}

func (l *Level) at(i int) geom.Vec4 {
	switch {
	case l.Red != nil:
		return geom.V4(l.Red[i], 0, 0, 1)
	case l.Words != nil:
		return geom.Vec4{}
	}
	return l.At(i)
}

// fetch is texelFetch. Outside the texture it gives zeros, as robust drivers do.
func (u *Unit) fetch(f *Form, x, y, z int, level uint32) (texel [4]uint32) {
	if level >= uint32(len(u.Levels)) {
		return texel
	}
	l := &u.Levels[level]
	x, y, z = x+f.Offset[0]-l.Origin.X, y+f.Offset[1]-l.Origin.Y, z+f.Offset[2]
	if uint(x) >= uint(l.Width) || uint(y) >= uint(l.Height) || uint(z) >= uint(l.Layers) {
		return texel
	}
	if l.Words != nil {
		return l.Words[(z*l.Height+y)*l.Width+x]
	}
	return bits(l.at((z*l.Height+y)*l.Width + x))
}

// lookup is one lane's filtered lookup.
type lookup struct {
	*Unit
	*Form
	s, t, r, depth float32
}

func (k *lookup) sample(lod float32) [4]uint32 {
	last := len(k.Levels) - 1
	switch {
	case k.Levels[0].Words != nil:
		l := &k.Levels[0]
		x, y := locate(k.s, l.Width, k.Offset[0], k.WrapU, true), locate(k.t, l.Height, k.Offset[1], k.WrapV, true)
		return l.Words[y.first*l.Width+x.first]
	case !(lod > 0):
		return bits(k.level(&k.Levels[0], k.NearestMag))
	case !k.Mipmapped:
		return bits(k.level(&k.Levels[0], k.NearestMin))
	case lod >= float32(last):
		return bits(k.level(&k.Levels[last], k.NearestMin))
	case k.NearestLevel:
		return bits(k.level(&k.Levels[int(math.Ceil(float64(lod)-0.5))], k.NearestMin))
	}
	below := int(lod)
	fine := k.level(&k.Levels[below], k.NearestMin)
	return bits(blend(fine, k.level(&k.Levels[below+1], k.NearestMin), lod-float32(below)))
}

// blend is exact where t is 0, whatever b holds.
func blend(a, b geom.Vec4, t float32) geom.Vec4 {
	if t == 0 {
		return a
	}
	return geom.Vec4{
		X: a.X + float32((b.X-a.X)*t), Y: a.Y + float32((b.Y-a.Y)*t), Z: a.Z + float32((b.Z-a.Z)*t), W: a.W + float32((b.W-a.W)*t),
	}
}

// between is a place along one axis: the texels on both sides, and how far it is from the first to the second.
type between struct {
	first, second int
	t             float32
}

// split returns the texel at or before a coordinate, and the rest. NaN is texel 0.
func split(coordinate float32, n int, nearest bool) (int, float32) {
	x := float32(coordinate * float32(n))
	if !nearest {
		x -= 0.5
	}
	if x != x { // the test for NaN
		return 0, 0
	}
	x = min(max(x, -1e9), 1e9)
	whole := float32(math.Floor(float64(x)))
	if nearest {
		return int(whole), 0
	}
	return int(whole), x - whole
}

func locate(coordinate float32, n, offset int, wrap scene.Wrap, nearest bool) between {
	i, t := split(coordinate, n, nearest)
	return between{plan.Wrap(i+offset, n, wrap), plan.Wrap(i+offset+1, n, wrap), t}
}

// level filters one mip level.
func (k *lookup) level(l *Level, nearest bool) geom.Vec4 {
	if k.Dimension == types.DimCube && l.Layers == 6 {
		return k.cube(l, nearest)
	}
	x, y := locate(k.s, l.Width, k.Offset[0], k.WrapU, nearest), locate(k.t, l.Height, k.Offset[1], k.WrapV, nearest)
	if k.Dimension == types.Dim3D {
		z := locate(k.r, l.Layers, k.Offset[2], k.WrapU, nearest)
		return blend(k.layer(l, x, y, z.first), k.layer(l, x, y, z.second), z.t)
	}
	layer := 0
	if k.r > 0 {
		layer = int(min(k.r+0.5, float32(l.Layers-1)))
	}
	return k.layer(l, x, y, layer)
}

func (k *lookup) layer(l *Level, x, y between, layer int) geom.Vec4 {
	lower, upper := (layer*l.Height+y.first)*l.Width, (layer*l.Height+y.second)*l.Width
	if x.t == 0 && y.t == 0 {
		return k.texel(l, lower+x.first)
	}
	return blend(
		blend(k.texel(l, lower+x.first), k.texel(l, lower+x.second), x.t),
		blend(k.texel(l, upper+x.first), k.texel(l, upper+x.second), x.t), y.t)
}

func (k *lookup) texel(l *Level, i int) geom.Vec4 {
	v := l.at(i)
	if !k.Shadow || k.Compare == nil {
		return v
	}
	if k.Compare(k.depth, v.X) {
		return geom.V4(1, 1, 1, 1)
	}
	return geom.V4(0, 0, 0, 1)
}

// cube filters a face, and reads the texels beyond its edges from its neighbours, as seamless cube maps do.
func (k *lookup) cube(l *Level, nearest bool) geom.Vec4 {
	n, face := l.Width, int(k.r)
	x, fx := split(k.s, n, nearest)
	y, fy := split(k.t, n, nearest)
	within := func(i int) int { return min(max(i, 0), n-1) }
	if nearest {
		return k.texel(l, (face*n+within(y))*n+within(x))
	}
	neighbour := func(i, j int) geom.Vec4 {
		to, s, t := plan.FaceCoordinates(plan.FaceDirection(face, float32(2*i+1)/float32(n)-1, float32(2*j+1)/float32(n)-1))
		return k.texel(l, (to*n+within(int((t+1)*float32(n)/2)))*n+within(int((s+1)*float32(n)/2)))
	}
	texel := func(i, j int) geom.Vec4 {
		own := k.texel(l, (face*n+within(j))*n+within(i))
		switch {
		case i == within(i) && j == within(j):
			return own
		case i == within(i) || j == within(j):
			return neighbour(i, j)
		}
		return own.Add(neighbour(i, within(j))).Add(neighbour(within(i), j)).Scale(1.0 / 3) // three faces meet at a corner
	}
	return blend(blend(texel(x, y), texel(x+1, y), fx), blend(texel(x, y+1), texel(x+1, y+1), fx), fy)
}
