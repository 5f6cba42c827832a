// Package raster finds which triangle is nearest at each sample. It has one file for each stage: assemble
// transforms primitives, clip cuts them to the view, setup snaps them to fixed point, bins sorts them into
// tiles, and tile walks their samples.
//
// Coordinates are OpenGL's window coordinates: in samples from the bottom left, with depth from 0 to 1.
package raster

import (
	"math"

	"github.com/glint/glint/cpuref/internal/lane"
	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/system/simd"
	"github.com/glint/glint/scene/geom"

	"github.com/glint/glint/internal/plan"
)

const (
	// MaxSide is the longest side of a viewport, for which edge functions fit 32 bits within a tile.
	MaxSide = 8192
	// subpixelBits is the precision to which vertices are snapped, unless a driver is followed.
	subpixelBits = 8
)

// vertex is a point in window coordinates.
type vertex struct{ x, y, z float32 }

// queue holds triangles that have been clipped or snapped one by one, until there are enough to set up together.
type queue struct {
	arena           span.Arena
	places, corners [3]span.Vec3
	primitives      span.Index
	ready           *ready
	count           int
}

// enqueue puts a triangle in the queue. Where another rasterizer is followed, it is snapped as that does.
func (s *Shelf) enqueue(a, b, c vertex, primitive uint32) {
	q, bins := &s.queue, s.bins
	if q.places[0].X == nil {
		q.ready = new(ready)
		q.arena.Reset(span.Lanes)
		for k := range 3 {
			q.places[k], q.corners[k] = q.arena.New3(), q.arena.New3()
		}
	}
	for k, v := range [3]vertex{a, b, c} {
		place := geom.V3(v.x, v.y, v.z)
		if q.corners[k].Set(q.count, place); bins.follows {
			steps := simd.Choose(s.snapped, s.rules.Steps, bins.Steps())
			if place.X, place.Y = OnGrid(v.x, steps), OnGrid(v.y, steps); bins.Habits.Snapped {
				q.corners[k].Set(q.count, place)
			}
		}
		q.places[k].Set(q.count, place)
	}
	q.primitives[q.count] = primitive
	if q.count++; q.count == span.Lanes {
		s.flush()
	}
}

// flush bins the triangles of the queue.
func (s *Shelf) flush() {
	if q := &s.queue; q.count > 0 {
		q.arena.Resize(q.count)
		s.setUp(q.ready, &q.places, &q.corners, &q.primitives)
		for i := range q.count {
			s.add(q.ready, i)
		}
		q.count = 0
	}
}

// ready holds what lane.SetUp returns.
type ready [11][stride]uint32

func (s *Shelf) setUp(r *ready, places, corners *[3]span.Vec3, primitives *span.Index) {
	var words [len(r)]*span.Index
	for i := range words {
		words[i] = (*span.Index)(r[i][:])
	}
	setUp(words, *places, *corners, primitives, &s.rules)
}

func (b *Bins) rules(style *Style) lane.Rules {
	bit := func(on bool) uint32 { return simd.Choose[uint32](on, 1, 0) }
	r := lane.Rules{
		Bits: b.finest, Steps: float32(int(1) << b.finest), Right: int32(b.width - 1), Top: int32(b.height - 1),
		Side: float32(b.side), Columns: float32(b.columns), Mirrored: bit(style.Mirrored), Culled: bit(style.CullFronts) | bit(style.Cull)<<1,
		FrontOffset: style.SlopeOffset, BackOffset: style.SlopeOffset,
	}
	if style.SetBack {
		r.SetBack, r.BackMargin, r.BackOffset = plan.SetBackShare, plan.SetBackMargin, style.SlopeOffset+plan.SetBackSlope
	}
	return r
}

// touches reports false if a square of samples, from (x, y) up, lies wholly outside one of a triangle's edges.
func touches(t *lane.Triangle, x, y, side int32, bits uint32) bool {
	for i, j := range [3]int{1, 2, 0} {
		a, b := int64(t.Y[i]-t.Y[j]), int64(t.X[j]-t.X[i])
		if a*int64(x<<bits-t.X[i])+b*int64(y<<bits-t.Y[i])+(max(a, 0)+max(b, 0))*int64(side-1)<<bits < 0 {
			return false
		}
	}
	return true
}

// OnGrid rounds a window coordinate to one of so many steps within a sample.
func OnGrid(v, steps float32) float32 { return float32(math.RoundToEven(float64(v*steps))) / steps }
