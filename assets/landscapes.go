package assets

import (
	"math"

	"github.com/glint/glint/scene"
)

// weather is the light of a panorama that is taken from a round terrace above a lake.
type weather struct {
	// sun is the unit vector towards the sun.
	sun                  [3]float64
	disc, glow           rgb
	zenith, horizon      rgb
	cloudLit, cloudShade rgb
	hills, water         rgb
	daylight             rgb     // what falls on the terrace
	cover                float64 // the level of noise above which there is cloud
}

var (
	noon = weather{
		sun: [3]float64{-0.55, 0.6, 0.58095}, disc: rgb{60, 55, 46}, glow: rgb{0.5, 0.44, 0.32},
		zenith: rgb{0.015, 0.17, 0.56}, horizon: rgb{0.62, 0.8, 0.95}, cloudLit: rgb{1.05, 1.03, 1}, cloudShade: rgb{0.6, 0.66, 0.77},
		hills: rgb{0.004, 0.06, 0.075}, water: rgb{0.004, 0.13, 0.21}, daylight: rgb{0.8, 0.77, 0.75}, cover: 0.06,
	}
	dusk = weather{
		sun: [3]float64{-0.35, 0.13, -0.92768}, disc: rgb{40, 19, 5}, glow: rgb{1.5, 0.52, 0.1},
		zenith: rgb{0.035, 0.055, 0.2}, horizon: rgb{0.62, 0.27, 0.19}, cloudLit: rgb{0.85, 0.33, 0.22}, cloudShade: rgb{0.13, 0.08, 0.16},
		hills: rgb{0.022, 0.016, 0.035}, water: rgb{0.012, 0.018, 0.045}, daylight: rgb{0.16, 0.1, 0.1}, cover: 0.1,
	}
)

// terraceEdge is the sine of the angle below the horizon at which the terrace hides the lake.
const terraceEdge = 0.36

func (w *weather) panorama() *scene.Image {
	const width, height = 1024, 512
	// What depends on the column or the row alone is worked out once.
	var (
		columns [width]struct {
			sin, cos float64
			ridges   [3]float64
		}
		rows [height]struct{ sin, cos float64 }
	)
	for x := range columns {
		c, u := &columns[x], (float64(x)+0.5)/width
		c.sin, c.cos = math.Sincos((u - 0.5) * 2 * math.Pi)
		c.ridges = [3]float64{0.11 - 0.11*math.Abs(fractal(u, 0, 16, 4, 3)), 0.03 + 0.05*fractal(u, 0, 32, 3, 60), 0.004 + 0.035*fractal(u, 0, 16, 3, 70)}
	}
	for y := range rows {
		rows[y].sin, rows[y].cos = math.Sincos(((float64(y)+0.5)/height - 0.5) * math.Pi)
	}
	return paintFloat(width, height, func(u, v float64) rgb {
		column, row := &columns[int(u*width)], rows[int(v*height)]
		x, y, z := column.sin*row.cos, row.sin, -column.cos*row.cos
		if y < -terraceEdge-0.006 {
			return w.terrace(x, y, z)
		}
		c := w.view(x, math.Abs(y), z, &column.ridges)
		if y < 0 {
			// The lake mirrors the view, and less of it the more steeply it is seen.
			c = w.water.mix(c, 0.85/(1-7*y))
		}
		if y < -terraceEdge+0.006 {
			c = c.mix(w.terrace(x, y, z), step(0.006, -0.006, y+terraceEdge))
		}
		return c
	})
}

// view is the sky above three ranges of hills, of the given heights.
func (w *weather) view(x, y, z float64, ridges *[3]float64) rgb {
	// Half the squared distance to the sun, on the unit sphere.
	away := max(1-(x*w.sun[0]+y*w.sun[1]+z*w.sun[2]), 0)
	glow := w.glow.scale(0.45/(1+9*away) + 1/(1+160*away))
	c := w.zenith.mix(w.horizon, 1/(1+6*y+20*y*y)).add(glow)
	// The clouds lie on a dome, so that they shrink towards the horizon.
	k := 0.11 / (y + 0.22)
	density := fractal(x*k+0.3, z*k+0.6, 16, 5, 80) - w.cover
	cloud := w.cloudLit.mix(w.cloudShade, step(0.1, 0.7, density)).add(glow.scale(0.8))
	c = c.mix(cloud, 0.95*step(0, 0.4, density)*step(0.02, 0.2, y)*step(0, 0.03, away))
	c = c.add(w.disc.scale(step(0.0006, 0.0003, away)))
	haze := w.horizon.mix(w.zenith, 0.35).add(glow.scale(0.5))
	for i, ridge := range ridges {
		// Edges that span a few texels look out of focus when magnified, where sharper ones would show steps.
		c = c.mix(w.hills.mix(haze, [...]float64{0.5, 0.24, 0.07}[i]), step(ridge+0.007, ridge-0.007, y))
	}
	return c
}

// terrace is paved like the image "tiles", so that a mirror that stands on those seems to reflect them.
func (w *weather) terrace(x, y, z float64) rgb {
	_, small, glazed := tileAt(0.25*(x+z)/y, 0.25*(x-z)/y)
	glaze := rgb{0.74, 0.68, 0.56}
	if small {
		glaze = rgb{0.02, 0.085, 0.16}
	}
	// The shade straight below stands in for that of whatever does the reflecting.
	c := gray(0.25).mix(glaze, glazed).scale(1 - 0.72*step(-0.62, -0.97, y))
	return rgb{c.r * w.daylight.r, c.g * w.daylight.g, c.b * w.daylight.b}
}

func planet() *scene.Image {
	deep, shallow, beach := hex(0x0c2a5c), hex(0x1f6f9e), hex(0xcfc08a)
	forest, desert, rock, ice := hex(0x2f6a2c), hex(0xb99a5a), hex(0x6e6252), hex(0xf0f4f8)
	return paint(768, 384, func(u, v float64) rgb {
		// Noise on each of three planes through the sphere has no seam, and no pinch at the poles.
		sinU, cosU := math.Sincos(2 * math.Pi * u)
		radius, y := math.Sincos(math.Pi * v)
		x, z := radius*sinU, radius*cosU
		terrain := func(octaves, seed int) float64 {
			return 0.6 * (fractal(x/2, y/2, 4, octaves, seed) + fractal(y/2, z/2, 4, octaves, seed+10) + fractal(z/2, x/2, 4, octaves, seed+20))
		}
		height := terrain(6, 140) - 0.08
		c := deep.mix(shallow, step(-0.2, 0.02, height))
		if height > -0.005 {
			land := forest.mix(desert, step(-0.1, 0.45, terrain(3, 200)+0.25-0.5*math.Abs(y))).mix(rock, step(0.2, 0.45, height))
			c = c.mix(beach.mix(land, step(0, 0.035, height)).mix(ice, step(0.5, 0.65, height)), step(-0.005, 0.005, height))
		}
		return c.mix(ice, step(0.92, 0.93, math.Abs(y)+0.12*height))
	})
}

// photo is a lake under mountains with a red boat left of the middle, so that any flip shows.
func photo() *scene.Image {
	const width, height, shore, texel = 480, 320, 0.36, 1.0 / 320
	var ridges [width][3]float64
	for x := range ridges {
		u := float64(x) / width
		_, tree := cell(70 * u)
		ridges[x] = [3]float64{
			0.72 - 0.3*math.Abs(fractal(u, 0, 4, 6, 5)), 0.5 + 0.09*fractal(u, 0, 4, 5, 17),
			0.385 + 0.03*fractal(u, 0, 8, 2, 9) + (0.5-math.Abs(tree))*0.07*random(int(70*u), 0, 1),
		}
	}
	blue, pale, sun, snow := hex(0x3f7fd0), hex(0xf7e3c4), hex(0xfff6d8), hex(0xf4f6fb)
	slopes, water, sail := [...]rgb{hex(0x6f7fa8), hex(0x3f6a6c), hex(0x173a28)}, hex(0x17506e), hex(0xd8322a)
	above := func(u, v float64) rgb {
		r := length((u-0.8)*width/height, v-0.84)
		c := pale.mix(blue, step(0.45, 1.05, v)).mix(snow, 0.8*step(0.15, 0.6, fractal(u, 3*v, 4, 4, 33)))
		c = c.mix(sun, max(step(0.055, 0.05, r), 0.7/(1+150*r*r)))
		for i, ridge := range ridges[int(clamp(u)*(width-1))] {
			if v > ridge+texel {
				continue
			}
			crags := fractal(u, v, 16, 3, 44+i)
			slope := slopes[i].scale(1 + 0.25*crags)
			if i == 0 {
				slope = slope.mix(snow, step(0.62, 0.64, v+0.05*crags))
			}
			c = c.mix(slope, step(ridge+texel, ridge-texel, v))
		}
		return c
	}
	return paint(width, height, func(u, v float64) rgb {
		if v >= shore {
			return above(u, v)
		}
		c := above(u+0.05*(shore-v)*noise(12*u, 130*v, 256, 2), shore+1.3*(shore-v)).mix(water, 0.35+shore-v)
		x, y := (u-0.28)*width/height, v-0.13
		hull := min(0.012-math.Abs(y), 0.075+y-math.Abs(x))
		canvas := min(y-0.02, math.Abs(x)-0.003, 0.4*(0.19-y)-max(x, -1.4*x))
		return c.mix(snow, step(-texel/2, texel/2, hull)).mix(sail, step(-texel/2, texel/2, canvas))
	})
}
