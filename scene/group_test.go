package scene

import (
	"slices"
	"testing"

	"github.com/glint/glint/scene/geom"
)

func TestIDsNeverCollide(t *testing.T) {
	for _, c := range [][2][]uint32{
		{{0, 0, 0}, {1, 2, 3}}, {{0, 1, 1}, {4, 1, 1}}, {{1, 3, 0}, {1, 3, 4}}, {{9, 0, 2, 0}, {9, 10, 2, 4}},
	} {
		var s Scene
		for _, id := range c[0] {
			s.Objects = append(s.Objects, Object{ID: id})
		}
		if got := s.AppendIDs([]uint32{7})[1:]; !slices.Equal(got, c[1]) {
			t.Errorf("%v give %v, want %v", c[0], got, c[1])
		}
	}
}

func TestGroupsMoveTogetherAndKeepTheirIDsApart(t *testing.T) {
	var s Scene
	model := []Object{{ID: 1}, {ID: 1, Transform: geom.Translate(geom.V3(1, 0, 0))}}
	first, second := s.Add(model...), s.Add(model...)
	model[0].Mesh = new(Mesh) // as posing does
	for range 2 {
		second.Place(geom.Rotate(geom.V3(0, 0, 1), 90))
	}
	if got := s.Objects[3].Transform.Col(3); got != geom.V4(0, 1, 0, 1) || s.Objects[1] != model[1] || s.Objects[2].Mesh == nil {
		t.Errorf("the second part is at %v, among %+v", got, s.Objects)
	}
	if ids := s.AppendIDs(nil); !slices.Equal(ids, []uint32{1, 1, 3, 3}) || !first.Has(1) || first.Has(2) || !second.Has(2) || second.Has(4) {
		t.Errorf("the ids are %v, or a group has the wrong objects", ids)
	}
}
