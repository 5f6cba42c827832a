package suite

import (
	"slices"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// change alters a loaded scene or the way that it is drawn.
type change func(*scene.Scene, *render.Options)

func options(f func(*render.Options)) change {
	return func(_ *scene.Scene, o *render.Options) { f(o) }
}

func shading(mode scene.Shading) change { return options(func(o *render.Options) { o.Shading = mode }) }

func filter(f scene.Filter) change { return options(func(o *render.Options) { o.Filter = f }) }

var (
	noShadows = options(func(o *render.Options) { o.Shadows = render.ShadowsOff })
	noAA      = options(func(o *render.Options) { o.AA = 1 })
	noToneMap = options(func(o *render.Options) { o.ToneMap = render.ToneMapNone })
)

func camera(f func(*scene.Camera)) change {
	return func(s *scene.Scene, _ *render.Options) { f(&s.Camera) }
}

func eachLight(f func(*scene.Light)) change {
	return func(s *scene.Scene, _ *render.Options) {
		for i := range s.Lights {
			f(&s.Lights[i])
		}
	}
}

// eachMaterial visits a material once for each object that has it.
func eachMaterial(f func(*scene.Material)) change {
	return func(s *scene.Scene, _ *render.Options) {
		for _, o := range s.Objects {
			if o.Material != nil {
				f(o.Material)
			}
		}
	}
}

func eachDiffuseMap(f func(*scene.Texture)) change {
	return eachMaterial(func(m *scene.Material) {
		if m.DiffuseMap != nil {
			f(m.DiffuseMap)
		}
	})
}

// eachMesh hands f copies, since renderers remember a mesh by its address.
func eachMesh(f func(*scene.Mesh)) change {
	return func(s *scene.Scene, _ *render.Options) {
		for i := range s.Objects {
			mesh := *s.Objects[i].Mesh
			f(&mesh)
			s.Objects[i].Mesh = &mesh
		}
	}
}

// only keeps the objects of that name, or whose material has it, and frames them.
func only(name string) change {
	return func(s *scene.Scene, _ *render.Options) {
		s.Objects = slices.DeleteFunc(s.Objects, func(o scene.Object) bool {
			return o.Name != name && (o.Material == nil || o.Material.Name != name)
		})
		s.Camera.Eye = s.Camera.Target
	}
}

func without(name string) change {
	return func(s *scene.Scene, _ *render.Options) {
		s.Objects = slices.DeleteFunc(s.Objects, func(o scene.Object) bool { return o.Name == name })
	}
}
