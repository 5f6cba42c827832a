package scenefile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/glint/glint/internal/file/shaderfile"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// The decoder calls each check method once its keys are read. They hold the rules that span several keys.

func count(conditions ...bool) int {
	return len(slices.DeleteFunc(conditions, func(c bool) bool { return !c }))
}

func (o *Object) check() error {
	switch {
	case count(o.Model != "", o.Shape != nil, o.Mesh != nil) != 1:
		return errors.New("an object needs exactly one of model, shape and mesh")
	case o.Detail != 0 && o.Shape == nil:
		return errors.New("detail goes only with shape")
	case o.Model == "" && (o.Animation != "" || o.Time != 0 || o.Variant != ""):
		return errors.New("animation, time and variant go only with model")
	case o.instances() != nil:
		return o.instances().Validate()
	}
	return nil
}

func (m *Mesh) check() error {
	if len(m.Positions) == 0 {
		return errors.New("the mesh has no positions")
	}
	return m.build().Validate()
}

func (c *Camera) check() error {
	switch {
	case count(c.FromModel != "", c.Pose != nil, c.Eye != nil, c.View != nil || c.Azimuth != nil || c.Elevation != nil) > 1:
		return errors.New("a camera takes only one of eye, pose, from_model, and view or azimuth and elevation")
	case c.Target != nil && c.Eye == nil:
		return errors.New("the camera's target needs an eye")
	case c.Eye != nil && *c.Eye == *cmp.Or(c.Target, &Vec3{}):
		return errors.New("the camera's eye and target are the same point")
	case c.Far != 0 && c.Far <= c.Near:
		return fmt.Errorf("the camera's far (%v) must be greater than its near (%v)", c.Far, c.Near)
	case c.Intrinsics != nil && c.Projection != nil && *c.Projection == scene.ProjectionOrthographic:
		return errors.New("an orthographic camera has no intrinsics")
	case c.Pose != nil && c.Up != Vec3{}:
		return errors.New("a camera with a pose takes its up from that")
	case c.Pose != nil && !(c.Pose.determinant() > 0):
		return errors.New("the camera's pose flattens or mirrors space; convention chooses between the axes of opengl and opencv")
	}
	return nil
}

func (k *Intrinsics) check() error {
	if (k.Width == 0) != (k.Height == 0) {
		return errors.New("intrinsics needs both width and height, or neither")
	}
	return nil
}

func (e *Environment) check() error {
	switch {
	case e.Panorama != "" && e.Faces != nil:
		return errors.New("an environment takes a panorama or faces, not both")
	case e.Faces != nil && slices.Contains(e.Faces[:], ""):
		return errors.New("one of the faces names no file")
	}
	return nil
}

func (l *Light) check() error {
	switch {
	case (l.Type == scene.LightDirectional || l.Type == scene.LightSpot) && l.Direction.round() == geom.Vec3{}:
		return fmt.Errorf("a %v light needs a direction that is not zero", l.Type)
	case l.Type == scene.LightArea && (l.EdgeU == Vec3{} || l.EdgeV == Vec3{}):
		return errors.New("an area light needs edge_u and edge_v")
	}
	return nil
}

func (f *Falloff) check() error {
	if f.Constant != nil && *f.Constant == 0 && f.Linear == 0 && f.Quadratic == 0 {
		return errors.New("a falloff of all zeros divides by zero")
	}
	return nil
}

func (b *Bounds) check() error {
	if b.Min != nil && b.Max != nil && *b.Min > *b.Max {
		return fmt.Errorf("a flap's min (%v) is above its max (%v)", *b.Min, *b.Max)
	}
	return nil
}

func (d *Document) check() error {
	switch {
	case d.Canvas == nil:
	case d.Canvas.Frag == "":
		return errors.New("canvas lacks the key frag")
	case d.Model != "" || len(d.Objects) > 0 || d.Override != nil:
		return errors.New("a canvas fills the picture, so the file takes no model, objects or override")
	}
	return nil
}

func (s *Shader) check() error {
	if slices.Contains(s.Include, "") {
		return errors.New("an entry of include names no folder")
	}
	for _, name := range slices.Sorted(maps.Keys(s.Defines)) {
		if err := shaderfile.CheckMacro(name); err != nil {
			return err
		}
	}
	return nil
}

func (t *Texture) check() error {
	switch {
	case t.File == "" && t.Shader == nil && t.Pass == "":
		return errors.New("a texture lacks the key file")
	case t.File != "" && t.Shader != nil:
		return errors.New("a texture takes file or shader, not both")
	case t.Pass != "" && (t.File != "" || t.Shader != nil):
		return errors.New("a texture takes file, shader or pass, and only one of them")
	case t.Shader != nil && t.Shader.Frag == "":
		return errors.New("a texture's shader lacks the key frag")
	case t.Mapping == scene.MappingProjected && t.Projector == nil:
		return errors.New("a projected texture needs a projector")
	case t.Projector != nil && t.Mapping != scene.MappingUV && t.Mapping != scene.MappingProjected:
		return fmt.Errorf("a projector does not go with the mapping %v", t.Mapping)
	case t.Matrix != nil && (t.Scale != nil || t.Rotate != 0 || t.Offset != geom.Vec2{}):
		return errors.New("a texture takes matrix, or scale, rotate and offset, not both")
	}
	return nil
}

// checkReferences makes sure that every material that is named exists, and that none extends itself.
func (d *decoder) checkReferences(doc *Document) error {
	for _, ref := range d.references {
		m, depth := doc.Materials[ref.name], 0
		switch {
		case m == nil && len(doc.Materials) == 0:
			return errorAt(ref.line, "unknown material %.40q: the file has no materials", ref.name)
		case m == nil:
			names := slices.Sorted(maps.Keys(doc.Materials))
			return errorAt(ref.line, "unknown material %.40q; the nearest known one is %.40q", ref.name, nearest(ref.name, names))
		}
		for ; m != nil; m = doc.Materials[m.Extends] {
			if depth++; depth > MaxDepth {
				return errorAt(ref.line, "material %.40q extends itself, or more than %d others", ref.name, MaxDepth)
			}
		}
	}
	return nil
}
