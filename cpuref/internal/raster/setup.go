// Package raster finds which triangle is nearest at each sample. It has one file for each stage: assemble
// transforms primitives, clip cuts them to the view, setup snaps them to fixed point, bins sorts them into
// tiles, and tile walks their samples.
//
// Coordinates are OpenGL's window coordinates: in samples from the bottom left, with depth from 0 to 1.
package raster

import (
	"math"

	"github.com/glint/glint/internal/plan"
)

const (
	// MaxSide is the longest side of a viewport, for which edge functions fit 32 bits within a tile.
	MaxSide = 8192
	// subpixelBits is the precision to which vertices are snapped, unless a driver is followed.
	subpixelBits = 8
	subpixel     = 1 << subpixelBits
)

// vertex is a point in window coordinates.
type vertex struct{ x, y, z float32 }

// Triangle is ready to walk.
type Triangle struct {
	// x and y are the corners in fixed point, counter-clockwise, with sample centres at whole numbers.
	x, y [3]int32
	// z is the depth at the bottom left sample of the bounds, and dzdx and dzdy are its slopes.
	z, dzdx, dzdy float32
	// ID is the number of the primitive times 2, plus 1 if its back is seen.
	ID uint32
}

// snap rounds a window coordinate to fixed point, ties to even. Adding 1.5·2²³ makes the hardware do it, and
// leaves the integer in the low bits.
func snap(v float32) int32 {
	const magic = 3 << 22
	return int32(math.Float32bits(float32((v-0.5)*subpixel)+magic) - math.Float32bits(magic))
}

// bounds returns the first and last column and row of samples that the triangle may cover. Its corners have so
// many bits after the point.
func (t *Triangle) bounds(bits uint8) (x0, y0, x1, y1 int32) {
	bits &= 31 // spares each shift a test
	return -(-min(t.x[0], t.x[1], t.x[2]) >> bits), -(-min(t.y[0], t.y[1], t.y[2]) >> bits),
		max(t.x[0], t.x[1], t.x[2]) >> bits, max(t.y[0], t.y[1], t.y[2]) >> bits
}

// edge returns the function of the edge from corner i to corner j at the sample (x, y), and its steps to the
// next sample right and up. It is not negative where the sample is on the inner side.
//
// The fill rule gives a sample on the edge itself to the triangle only if the edge is a left or a bottom one,
// so of two triangles that share an edge, exactly one covers it. If top is -1 and not 0, a top
// edge takes the bottom one's place.
func (t *Triangle) edge(i, j int, x, y, top int32, bits uint8) (e, a, b int32) {
	a, b = t.y[i]-t.y[j], t.x[j]-t.x[i]
	exact := int64(a)*int64(x<<(bits&31)-t.x[i]) + int64(b)*int64(y<<(bits&31)-t.y[i])
	// This takes off 1 if a < 0, or if a == 0 and the edge is not the rule's. A branch here would be a toss-up.
	exact += int64(2*a+(b>>31^top)) >> 31
	// Steps are whole samples, so the low bits never change the sign. Nor does the clamp, since a
	// tile cannot span that much.
	return int32(min(max(exact>>(bits&31), -1<<30), 1<<30)), a, b
}

// touches reports false if a square of samples, from (x, y) up, lies wholly outside one of the edges.
func (t *Triangle) touches(x, y, side int32, bits uint8) bool {
	for i := range 3 {
		if e, a, b := t.edge(i, (i+1)%3, x, y, 0, bits); e+(max(a, 0)+max(b, 0))*(side-1) < -1 {
			return false
		}
	}
	return true
}

// follow snaps a triangle as another rasterizer does, and returns the corners that its depth goes through.
func (s *Shelf) follow(t *Triangle, corners [3]vertex) (a, b, c vertex) {
	h := &s.bins.Habits
	steps, finest := s.bins.Steps(), float32(int(subpixel)<<s.bins.FinerBits)
	if s.snapped {
		steps = finest
	}
	for i, v := range corners {
		x, y := OnGrid(v.x, steps), OnGrid(v.y, steps)
		t.x[i], t.y[i] = int32((x-0.5)*finest), int32((y-0.5)*finest)
		if h.Snapped {
			corners[i].x, corners[i].y = x, y
		}
	}
	return corners[0], corners[1], corners[2]
}

// OnGrid rounds a window coordinate to one of so many steps within a sample.
func OnGrid(v, steps float32) float32 { return float32(math.RoundToEven(float64(v*steps))) / steps }

func setBack(z float32) float32 { return z + (float32(plan.SetBackShare*(1-z)) + plan.SetBackMargin) }

// setup prepares a triangle for flush, unless it is culled or covers nothing.
func (s *Shelf) setup(a, b, c vertex, primitive uint32, style *Style) {
	t := &s.ready[s.waiting]
	t.x[0], t.x[1], t.x[2] = snap(a.x), snap(b.x), snap(c.x)
	t.y[0], t.y[1], t.y[2] = snap(a.y), snap(b.y), snap(c.y)
	t.ID, t.dzdx, t.dzdy = primitive<<1, 0, 0
	if s.bins.follows {
		a, b, c = s.follow(t, [3]vertex{a, b, c})
	}
	x0, y0, x1, y1 := t.bounds(subpixelBits + s.bins.FinerBits)
	area := int64(t.x[1]-t.x[0])*int64(t.y[2]-t.y[0]) - int64(t.x[2]-t.x[0])*int64(t.y[1]-t.y[0])
	if x0 > x1 || y0 > y1 || area == 0 {
		return
	}
	slopeOffset := style.SlopeOffset
	if (area < 0) != style.Mirrored {
		if style.Cull {
			return
		}
		t.ID |= 1
		if style.SetBack {
			a.z, b.z, c.z, slopeOffset = setBack(a.z), setBack(b.z), setBack(c.z), slopeOffset+plan.SetBackSlope
		}
	} else if style.CullFronts {
		return
	}
	if area < 0 {
		t.x[1], t.x[2], t.y[1], t.y[2] = t.x[2], t.x[1], t.y[2], t.y[1]
	}

	// The depth plane goes through the corners as they were before snapping, unless follow has moved them.
	ux, uy, uz, vx, vy, vz := b.x-a.x, b.y-a.y, b.z-a.z, c.x-a.x, c.y-a.y, c.z-a.z
	if determinant := float32(ux*vy) - float32(vx*uy); determinant != 0 {
		k := 1 / determinant
		t.dzdx, t.dzdy = (float32(uz*vy)-float32(vz*uy))*k, (float32(vz*ux)-float32(uz*vx))*k
	}
	t.z = a.z + (float32(t.dzdx*(float32(x0)+0.5-a.x)) + float32(t.dzdy*(float32(y0)+0.5-a.y)))
	if slopeOffset != 0 {
		t.z += float32(slopeOffset * (max(t.dzdx, -t.dzdx) + max(t.dzdy, -t.dzdy)))
	}
	s.bounds[s.waiting] = [4]int32{x0, y0, x1, y1}
	if s.waiting++; s.waiting == len(s.ready) {
		s.flush()
	}
}
