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

	*store
	plan   Plan
	studio bool
	*memo
	memos     cache.Cache[memoKey, *memo]
	ids       []uint32
	behind    *Behind
	materials map[materialKey]*Material

	// list holds the frame's passes, if it has any, and entry is the one that this planner plans. others plans the rest, each with
	// objects set to this one's plan.
	list    *passList
	entry   *entry
	others  pool[Planner]
	objects *Plan

	// The pools hold this frame's values and keep their memory for the next.
	materialPool pool[Material]
	elementPool  pool[Elements]
	environment  Environment
	painted      []paintedPrimitive
	facing       []int8
}

// store holds what all passes share.
type store struct {
	meshes    cache.Cache[*scene.Mesh, *Mesh]
	textures  cache.Cache[textureKey, *Texture]
	packs     cache.Cache[packKey, *Texture]
	cubes     cache.Cache[cubeKey, *Cube]
	instances cache.Cache[*scene.Instances, *instances]
	stock     stock
	frames    int
}

func (s *store) sweep() {
	s.meshes.Age((*Mesh).Size, nil)
	s.textures.Age((*Texture).Size, nil)
	s.packs.Age((*Texture).Size, nil)
	s.cubes.Age((*Cube).size, nil)
	s.instances.Sweep(nil)
}

// begin starts a frame.
func (p *Planner) begin(s *scene.Scene, o render.Options) error {
	if s == nil {
		return errors.New("there is no scene to render")
	}
	p.store, p.list, p.entry = cmp.Or(p.store, new(store)), nil, nil
	p.frames++
	return cmp.Or(o.Validate(), checkSceneModes(s))
}

// DropRays clears what only the ray tracer honours, which Build refuses. It reports whether any of that was set.
func DropRays(c *scene.Camera, o *render.Options) bool {
	had := o.RayDepth != nil || o.RayAttenuation != 0 || o.Sampling != render.SamplingGrid || c.Aperture != 0
	c.Aperture, o.RayDepth, o.RayAttenuation, o.Sampling = 0, nil, 0, render.SamplingGrid
	return had
}

// Build returns the plan of a frame for a rasterizer.
func (p *Planner) Build(s *scene.Scene, o render.Options) (*Plan, error) {
	if o.RayDepth != nil || o.RayAttenuation != 0 || o.Sampling != render.SamplingGrid {
		return nil, errors.New("ray-depth, ray-attenuation and sampling need the ray tracer: use --backend ray")
	}
	if s != nil && s.Camera.Aperture != 0 {
		return nil, errors.New("a camera with an aperture needs the ray tracer: use --backend ray")
	}
	if err := p.begin(s, o); err != nil {
		return nil, err
	}
	defer p.sweep()
	if s.Canvas != nil || len(o.Outputs) > 0 || o.Occlusion || HasPasses(s) {
		return p.buildPasses(s, o)
	}
	p.stock, p.others = stock{}, pool[Planner]{}
	if err := p.planObjects(s, o); err != nil {
		return nil, err
	}
	return &p.plan, nil
}

// Describe returns the part of the objects' plan that does not depend on rasterizing: it has no passes, batches or shadows.
func (p *Planner) Describe(s *scene.Scene, o render.Options) (*Plan, error) {
	if err := p.begin(s, o); err != nil {
		return nil, err
	}
	defer p.sweep()
	if err := p.describe(s, o); err != nil {
		return nil, err
	}
	return &p.plan, nil
}

func (p *Planner) planObjects(s *scene.Scene, o render.Options) error {
	if err := p.describe(s, o); err != nil {
		return err
	}
	return p.rasterize()
}

func (p *Planner) describe(s *scene.Scene, o render.Options) error {
	p.reset(s, o)
	defer p.showRaw()
	if err := p.addObjects(s); err != nil {
		return err
	}
	if err := p.addGround(s); err != nil {
		return err
	}
	if err := p.planCamera(s); err != nil {
		return err
	}
	return p.surround(s)
}

func (p *Planner) reset(s *scene.Scene, o render.Options) {
	old := &p.plan
	clear(old.Draws)
	p.plan = Plan{
		Options: o.WithDefaults(), Exposure: float32(math.Exp2(float64(o.Exposure))), SharesValues: p.list != nil,
		Lights: old.Lights[:0], Draws: old.Draws[:0], Opaque: old.Opaque[:0], Blended: old.Blended[:0],
		Casters: old.Casters[:0], ShadowViews: old.ShadowViews[:0], Volumes: old.Volumes[:0],
	}
	p.studio = s.Lights == nil
	if p.materials == nil {
		p.materials = map[materialKey]*Material{}
	}
	clear(p.materials)
	p.recall(s)
	p.materialPool.reset()
	p.elementPool.reset()
}

func (p *Planner) addObjects(s *scene.Scene) error {
	p.ids = s.AppendIDs(p.ids[:0])
	for i := range s.Objects {
		if p.entry != nil && !p.entry.draws(&s.Objects[i]) {
			continue
		}
		if err := p.addObject(s, i, p.ids[i]); err != nil {
			return fmt.Errorf("object %s: %w", cmp.Or(s.Objects[i].Name, fmt.Sprint(i+1)), err)
		}
	}
	return nil
}

// surround plans what needs the draws and the camera.
func (p *Planner) surround(s *scene.Scene) error {
	plan := &p.plan
	p.outline()
	if err := p.planLights(s); err != nil {
		return err
	}
	if err := p.planEnvironment(s); err != nil {
		return err
	}
	backdrop := p.list != nil && p.list.backdrop && p.list.finished
	if backdrop {
		plan.Background = geom.Vec4{}
	}
	if plan.Environment != nil && (backdrop || plan.Screen || plan.Into != nil) {
		plan.Environment.Visible = false
	}
	if into := plan.Into; !plan.Screen && (into == nil || into.KeepsNearest() && into.Cull == scene.CullNone && p.entry.Shader == nil) {
		plan.BackToBack = p.backs.find(plan.Draws)
	}
	return nil
}

// rasterize adds the batches, the shadows and the picture behind glass.
func (p *Planner) rasterize() (err error) {
	p.order()
	switch p.plan.Options.Shadows {
	case render.ShadowsMap:
		err = p.planShadowMaps()
	case render.ShadowsVolume:
		err = p.planShadowVolumes()
	}
	if err == nil {
		p.planBehind()
	}
	return err
}

// eye returns the camera that lights may be attached to. A pass sees them where the scene has them.
func (p *Planner) eye() *Camera { return &cmp.Or(p.objects, &p.plan).Camera }

// shaderOf returns the shader that a material is drawn with.
func (p *Planner) shaderOf(m *scene.Material) *scene.Shader {
	if p.entry != nil && p.entry.Shader != nil {
		return p.entry.Shader
	}
	return m.Shader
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
	if p.store = cmp.Or(p.store, new(store)); from.store == nil {
		return
	}
	p.meshes.Inherit(&from.meshes)
	p.textures.Inherit(&from.textures)
	p.packs.Inherit(&from.packs)
	p.cubes.Inherit(&from.cubes)
}

// outlineWidth is the width of a toon outline in line widths. The surface hides its inner half.
const outlineWidth = 2.5

// addObject appends the draws of one object: its surface, its edges or both.
func (p *Planner) addObject(s *scene.Scene, index int, id uint32) error {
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
		Mesh: mesh, Elements: &mesh.Elements, ID: id, Casts: !object.NoShadow,
		WorldFromObject: world, NormalFromObject: world.NormalMatrix(), Mirrored: world.Mirrors(),
		Bounds: mesh.Bounds.Transform(world), Width: options.LineWidth,
	}
	if !d.Bounds.Size().IsFinite() || world.Row(3) != geom.V4(0, 0, 0, 1) {
		return errors.New("its transform is not a finite affine matrix")
	}
	material := cmp.Or(object.Material, defaultMaterial)
	shader, key := p.shaderOf(material), materialKey{source: material, translucent: mesh.translucent, tangents: len(mesh.Tangents) > 0}
	if in := object.Instances; in != nil && in.Count == 0 {
		return nil
	} else if in != nil && (shader == nil || shader.Vert == nil) {
		warning := fmt.Sprintf("object %s is drawn once: its instances need a vertex stage in GLSL to tell them apart", cmp.Or(object.Name, fmt.Sprint(index+1)))
		p.plan.Warnings, d.unbounded = append(p.plan.Warnings, warning), true
	} else if in != nil {
		key.perInstance, err = p.addInstances(&d, in)
		d.unbounded, key.instanced = true, true
	}
	if hasVertexStage(shader) {
		key.perVertex = mesh.values
		// Where a vertex shader puts things is unknown: leave it the object's own size on every side.
		margin := geom.V3(1, 1, 1).Scale(d.Bounds.Size().Len() / 2)
		d.Bounds = geom.Box{Min: d.Bounds.Min.Sub(margin), Max: d.Bounds.Max.Add(margin)}
	}
	add := func(r role, elements *Elements) {
		if err == nil {
			d.Index, d.Elements = len(p.plan.Draws), elements
			key.role = r
			d.Material, err = p.material(key)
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
	case object.Mesh == groundMesh:
		d.Decor = true
		add(shadowCatcher, d.Elements)
	case shader != material.Shader:
		add(surface, d.Elements)
	case shading == scene.ShadingHiddenLine && p.plan.Into == nil:
		add(mask, d.Elements)
		fallthrough
	case shading == scene.ShadingWireframe, shading == scene.ShadingHiddenLine:
		add(unlitStroke, mesh.wires())
	case shading == scene.ShadingToon:
		add(surface, d.Elements)
		d.Width *= outlineWidth
		add(ink, nil) // outline finds the edges, once there is a camera
	case options.Edges && p.decorates():
		add(surface, d.Elements)
		d.Decor = true
		add(ink, nil)
	default:
		add(surface, d.Elements)
	}
	return err
}

var defaultMaterial = scene.DefaultMaterial()

// HasGLSL reports whether a scene, which may be nil, has a user's GLSL.
func HasGLSL(s *scene.Scene) bool {
	return s != nil && (s.Canvas != nil || slices.ContainsFunc(s.Passes, func(p scene.Pass) bool { return p.Shader != nil }) || slices.ContainsFunc(s.Objects, func(o scene.Object) bool {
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
