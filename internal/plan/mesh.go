package plan

import (
	"slices"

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

	translucent bool
	topology    *topology
	wireframe   *Elements
}

func newMesh(src *scene.Mesh) (*Mesh, error) {
	if err := src.Validate(); err != nil {
		return nil, err
	}
	if src.Primitive == scene.Triangles && len(src.Normals) == 0 {
		src = src.WithNormals(scene.DefaultCrease)
	}
	m := &Mesh{Mesh: *src, Bounds: geom.EmptyBox()}
	if m.Indices == nil {
		m.Indices = make([]uint32, len(m.Positions))
		for i := range m.Indices {
			m.Indices[i] = uint32(i)
		}
	}
	m.Elements = Elements{Primitive: m.Primitive, Indices: m.Indices}
	for _, p := range m.Positions {
		m.Bounds = m.Bounds.Extend(p)
	}
	size := m.Bounds.Size()
	inverse := func(side float32) float32 { return 1 / max(side, 1e-3*size.Len(), 1e-30) }
	m.BoxScale = geom.V3(inverse(size.X), inverse(size.Y), inverse(size.Z))
	m.translucent = slices.ContainsFunc(m.Colors, func(c scene.RGBA) bool { return c.A < 1 })
	return m, nil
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
