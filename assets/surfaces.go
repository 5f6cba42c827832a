package assets

import (
	"math"

	"github.com/glint/glint/scene"
)

// Every image in this file tiles.

const brickSize = 512

// brickAt returns a random number for the nearest brick, and how far inside that brick the point is.
func brickAt(u, v float64) (id, inside float64) {
	const cols, rows, joint = 3, 8, 0.0065
	j, y := cell(v * rows)
	i, x := cell(u*cols + float64(j%2)/2)
	chips := 0.003 * fractal(u, v, 32, 2, 1)
	return random(i%cols, j, 7), chips - roundedBox(x/cols, y/rows, 0.5/cols-joint, 0.5/rows-joint, 0.008)
}

func brickHeight(u, v float64) float64 {
	id, inside := brickAt(u, v)
	return 0.15 + step(-0.003, 0.009, inside)*(0.6+0.14*id) + 0.07*fractal(u, v, 32, 3, 20)
}

func bricks() *scene.Image {
	dark, light, mortar := hex(0x84382a), hex(0xc06a44), hex(0xc2baa8)
	return paint(brickSize, brickSize, func(u, v float64) rgb {
		id, inside := brickAt(u, v)
		grain := noise(256*u, 256*v, 256, 3)
		clay := dark.mix(light, clamp(id+0.35*fractal(u, v, 16, 3, 10))).scale(0.8 + 0.2*step(0, 0.012, inside))
		return mortar.mix(clay, step(-0.0015, 0.0015, inside)).scale(1 + 0.13*grain)
	})
}

func bricksHeight() *scene.Image {
	return paintData(brickSize, brickSize, func(u, v float64) rgb { return gray(brickHeight(u, v)) })
}

// bricksNormal is bricksHeight at scene.DefaultBumpScale, so the two light alike.
func bricksNormal() *scene.Image {
	const n = brickSize
	heights := make([]float64, n*n)
	eachTexel(n, n, func(_ int, u, v float64) { heights[int(v*n)*n+int(u*n)] = brickHeight(u, v) })
	at := func(x, y int) float64 { return heights[(y+n)%n*n+(x+n)%n] * scene.DefaultBumpScale * n / 2 }
	return paintData(n, n, func(u, v float64) rgb {
		x, y := int(u*n), int(v*n)
		normal := rgb{at(x-1, y) - at(x+1, y), at(x, y-1) - at(x, y+1), 1}
		return normal.scale(0.5 / math.Sqrt(normal.r*normal.r+normal.g*normal.g+1)).add(gray(0.5))
	})
}

// tileAt describes a floor of 4×4 octagons with small squares between their corners. It returns a random
// number for the tile, whether that is a small one, and how much of the texel is glazed.
func tileAt(u, v float64) (id float64, small bool, glazed float64) {
	i, x := cell(4 * u)
	j, y := cell(4 * v)
	corner := (math.Abs(x) + math.Abs(y) - 0.8) / math.Sqrt2
	edge := math.Abs(corner)
	if corner < 0 {
		id, edge = random(i, j, 2), min(edge, 0.5-max(math.Abs(x), math.Abs(y)))
	}
	return id, corner >= 0, step(0.006, 0.016, edge)
}

func tiles() *scene.Image {
	cream, sand, blue, grout := hex(0xe9e3d5), hex(0xd3c7b0), hex(0x24526e), hex(0x77716a)
	return paint(512, 512, func(u, v float64) rgb {
		id, small, glazed := tileAt(u, v)
		cloud := fractal(u, v, 16, 4, 30)
		glaze := cream.mix(sand, clamp(0.7*id+0.4*cloud))
		if small {
			glaze = blue.scale(1 + 0.4*cloud)
		}
		return grout.mix(glaze, glazed)
	})
}

func tilesGloss() *scene.Image {
	return paintData(512, 512, func(u, v float64) rgb {
		id, small, glazed := tileAt(u, v)
		gloss := 0.6 + 0.2*id + 0.15*fractal(u, v, 16, 3, 40)
		if small {
			gloss = 1
		}
		return gray(0.04 + 0.96*gloss*glazed)
	})
}

// dimplesHeight has round pits in staggered rows, as on a golf ball.
func dimplesHeight() *scene.Image {
	const cols, rows = 7, 8
	return paintFloat(256, 256, func(u, v float64) rgb {
		j, y := cell(v * rows)
		_, x := cell(u*cols + float64(j%2)/2)
		r := length(x/cols, y/rows) * rows * 2
		return gray(step(-1, 1, r*r*2-1))
	})
}

// ripplesHeight is the rings of a few drops on water.
func ripplesHeight() *scene.Image {
	drops := [][2]float64{{0.3, 0.62}, {0.76, 0.27}, {0.85, 0.88}, {0.17, 0.1}}
	return paintFloat(256, 256, func(u, v float64) rgb {
		height := 0.5
		for i, drop := range drops {
			_, x := cell(u - drop[0] + 0.5)
			_, y := cell(v - drop[1] + 0.5)
			r := length(x, y)
			height += (0.3 - 0.05*float64(i)) * math.Cos(r*(80+12*float64(i))) * step(0.5, 0, r)
		}
		return gray(height)
	})
}

func leaves() *scene.Image {
	const size, n = 512, 5
	type leaf struct {
		x, y, sin, cos, half float64
		color                rgb
	}
	dark, light, rib := hex(0x1f5c24), hex(0x86b536), hex(0xc5dc7c)
	var grid [n * n][2]leaf
	for i := range grid {
		for k := range grid[i] {
			sin, cos := math.Sincos(2 * math.Pi * random(i, k, 1))
			grid[i][k] = leaf{0.7 * (random(i, k, 2) - 0.5), 0.7 * (random(i, k, 3) - 0.5), sin, cos, 0.45 + 0.17*random(i, k, 4),
				dark.mix(light, 0.45*float64(k)+0.5*random(i, k, 5))}
		}
	}
	return paintAlpha(size, size, func(u, v float64) (rgb, float64) {
		i, x := cell(u * n)
		j, y := cell(v * n)
		// Holes are green too, so that filtering leaves no dark rim.
		color, alpha := dark.mix(light, 0.4), 0.0
		for near := range 18 {
			di, dj := near%3-1, near/3%3-1
			l := &grid[(j+dj+n)%n*n+(i+di+n)%n][near/9]
			dx, dy := x-float64(di)-l.x, y-float64(dj)-l.y
			along, across := (dx*l.cos+dy*l.sin)/l.half, (dy*l.cos-dx*l.sin)/l.half
			inside := 0.42*(1-along*along)*(1-0.3*along) - math.Abs(across)
			if inside < -0.02 || math.Abs(along) > 1 {
				continue
			}
			_, side := cell(4 * (along - 1.1*math.Abs(across)))
			veins := max(step(0.03, 0.005, math.Abs(across)), 0.45*step(0.12, 0.02, math.Abs(side)))
			blade := l.color.scale((1+0.15*math.Copysign(1, across))*(0.7+0.3*step(0, 0.12, inside))).mix(rib, 0.55*veins)
			cover := step(-0.015, 0.015, inside)
			color, alpha = color.mix(blade, cover), alpha+(1-alpha)*cover
		}
		return color, alpha
	})
}

// lattice is white on diagonal laths with a boss where they cross, and black between them.
func lattice() *scene.Image {
	return paintData(256, 256, func(u, v float64) rgb {
		_, a := cell(4*(u+v) + 0.5)
		_, b := cell(4*(u-v) + 0.5)
		return gray(step(0.016, -0.016, min(min(math.Abs(a), math.Abs(b))-0.1, length(a, b)-0.22)))
	})
}

// windows is a tower block at night: black but for the lit rooms.
func windows() *scene.Image {
	warm, pale, cool := hex(0xffb04a), hex(0xffe9b8), hex(0xa9d4ff)
	return paint(256, 256, func(u, v float64) rgb {
		i, x := cell(8 * u)
		j, y := cell(8 * v)
		lamp := warm.mix(pale, random(i, j, 11))
		if random(i, j, 12) < 0.15 {
			lamp = cool
		}
		brightness := 0.012
		if random(i, j, 13) < 0.58 {
			brightness = (0.5 + 0.5*random(i, j, 14)) * (0.8 + 0.6*y)
		}
		pane := step(0.015, -0.015, roundedBox(math.Abs(x)-0.17, y, 0.14, 0.28, 0.01))
		return lamp.scale(brightness * pane)
	})
}

// metalRough has roughness in green and metalness in blue: polished plates, worn at the joints, with patches
// of rough paint.
func metalRough() *scene.Image {
	return paintData(256, 256, func(u, v float64) rgb {
		i, x := cell(4 * u)
		j, y := cell(4 * v)
		wear := fractal(u, v, 8, 4, 50)
		metal := step(0.3, 0.2, wear) * step(0.01, -0.01, roundedBox(x, y, 0.47, 0.47, 0.06))
		polish := 0.14 + 0.26*float64((i+j)%2) + 0.05*wear
		return rgb{1, 0.85 + (polish-0.85)*metal, metal}
	})
}
