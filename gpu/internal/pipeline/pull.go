//go:build cgo

package pipeline

import (
	"fmt"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/bind"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene/geom"
)

// pulled returns the texture from which a program pulls one of the current draw's lists, as pull.glsl describes.
func (p *Pipeline) pulled(target bind.Target) (*texture, error) {
	d := p.pulling
	if target == bind.Indices {
		return list(p, textureKey{elements: d.Elements}, uint64(d.Elements.Version), d.Elements.Indices)
	}
	m, attribute := d.Mesh, glsl.Attribute(target-bind.Attributes)
	key := textureKey{mesh: m, attribute: attribute}
	switch attribute {
	case glsl.Position:
		return list(p, key, m.Version, m.Positions)
	case glsl.Normal:
		return list(p, key, m.Version, m.Normals)
	case glsl.UV:
		return list(p, key, m.Version, m.UVs)
	case glsl.Color:
		return list(p, key, m.Version, m.Colors)
	case glsl.Tangent:
		return list(p, key, m.Version, m.Tangents)
	}
	return list(p, key, m.Version, m.UV2s)
}

// missing holds what stands in for an attribute that a mesh lacks.
var missing = map[bool][]geom.Vec4{false: {{W: 1}}, true: {{X: 1, Y: 1, Z: 1, W: 1}}}

// list returns the texture of a list of indices, or of structs of float32s.
func list[T any](p *Pipeline, key textureKey, version uint64, values []T) (*texture, error) {
	if len(values) == 0 {
		white := key.attribute == glsl.Color
		return list(p, textureKey{mesh: noMesh, attribute: map[bool]glsl.Attribute{true: glsl.Color}[white]}, 0, missing[white])
	}
	t := p.textures.Must(key, func() *texture { return newTexture(gl.TEXTURE_2D, 1, gl.NEAREST, gl.NEAREST) })
	if t.width > 0 && t.version == version {
		return t, nil
	}
	size := int(unsafe.Sizeof(values[0])) / 4
	format := [...]int32{gl.R32UI, gl.RG32F, gl.RGB32F, gl.RGBA32F}[size-1]
	layout, kind := [...]uint32{gl.RED_INTEGER, gl.RG, gl.RGB, gl.RGBA}[size-1], [...]uint32{gl.UNSIGNED_INT, gl.FLOAT}[min(size-1, 1)]
	width := min(len(values), plan.ValuesWidth)
	rows, rest := len(values)/width, len(values)%width
	if max(width, rows+min(rest, 1)) > p.Limits.TextureSize {
		return nil, failed(fmt.Errorf("a mesh with %d vertices or indices is too large for this driver to draw as lines, points or whole triangles", len(values)))
	}
	t.bindForUpload()
	gl.TexImage2D(gl.TEXTURE_2D, 0, format, int32(width), int32(rows+min(rest, 1)), 0, layout, kind, nil)
	gl.TexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, int32(width), int32(rows), layout, kind, unsafe.Pointer(&values[0]))
	if rest > 0 {
		gl.TexSubImage2D(gl.TEXTURE_2D, 0, 0, int32(rows), int32(rest), 1, layout, kind, unsafe.Pointer(&values[rows*width]))
	}
	if err := check("uploading a mesh"); err != nil {
		return nil, err
	}
	t.width, t.version, t.bytes = width, version, 4*size*len(values)
	p.Uploaded += t.bytes
	return t, nil
}

var noMesh = new(plan.Mesh)
