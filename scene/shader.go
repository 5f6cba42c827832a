package scene

import "github.com/glint/glint/scene/geom"

// Shader is the user's replacement for the vertex stage, the fragment stage or both. Every back end runs the
// GLSL. A stage may also have a twin in Go, which cpuref and the ray tracer then run in its place; the gpu back
// end returns an error for a stage that is only in Go.
type Shader struct {
	Vert, Frag *GLSL
	GoVert     VertexShader
	GoFrag     FragmentShader
	// Uniforms holds the values of the shader's own uniforms, under names such as "tint", "weights[1]" and
	// "light.color". They may change between frames.
	Uniforms map[string][]float32
	// Integers holds values that a float32 would round. A name here wins over the same one in Uniforms.
	Integers map[string][]int64
	// PassMatrices holds, under the name of a mat4, the pass whose clip-from-world matrix that gets. A cube has six.
	PassMatrices map[string]string
	// Textures binds the shader's own samplers. The images are decoded from sRGB unless they are Linear; only a
	// texture's image, shader, pass, wrapping and filter apply.
	Textures map[string]*Texture
}

// GLSL is the source of one stage, in any version of GLSL and any dialect that docs/shaders.md lists. Renderers
// compile it once, so make a new one to change it.
type GLSL struct {
	// Name is the file that errors speak of.
	Name string
	Code string
	// Includes holds the user's files that #include may name, each under its slash-separated path from the
	// folder of this one. A name is looked up beside the including file, then in each folder of Search, and
	// then in the built-in library.
	Includes map[string]string
	// Search lists more folders for #include, as -I does, by their slash-separated paths from this file's.
	Search []string
	// Defines holds macros and their bodies, as -D gives them. They win over the source's own #define.
	Defines map[string]string
	// Host names the program that the source was written for. That of a fragment stage also holds for its vertex stage.
	Host Host
}

// VertexShader is a vertex stage in Go. It is called from many goroutines at once.
type VertexShader interface {
	// Vertex changes a vertex in object space, before it is transformed and lit.
	Vertex(v *Vertex, in ShaderInputs)
}

// FragmentShader is a fragment stage in Go. It is called from many goroutines at once.
type FragmentShader interface {
	// Fragment returns the linear colour of a sample. An alpha of 0 does what GLSL's discard does.
	Fragment(f *Fragment, in ShaderInputs) RGBA
}

// Vertex holds the attributes aPosition, aNormal, aUV and aColor.
type Vertex struct {
	Position, Normal geom.Vec3
	UV               geom.Vec2
	Color            RGBA
}

// Fragment holds what a fragment stage reads at one sample.
type Fragment struct {
	// Position and Normal are vPosition and vNormal: in world space, and the normal as interpolated, not
	// yet of unit length nor turned to the eye.
	Position, Normal geom.Vec3
	// ToEye is toEye(vPosition): the unit vector towards the camera.
	ToEye geom.Vec3
	// ObjectPosition, UV and Color are vObjectPosition, vUV and vColor.
	ObjectPosition geom.Vec3
	UV             geom.Vec2
	Color          RGBA
	// Coord is fragCoord(): samples from the picture's bottom left corner.
	Coord geom.Vec2
	// Front is gl_FrontFacing.
	Front bool
	// Shaded is builtinColor(): what the built-in fragment stage makes of the lights and the material. Where
	// that discards the sample, as in a cut-out's hole, its alpha is 0, and a twin must return that.
	Shaded RGBA
}

// ShaderInputs gives a Go shader the values that its GLSL twin reads from uniforms. Only back ends implement
// it, and it may gain methods.
type ShaderInputs interface {
	// Uniform returns the first four numbers of the named entry of Shader.Uniforms, and zero for the rest.
	Uniform(name string) geom.Vec4
	// Texture is textureLod on the named entry of Shader.Textures.
	Texture(name string, uv geom.Vec2, lod float32) RGBA
	// Time is uTime, in seconds.
	Time() float32
	// Resolution is uResolution: the size of the picture in samples.
	Resolution() geom.Vec2
	// Eye is uEye: the camera's position in world space.
	Eye() geom.Vec3
	// WorldFromObject is uWorldFromObject.
	WorldFromObject() geom.Mat4
	// ViewFromWorld is uViewFromWorld.
	ViewFromWorld() geom.Mat4
	// Material returns the material that is being drawn.
	Material() *Material
	// Lights is uLightCount.
	Lights() int
	// Light is lightAt: the unit vector from a world position towards light i, and the diffuse colour that
	// arrives there, shadows apart.
	Light(i int, position geom.Vec3) (toLight geom.Vec3, c Color)
}
