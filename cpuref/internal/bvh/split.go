package bvh

import "math"

// ruler sorts centres into bins along one axis.
type ruler struct {
	axis         int
	start, scale float64
	last         int
}

func (r *ruler) bin(it *item) int {
	return min(int((float64(it.center[r.axis])-r.start)*r.scale), r.last) & (bins - 1)
}

// cut is a way to split a run: the bins below first go left.
type cut struct {
	ruler
	first       int
	cost        float64
	left, right extent
}

// split parts a run of two items or more where the surface area heuristic is least: the sum over both parts of
// area times items (MacDonald and Booth 1990), among the borders of bins on each axis (Wald 2007).
func (b *builder) split(r run) (left, right run) {
	items, best := b.items[r.first:r.end], cut{cost: math.Inf(1)}
	if r.depth < costedDepth {
		centers := nothing
		for i := range items {
			c := &items[i].center
			x, y, z := ordered(c[0]), ordered(c[1]), ordered(c[2])
			centers.add(&extent{x, y, z, x, y, z})
		}
		box, count := centers.box(), min(len(items), bins)
		lo, hi := box.Min.Array(), box.Max.Array()
		for axis := range 3 {
			if side := float64(hi[axis]) - float64(lo[axis]); side > 0 {
				best.improve(items, ruler{axis, float64(lo[axis]), float64(count) / side, count - 1})
			}
		}
	}
	var middle int
	if best.first > 0 {
		middle = best.partition(items)
	} else { // the centres coincide, or the tree is too deep
		middle = len(items) / 2
		best.left, best.right = enclose(items[:middle]), enclose(items[middle:])
	}
	return run{r.first, r.first + middle, r.depth + 1, best.left}, run{r.first + middle, r.end, r.depth + 1, best.right}
}

// improve replaces c by the best cut along a ruler, if that costs less.
func (c *cut) improve(items []item, r ruler) {
	var (
		bounds, above [bins]extent
		counts        [bins]int
	)
	for k := range r.last + 1 {
		bounds[k] = nothing
	}
	for i := range items {
		k := r.bin(&items[i])
		bounds[k].add(&items[i].extent)
		counts[k]++
	}
	sum := nothing
	for k := r.last; k > 0; k-- {
		sum.add(&bounds[k])
		above[k] = sum
	}
	sum = nothing
	for k, below := 0, 0; k < r.last; k++ {
		below += counts[k]
		if counts[k] == 0 || below == len(items) {
			continue
		}
		sum.add(&bounds[k])
		cost := float64(sum.area()*float64(below)) + float64(above[k+1].area()*float64(len(items)-below))
		if cost < c.cost {
			*c = cut{r, k + 1, cost, sum, above[k+1]}
		}
	}
}

// partition moves the items of the left part to the front, and returns their number.
func (c *cut) partition(items []item) int {
	i, j := 0, len(items)
	for i < j {
		if c.bin(&items[i]) < c.first {
			i++
		} else {
			j--
			items[i], items[j] = items[j], items[i]
		}
	}
	return i
}

func enclose(items []item) extent {
	e := nothing
	for i := range items {
		e.add(&items[i].extent)
	}
	return e
}
