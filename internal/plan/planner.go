package plan

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/glint/glint/internal/cache"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Planner builds plans, and keeps what one frame derived for the next. The zero value is ready.
type Planner struct {
	// Threads limits the goroutines that prepare textures. Zero is one for each core.
	Threads int
	// MaxTextureSize, if not 0, is the longest side of a texture that the back end takes.
	MaxTextureSize int
	// Inspect finds the traits of a material's fragment stage in GLSL. Without it, a stage may return any alpha.
	Inspect func(*Material) Traits
	// Layered, if set, tells the users' fragment stages that a back end blends whatever their traits are.
	Layered func(*Material) bool

	plan      Plan
	studio    bool
	framing   framing
	meshes    cache.Cache[*scene.Mesh, *Mesh]
	textures  cache.Cache[textureKey, *Texture]
	packs     cache.Cache[packKey, *Texture]
	backs     backFinder
	behind    *Behind
	around    *Around
	cubes     cache.Cache[cubeKey, *Cube]
	materials map[materialKey]*Material
	// The pools hold this frame's values and keep their memory for the next.
	materialPool pool[Material]
	elementPool  pool[Elements]
	feedback     feedback
	environment  Environment
	painted      []paintedPrimitive
	facing       []int8
}

// Build returns the plan of a frame for a rasterizer.
func (p *Planner) Build(s *scene.Scene, o render.Options) (*Plan, error) {
	if o.RayDepth != nil || o.RayAttenuation != 0 || o.Sampling != render.SamplingGrid {
		return nil, errors.New("ray-depth, ray-attenuation and sampling need the ray tracer: use --backend ray")
	}
	if s != nil && s.Camera.Aperture != 0 {
		return nil, errors.New("a camera with an aperture needs the ray tracer: use --backend ray")
	}
	plan, err := p.Describe(s, o)
	if err != nil {
		return nil, err
	}
	p.order()
	switch plan.Options.Shadows {
	case render.ShadowsMap:
		err = p.planShadowMaps()
	case render.ShadowsVolume:
		err = p.planShadowVolumes()
	}
	if err != nil {
		return nil, err
	}
	p.planBehind()
	return plan, nil
}

// Describe returns the part of a plan that does not depend on rasterizing: it has no batches and no shadows.
func (p *Planner) Describe(s *scene.Scene, o render.Options) (*Plan, error) {
	if s == nil {
		return nil, errors.New("there is no scene to render")
	}
	if err := cmp.Or(o.Validate(), checkSceneModes(s)); err != nil {
		return nil, err
	}
	if s.Canvas != nil {
		o = canvasOptions(o)
	}
	old := &p.plan
	clear(old.Draws)
	p.plan = Plan{
		Options: o.WithDefaults(), Exposure: float32(math.Exp2(float64(o.Exposure))),
		Lights: old.Lights[:0], Draws: old.Draws[:0], Opaque: old.Opaque[:0], Blended: old.Blended[:0],
		Casters: old.Casters[:0], ShadowViews: old.ShadowViews[:0], Volumes: old.Volumes[:0],
		Canvas: s.Canvas != nil, Passes: old.Passes[:0],
	}
	p.studio = s.Lights == nil
	if p.materials == nil {
		p.materials = map[materialKey]*Material{}
	}
	clear(p.materials)
	p.materialPool.reset()
	p.elementPool.reset()
	defer func() {
		p.meshes.Sweep(nil)
		p.textures.Sweep(nil)
		p.packs.Sweep(nil)
		p.cubes.Sweep(nil)
	}()

	defer p.showRaw()
	if s.Canvas != nil {
		return &p.plan, p.planCanvas(s)
	}
	p.feedback = feedback{}
	if err := p.planAround(s); err != nil {
		return nil, err
	}
	for i := range s.Objects {
		if err := p.addObject(s, i); err != nil {
			name := cmp.Or(s.Objects[i].Name, fmt.Sprint(i+1))
			return nil, fmt.Errorf("object %s: %w", name, err)
		}
	}
	if err := p.planCamera(s); err != nil {
		return nil, err
	}
	p.outline()
	if err := p.planLights(s); err != nil {
		return nil, err
	}
	if err := p.planEnvironment(s); err != nil {
		return nil, err
	}
	p.plan.hideBackground()
	p.plan.BackToBack = p.backs.find(p.plan.Draws)
	return &p.plan, nil
}

// showRaw makes a variable that is shown reach the picture as it is. The textures have been decoded by then.
func (p *Planner) showRaw() {
	if o := &p.plan.Options; o.Show.Name != "" {
		o.Gamma, o.ToneMap = render.GammaNone, render.ToneMapNone
		o.Exposure, p.plan.Exposure = 0, 1
	}
}

// NamesFile reports whether a name that a user has typed means a shader's file.
func NamesFile(typed, file string) bool {
	typed, file = path.Clean(filepath.ToSlash(typed)), filepath.ToSlash(file)
	return typed == path.Clean(file) || strings.HasSuffix(file, "/"+typed) || file == "builtin:"+typed
}

// Inherit takes over the meshes, textures and environments that another planner has prepared, so that a window
// can have that done on another thread. The other planner must not be used again.
func (p *Planner) Inherit(from *Planner) {
	p.meshes.Inherit(&from.meshes)
	p.textures.Inherit(&from.textures)
	p.packs.Inherit(&from.packs)
	p.cubes.Inherit(&from.cubes)
}

// outlineWidth is the width of a toon outline in line widths. The surface hides its inner half.
const outlineWidth = 2.5

// addObject appends the draws of one object: its surface, its edges or both.
func (p *Planner) addObject(s *scene.Scene, index int) error {
	object, options := &s.Objects[index], &p.plan.Options
	if object.Mesh == nil {
		return errors.New("it has no mesh")
	}
	mesh, err := p.mesh(object.Mesh)
	if err != nil || mesh.Len() == 0 {
		return err
	}
	world := object.WorldFromObject()
	d := Draw{
		Mesh: mesh, Elements: &mesh.Elements, ID: cmp.Or(object.ID, uint32(index+1)), Casts: !object.NoShadow,
		WorldFromObject: world, NormalFromObject: world.NormalMatrix(), Mirrored: world.Mirrors(),
		Bounds: mesh.Bounds.Transform(world), Width: options.LineWidth,
	}
	if !d.Bounds.Size().IsFinite() || world.Row(3) != geom.V4(0, 0, 0, 1) {
		return errors.New("its transform is not a finite affine matrix")
	}
	material := cmp.Or(object.Material, defaultMaterial)
	if hasVertexStage(material.Shader) {
		// Where a vertex shader puts things is unknown: leave it the object's own size on every side.
		margin := geom.V3(1, 1, 1).Scale(d.Bounds.Size().Len() / 2)
		d.Bounds = geom.Box{Min: d.Bounds.Min.Sub(margin), Max: d.Bounds.Max.Add(margin)}
	}
	add := func(r role, elements *Elements) {
		if err == nil {
			d.Index, d.Elements = len(p.plan.Draws), elements
			d.Material, err = p.material(materialKey{material, r, mesh.translucent, len(mesh.Tangents) > 0})
			p.plan.Draws = append(p.plan.Draws, d)
			if last := &p.plan.Draws[d.Index]; err == nil && r == surface && d.Material.Traits.NeedsTangents {
				last.Mesh = mesh.withTangents()
				last.Elements = &last.Mesh.Elements
			}
		}
	}
	switch shading := cmp.Or(options.Shading, material.Shading); {
	case mesh.Primitive != scene.PrimitiveTriangles:
		if mesh.Primitive == scene.PrimitivePoints {
			d.Width = options.PointSize
		}
		if len(mesh.Normals) == 0 {
			add(unlitStroke, d.Elements)
		} else {
			add(litStroke, d.Elements)
		}
	case shading == scene.ShadingHiddenLine:
		add(mask, d.Elements)
		fallthrough
	case shading == scene.ShadingWireframe:
		add(unlitStroke, mesh.wires())
	case shading == scene.ShadingToon:
		add(surface, d.Elements)
		d.Width *= outlineWidth
		add(ink, nil) // outline finds the edges, once there is a camera
	default:
		add(surface, d.Elements)
	}
	return err
}

var defaultMaterial = scene.DefaultMaterial()

// HasGLSL reports whether a scene, which may be nil, has a user's GLSL.
func HasGLSL(s *scene.Scene) bool {
	return s != nil && (s.Canvas != nil || slices.ContainsFunc(s.Objects, func(o scene.Object) bool {
		m := o.Material
		return m != nil && m.Shader != nil && (m.Shader.Vert != nil || m.Shader.Frag != nil)
	}))
}

func hasVertexStage(s *scene.Shader) bool { return s != nil && (s.Vert != nil || s.GoVert != nil) }

func hasFragmentStage(s *scene.Shader) bool { return s != nil && (s.Frag != nil || s.GoFrag != nil) }

// newElements returns an empty list that lasts for this frame.
func (p *Planner) newElements(primitive scene.Primitive) *Elements {
	e := p.elementPool.get()
	*e = Elements{Primitive: primitive, Indices: e.Indices[:0], Version: e.Version + 1}
	return e
}

// pool hands out values whose addresses stay fixed, and hands out the same ones again after reset.
type pool[T any] struct {
	values []*T
	used   int
}

func (p *pool[T]) get() *T {
	if p.used == len(p.values) {
		p.values = append(p.values, new(T))
	}
	p.used++
	return p.values[p.used-1]
}

// reset also lets go of the values that the last frame did without.
func (p *pool[T]) reset() {
	clear(p.values[p.used:])
	p.values, p.used = p.values[:p.used], 0
}
