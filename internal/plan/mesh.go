package plan

import (
	"slices"

	"github.com/glint/glint/internal/mesh/vertex"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Mesh is a scene's mesh made ready to draw: it is valid, it has indices, and triangles have normals.
type Mesh struct {
	scene.Mesh
	Elements Elements
	Bounds   geom.Box
	// BoxScale times the offset from the middle of Bounds runs from -0.5 to 0.5, for generated coordinates.
	BoxScale geom.Vec3
	// Version changes whenever the mesh is prepared again. Its address stays, so that buffers can be refilled.
	Version uint64

	translucent bool
	// convex is set for a small mesh that is flat, or closed and convex.
	convex   bool
	solid    bool
	topology *topology
	values   *Values
	// wireframe holds lines once wires has filled it.
	wireframe Elements
	// framed is set once withTangents has made it.
	framed *Mesh
}

// mesh returns the prepared form of a scene's mesh.
func (p *Planner) mesh(src *scene.Mesh) (*Mesh, error) {
	m, err := p.meshes.Get(src, func() (*Mesh, error) { return newMesh(src) })
	if err != nil || m.Version == src.Revision() {
		return m, err
	}
	fresh, err := newMesh(src)
	if err != nil {
		return nil, err
	}
	fresh.Elements.Version = m.Elements.Version + 1
	fresh.wireframe.Version = m.wireframe.Version + 1
	*m = *fresh
	return m, nil
}

func newMesh(src *scene.Mesh) (*Mesh, error) {
	version := src.Revision()
	if err := src.Validate(); err != nil {
		return nil, err
	}
	if src.Primitive == scene.PrimitiveTriangles && len(src.Normals) == 0 {
		src = src.WithNormals(scene.DefaultCrease)
	}
	m := &Mesh{Mesh: *src, Version: version, Bounds: (&scene.Scene{Objects: []scene.Object{{Mesh: src}}}).Bounds()}
	if m.Indices == nil {
		m.Indices = make([]uint32, len(m.Positions))
		for i := range m.Indices {
			m.Indices[i] = uint32(i)
		}
	}
	m.Elements = Elements{Primitive: m.Primitive, Indices: m.Indices}
	size := m.Bounds.Size()
	inverse := func(side float32) float32 { return 1 / max(side, 1e-3*size.Len(), 1e-30) }
	m.BoxScale = geom.V3(inverse(size.X), inverse(size.Y), inverse(size.Z))
	m.translucent = slices.ContainsFunc(m.Colors, func(c scene.RGBA) bool { return c.A < 1 })
	m.convex = m.Primitive == scene.PrimitiveTriangles && m.Len() <= 32 && len(m.Positions) <= 96 && m.isConvex()
	m.solid, m.values = m.isSolid(), new(Values).set(m.Attributes, len(m.Positions))
	return m, nil
}

// withTangents returns the mesh of some triangles with its own tangents, or else with computed ones.
func (m *Mesh) withTangents() *Mesh {
	if len(m.Tangents) > 0 {
		return m
	}
	if m.framed == nil {
		m.framed = new(*m)
		m.framed.Tangents = vertex.Tangents(m.Positions, m.Normals, m.UVs, m.Indices)
	}
	return m.framed
}

func (m *Mesh) isConvex() bool {
	slack, flat := float32(1e-5*m.Bounds.Size().Len()), true
	for t := range m.Len() {
		a, _, _ := m.triangle(t)
		normal, before, behind := m.faceNormal(t), false, false
		for _, q := range m.Positions {
			height := normal.Dot(q.Sub(a))
			before, behind = before || height > slack, behind || height < -slack
		}
		if before && behind {
			return false
		}
		flat = flat && !before && !behind
	}
	for _, sides := range m.edges().all() {
		if !flat && len(sides) != 2 {
			return false
		}
	}
	return true
}

// triangle returns the corners of triangle t.
func (m *Mesh) triangle(t int) (a, b, c geom.Vec3) {
	i := m.Indices[3*t:][:3]
	return m.Positions[i[0]], m.Positions[i[1]], m.Positions[i[2]]
}

// faceNormal returns the unit normal of triangle t, or zero if it has no area.
func (m *Mesh) faceNormal(t int) geom.Vec3 {
	a, b, c := m.triangle(t)
	return b.Sub(a).Cross(c.Sub(a)).Normalize()
}
