package shade

import (
	"cmp"
	"slices"

	"github.com/glint/glint/cpuref/internal/span"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/internal/system/parallel"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

// userStage runs a user's Go shader, and is its scene.ShaderInputs.
type userStage struct {
	plan     *plan.Plan
	draw     *plan.Draw
	fragment scene.Fragment
	single   *Shader
}

// oneSample returns a shader for a span of one, which leaves alone the span that is being shaded.
func (u *userStage) oneSample() *Shader {
	if u.single == nil {
		u.single = new(Shader)
	}
	u.single.Reset(1)
	return u.single
}

// RunVertexStages appends the mesh of each draw to meshes: its own, or a copy that its user's vertex stage in Go
// has changed.
func RunVertexStages(meshes []*scene.Mesh, p *plan.Plan, threads int) []*scene.Mesh {
	for i := range p.Draws {
		d := &p.Draws[i]
		mesh := &d.Mesh.Mesh
		if user := d.Material.Shader; user != nil && user.GoVert != nil {
			mesh = deform(p, d, threads)
		}
		meshes = append(meshes, mesh)
	}
	return meshes
}

func deform(p *plan.Plan, d *plan.Draw, threads int) *scene.Mesh {
	const chunk = 4096
	mesh := d.Mesh.Mesh
	n := len(mesh.Positions)
	mesh.Sphere = false
	mesh.Positions = slices.Clone(mesh.Positions)
	mesh.Normals = cloneOr(mesh.Normals, n, geom.Vec3{})
	mesh.UVs = cloneOr(mesh.UVs, n, geom.Vec2{})
	mesh.Colors = cloneOr(mesh.Colors, n, scene.Gray(1).Alpha(1))
	parallel.For(threads, (n+chunk-1)/chunk, func(_, job int) {
		in := &userStage{plan: p, draw: d}
		v := new(scene.Vertex)
		for i := job * chunk; i < min((job+1)*chunk, n); i++ {
			*v = scene.Vertex{Position: mesh.Positions[i], Normal: mesh.Normals[i], UV: mesh.UVs[i], Color: mesh.Colors[i]}
			d.Material.Shader.GoVert.Vertex(v, in)
			mesh.Positions[i] = v.Position
			mesh.Normals[i] = v.Normal
			mesh.UVs[i] = v.UV
			mesh.Colors[i] = v.Color
		}
	})
	return &mesh
}

// cloneOr returns a copy of an attribute, or n times the value that stands in for a missing one.
func cloneOr[T any](attribute []T, n int, missing T) []T {
	if len(attribute) == 0 {
		return slices.Repeat([]T{missing}, n)
	}
	return slices.Clone(attribute)
}

// UserColor runs the user's fragment stage on samples at (x, y) in the picture, to which the built-in stage
// gave the colour shaded.
func (s *Shader) UserColor(f *Fragment, x, y *span.Float, shaded span.Vec4) span.Vec4 {
	in := &s.user
	in.plan = s.Plan
	in.draw = s.draw
	out := s.New4()
	uv := cmp.Or(f.userUV, f.UV.Value)
	for i := range s.Len() {
		in.fragment = scene.Fragment{
			Position:       f.Position.Value.At(i),
			Normal:         f.Normal.Value.At(i),
			ToEye:          f.V.At(i),
			ObjectPosition: f.ObjectPosition.Value.At(i),
			UV:             geom.V2(uv.X.V[i], uv.Y.V[i]),
			Color:          scene.Gray(1).Alpha(1),
			Coord:          geom.V2(x.V[i], y.V[i]),
			Front:          f.Side.V[i] > 0,
			Shaded:         rgba(shaded.At(i)),
		}
		if f.Color.W != nil {
			in.fragment.Color = rgba(f.Color.At(i))
		}
		out.Set(i, s.material.Shader.GoFrag.Fragment(&in.fragment, in).Vec4())
	}
	return out
}

func rgba(v geom.Vec4) scene.RGBA { return scene.RGBA{R: v.X, G: v.Y, B: v.Z, A: v.W} }

func (u *userStage) Uniform(name string) geom.Vec4 {
	var v [4]float32
	copy(v[:], u.draw.Material.Shader.Uniforms[name])
	return geom.V4(v[0], v[1], v[2], v[3])
}

func (u *userStage) Texture(name string, uv geom.Vec2, lod float32) scene.RGBA {
	for i := range u.draw.Material.UserMaps {
		m := &u.draw.Material.UserMaps[i]
		if m.Name == name {
			s := u.oneSample()
			return rgba(s.textureLod(&m.Map, vec2{s.Const(uv.X), s.Const(uv.Y)}, s.Const(lod)).At(0))
		}
	}
	return scene.Gray(1).Alpha(1)
}

func (u *userStage) Time() float32 { return u.plan.Options.Time }

func (u *userStage) Resolution() geom.Vec2 {
	o := &u.plan.Options
	return geom.V2(float32(o.Width*o.AA), float32(o.Height*o.AA))
}

func (u *userStage) Eye() geom.Vec3 { return u.plan.Camera.Eye }

func (u *userStage) WorldFromObject() geom.Mat4 { return u.draw.WorldFromObject }

func (u *userStage) ViewFromWorld() geom.Mat4 { return u.plan.Camera.ViewFromWorld }

func (u *userStage) Material() *scene.Material { return u.draw.Material.Source }

func (u *userStage) Lights() int { return len(u.plan.Lights) }

func (u *userStage) Light(i int, position geom.Vec3) (geom.Vec3, scene.Color) {
	color, L := u.oneSample().lightAt(&u.plan.Lights[i], position)
	return L, scene.RGB(color.X, color.Y, color.Z)
}
