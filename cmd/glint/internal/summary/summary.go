// Package summary describes what a loaded scene holds, for people and as JSON.
package summary

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/glint/glint/internal/file/scenefile"
	"github.com/glint/glint/internal/file/sceneflags"
	"github.com/glint/glint/internal/glsl/bind"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// Summary describes a scene. Places are in the file's own coordinates, and the counts take a mesh once for
// each object that shows it.
type Summary struct {
	Input     string  `json:"input"`
	Objects   int     `json:"objects"`
	Vertices  int     `json:"vertices"`
	Triangles int     `json:"triangles"`
	Lines     int     `json:"lines"`
	Points    int     `json:"points"`
	Area      float64 `json:"area"`
	// Bounds is nil for an empty scene.
	Bounds *Bounds `json:"bounds"`
	Up     string  `json:"up"`
	// Lights is nil for the studio's.
	Lights     *int        `json:"lights"`
	Meshes     []Mesh      `json:"meshes"`
	Materials  []Material  `json:"materials"`
	Textures   []Texture   `json:"textures"`
	Cameras    []Camera    `json:"cameras"`
	Animations []Animation `json:"animations"`
	Variants   []string    `json:"variants"`
	// Assimp lists the models that were read through that program.
	Assimp []string `json:"assimp,omitempty"`
	// Canvas lists the canvas and then its passes, if the scene has one.
	Canvas []Pass `json:"canvas,omitempty"`
	// Host is that of the user's shaders, if there are any, and Guesses lists the values that stand in for missing ones.
	Host     scene.Host     `json:"host,omitempty"`
	Guesses  []bind.Guessed `json:"guesses"`
	Warnings []string       `json:"warnings"`
}

// Point is x, y and z.
type Point [3]float64

// Bounds is a box along the axes.
type Bounds struct {
	Min Point `json:"min"`
	Max Point `json:"max"`
}

// Mesh describes a scene.Mesh.
type Mesh struct {
	Name       string   `json:"name"`
	Primitive  string   `json:"primitive"`
	Count      int      `json:"count"`
	Vertices   int      `json:"vertices"`
	Attributes []string `json:"attributes"`
	Instances  int      `json:"instances"`
}

// Material describes a scene.Material.
type Material struct {
	Name    string     `json:"name"`
	Shading string     `json:"shading"`
	Diffuse [3]float32 `json:"diffuse"`
	Opacity float32    `json:"opacity"`
	// Maps holds the name of each texture under its key in scene files, or under its sampler's name.
	Maps map[string]string `json:"maps"`
}

// Texture describes a scene.Image.
type Texture struct {
	Name   string `json:"name"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
}

// Camera is one that a model holds. Its place in the list is its number.
type Camera struct {
	Name       string `json:"name"`
	Projection string `json:"projection"`
	Eye        Point  `json:"eye"`
	Target     Point  `json:"target"`
	// FOV is for a perspective camera and Height for an orthographic one.
	FOV    float32 `json:"fov,omitempty"`
	Height float32 `json:"height,omitempty"`
}

// Animation is a clip of a model. Its place in the list is its number.
type Animation struct {
	Name string `json:"name"`
	// Duration is in seconds.
	Duration float32 `json:"duration"`
}

// New describes a loaded input.
func New(input string, loaded *sceneflags.Loaded) *Summary {
	s := loaded.Scene
	d := describer{
		Summary: Summary{
			Input: input, Objects: len(s.Objects), Area: s.Area(), Up: s.Up.String(), Warnings: append([]string{}, loaded.Warnings...),
			Meshes: []Mesh{}, Materials: []Material{}, Textures: []Texture{}, Cameras: []Camera{},
			Animations: []Animation{}, Variants: append([]string{}, loaded.Variants...), Assimp: loaded.Converted,
		},
		origin: s.Origin, meshes: map[*scene.Mesh]int{}, materials: map[*scene.Material]bool{}, images: map[*scene.Image]bool{},
	}
	if box := s.Bounds(); !box.IsEmpty() {
		d.Bounds = &Bounds{d.point(box.Min), d.point(box.Max)}
	}
	if s.Lights != nil {
		d.Lights = new(len(s.Lights))
	}
	for i := range s.Objects {
		d.addMesh(&s.Objects[i])
		d.addMaterial(s.Objects[i].Material)
	}
	if s.Canvas != nil {
		d.addCanvas(s.Canvas)
	}
	if e := s.Environment; e != nil && !scenefile.IsShowroom(e) { // that is glint's, and not the file's
		for _, img := range append(e.Faces[:], e.Panorama) {
			d.addImage(img)
		}
	}
	for _, c := range loaded.Cameras {
		camera := Camera{Name: c.Name, Projection: c.Projection.String(), Eye: d.point(c.Eye), Target: d.point(c.Target), Height: c.Height}
		if c.Projection == scene.ProjectionPerspective {
			camera.FOV, camera.Height = cmp.Or(c.FOV, scene.DefaultFOV), 0
		}
		d.Cameras = append(d.Cameras, camera)
	}
	for _, clip := range loaded.Animation.Clips {
		d.Animations = append(d.Animations, Animation{clip.Name, float32(clip.Duration)})
	}
	d.addHost(loaded)
	return &d.Summary
}

func (d *describer) addHost(loaded *sceneflags.Loaded) {
	if d.Guesses = []bind.Guessed{}; !plan.HasGLSL(loaded.Scene) {
		return
	}
	s, o := *loaded.Scene, loaded.Settings.Options
	plan.DropRays(&s.Camera, &o)
	p, err := new(plan.Planner).Build(&s, o)
	if err == nil {
		d.Host, d.Guesses, err = bind.Survey(p)
	}
	if err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n")
		d.Warnings = append(d.Warnings, first)
	}
}

// describer remembers what has been listed.
type describer struct {
	Summary
	origin    Point
	meshes    map[*scene.Mesh]int
	materials map[*scene.Material]bool
	images    map[*scene.Image]bool
}

// point goes through the shortest decimal of each float32, so that a file's 0.1 is not shown as 0.100000001.
func (d *describer) point(v geom.Vec3) (p Point) {
	for i, x := range v.Array() {
		decimal, _ := strconv.ParseFloat(strconv.FormatFloat(float64(x), 'g', -1, 32), 64)
		p[i] = d.origin[i] + decimal
	}
	return p
}

func (d *describer) addMesh(o *scene.Object) {
	m := o.Mesh
	d.Vertices += len(m.Positions)
	*[...]*int{scene.PrimitiveTriangles: &d.Triangles, scene.PrimitiveLines: &d.Lines, scene.PrimitivePoints: &d.Points}[m.Primitive] += m.Len()
	if i, listed := d.meshes[m]; listed {
		d.Meshes[i].Instances++
		return
	}
	attributes := []string{"positions"}
	for i, n := range []int{len(m.Normals), len(m.Tangents), len(m.UVs), len(m.UV2s), len(m.Colors)} {
		if n > 0 {
			attributes = append(attributes, []string{"normals", "tangents", "uvs", "uv2s", "colors"}[i])
		}
	}
	d.meshes[m] = len(d.Meshes)
	d.Meshes = append(d.Meshes, Mesh{cmp.Or(m.Name, o.Name), m.Primitive.String(), m.Len(), len(m.Positions), attributes, 1})
}

func (d *describer) addMaterial(m *scene.Material) {
	if d.materials[m] {
		return
	}
	d.materials[m] = true
	m = cmp.Or(m, scene.DefaultMaterial())
	textures := map[string]*scene.Texture{}
	for slot, t := range plan.SourceMaps(m) {
		textures[plan.Slot(slot).String()] = t
	}
	if m.Shader != nil {
		maps.Copy(textures, m.Shader.Textures)
	}
	names := map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(textures)) {
		if t := textures[key]; t != nil && t.Image != nil {
			names[key] = t.Image.Name
			d.addImage(t.Image)
		}
	}
	d.Materials = append(d.Materials, Material{m.Name, cmp.Or(m.Shading, scene.ShadingPhong).String(), m.Diffuse.Vec3().Array(), 1 - m.Transparency, names})
}

func (d *describer) addImage(img *scene.Image) {
	if img != nil && !d.images[img] {
		d.images[img] = true
		d.Textures = append(d.Textures, Texture{img.Name, img.Width, img.Height})
	}
}
