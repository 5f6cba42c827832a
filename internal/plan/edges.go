package plan

import (
	"cmp"
	"iter"
	"slices"

	"github.com/glint/glint/internal/mesh/vertex"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// topology says which triangles meet at each edge. Vertices at the same position count as one, so seams in
// normals or texture coordinates are no boundaries. Any number of triangles may share an edge.
type topology struct {
	welded []uint32
	// sides holds, grouped by edge, the position in the index list of the corner where a side starts.
	sides []uint32
	// starts[e] is where edge e begins in sides. It has one more entry than there are edges.
	starts []uint32
	// sharp flags the edges where faces meet at more than the crease angle.
	sharp []bool
	// bends is 1 for each edge of a closed shell that is a ridge, -1 for a valley and 0 for any other. outward is, for each
	// triangle of such a shell, 1 if its counter-clockwise side is the outside, and else -1.
	bends, outward []int8
}

// ends returns the vertices of a triangle's side.
func (m *Mesh) ends(side uint32) (from, to uint32) {
	return m.Indices[side], m.Indices[side-side%3+(side+1)%3]
}

func (m *Mesh) edges() *topology {
	if m.topology != nil {
		return m.topology
	}
	// CAD programs leave a different trace of rounding in each copy of a coordinate that is 0.
	places, noise := make([]geom.Vec3, len(m.Positions)), 1e-7*m.Bounds.Size().Len()
	clean := func(x float32) float32 {
		if abs(x) < noise {
			return 0
		}
		return x
	}
	for i, p := range m.Positions {
		places[i] = geom.V3(clean(p.X), clean(p.Y), clean(p.Z))
	}
	t := &topology{welded: vertex.Weld(places)}
	key := func(side uint32) (lo, hi uint32) {
		from, to := m.ends(side)
		return min(t.welded[from], t.welded[to]), max(t.welded[from], t.welded[to])
	}
	// A counting sort by the lower vertex leaves only short runs to be sorted by the higher one.
	next := make([]uint32, len(m.Positions)+1)
	for side := range uint32(len(m.Indices)) {
		lo, _ := key(side)
		next[lo+1]++
	}
	for v := range m.Positions {
		next[v+1] += next[v]
	}
	t.sides = make([]uint32, len(m.Indices))
	for side := range uint32(len(m.Indices)) {
		lo, _ := key(side)
		t.sides[next[lo]] = side
		next[lo]++
	}
	higher := func(side uint32) uint32 { _, hi := key(side); return hi }
	start := uint32(0)
	for _, end := range next[:len(m.Positions)] {
		slices.SortStableFunc(t.sides[start:end], func(a, b uint32) int { return cmp.Compare(higher(a), higher(b)) })
		for i := start; i < end; i++ {
			if i == start || higher(t.sides[i]) != higher(t.sides[i-1]) {
				t.starts = append(t.starts, i)
			}
		}
		start = end
	}
	t.starts = append(t.starts, start)
	m.topology = t
	return t
}

// all visits the sides along each edge.
func (t *topology) all() iter.Seq2[int, []uint32] {
	return func(yield func(int, []uint32) bool) {
		for e := range len(t.starts) - 1 {
			if !yield(e, t.sides[t.starts[e]:t.starts[e+1]]) {
				return
			}
		}
	}
}

// wires returns each polygon edge once, as lines.
func (m *Mesh) wires() *Elements {
	if m.wireframe.Primitive == scene.PrimitiveLines {
		return &m.wireframe
	}
	m.wireframe.Primitive = scene.PrimitiveLines
	for _, sides := range m.edges().all() {
		drawn := slices.IndexFunc(sides, func(side uint32) bool {
			return len(m.Diagonals) == 0 || m.Diagonals[side/3]&(1<<(side%3)) == 0
		})
		if drawn >= 0 {
			from, to := m.ends(sides[drawn])
			m.wireframe.Indices = append(m.wireframe.Indices, from, to)
		}
	}
	return &m.wireframe
}

// findFacing sets p.facing[t] to 1 if triangle t of a draw turns its counter-clockwise side, in object
// space, to a homogeneous point in world space, and to -1 otherwise.
func (p *Planner) findFacing(d *Draw, point geom.Vec4) {
	objectFromWorld, invertible := d.WorldFromObject.Inverse()
	if invertible {
		point = objectFromWorld.MulVec4(point)
	}
	p.facing = p.facing[:0]
	for t := range d.Mesh.Len() {
		a, b, c := d.Mesh.triangle(t)
		if m := &d.WorldFromObject; !invertible { // it flattens the mesh, so only world space will do
			a, b, c = m.MulPoint(a), m.MulPoint(b), m.MulPoint(c)
		}
		side := int8(1)
		if b.Sub(a).Cross(c.Sub(a)).Dot(point.XYZ().Sub(a.Scale(point.W))) < 0 {
			side = -1
		}
		p.facing = append(p.facing, side)
	}
}

// excess turns every triangle at an edge to face the point of findFacing, and returns how many more of them
// then run along the edge as its first side does than against it. That is 0 where the surface goes on, and
// not 0 on a silhouette or a boundary, whatever the mesh's winding.
func (p *Planner) excess(m *Mesh, sides []uint32) int {
	welded, sum := m.topology.welded, 0
	for _, side := range sides {
		if welded[m.Indices[side]] == welded[m.Indices[sides[0]]] {
			sum += int(p.facing[side/3])
		} else {
			sum -= int(p.facing[side/3])
		}
	}
	return sum
}

// creases flags the edges between two faces that meet at a sharp angle.
func (m *Mesh) creases() []bool {
	t := m.edges()
	if t.sharp != nil {
		return t.sharp
	}
	t.sharp = make([]bool, len(t.starts)-1)
	limit := cosDegrees(scene.DefaultCrease)
	for e, sides := range t.all() {
		if len(sides) == 2 {
			a, b := m.faceNormal(int(sides[0]/3)), m.faceNormal(int(sides[1]/3))
			if t.welded[m.Indices[sides[0]]] == t.welded[m.Indices[sides[1]]] {
				b = b.Neg() // the two are wound against each other
			}
			t.sharp[e] = a.Dot(b) < limit && a != geom.Vec3{} && b != geom.Vec3{}
		}
	}
	return t.sharp
}

// findShells fills in bends and outward. A shell is the triangles that hang together, and it is closed if each of its edges has two
// sides, which run against each other.
func (m *Mesh) findShells() {
	t := m.edges()
	if t.bends != nil {
		return
	}
	leader := make([]uint32, m.Len())
	for i := range leader {
		leader[i] = uint32(i)
	}
	shell := func(triangle uint32) uint32 {
		for leader[triangle] != triangle {
			leader[triangle], triangle = leader[leader[triangle]], leader[triangle]
		}
		return triangle
	}
	for _, sides := range t.all() {
		for _, side := range sides[1:] {
			leader[shell(side/3)] = shell(sides[0] / 3)
		}
	}
	volumes, middle := make([]float64, m.Len()), m.Bounds.Center()
	for i := range m.Len() {
		a, b, c := m.triangle(i)
		volumes[shell(uint32(i))] += float64(b.Sub(a).Cross(c.Sub(a)).Dot(a.Sub(middle)))
	}
	for _, sides := range t.all() {
		if len(sides) != 2 || t.welded[m.Indices[sides[0]]] == t.welded[m.Indices[sides[1]]] {
			volumes[shell(sides[0]/3)] = 0
		}
	}
	t.bends, t.outward = make([]int8, len(t.starts)-1), make([]int8, m.Len())
	for i := range t.outward {
		t.outward[i] = int8(cmp.Compare(volumes[shell(uint32(i))], 0))
	}
	for e, sides := range t.all() {
		if outward := t.outward[sides[0]/3]; outward != 0 {
			from, to := m.ends(sides[0])
			turn := m.faceNormal(int(sides[0] / 3)).Cross(m.faceNormal(int(sides[1] / 3))).Dot(m.Positions[to].Sub(m.Positions[from]))
			t.bends[e] = outward * int8(cmp.Compare(turn, 0))
		}
	}
}

// buried reports whether the way from an edge to the point of findFacing leads into its own solid. Lines are drawn a little nearer
// than they are, so such an edge would show through a thin wall.
func (p *Planner) buried(t *topology, edge int, sides []uint32) bool {
	if t.bends[edge] == 0 {
		return false
	}
	seen := p.facing[sides[0]/3]*t.outward[sides[0]/3] + p.facing[sides[1]/3]*t.outward[sides[1]/3]
	return seen < 0 || seen == 0 && t.bends[edge] < 0
}

// outline gives the ink its lines: the silhouette seen from the camera, boundaries and creases.
func (p *Planner) outline() {
	eye := p.plan.Camera.Eye.Vec4(1)
	if p.plan.Camera.Projection == scene.ProjectionOrthographic {
		eye = p.plan.Camera.Back.Vec4(0)
	}
	for i := range p.plan.Draws {
		d := &p.plan.Draws[i]
		if d.Elements != nil {
			continue
		}
		d.Elements = p.newElements(scene.PrimitiveLines)
		sharp, edges, m := d.Mesh.creases(), d.Mesh.edges(), p.plan.Draws[i-1].Material
		opaque := p.plan.isOpaqueFromOutside(&p.plan.Draws[i-1]) && !m.Glass
		if opaque {
			d.Mesh.findShells()
		}
		p.findFacing(d, eye)
		for e, sides := range edges.all() {
			if (sharp[e] || p.excess(d.Mesh, sides) != 0) && (!opaque || !p.buried(edges, e, sides)) {
				from, to := d.Mesh.ends(sides[0])
				d.Elements.Indices = append(d.Elements.Indices, from, to)
			}
		}
	}
}
