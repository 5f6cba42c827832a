// Package cloud estimates the normals of points that sample a surface.
//
// A radix sort divides the points into cubic cells of a few dozen, however their density varies, and the plane that
// fits a cell best gives its points a normal. The mean over several shifted grids hides the cells' borders.
package cloud

import (
	"context"
	"math"

	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene/geom"
)

// Memory is the bytes that Normals takes for each point.
const Memory = 44

const (
	// A cell of fullCell points or fewer is not divided, and one of fewer than leastCell fits no plane.
	fullCell, leastCell = 40, 5
	// widest is the most cells along the side of one grid, and deepest the most grids inside each other.
	widest, deepest = 15, 24
	// faint weighs the plane of a whole grid, which counts only where no cell has a good one.
	faint = 1e-3
)

// shifts holds the offset of each grid, in cells.
var shifts = [...]geom.Vec3{{}, {X: 0.25, Y: 0.5, Z: 0.75}, {X: 0.5, Y: 0.75, Z: 0.25}, {X: 0.75, Y: 0.25, Z: 0.5}}

type point struct {
	at    geom.Vec3
	index uint32
}

// Normals returns a unit normal for each of the positions, which must be finite. It may point to either side of the
// surface. If ctx is cancelled, the result is arbitrary.
func Normals(ctx context.Context, positions []geom.Vec3) []geom.Vec3 {
	points, spare := make([]point, len(positions)), make([]point, len(positions))
	g := grid{ctx: ctx, sums: make([]geom.Vec3, len(positions))}
	for _, g.shift = range shifts {
		for i, p := range positions {
			points[i] = point{p, uint32(i)}
		}
		g.divide(points, spare, geom.Vec3{}, 0)
	}
	for i, sum := range g.sums {
		g.sums[i] = sum.Normalize()
		if g.sums[i] == (geom.Vec3{}) {
			g.sums[i] = geom.V3(1, 1, 1).Normalize() // on a line, or at one place: any direction will do
		}
	}
	return g.sums
}

// grid is one round of dividing.
type grid struct {
	ctx   context.Context
	shift geom.Vec3
	sums  []geom.Vec3
}

// divide sorts points into cells, in the memory of spare. around is the weighted normal of their surroundings.
func (g *grid) divide(points, spare []point, around geom.Vec3, depth int) {
	if len(points) < leastCell {
		g.vote(points, around)
		return
	}
	box := bounds(points)
	size := box.Size()
	side := max(size.X, size.Y, size.Z)
	if len(points) <= fullCell || depth == deepest || side < 1e-30 || g.ctx.Err() != nil {
		g.vote(points, aligned(fit(points, side), around))
		return
	}
	around = aligned(fit(points, side).Scale(faint), around.Scale(faint))

	// A surface passes through about across² of the cells.
	across := min(max(int(math.Sqrt(float64(len(points))/fullCell))+1, 2), widest)
	scale, row := float32(across)/side, across+1
	cellOf := func(p geom.Vec3) int {
		q := p.Sub(box.Min).Scale(scale).Add(g.shift)
		return (min(int(q.Z), across)*row+min(int(q.Y), across))*row + min(int(q.X), across)
	}
	ends := make([]uint32, row*row*row+1)
	for _, p := range points {
		ends[cellOf(p.at)+1]++
	}
	for cell := range len(ends) - 1 {
		ends[cell+1] += ends[cell]
	}
	for _, p := range points {
		cell := cellOf(p.at)
		spare[ends[cell]] = p
		ends[cell]++
	}
	threads := 1
	if len(points) > 1<<16 {
		threads = 0
	}
	parallel.For(threads, len(ends)-1, func(_, cell int) {
		start, end := uint32(0), ends[cell]
		if cell > 0 {
			start = ends[cell-1]
		}
		if start < end {
			g.divide(spare[start:end], points[start:end], around, depth+1)
		}
	})
}

func bounds(points []point) geom.Box {
	lo, hi := points[0].at.Array(), points[0].at.Array()
	for i := range points {
		// Comparisons are several times as fast as min and max, which look out for NaN.
		for k, v := range points[i].at.Array() {
			if v < lo[k] {
				lo[k] = v
			}
			if v > hi[k] {
				hi[k] = v
			}
		}
	}
	return geom.Box{Min: geom.FromArray(lo), Max: geom.FromArray(hi)}
}

func (g *grid) vote(points []point, normal geom.Vec3) {
	for _, p := range points {
		g.sums[p.index] = aligned(g.sums[p.index], normal)
	}
}

// aligned adds b or -b to a, whichever points its way.
func aligned(a, b geom.Vec3) geom.Vec3 {
	if a.Dot(b) < 0 {
		return a.Sub(b)
	}
	return a.Add(b)
}

// symmetric is a symmetric 3×3 matrix, by rows.
type symmetric [3]geom.Vec3

func (m symmetric) trace() float32 { return m[0].X + m[1].Y + m[2].Z }

func (m symmetric) scale(s float32) symmetric {
	return symmetric{m[0].Scale(s), m[1].Scale(s), m[2].Scale(s)}
}

func (m symmetric) mul(v geom.Vec3) geom.Vec3 { return geom.V3(m[0].Dot(v), m[1].Dot(v), m[2].Dot(v)) }

// fit returns the direction in which points spread least, from a sample of them if they are many. It is longer the
// more they are, and the less they lie on a line. side is their extent.
func fit(points []point, side float32) geom.Vec3 {
	if side < 1e-30 {
		return geom.Vec3{}
	}
	var (
		sum     geom.Vec3
		scatter symmetric
		count   float32
	)
	for i := 0; i < len(points); i += len(points)/(fullCell+1) + 1 {
		d := points[i].at.Sub(points[0].at).Scale(1 / side)
		sum = sum.Add(d)
		scatter = symmetric{scatter[0].Add(d.Scale(d.X)), scatter[1].Add(d.Scale(d.Y)), scatter[2].Add(d.Scale(d.Z))}
		count++
	}
	for k, mean := range sum.Scale(1 / count).Array() {
		scatter[k] = scatter[k].Sub(sum.Scale(mean))
	}
	if !(scatter.trace() > 1e-20) {
		return geom.Vec3{}
	}
	c := scatter.scale(1 / scatter.trace())
	// The adjugate has the same eigenvectors, with the order of their values reversed. Its trace is 0 on a line.
	m := symmetric{c[1].Cross(c[2]), c[2].Cross(c[0]), c[0].Cross(c[1])}
	spread := m.trace()
	if spread < 1e-5 {
		return geom.Vec3{}
	}
	for range 4 {
		m = m.scale(1 / m.trace())
		m = symmetric{m.mul(m[0]), m.mul(m[1]), m.mul(m[2])}
	}
	longest := m[0]
	for _, row := range m[1:] {
		if row.Dot(row) > longest.Dot(longest) {
			longest = row
		}
	}
	return longest.Normalize().Scale(spread * count)
}
