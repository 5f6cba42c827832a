package plan

import (
	"cmp"
	"slices"

	"github.com/glint/glint/scene/geom"
)

// Grouper sorts batches so that those which differ only in their objects follow each other, for a back end that
// can draw them at once. It keeps its memory from one call to the next.
//
// Order decides nothing but ties in depth, which go to the first. So two objects that may have a face in common
// stay in their order.
type Grouper struct {
	groups map[groupKey]int32
	items  []groupItem
	boxes  []groupBox
	ties   [][2]int32
	sorted []Batch
	// last holds what the last call was given, and items then its order. counts and spare are for sorting.
	last   []groupInput
	counts []int32
	spare  []groupItem
}

// groupInput is all that the order depends on.
type groupInput struct {
	group  int32
	bounds geom.Box
}

type groupKey struct {
	material     *Material
	mesh         *Mesh
	elements     *Elements
	first, count int
	mirrored     bool
}

func keyOf(b Batch) groupKey {
	return groupKey{b.Draw.Material, b.Draw.Mesh, b.Draw.Elements, b.First, b.Count, b.Draw.Mirrored}
}

// Alike reports whether two batches differ only in their objects' places and ids.
func Alike(a, b Batch) bool { return keyOf(a) == keyOf(b) }

// groupItem sorts by its fields in turn. An item's level is above that of another group's which it must follow.
type groupItem struct{ level, group, index int32 }

type groupBox struct {
	geom.Box
	index int32
}

// maxTieChecks bounds the search for ties. Past it, the batches stay as they are.
const maxTieChecks = 1 << 24

// Group returns the batches in their new order, in memory that the next call uses again.
func (g *Grouper) Group(batches []Batch) []Batch {
	if g.groups == nil {
		g.groups = map[groupKey]int32{}
	}
	clear(g.groups)
	same, grouped := len(batches) == len(g.last), true
	g.last = slices.Grow(g.last[:0], len(batches))[:len(batches)]
	for i, b := range batches {
		group, ok := g.groups[keyOf(b)]
		if !ok {
			group = int32(len(g.groups))
			g.groups[keyOf(b)] = group
		}
		input := groupInput{group, b.Draw.Bounds}
		same, grouped = same && g.last[i] == input, grouped && (i == 0 || group >= g.last[i-1].group)
		g.last[i] = input
	}
	if grouped {
		return batches
	}
	if !same {
		g.sort(batches)
	}
	g.sorted = g.sorted[:0]
	for _, item := range g.items {
		g.sorted = append(g.sorted, batches[item.index])
	}
	return g.sorted
}

func (g *Grouper) sort(batches []Batch) {
	g.items = g.items[:0]
	for i, input := range g.last {
		g.items = append(g.items, groupItem{0, input.group, int32(i)})
	}
	if !g.findTies(batches) {
		return
	}
	slices.SortFunc(g.ties, func(a, b [2]int32) int { return cmp.Compare(a[1], b[1]) })
	for _, tie := range g.ties {
		first, second := g.items[tie[0]], &g.items[tie[1]]
		if first.group > second.group {
			first.level++
		}
		second.level = max(second.level, first.level)
	}
	g.sortBy(func(item groupItem) int32 { return item.group })
	g.sortBy(func(item groupItem) int32 { return item.level })
}

// sortBy is a stable counting sort, for keys that are less than the number of items.
func (g *Grouper) sortBy(key func(groupItem) int32) {
	g.counts, g.spare = append(g.counts[:0], make([]int32, len(g.items)+1)...), append(g.spare[:0], g.items...)
	for _, item := range g.spare {
		g.counts[key(item)+1]++
	}
	for k := range g.items {
		g.counts[k+1] += g.counts[k]
	}
	for _, item := range g.spare {
		g.items[g.counts[key(item)]] = item
		g.counts[key(item)]++
	}
}

// findTies lists the pairs that may tie, by a sweep along the axis on which the boxes overlap least. It reports false
// if there are too many.
func (g *Grouper) findTies(batches []Batch) bool {
	g.boxes, g.ties = g.boxes[:0], g.ties[:0]
	all, sizes := batches[0].Draw.Bounds, geom.Vec3{}
	for _, b := range batches {
		all, sizes = all.Union(b.Draw.Bounds), sizes.Add(b.Draw.Bounds.Size())
	}
	turn, extent := func(v geom.Vec3) geom.Vec3 { return v }, all.Size()
	switch x, y, z := extent.X/(sizes.X+1e-30), extent.Y/(sizes.Y+1e-30), extent.Z/(sizes.Z+1e-30); {
	case y > max(x, z):
		turn = func(v geom.Vec3) geom.Vec3 { return geom.V3(v.Y, v.Z, v.X) }
	case z > x:
		turn = func(v geom.Vec3) geom.Vec3 { return geom.V3(v.Z, v.X, v.Y) }
	}
	for i, b := range batches {
		g.boxes = append(g.boxes, groupBox{geom.Box{Min: turn(b.Draw.Bounds.Min), Max: turn(b.Draw.Bounds.Max)}, int32(i)})
	}
	slices.SortFunc(g.boxes, func(a, b groupBox) int { return cmp.Compare(a.Min.X, b.Min.X) })
	checks := 0
	for i := range g.boxes {
		a := &g.boxes[i]
		for k := i + 1; k < len(g.boxes) && g.boxes[k].Min.X <= a.Max.X; k++ {
			b := &g.boxes[k]
			if checks++; b.Min.Y <= a.Max.Y && a.Min.Y <= b.Max.Y && b.Min.Z <= a.Max.Z && a.Min.Z <= b.Max.Z && mayTie(&a.Box, &b.Box) {
				g.ties, checks = append(g.ties, [2]int32{min(a.index, b.index), max(a.index, b.index)}), checks+16
			}
		}
		if checks > maxTieChecks {
			return false
		}
	}
	return true
}

// mayTie reports whether two boxes that touch have a side in one plane, facing the same way and overlapping. A flat
// box may lie on anything.
func mayTie(a, b *geom.Box) bool {
	level, overlaps := false, 0
	for _, v := range [3][4]float32{{a.Min.X, a.Max.X, b.Min.X, b.Max.X}, {a.Min.Y, a.Max.Y, b.Min.Y, b.Max.Y}, {a.Min.Z, a.Max.Z, b.Min.Z, b.Max.Z}} {
		flat := v[0] == v[1] || v[2] == v[3]
		if flat || min(v[1], v[3]) > max(v[0], v[2]) {
			overlaps++
		}
		level = level || flat || v[0] == v[2] || v[1] == v[3]
	}
	return level && overlaps == 3
}
