package piglit

import (
	"errors"
	"strings"

	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// palette is red, green, blue and white.
var palette = [4]geom.Vec4{geom.V4(1, 0, 0, 1), geom.V4(0, 1, 0, 1), geom.V4(0, 0, 1, 1), geom.V4(1, 1, 1, 1)}

// incomplete is what OpenGL reads from a unit with no texture.
var incomplete = newTexture(newLevel(1, 1, func(int, int) geom.Vec4 { return geom.V4(0, 0, 0, 1) }))

func newLevel(width, height int, texel func(x, y int) geom.Vec4) Level {
	texels := make([]geom.Vec4, width*height)
	for i := range texels {
		texels[i] = texel(i%width, i/width)
	}
	return Level{Level: plan.Level{Width: width, Height: height, Float: texels}, Layers: 1}
}

// newTexture returns a texture that is clamped and unfiltered, as piglit's start.
func newTexture(levels ...Level) *Texture {
	return &Texture{
		Levels: levels, NearestLevel: true,
		Sampler: plan.Sampler{WrapU: scene.WrapClamp, WrapV: scene.WrapClamp, Mipmapped: len(levels) > 1, NearestMin: true, NearestMag: true},
	}
}

func (r *runner) bind(unit float32, texture *Texture) {
	r.textures[int(unit)] = texture
	r.latest = texture
}

// paint gives a unit a texture of one level.
func (r *runner) paint(unit, width, height float32, texel func(x, y int) geom.Vec4) error {
	if !(min(width, height) >= 1 && max(width, height) <= 4096) {
		return errors.New("a texture's sides must be from 1 to 4096")
	}
	r.bind(unit, newTexture(newLevel(int(width), int(height), texel)))
	return nil
}

// stripes is the palette in a row.
func stripes() *Texture {
	return newTexture(newLevel(4, 1, func(x, _ int) geom.Vec4 { return palette[x] }))
}

// cube has two texels a side: the palette, and behind it yellow, magenta, cyan and black.
func cube() *Texture {
	texels := append(palette[:], geom.V4(1, 1, 0, 1), geom.V4(1, 0, 1, 1), geom.V4(0, 1, 1, 1), geom.V4(0, 0, 0, 1))
	return newTexture(Level{Level: plan.Level{Width: 2, Height: 2, Float: texels}, Layers: 2})
}

// quarters takes a unit, a width and a height.
func (r *runner) quarters(v []float32) error {
	return r.paint(v[0], v[1], v[2], func(x, y int) geom.Vec4 { return palette[2*x/int(v[1])+2*(2*y/int(v[2]))] })
}

// checkerboard takes a unit, a level, a width, a height and two colours, which it keeps in 8 bits.
func (r *runner) checkerboard(v []float32) error {
	if v[1] != 0 {
		return errors.New("only level 0 can be given")
	}
	return r.paint(v[0], v[2], v[3], func(x, y int) geom.Vec4 {
		c := v[4+4*((2*x/int(v[2])+2*y/int(v[3]))%2):]
		stored := func(i int) float32 { return float32(toByte(c[i])) / 255 }
		return geom.V4(stored(0), stored(1), stored(2), stored(3))
	})
}

// miptree has a level for each colour of the palette.
func (r *runner) miptree(v []float32) {
	var levels []Level
	for i, color := range palette {
		levels = append(levels, newLevel(8>>i, 8>>i, func(int, int) geom.Vec4 { return color }))
	}
	r.bind(v[0], newTexture(levels...))
}

// depthRamp takes a unit, a width and a height. Its depth goes from 0 on the left to 1 on the right.
func (r *runner) depthRamp(v []float32) error {
	err := r.paint(v[0], v[1], v[2], func(x, _ int) geom.Vec4 {
		depth := float32(x) / (v[1] - 1)
		return geom.V4(depth, depth, depth, 1)
	})
	if err == nil {
		r.latest.Compare = comparisons["greater"]
	}
	return err
}

var comparisons = map[string]func(depth, texel float32) bool{
	"never":    func(_, _ float32) bool { return false },
	"always":   func(_, _ float32) bool { return true },
	"less":     func(a, b float32) bool { return a < b },
	"lequal":   func(a, b float32) bool { return a <= b },
	"equal":    func(a, b float32) bool { return a == b },
	"notequal": func(a, b float32) bool { return a != b },
	"gequal":   func(a, b float32) bool { return a >= b },
	"greater":  func(a, b float32) bool { return a > b },
}

// textureParameter takes a target, a name and a value, for the latest texture.
func (r *runner) textureParameter(args []string) error {
	if len(args) != 3 || r.latest == nil {
		return errors.New("this follows a texture, and takes a target, a name and a value")
	}
	switch t, name, value := r.latest, args[1], args[2]; {
	case name == "compare_func" && comparisons[value] != nil:
		t.Compare = comparisons[value]
	case name == "mag":
		t.NearestMag = value == "nearest"
	case name == "min":
		t.NearestMin = strings.HasPrefix(value, "nearest")
		t.Mipmapped = strings.Contains(value, "_mipmap_")
		t.NearestLevel = strings.HasSuffix(value, "_nearest")
	case name == "depth_mode": // a test that could tell alpha or intensity from the others is excluded
	default:
		return errors.New("unknown parameter")
	}
	return nil
}
