package scene

import "github.com/glint/glint/scene/geom"

// Group is a run of a scene's objects that move together. The scene itself stays a flat list and knows nothing of it, so
// these objects must keep their places in that list.
type Group struct {
	scene *Scene
	first int
	parts []Object
}

// Add appends copies of some objects, such as all of a loaded model, and returns them as a group. It raises their ids
// above those in the scene, and parts that share an id go on doing so. The group keeps the list that it is given.
func (s *Scene) Add(parts ...Object) Group {
	g, shift := Group{scene: s, first: len(s.Objects), parts: parts}, s.lastID()
	for _, part := range parts {
		if part.ID != 0 {
			part.ID += shift
		}
		s.Objects = append(s.Objects, part)
	}
	return g
}

// Place sets the transform of each object to worldFromGroup times its part's. It takes the parts' transforms and meshes
// as they are now, so the group follows a model that has been posed since.
func (g Group) Place(worldFromGroup geom.Mat4) {
	for i := range g.parts {
		o, part := &g.scene.Objects[g.first+i], &g.parts[i]
		o.Transform, o.Mesh = worldFromGroup.Mul(part.WorldFromObject()), part.Mesh
	}
}

// Has reports whether the object at an index of the scene's list belongs to the group.
func (g Group) Has(object int) bool { return object >= g.first && object < g.first+len(g.parts) }

// lastID returns a number that no object's own id, and no index plus one, is above.
func (s *Scene) lastID() uint32 {
	last := uint32(len(s.Objects))
	for i := range s.Objects {
		last = max(last, s.Objects[i].ID)
	}
	return last
}

// AppendIDs appends each object's value in the id pass to a list, which may be nil.
func (s *Scene) AppendIDs(list []uint32) []uint32 {
	for i := range s.Objects {
		list = append(list, uint32(i+1))
	}
	ids := list[len(list)-len(s.Objects):]
	for i := range s.Objects {
		if id := s.Objects[i].ID; id != 0 && int64(id) <= int64(len(ids)) {
			ids[id-1] = 0 // it is taken
		}
	}
	free := s.lastID()
	for i := range ids {
		if id := s.Objects[i].ID; id != 0 {
			ids[i] = id
		} else if ids[i] == 0 {
			free++
			ids[i] = free
		}
	}
	return list
}
