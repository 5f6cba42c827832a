package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/glint/glint/internal/glsl/builtin"
	"github.com/glint/glint/internal/glsl/pre"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

// This file and the two named after it hold the rules that a browser has besides those of strict 3.30: those of GLSL ES 1.00
// with its appendix A, of ES 3.00, and of WebGL. This one has the rules about words.

// Browser makes the checker also judge a source in ES as a browser does. What only a browser refuses stops nothing.
type Browser struct {
	// Precision says that the host makes floats highp, and enables derivatives.
	Precision bool
	// Provides lists the words that the host defines where the version lacks them.
	Provides []string
	Refuse   func(*token.Error)
}

func (c *checker) refuse(at token.Token, format string, args ...any) {
	if c.Browser != nil && !slices.Contains(c.Browser.Provides, at.Text) {
		c.Browser.Refuse(&token.Error{Pos: at.Pos, Macro: at.Macro, Message: fmt.Sprintf(format, args...)})
	}
}

func (c *checker) es100() bool { return c.Browser != nil && c.Version.Number == 100 }

// lacks refuses what the source's version does not have.
func (c *checker) lacks(at token.Token, what string) {
	c.refuse(at, "%s has no %s", c.Version, what)
}

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// By the version of ES: the words that it reserves and glint would take, and its built-in variables without their gl_.
var (
	reservedWords = map[int]map[string]bool{
		100: wordSet(`packed flat superp switch default sampler1D sampler3D sampler1DShadow sampler2DShadow sampler2DRect sampler2DRectShadow
			while do % %= << >> <<= >>= & | ^ &= |= ^= ~ layout(`),
		300: wordSet(`attribute varying coherent restrict readonly writeonly resource atomic_uint noperspective patch sample subroutine
			common partition active superp filter image1D image2D image3D imageCube iimage1D iimage2D iimage3D iimageCube uimage1D uimage2D
			uimage3D uimageCube image1DArray image2DArray iimage1DArray iimage2DArray uimage1DArray uimage2DArray imageBuffer iimageBuffer
			uimageBuffer sampler1D sampler1DShadow sampler1DArray sampler1DArrayShadow isampler1D isampler1DArray usampler1D usampler1DArray
			sampler2DRect sampler2DRectShadow isampler2DRect usampler2DRect samplerBuffer isamplerBuffer usamplerBuffer sampler2DMS
			isampler2DMS usampler2DMS sampler2DMSArray isampler2DMSArray usampler2DMSArray`),
	}
	esVariables = map[int]map[string]bool{
		100: wordSet(everyES + " FragColor FragData MaxVaryingVectors"),
		300: wordSet(everyES + " VertexID InstanceID FragDepth MaxVertexOutputVectors MaxFragmentInputVectors MinProgramTexelOffset MaxProgramTexelOffset"),
	}
	es100Functions = wordSet(`radians degrees sin cos tan asin acos atan pow exp log exp2 log2 sqrt inversesqrt abs sign floor ceil fract
		mod min max clamp mix step smoothstep length distance dot cross normalize faceforward reflect refract matrixCompMult lessThan
		lessThanEqual greaterThan greaterThanEqual equal notEqual any all not texture2D texture2DProj textureCube`)
)

const everyES = `Position PointSize FragCoord FrontFacing PointCoord DepthRange DepthRangeParameters MaxVertexAttribs MaxVertexUniformVectors
	MaxVertexTextureImageUnits MaxCombinedTextureImageUnits MaxTextureImageUnits MaxFragmentUniformVectors MaxDrawBuffers`

// enabled reports whether the source has turned on an extension of WebGL 1.
func (c *checker) enabled(extension string) bool {
	return c.es100() && (c.Browser.Precision && extension == "GL_OES_standard_derivatives" ||
		slices.ContainsFunc(c.Extensions, func(e pre.Extension) bool { return e.Name == extension }))
}

// judgeWords refuses the tokens that a browser does wherever they stand.
func (c *checker) judgeWords() {
	version, depth, colors := c.Version.Number, 0, map[string]bool{}
	var bodies []bool // whether each brace that is open starts a function's body
	for i, t := range c.Tokens[:len(c.Tokens)-1] {
		before, next := c.Tokens[max(i-1, 0)].Text, c.Tokens[i+1].Text
		name, builtIn := strings.CutPrefix(t.Text, "gl_")
		switch {
		case t.Text == "{":
			depth, bodies = depth+1, append(bodies[:depth], before == ")")
		case t.Text == "}" && depth > 0:
			depth--
		case t.Text == ";" && depth == 0 && (i == 0 || before == ";" || before == "}" && len(bodies) > 0 && bodies[0]):
			c.refuse(t, "outside functions, a semicolon can only end a declaration")
		case reservedWords[version][t.Text] && (t.Kind != token.Name || t.Text == "while" || t.Text == "do"), reservedWords[version][t.Text+next]:
			c.lacks(t, t.Text)
		case reservedWords[version][t.Text]:
			c.refuse(t, "%s is a reserved word in %v", t.Text, c.Version)
		case t.Kind == token.Number && version == 100 && !strings.ContainsAny(t.Text, "xX") && strings.ContainsAny(t.Text, "fFuU"):
			c.lacks(t, "suffix on a number, as in "+t.Text)
		case t.Kind != token.Name:
		case builtIn && !esVariables[version][name] && (name != "FragDepthEXT" || !c.enabled("GL_EXT_frag_depth")):
			c.lacks(t, t.Text)
		case name == "FragColor" || name == "FragData":
			if colors[name] = builtIn; colors["FragColor"] && colors["FragData"] {
				c.refuse(t, "a shader may use gl_FragColor or gl_FragData, but not both")
			}
		case strings.Contains(t.Text, "__") || strings.HasPrefix(strings.TrimPrefix(t.Text, "_"), "webgl_"):
			c.refuse(t, "WebGL reserves the name %.40s, as it does all that hold __ or start with webgl_", t.Text)
		case len(t.Text) > map[int]int{100: 256, 300: 1024}[version]:
			c.refuse(t, "the name %.40s… is too long for WebGL", t.Text)
		}
	}
}

// inBrowser reports whether the source's version of ES has a built-in function. If not, it may name the extension that does.
func (c *checker) inBrowser(f *builtin.Func) (has bool, extension string) {
	floats := !slices.ContainsFunc(f.Params, func(t *types.Type) bool { return t.Kind != types.Float })
	switch {
	case c.Version.Number == 300:
		return (f.Lookup == nil || f.Name == f.Lookup.Modern) && !strings.HasPrefix(f.Name, "noise") && !strings.HasSuffix(f.Name, "4x8"), ""
	case f.Derivative && f.Lookup == nil:
		extension = "GL_OES_standard_derivatives"
	case f.Lookup != nil && strings.HasSuffix(f.Name, "EXT") && c.shader.Stage == tree.Fragment:
		extension = "GL_EXT_shader_texture_lod"
	case f.Lookup != nil:
		return es100Functions[f.Name] || es100Functions[strings.TrimSuffix(f.Name, "Lod")] && c.shader.Stage == tree.Vertex, ""
	default:
		return es100Functions[f.Name] && (floats || f.Result.Kind == types.Bool), ""
	}
	return c.enabled(extension), extension
}
