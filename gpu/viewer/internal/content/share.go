package content

import (
	"bytes"
	"maps"
	"reflect"
	"slices"

	"github.com/glint/glint/scene"
)

// share makes s use those meshes, images and stages of old that equal its own. Renderers know these by their
// address, and so do not prepare, upload or compile them again.
func share(s, old *scene.Scene) {
	meshes := map[*scene.Mesh]*scene.Mesh{}
	for i := range s.Objects {
		o := &s.Objects[i]
		if meshes[o.Mesh] == nil {
			meshes[o.Mesh] = o.Mesh
			if i < len(old.Objects) && sameMesh(o.Mesh, old.Objects[i].Mesh) {
				meshes[o.Mesh] = old.Objects[i].Mesh
			}
		}
		o.Mesh = meshes[o.Mesh]
	}
	replaceEqual(imageSlots(s), imageSlots(old), sameImage)
	replaceEqual(stageSlots(s), stageSlots(old), func(a, b *scene.GLSL) bool {
		return a.Name == b.Name && a.Code == b.Code && a.Host == b.Host && maps.Equal(a.Includes, b.Includes) &&
			slices.Equal(a.Search, b.Search) && maps.Equal(a.Defines, b.Defines)
	})
}

// replaceEqual points each slot at an equal value in the old slots, if there is one.
func replaceEqual[T any](slots, old []**T, equal func(a, b *T) bool) {
	found := map[*T]*T{nil: nil}
	for _, slot := range slots {
		own := *slot
		if _, known := found[own]; !known {
			found[own] = own
			if i := slices.IndexFunc(old, func(o **T) bool { return *o != nil && equal(own, *o) }); i >= 0 {
				found[own] = *old[i]
			}
		}
		if found[own] != own { // built-in values are shared with old, which is being drawn: leave those unwritten
			*slot = found[own]
		}
	}
}

func stageSlots(s *scene.Scene) (slots []**scene.GLSL) {
	for _, shader := range shaders(s) {
		slots = append(slots, &shader.Vert, &shader.Frag)
	}
	return slots
}

func imageSlots(s *scene.Scene) (slots []**scene.Image) {
	for _, m := range materials(s) {
		for _, field := range reflect.ValueOf(m).Elem().Fields() {
			if t, _ := reflect.TypeAssert[*scene.Texture](field); t != nil {
				slots = append(slots, &t.Image)
			}
		}
	}
	for _, shader := range shaders(s) {
		for _, t := range shader.Textures {
			slots = append(slots, &t.Image)
		}
	}
	if e := s.Environment; e != nil {
		slots = append(slots, &e.Panorama)
		for i := range e.Faces {
			slots = append(slots, &e.Faces[i])
		}
	}
	return slots
}

func sameImage(a, b *scene.Image) bool {
	return a == b || a.Name == b.Name && a.Width == b.Width && a.Linear == b.Linear &&
		bytes.Equal(a.Pix, b.Pix) && slices.Equal(a.Float, b.Float)
}

func sameMesh(a, b *scene.Mesh) bool {
	return a.Name == b.Name && a.Primitive == b.Primitive && a.Sphere == b.Sphere && a.Len() == b.Len() &&
		slices.Equal(a.Positions, b.Positions) && slices.Equal(a.Indices, b.Indices) &&
		slices.Equal(a.Normals, b.Normals) && slices.Equal(a.Tangents, b.Tangents) &&
		slices.Equal(a.UVs, b.UVs) && slices.Equal(a.UV2s, b.UV2s) &&
		slices.Equal(a.Colors, b.Colors) && bytes.Equal(a.Diagonals, b.Diagonals) && reflect.DeepEqual(a.Attributes, b.Attributes)
}
