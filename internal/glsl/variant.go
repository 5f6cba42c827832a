// Package glsl builds the programs that both back ends run. It puts a user's stages, in whatever dialect,
// together with the library and its feature switches, has them checked and linked, and prints them for a driver.
// It makes no OpenGL call.
//
// Its packages are the stages of that work:
//
//	pre → syntax → check → tree ─┬→ emit → OpenGL
//	                             └→ interp, and the engine in cpuref
package glsl

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/glint/glint/internal/glsl/debug"
	"github.com/glint/glint/internal/glsl/habit"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/render"
	"github.com/glint/glint/scene"
)

// Kind is the job of a program.
type Kind uint8

// The kinds of program. The first four draw meshes.
const (
	Surface    Kind = iota // colour
	Depth                  // depth alone
	Mask                   // the faces that hide lines
	Data                   // the normal, depth and id passes
	Background             // the environment
	Volume                 // a shadow volume
	Lit                    // white, where the stencil test passes
	Layer                  // blends a peeled layer
	Resolve                // averages and encodes samples
	Halve                  // makes a mip level
	Dither                 // ordered dithering and halftones
	Over                   // puts a finished picture and its depth into a framebuffer
)

// Output is how far a fragment shader takes its colour.
type Output uint8

// The outputs.
const (
	Linear    Output = iota // with straight alpha
	Developed               // exposed and tone mapped
	Encoded                 // ready for an 8-bit picture
)

// Variant is everything that decides a program's source. Equal variants share a program.
type Variant struct {
	Kind Kind
	plan.Features
	Primitive    scene.Primitive
	VertexColors bool
	// Peel keeps only what lies between two depth textures.
	Peel bool
	// Vert and Frag are the user's stages, or nil.
	Vert, Frag *scene.GLSL
	// Given is a hash of the names that a user sets, each with its count of numbers. Materials that set different
	// ones must not see each other's values, and so do not share a program.
	Given uint64
	// Canvas says that Frag is drawn over the screen, and Traced that a ray tracer gives it builtinColor().
	Canvas, Traced bool
	// InPass says that the fragment stage's outputs go, as they are, to so many Outputs. Flat says that there is no depth to write.
	InPass, Flat bool
	Outputs      int
	// PerVertex and PerInstance are the layouts of the user's own attributes, as in plan.Values.
	PerVertex, PerInstance string
	// Shown says that a canvas is no pass of another, and Coded that the picture gets sRGB coding. Neither changes a pixel.
	Shown, Coded bool
	// Show, if set, names the variable to draw in place of the colour.
	Show   render.Show
	Probe  Probe
	Driver Driver
	// These are for the engine. Checked looks for what is undefined or fails on Platform, Counted counts the work, and Halves
	// computes mediump floats as half floats.
	Checked, Counted, Halves bool
	Platform                 debug.Platform
	// Habits makes the engine compute as some driver does.
	Habits habit.Shading

	Lights       int
	Lighting     plan.Lighting
	Specular     render.Specular
	Shadows      render.Shadows
	Environment  bool
	Orthographic bool
	Affine       bool

	Output Output
	// Exposure says that an Encoded output is not at exposure 0.
	Exposure bool
	ToneMap  render.ToneMap
	Gamma    render.Gamma
	// AA, Layers and Floats are for Resolve, which with Floats neither clamps nor encodes.
	AA             int
	Layers, Floats bool
}

// corners reports whether fragments need to know their whole triangle.
func (v *Variant) corners() bool {
	return v.Shading == scene.ShadingFlat || v.Shading == scene.ShadingFastPhong ||
		v.Shading == scene.ShadingGouraud && v.Shadows != render.ShadowsOff
}

// switches returns the feature switches. Those that are 0 or 1 are for #if; the rest are for plain if, which
// keeps every branch checked while the dead ones are still dropped.
func (v *Variant) switches() map[string]string {
	all := map[string]string{}
	number := func(name string, n int) { all[name] = strconv.Itoa(n) }
	decimal := func(name string, x float64) { all[name] = fmt.Sprintf("%e", x) }
	flag := func(name string, on bool) { all[name] = strconv.FormatBool(on) }
	bit := func(name string, on bool) { number(name, map[bool]int{true: 1}[on]) }
	values := func(prefix string, names []string) {
		for i, name := range names {
			number(prefix+"_"+strings.ToUpper(strings.ReplaceAll(name, "-", "_")), i)
		}
	}
	mode := func(name string, value int, names []string) {
		values(name, names)
		number(name, value)
	}

	mode("SHADING", int(v.Shading), v.Shading.Names())
	mode("SPECULAR", int(v.Specular), v.Specular.Names())
	mode("SHADOWS", int(v.Shadows), v.Shadows.Names())
	mode("PATTERN", int(v.Pattern), v.Pattern.Names())
	mode("TONE_MAP", int(v.ToneMap), v.ToneMap.Names())
	mode("GAMMA", int(v.Gamma), v.Gamma.Names())
	mode("OUTPUT", int(v.Output), []string{"linear", "developed", "encoded"})
	values("WRAP", scene.WrapRepeat.Names())

	bit("CORNERS", v.corners())
	bit("VERTEX_LIGHTING", v.Shading == scene.ShadingGouraud && !v.corners())
	bit("POINTS", v.Primitive == scene.PrimitivePoints)
	bit("TANGENTS", v.Tangents)

	flag("ORTHOGRAPHIC", v.Orthographic)
	flag("AFFINE", v.Affine)
	flag("STROKE", v.Stroke)
	flag("VERTEX_COLORS", v.VertexColors)
	flag("CANVAS", v.Canvas)
	flag("SHAPE_ONLY", v.Kind != Surface)
	flag("USER_DEPTH", false) // until the user's stages have been read
	bit("SIZED_POINTS", false)
	flag("PEEL", v.Peel && v.Frag == nil && v.Kind == Surface)
	flag("FLOATS", v.Floats)
	flag("POSITIONAL_LIGHTS", v.Lighting.Positional)
	flag("CONES", v.Lighting.Cones)
	flag("FLAPS", v.Lighting.Flaps)
	flag("LIGHT_AMBIENT", v.Lighting.Ambient)
	flag("LIGHT_SPECULAR", v.Lighting.Specular)
	flag("EMISSION", v.Emits)
	flag("OWN_AMBIENT", v.OwnAmbient)
	flag("EXPOSURE", v.Exposure)
	flag("RETRO", v.HasRetro)
	flag("SOLID", v.HasSolid)
	flag("HAS_NORMAL_MAP", v.Lookups[plan.NormalMap].Used)
	flag("HAS_BUMP_MAP", v.Lookups[plan.BumpMap].Used)
	flag("ENVIRONMENT", v.Environment)
	flag("REFLECTS", v.Reflects)
	flag("REFRACTS", v.Refracts)
	flag("GLASS", v.Glass)
	flag("OWN_DIELECTRIC", v.OwnDielectric)
	flag("SHEEN", v.HasSheen)
	flag("CLEARCOAT", v.HasClearcoat)
	flag("HAS_COAT_NORMAL_MAP", v.Lookups[plan.ClearcoatNormalMap].Used)
	flag("OCCLUDED", v.Occluded)
	flag("IRIDESCENT", v.Iridescent)
	flag("ANISOTROPIC", v.Anisotropic)
	flag("HAS_ANISOTROPY_MAP", v.Lookups[plan.AnisotropyMap].Used)
	flag("DISPERSES", v.Disperses)
	flag("TRANSLUCENT", v.Translucent)
	flag("OCCLUDES_LIGHTS", v.OccludesLights)
	flag("FADES", v.Fades)
	flag("ROUGH", v.Rough)
	flag("BLEND", v.Blend)
	flag("ALPHA_TEST", v.AlphaTest)
	flag("LAYERS", v.Layers)

	number("LIGHT_COUNT", v.Lights)
	if number("MAX_LIGHTS", scene.MaxLights); v.Driver.On && v.Vert == nil && v.Frag == nil {
		number("MAX_LIGHTS", max(v.Lights, 1)) // a driver links and lists every field of every element
	}
	number("MAX_SHADOW_MAPS", plan.MaxShadowMaps)
	number("AA", v.AA)
	number("PULL_WIDTH", plan.ValuesWidth)
	number("SNAP_BITS", v.Driver.SnapBits)
	decimal("PEEL_GAP", plan.PeelGap)
	decimal("MAX_BOX_SIDE", plan.MaxBoxSide)
	decimal("ROUGHNESS_STEPS", plan.RoughnessSteps)
	decimal("BRDF_SIZE", plan.BRDFSize)
	return all
}

// camel joins the words of a name such as "summed-area" or "bump_map".
func camel(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return r == '-' || r == '_' })
	for i := 1; i < len(words); i++ {
		words[i] = strings.ToUpper(words[i][:1]) + words[i][1:]
	}
	return strings.Join(words, "")
}

// SamplerName returns the uniform that holds a slot's texture, such as uDiffuseMap.
func SamplerName(s plan.Slot) string { return camel("u_" + s.String()) }

// maps returns the file maps.glsl, which material.glsl describes.
func (v *Variant) maps() string {
	var b strings.Builder
	fmt.Fprintf(&b, "uniform Map uMaps[%d];\n", plan.Slots)
	declared := map[string]bool{}
	for i, l := range v.Lookups {
		slot := plan.Slot(i)
		function, sampler, samplerType := camel(slot.String()), SamplerName(slot), "sampler2D"
		if !l.Used {
			fmt.Fprintf(&b, "Texel %s(Fragment f) { return NO_MAP; }\n", function)
			continue
		}
		if l.Filter == scene.FilterSummedArea {
			samplerType = "usampler2D"
		}
		swizzle := [...]string{"", ".rrrr", ".gggg", ".bbbb", ".aaaa"}[l.Channel]
		if l.Channel > 0 {
			sampler = SamplerName(l.Owner)
		}
		if !declared[sampler] {
			declared[sampler] = true
			fmt.Fprintf(&b, "uniform %s %s;\n", samplerType, sampler)
		}
		fmt.Fprintf(&b, `Texel %[3]s(Fragment f) {
    Coordinates c = transformed(uMaps[%[4]d], %[5]sMapping(uMaps[%[4]d], f));
    return Texel(mix(vec4(1.0), %[6]s(%[2]s, uMaps[%[4]d], c)%[1]s, c.inside), c);
}
`, swizzle, sampler, function, i, l.Mapping, camel(l.Filter.String()))
	}
	return b.String()
}
