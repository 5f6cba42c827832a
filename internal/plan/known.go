package plan

import (
	"cmp"
	"fmt"

	"github.com/glint/glint/scene"
)

// known returns an error if v lies beyond the last value of its enumeration.
func known[T ~uint8](what string, v, last T) error {
	if v > last {
		return fmt.Errorf("unknown %s %d", what, uint8(v))
	}
	return nil
}

func checkSceneModes(s *scene.Scene) error {
	return cmp.Or(known("up axis", s.Up, scene.AxisNegX), known("projection", s.Camera.Projection, scene.ProjectionOrthographic))
}

func checkLightModes(l *scene.Light) error {
	return cmp.Or(known("light type", l.Type, scene.LightArea), known("attachment", l.Attach, scene.AttachCamera))
}

func checkMaterialModes(m *scene.Material) error {
	err := cmp.Or(known("shading", m.Shading, scene.ShadingHiddenLine), known("alpha mode", m.Alpha, scene.AlphaBlend))
	if m.Solid != nil {
		err = cmp.Or(err, known("solid pattern", m.Solid.Pattern, scene.PatternWood))
	}
	return err
}
