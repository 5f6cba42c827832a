package polygon

import (
	"math"
	"slices"
)

const (
	// leafSize is the number of consecutive corners under one leaf of the tree.
	leafSize = 8
	// workPerCorner bounds the search, in tree nodes and corners visited. Honest outlines need under 300.
	workPerCorner = 1000
)

// clipper cuts ears (Meisters 1975): convex corners whose triangle holds no reflex corner. Reflex corners
// are found through a binary tree of boxes over the outline's own order, in which neighbours lie close.
type clipper struct {
	points []point
	ring   []link
	queue  []int
	tree   []node // node k has the children 2k and 2k+1
	leaves int    // the number of the first leaf
	work   int
}

type link struct {
	previous, next       int
	reflex, gone, queued bool
}

type node struct {
	lo, hi point
	reflex int
}

func (c *clipper) clip(t *Triangulator) {
	c.start(t.points)
	left, last := len(c.points), 0
	// A cut changes only whether its two neighbours are ears, unless the outline touches itself. So the
	// whole ring is tried again for as long as that leads anywhere.
	for before := left + 1; left > 3 && left < before; {
		before, c.queue = left, c.queue[:0]
		for i, k := last, 0; k < left; i, k = c.ring[i].next, k+1 {
			c.push(i)
		}
		for head := 0; head < len(c.queue) && left > 3 && c.work > 0; head++ {
			i := c.queue[head]
			c.ring[i].queued = false
			if l := c.ring[i]; !l.gone && c.isEar(l.previous, i, l.next) {
				t.emit(l.previous, i, l.next)
				c.cut(i)
				left, last = left-1, l.next
			}
		}
	}
	tangled := false
	for b := c.ring[last].next; c.ring[b].next != last; b = c.ring[b].next {
		t.emit(last, b, c.ring[b].next)
		tangled = tangled || len(c.points) > 4 && turn(c.points[last], c.points[b], c.points[c.ring[b].next]) < 0
	}
	if tangled {
		t.Tangled++
	}
}

func (c *clipper) start(points []point) {
	n := len(points)
	c.points, c.ring, c.work = points, c.ring[:0], workPerCorner*n
	for c.leaves = 1; c.leaves*leafSize < n; {
		c.leaves *= 2
	}
	c.tree = slices.Grow(c.tree[:0], 2*c.leaves)[:2*c.leaves]
	inf := math.Inf(1)
	for k := range c.tree {
		c.tree[k] = node{lo: point{inf, inf}, hi: point{-inf, -inf}}
	}
	for i := range points {
		c.ring = append(c.ring, link{previous: (i + n - 1) % n, next: (i + 1) % n})
		c.classify(i)
	}
}

func (c *clipper) push(i int) {
	c.work--
	if !c.ring[i].queued {
		c.ring[i].queued, c.queue = true, append(c.queue, i)
	}
}

// classify brings a corner's reflex flag and the tree up to date. A straight corner counts as reflex.
func (c *clipper) classify(i int) {
	l, p := &c.ring[i], c.points[i]
	reflex := !l.gone && turn(c.points[l.previous], p, c.points[l.next]) <= 0
	if reflex == l.reflex {
		return
	}
	l.reflex = reflex
	for k := c.leaves + i/leafSize; k > 0; k /= 2 {
		if n := &c.tree[k]; reflex {
			*n = node{point{min(n.lo.x, p.x), min(n.lo.y, p.y)}, point{max(n.hi.x, p.x), max(n.hi.y, p.y)}, n.reflex + 1}
		} else {
			n.reflex--
		}
	}
}

func (c *clipper) cut(i int) {
	l := c.ring[i]
	c.ring[l.previous].next, c.ring[l.next].previous, c.ring[i].gone = l.next, l.previous, true
	c.classify(i)
	for _, j := range [...]int{l.previous, l.next} {
		c.classify(j)
		c.push(j)
	}
}

func (c *clipper) isEar(previous, i, next int) bool {
	a, b, d := c.points[previous], c.points[i], c.points[next]
	area := turn(a, b, d)
	if area == 0 {
		// A repeated corner or the tip of a spike without width can go; a straight corner must stay.
		return float64((b.x-a.x)*(d.x-b.x))+float64((b.y-a.y)*(d.y-b.y)) <= 0
	}
	e := ear{a, b, d, point{min(a.x, b.x, d.x), min(a.y, b.y, d.y)}, point{max(a.x, b.x, d.x), max(a.y, b.y, d.y)}}
	return area > 0 && !c.blocked(1, &e)
}

// ear is a counter-clockwise triangle and its bounds.
type ear struct{ a, b, c, lo, hi point }

// blocked reports whether a reflex corner under node k lies in the ear. One at the very place of the ear's
// own corners does not count: outlines come back to the same points along the bridges to their holes.
func (c *clipper) blocked(k int, e *ear) bool {
	c.work--
	n := &c.tree[k]
	if n.reflex == 0 || n.lo.x > e.hi.x || n.hi.x < e.lo.x || n.lo.y > e.hi.y || n.hi.y < e.lo.y ||
		n.rightOf(e.c, e.a) || n.rightOf(e.a, e.b) || n.rightOf(e.b, e.c) {
		return false
	}
	if k < c.leaves {
		return c.blocked(2*k, e) || c.blocked(2*k+1, e)
	}
	c.work -= leafSize
	first := (k - c.leaves) * leafSize
	for i := first; i < min(first+leafSize, len(c.points)); i++ {
		if p := c.points[i]; c.ring[i].reflex && p != e.a && p != e.b && p != e.c &&
			turn(e.c, e.a, p) >= 0 && turn(e.a, e.b, p) >= 0 && turn(e.b, e.c, p) >= 0 {
			return true
		}
	}
	return false
}

// rightOf reports whether the whole box lies to the right of the line from a to b.
func (n *node) rightOf(a, b point) bool {
	leftmost := n.lo
	if b.y < a.y {
		leftmost.x = n.hi.x
	}
	if b.x > a.x {
		leftmost.y = n.hi.y
	}
	return turn(a, b, leftmost) < 0
}
