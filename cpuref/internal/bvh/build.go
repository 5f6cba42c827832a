// Package bvh finds what a ray meets among many boxes or triangles, through a bounding volume hierarchy of
// four children a node.
//
// Boxes and vertices are float32 and rays are float64. A tree depends only on its input, never on the number
// of threads that built it.
package bvh

import (
	"context"
	"math"

	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene/geom"
)

const (
	width = 4
	bins  = 16
	// costedDepth is the depth from which runs are halved whatever it costs. That bounds a tree's height.
	costedDepth = 40
	// jobSize is the most items in a subtree that one goroutine builds whole.
	jobSize = 4096
)

// Tree is a hierarchy over numbered items. The zero value is empty.
type Tree struct {
	// Items lists the items leaf by leaf.
	Items []uint32
	// Bounds holds them all.
	Bounds geom.Box
	nodes  []node
}

// node fills two cache lines.
type node struct {
	// planes holds the children's least x, greatest x, least y, and so on.
	planes   [6][width]float32
	children [width]child
}

// child is a run of Items, or the index of a node if count is inner.
type child struct{ first, count int32 }

const inner = -1

// extent is a box whose coordinates are integers in the order of the floats that they stand for. Go's min and
// max are a conditional move on integers, and several instructions on floats.
type extent struct{ x0, y0, z0, x1, y1, z1 int32 }

func ordered(x float32) int32 {
	bits := int32(math.Float32bits(x))
	return bits ^ int32(uint32(bits>>31)>>1)
}

func unordered(i int32) float32 { return math.Float32frombits(uint32(i ^ int32(uint32(i>>31)>>1))) }

func newExtent(lo, hi geom.Vec3) extent {
	return extent{ordered(lo.X), ordered(lo.Y), ordered(lo.Z), ordered(hi.X), ordered(hi.Y), ordered(hi.Z)}
}

var nothing = newExtent(geom.EmptyBox().Min, geom.EmptyBox().Max)

func (e *extent) add(f *extent) {
	e.x0, e.y0, e.z0 = min(e.x0, f.x0), min(e.y0, f.y0), min(e.z0, f.z0)
	e.x1, e.y1, e.z1 = max(e.x1, f.x1), max(e.y1, f.y1), max(e.z1, f.z1)
}

func (e *extent) box() geom.Box {
	return geom.Box{
		Min: geom.V3(unordered(e.x0), unordered(e.y0), unordered(e.z0)),
		Max: geom.V3(unordered(e.x1), unordered(e.y1), unordered(e.z1)),
	}
}

// area returns half the surface area, to which the chance that a ray meets the box is proportional.
func (e *extent) area() float64 {
	side := func(lo, hi int32) float64 { return float64(unordered(hi)) - float64(unordered(lo)) }
	x, y, z := side(e.x0, e.x1), side(e.y0, e.y1), side(e.z0, e.z1)
	return float64(x*(y+z)) + float64(y*z)
}

type item struct {
	extent
	center [3]float32
	number uint32
}

// run is a range of the builder's items.
type run struct {
	first, end, depth int
	bounds            extent
}

type builder struct {
	items    []item
	leafSize int
}

// job is a run that is to become a node, and the place that will point to it.
type job struct {
	run
	parent, slot int
}

// Build returns the tree over the boxes of n items, with up to leafSize in a leaf. It leaves out boxes that are
// not finite, and fails only if ctx is cancelled.
func Build(ctx context.Context, n int, box func(i int) geom.Box, leafSize, threads int) (Tree, error) {
	b, root := builder{make([]item, 0, n), leafSize}, run{bounds: nothing}
	for i := range n {
		if i%jobSize == 0 && ctx.Err() != nil {
			return Tree{}, ctx.Err()
		}
		if q := box(i); q.Min.IsFinite() && q.Max.IsFinite() {
			b.items = append(b.items, item{newExtent(q.Min, q.Max), q.Center().Array(), uint32(i)})
			root.bounds.add(&b.items[root.end].extent)
			root.end++
		}
	}
	t := Tree{Items: make([]uint32, root.end), Bounds: root.bounds.box()}
	if root.end == 0 {
		return t, nil
	}
	// Each round turns large runs into single nodes and small ones into whole subtrees, all in parallel.
	for jobs := []job{{run: root}}; len(jobs) > 0; {
		parts := make([]part, len(jobs))
		parallel.For(threads, len(jobs), func(_, i int) {
			if ctx.Err() == nil {
				parts[i].grow(&b, jobs[i].run)
			}
		})
		if err := ctx.Err(); err != nil {
			return Tree{}, err
		}
		jobs = t.graft(jobs, parts)
	}
	for i := range b.items {
		t.Items[i] = b.items[i].number
	}
	return t, nil
}

// part is a piece of a tree, numbered from its own root, and the jobs that remain below it.
type part struct {
	nodes []node
	jobs  []job
}

// graft appends the parts that jobs have made, and returns the next jobs.
func (t *Tree) graft(jobs []job, parts []part) (next []job) {
	total := len(t.nodes)
	for i := range parts {
		total += len(parts[i].nodes)
	}
	t.nodes = append(make([]node, 0, total), t.nodes...)
	for i, p := range parts {
		base := len(t.nodes)
		for k := range p.nodes {
			for slot := range width {
				if c := &p.nodes[k].children[slot]; c.count == inner {
					c.first += int32(base)
				}
			}
		}
		t.nodes = append(t.nodes, p.nodes...)
		if base > 0 {
			t.nodes[jobs[i].parent].children[jobs[i].slot] = child{int32(base), inner}
		}
		for _, j := range p.jobs {
			next = append(next, job{j.run, base + j.parent, j.slot})
		}
	}
	return next
}

// grow appends the node of a run, and returns its index.
func (p *part) grow(b *builder, r run) int32 {
	runs := append(make([]run, 0, width), r)
	for len(runs) < width {
		largest, most := -1, -1.0
		for i := range runs {
			if area := runs[i].bounds.area(); runs[i].end-runs[i].first > b.leafSize && area > most {
				largest, most = i, area
			}
		}
		if largest < 0 {
			break
		}
		left, right := b.split(runs[largest])
		runs[largest], runs = left, append(runs, right)
	}
	index := len(p.nodes)
	p.nodes = append(p.nodes, node{})
	for slot := range width {
		box, c := geom.EmptyBox(), child{}
		if slot < len(runs) {
			s := runs[slot]
			switch box = padded(s.bounds.box()); {
			case s.end-s.first <= b.leafSize:
				c = child{int32(s.first), int32(s.end - s.first)}
			case r.end-r.first > jobSize:
				p.jobs = append(p.jobs, job{s, index, slot})
			default:
				c = child{p.grow(b, s), inner}
			}
		}
		n := &p.nodes[index]
		n.children[slot] = c
		for k, plane := range [6]float32{box.Min.X, box.Max.X, box.Min.Y, box.Max.Y, box.Min.Z, box.Max.Z} {
			n.planes[k][slot] = plane
		}
	}
	return int32(index)
}

// padded grows a box by a rounding or two, so that a ray that runs in the plane of one of its sides is inside.
func padded(b geom.Box) geom.Box {
	margin := b.Max.Max(b.Min.Neg()).Scale(0x1p-22).Add(geom.V3(1e-30, 1e-30, 1e-30))
	return geom.Box{Min: b.Min.Sub(margin), Max: b.Max.Add(margin)}
}
