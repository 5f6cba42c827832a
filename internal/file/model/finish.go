package model

import (
	"fmt"
	"slices"

	"github.com/glint/glint/internal/file/source"
	"github.com/glint/glint/internal/mesh/cloud"
	"github.com/glint/glint/internal/system/budget"
	"github.com/glint/glint/scene"
)

// leastCloud is the fewest points that are taken for samples of a surface.
const leastCloud = 100

// shadeClouds gives normals to the point clouds that would otherwise be flat blobs.
func (m *Model) shadeClouds(src *source.Source) error {
	for _, o := range m.Objects {
		mesh := o.Mesh
		if mesh.Primitive != scene.PrimitivePoints || mesh.Normals != nil || len(mesh.Positions) < leastCloud || !plain(o) {
			continue
		}
		n := int64(len(mesh.Positions))
		if err := budget.Check(fmt.Sprintf("shading %d points", n), cloud.Memory*n); err != nil {
			return err
		}
		mesh.Normals = cloud.Normals(src.Context(), mesh.Positions)
	}
	return src.Context().Err()
}

// plain reports whether an object has no colours of its own.
func plain(o scene.Object) bool { return o.Mesh.Colors == nil && o.Material == nil }

// warnOfBlack warns of vertex colours that an exporter has left at zero: they blacken a texture, or all the model.
func (m *Model) warnOfBlack(src *source.Source, name string) {
	black := map[*scene.Mesh]bool{}
	all, textured := true, false
	for _, o := range m.Objects {
		if _, known := black[o.Mesh]; !known {
			black[o.Mesh] = o.Mesh.Colors != nil && !slices.ContainsFunc(o.Mesh.Colors, func(c scene.RGBA) bool { return c.R+c.G+c.B > 0 })
		}
		all = all && black[o.Mesh]
		textured = textured || black[o.Mesh] && o.Material != nil && o.Material.DiffuseMap != nil
	}
	if textured {
		src.Warn("%s: all vertex colours of a mesh are black, and they multiply its texture, so it is drawn black; export it without them", name)
	} else if all {
		src.Warn("%s: all vertex colours are black, so the model is drawn black", name)
	}
}
