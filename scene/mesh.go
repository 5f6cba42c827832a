package scene

import (
	"fmt"
	"slices"

	"github.com/glint/glint/scene/geom"
)

// Mesh is a list of triangles, lines or points. Every vertex attribute is either empty or as long as
// Positions.
//
// Renderers keep what they derive from a mesh. A program that changes one between frames must call Changed,
// and every renderer then draws what a fresh one would.
type Mesh struct {
	Name      string
	Primitive Primitive
	Positions []geom.Vec3
	// Normals point out of the front. Triangles without them get those of WithNormals(DefaultCrease); lines
	// and points without them are unlit.
	Normals []geom.Vec3
	// Tangents point along increasing u, and W·cross(normal, tangent) along increasing v. Without them,
	// normal and bump maps take their frame from the texture coordinates of each triangle.
	Tangents []geom.Vec4
	// UVs and UV2s are texture coordinates, with (0, 0) at the bottom left of an image.
	UVs, UV2s []geom.Vec2
	// Colors multiply the material's ambient and diffuse colours, and its opacity.
	Colors []RGBA
	// Attributes holds from 1 to 4 more numbers for each vertex, under the name that a user's vertex stage has for them.
	Attributes map[string]Attribute
	// Indices lists the vertices of each primitive, counter-clockwise seen from a triangle's front. Nil
	// takes the vertices in order.
	Indices []uint32
	// Diagonals is empty, or holds a byte for each triangle. Bit k is set if the edge from its corner k to
	// the next only splits a polygon, so that wireframes leave it out.
	Diagonals []uint8
	// Sphere says that the triangles approximate the unit sphere about the origin, with the texture
	// coordinates of the built-in one. The ray tracer then intersects the exact surface.
	Sphere bool

	revision uint64
}

// DefaultCrease is the angle in degrees between two faces above which their shared edge stays sharp.
const DefaultCrease = 50

// Corners returns the number of vertices in one primitive.
func (p Primitive) Corners() int { return 3 - int(p) }

// Len returns the number of primitives.
func (m *Mesh) Len() int {
	if m.Indices == nil {
		return len(m.Positions) / m.Primitive.Corners()
	}
	return len(m.Indices) / m.Primitive.Corners()
}

// Index returns Indices[i], or i if the mesh has no indices.
func (m *Mesh) Index(i int) uint32 {
	if m.Indices == nil {
		return uint32(i)
	}
	return m.Indices[i]
}

// usedVertices flags the vertices that some primitive uses, in the memory of buf.
func (m *Mesh) usedVertices(buf []bool) []bool {
	used := slices.Grow(buf[:0], len(m.Positions))[:len(m.Positions)]
	for i := range used {
		used[i] = m.Indices == nil
	}
	for _, i := range m.Indices {
		if int(i) < len(used) {
			used[i] = true
		}
	}
	return used
}

// Validate returns an error if the mesh cannot be drawn. Renderers call it once for each mesh.
func (m *Mesh) Validate() error {
	if err := primitives.Check(m.Primitive); err != nil {
		return err
	}
	n := len(m.Positions)
	for _, a := range []struct {
		name string
		n    int
	}{
		{"normals", len(m.Normals)}, {"tangents", len(m.Tangents)}, {"texture coordinates", len(m.UVs)},
		{"second texture coordinates", len(m.UV2s)}, {"colours", len(m.Colors)},
	} {
		if a.n != 0 && a.n != n {
			return fmt.Errorf("the mesh has %d positions but %d %s", n, a.n, a.name)
		}
	}
	corners := len(m.Indices)
	if m.Indices == nil {
		corners = n
	}
	if corners%m.Primitive.Corners() != 0 {
		return fmt.Errorf("%d vertices do not make whole %s", corners, m.Primitive)
	}
	if len(m.Diagonals) != 0 && len(m.Diagonals) != m.Len() {
		return fmt.Errorf("the mesh has %d triangles but %d diagonal masks", m.Len(), len(m.Diagonals))
	}
	for _, i := range m.Indices {
		if int64(i) >= int64(n) {
			return fmt.Errorf("an index is %d, but the mesh has %d vertices", i, n)
		}
	}
	for i, p := range m.Positions {
		if !p.IsFinite() {
			return fmt.Errorf("position %d is %v, which is not finite", i, p)
		}
	}
	return checkAttributes(m.Attributes, 4, n, "vertices")
}
