package control

import (
	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/scene"
)

// Document returns the view as a scene file for the folder dir. There must be content.
func (s *State) Document(dir string) *scenefile.Document {
	v, doc := s.View(), s.content.Doc.Rebase(dir)
	doc.Version = scenefile.Version
	if s.saveSliders(doc); s.Canvas() {
		doc.Render = v.Settings
		return doc
	}

	c := v.placed()
	if c.Projection == scene.ProjectionPerspective {
		c.Height = 0
	}
	doc.Camera = scenefile.FromCamera(c, v.Scene.Origin)

	exposure := doc.Render.Exposure
	doc.Render = v.Settings
	s.saveClip(doc)
	// A model is shown in the showroom only while it is bare, which the saved keys may end.
	inShowroom := doc.Environment == nil && scenefile.IsShowroom(v.Scene.Environment)
	if inShowroom {
		doc.Environment = &scenefile.Environment{Panorama: scenefile.Builtin + scenefile.Showroom, Hidden: true}
		if s.lights == nil {
			return doc
		}
		doc.Environment.Intensity = new(v.Scene.Environment.Intensity)
	}
	if s.lights == nil {
		// Building adds the exposure that suits a model's lights, but only while the file has none of its own.
		doc.Render.Exposure = exposure
		return doc
	}
	doc.Ambient, doc.Background, doc.Lights = v.Scene.Ambient, v.Scene.Background, nil
	for _, l := range v.Scene.Lights {
		doc.Lights = append(doc.Lights, scenefile.FromLight(l, v.Scene.Origin))
	}
	// Surroundings that the file does not name are the studio's. They came with the lights that it now replaces.
	if e := v.Scene.Environment; e != nil && (doc.Environment == nil || e == softBoxes) {
		doc.Environment = &scenefile.Environment{Panorama: scenefile.Studio, Intensity: new(e.Intensity), Hidden: e.Hidden}
	}
	return doc
}
