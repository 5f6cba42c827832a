package shade

import (
	"unsafe"

	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene/geom"
)

// Shading comes after visibility here, so the vertex stage runs on the three corners of each sample's triangle.

// varyings holds what the vertex stage gives for each corner. Only those that the material needs are set. They are kept
// by runs, but ReadFragment spreads the positions and normals for a shading mode that lights the corners.
type varyings struct {
	positions, normals [3]vec3 // world space
	uvs, uv2s          [3]vec2
	colors, tangents   [3]vec4
	// weights are the sample's barycentric coordinates.
	weights vec3
	needs   needs
}

// PlaceVertices runs the vertex stage on the corners of each lane's triangle, and returns their positions in object
// space. A line or a point repeats its last vertex.
func (s *Shader) PlaceVertices(corners *[3]span.Index, alsoNormal bool) (positions [3]span.Vec3) {
	n := &s.varyings.needs
	*n = s.needs()
	n.normal = n.normal || alsoNormal
	for k := range corners {
		positions[k] = s.placeVertex(k, &corners[k])
	}
	return positions
}

// lightVertex lights each corner, for Gouraud shading. The side that is seen is known, so only that is lit.
func (s *Shader) lightVertex(light *plan.Light, corners *[3]point, shininess float) (t [3]terms) {
	for k := range corners {
		t[k] = s.lightTerms(light, &corners[k], shininess)
	}
	return t
}

// placeVertex sets the varyings of corner k, and returns its position. Package raster has already found gl_Position.
func (s *Shader) placeVertex(k int, vertex *span.Index) (position vec3) {
	d := s.draw
	mesh := s.Meshes[d.Index]
	v := &s.varyings
	n := v.needs
	position = s.Gather3(mesh.Positions, vertex)
	if n.cornerPositions {
		v.positions[k] = span.TransformPoint(&d.WorldFromObject, position)
	}
	if n.normal && len(mesh.Normals) > 0 {
		v.normals[k] = direction(&s.Arena, mesh.Normals, vertex, &d.NormalFromObject)
	} else if n.normal {
		v.normals[k] = s.Const(0).Splat()
	}
	if n.uv && len(mesh.UVs) > 0 {
		v.uvs[k].X, v.uvs[k].Y = s.Gather2(mesh.UVs, vertex)
	}
	if n.uv2 && len(mesh.UV2s) > 0 {
		v.uv2s[k].X, v.uv2s[k].Y = s.Gather2(mesh.UV2s, vertex)
	}
	if len(mesh.Colors) > 0 {
		// scene.RGBA and geom.Vec4 are both four float32s.
		colors := unsafe.Slice((*geom.Vec4)(unsafe.Pointer(&mesh.Colors[0])), len(mesh.Colors))
		v.colors[k] = s.Gather4(colors, vertex)
	}
	if s.material.Tangents {
		mark := s.Mark()
		tangent := s.Gather4(mesh.Tangents, vertex)
		direction := unit(span.TransformDirection(&d.WorldFromObject, tangent.Vec3))
		v.tangents[k] = s.Keep4(mark, v4(direction, tangent.W.Scale(d.Handedness())))
	}
	return position
}
