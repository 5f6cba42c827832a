package scene

import "github.com/glint/glint/internal/mesh/vertex"

// WithNormals returns a new mesh in which each normal is the normalised sum of the normals of the faces
// around its position. An edge whose faces meet at more than creaseDegrees stays sharp, so 0 gives flat
// faces and 180 a smooth surface. A polygon that Diagonals marks counts as one face.
//
// Seams in the texture coordinates and mixed winding leave no mark, and each normal lies on the front of
// its triangles. The triangles keep their order; vertices on sharp edges are copied to the end. Slices that
// need no change are shared with m, which must pass Validate. Lines and points are returned as they are.
func (m *Mesh) WithNormals(creaseDegrees float32) *Mesh {
	out := *m
	if m.Primitive != PrimitiveTriangles {
		return &out
	}
	r := vertex.Normals(vertex.Surface{Positions: m.Positions, Indices: m.Indices, Diagonals: m.Diagonals, Crease: creaseDegrees})
	out.Normals, out.Indices = r.Normals, r.Indices
	out.Positions = vertex.WithCopies(m.Positions, r.Copies)
	out.Tangents = vertex.WithCopies(m.Tangents, r.Copies)
	out.UVs = vertex.WithCopies(m.UVs, r.Copies)
	out.UV2s = vertex.WithCopies(m.UV2s, r.Copies)
	out.Colors = vertex.WithCopies(m.Colors, r.Copies)
	out.Attributes = withCopies(m.Attributes, r.Copies)
	return &out
}
