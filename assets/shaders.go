package assets

import (
	"embed"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/glint/glint/scene"
	"github.com/glint/glint/scene/geom"
)

//go:embed shaders
var shaderFiles embed.FS

// twins holds the Go side of each worked example, under the name of its GLSL file.
var twins = map[string]scene.Shader{
	"gooch.frag":    {GoFrag: gooch{}},
	"ripple.vert":   {GoVert: ripple{}},
	"dissolve.frag": {GoFrag: dissolve{}},
}

// ShaderNames lists the worked examples of shaders, sorted.
func ShaderNames() []string { return slices.Sorted(maps.Keys(twins)) }

// Shader returns a worked example, which is one stage in GLSL with its twin in Go, and whether there is one of
// that name. The caller sets its uniforms and textures.
func Shader(name string) (*scene.Shader, bool) {
	s, ok := twins[name]
	if !ok {
		return nil, false
	}
	code, _ := shaderFiles.ReadFile("shaders/" + name) // the file is embedded
	stage := &scene.GLSL{Name: "builtin:" + name, Code: string(code)}
	if strings.HasSuffix(name, ".vert") {
		s.Vert = stage
	} else {
		s.Frag = stage
	}
	return &s, true
}

// gooch is the twin of gooch.frag.
type gooch struct{}

func (gooch) Fragment(f *scene.Fragment, in scene.ShaderInputs) scene.RGBA {
	N, m := f.Normal.Normalize(), in.Material()
	if !f.Front {
		N = N.Neg()
	}
	L := f.ToEye
	if in.Lights() > 0 {
		L, _ = in.Light(0, f.Position)
	}
	cool := in.Uniform("cool").XYZ().Add(m.Diffuse.Vec3().Scale(0.15))
	warm := in.Uniform("warm").XYZ().Add(m.Diffuse.Vec3().Scale(0.5))
	highlight := math.Pow(float64(max(N.Dot(L.Add(f.ToEye).Normalize()), 0)), float64(m.Shininess))
	c := cool.Lerp(warm, (1+N.Dot(L))/2).Add(m.Specular.Vec3().Scale(float32(highlight)))
	return scene.RGB(c.X, c.Y, c.Z).Alpha(1)
}

// ripple is the twin of ripple.vert.
type ripple struct{}

func (ripple) Vertex(v *scene.Vertex, in scene.ShaderInputs) {
	flat := geom.V3(v.Position.X, 0, v.Position.Z)
	k := 2 * math.Pi * float64(in.Uniform("frequency").X)
	r := math.Sqrt(float64(flat.Dot(flat)) + 0.01)
	sin, cos := math.Sincos(k*r - 3*float64(in.Time()))
	size := float64(in.Uniform("height").X) * math.Exp(-1.5*r)
	rise := size * cos
	slope := -k*size*sin - 1.5*rise

	v.Position = v.Position.Add(v.Normal.Scale(float32(rise)))
	v.Normal = v.Normal.Sub(flat.Scale(float32(slope / r)))
}

// dissolve is the twin of dissolve.frag.
type dissolve struct{}

func (dissolve) Fragment(f *scene.Fragment, in scene.ShaderInputs) scene.RGBA {
	left := float64(in.Texture("pattern", f.UV, 0).R - in.Uniform("amount").X)
	if left <= 0 {
		return scene.RGBA{}
	}
	t := min(left/0.12, 1)
	heat := 1 - t*t*(3-2*t)
	c := f.Shaded.Vec4().XYZ().Lerp(in.Uniform("glow").XYZ(), float32(heat*heat))
	return scene.RGB(c.X, c.Y, c.Z).Alpha(f.Shaded.A * float32(min(left/0.02, 1)))
}
