package bvh

import (
	"math"
	"math/bits"

	"github.com/glint/glint/cpuref/internal/vec64"
)

// Ray is the points Origin + t·Direction with Near < t < Far. Near is not negative, and Direction may have any
// length but zero.
type Ray struct {
	Origin, Direction vec64.Vec
	Near, Far         float64
}

// slack lengthens a ray's stay in a box by more than rounding can shorten it (Ize 2013).
const slack = 1 + 0x1p-40

// slabs is a ray made ready to test boxes.
type slabs struct {
	origin, inverse [3]float64
	near, far       float64
	// front is, for each axis, the row of node.planes that the ray crosses first.
	front [3]int
}

// Walker visits the leaves that a ray passes, nearer ones first. Each goroutine needs its own.
type Walker struct {
	slabs
	nodes   []node
	entries [width]float64
	// stack has room for the siblings of a path through the highest tree: 3·(costedDepth + 31).
	top   uint8
	stack [256]pending
}

// pending is a child that the ray enters at some t.
type pending struct {
	child
	entry float64
}

// Start begins a walk.
func (w *Walker) Start(t *Tree, r *Ray) {
	w.nodes, w.top = t.nodes, uint8(min(len(t.nodes), 1))
	w.stack[0] = pending{child: child{0, inner}}
	w.near = r.Near
	w.setAxis(0, r.Origin.X, r.Direction.X)
	w.setAxis(1, r.Origin.Y, r.Direction.Y)
	w.setAxis(2, r.Origin.Z, r.Direction.Z)
}

func (s *slabs) setAxis(axis int, origin, direction float64) {
	// The tiny term keeps the inverse finite, and so 0·∞ out of the test. It also turns -0 into a positive number.
	inverse := 1 / (direction + 1e-200)
	s.origin[axis], s.inverse[axis], s.front[axis] = origin, inverse, 2*axis+int(math.Float64bits(inverse)>>63)
}

// Next returns the next leaf that the ray enters before far, as a run of the tree's Items. The run is empty once
// there is none.
func (w *Walker) Next(far float64) (first, end int) {
	if w.top == 0 {
		return 0, 0
	}
	w.far = far
	leaf := nextLeaf(w)
	return int(leaf.first), int(leaf.first) + int(leaf.count)
}

func (w *Walker) nextPortable() child {
	for w.top > 0 {
		w.top--
		if w.stack[w.top].entry > w.far*slack {
			continue
		}
		c := w.stack[w.top].child
		for c.count == inner {
			c = w.descend(&w.nodes[c.first])
		}
		if c.count > 0 {
			return c
		}
	}
	return child{}
}

// descend returns the first child that the ray enters, or an empty leaf, and stacks the others in order.
func (w *Walker) descend(n *node) child {
	met := crossBoxes(n, &w.slabs, &w.entries)
	if met == 0 {
		return child{}
	}
	slot := bits.TrailingZeros(met) % width
	nearest, bottom := pending{n.children[slot], w.entries[slot]}, w.top
	for met &= met - 1; met != 0; met &= met - 1 {
		slot = bits.TrailingZeros(met) % width
		other := pending{n.children[slot], w.entries[slot]}
		if other.entry < nearest.entry {
			nearest, other = other, nearest
		}
		i := w.top
		for ; i > bottom && w.stack[i-1].entry < other.entry; i-- {
			w.stack[i] = w.stack[i-1]
		}
		w.stack[i] = other
		w.top++
	}
	return nearest.child
}

// crossBoxes sets a bit for each child that the ray meets, and stores where it enters them.
//
// It compares the bits of floats as integers, which needs no branch. That misorders negative numbers only among
// themselves, and near is not negative.
func crossBoxes(n *node, s *slabs, entries *[width]float64) (met uint) {
	x0, x1 := &n.planes[s.front[0]], &n.planes[s.front[0]^1]
	y0, y1 := &n.planes[s.front[1]], &n.planes[s.front[1]^1]
	z0, z1 := &n.planes[s.front[2]], &n.planes[s.front[2]^1]
	at := func(plane float32, axis int) int64 {
		return int64(math.Float64bits((float64(plane) - s.origin[axis]) * s.inverse[axis]))
	}
	near, far := int64(math.Float64bits(s.near)), int64(math.Float64bits(s.far))
	for i := range width {
		entry := math.Float64frombits(uint64(max(at(x0[i], 0), at(y0[i], 1), at(z0[i], 2), near)))
		exit := math.Float64frombits(uint64(min(at(x1[i], 0), at(y1[i], 1), at(z1[i], 2), far)))
		entries[i] = entry
		var bit uint
		if entry <= exit*slack {
			bit = 1
		}
		met |= bit << i
	}
	return met
}
