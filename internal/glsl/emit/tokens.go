package emit

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/glint/glint/internal/glsl/pre"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
)

// standIn takes the place of a built-in name, and may need a declaration.
type standIn struct{ name, declaration string }

const depthRange = "struct glint_DepthRangeParameters { float near, far, diff; }; " +
	"const glint_DepthRangeParameters glint_DepthRange = glint_DepthRangeParameters(0.0, 1.0, 1.0);"

// standIns holds the built-in uniforms, which a driver would list among those that glint must set, and the names that
// the core profile lacks. The outputs leave room for those of glint's depth, normal and id passes. The limits are the
// least that OpenGL ES 3.0 promises.
var standIns = map[string]standIn{
	"gl_DepthRange":              {"glint_DepthRange", depthRange},
	"gl_DepthRangeParameters":    {"glint_DepthRangeParameters", depthRange},
	"gl_NumSamples":              {name: "1"},
	"gl_FragColor":               {"glint_FragColor", "out vec4 glint_FragColor;"},
	"gl_FragData":                {"glint_FragData", "out vec4 glint_FragData[4];"},
	"gl_MaxVertexOutputVectors":  {name: "16"},
	"gl_MaxFragmentInputVectors": {name: "15"},
}

// in450 matches the extensions of OpenGL ES that GLSL 4.50 has in its core.
var in450 = regexp.MustCompile(`^GL_(OES|EXT)_(gpu_shader5|sample_variables|shader_multisample_interpolation|shader_io_blocks|` +
	`shader_image_atomic|texture_buffer|texture_cube_map_array|texture_storage_multisample_2d_array|shader_implicit_conversions)$`)

// desktop returns the version in which a source is printed, and the extensions that it still needs there. A driver links no
// object in GLSL ES with glint's own.
func desktop(source *pre.Output) (version int, extensions []pre.Extension) {
	v := source.Version
	switch {
	case !v.ES:
		version = v.Number
	case v.Number >= 310:
		version = 450
	default:
		version = 330
	}
	for _, e := range source.Extensions {
		switch {
		case v.ES && in450.MatchString(e.Name):
			version = 450
		case v.ES && pre.Knows(e.Name), strings.Contains(e.Name, "_include"):
		default:
			extensions = append(extensions, e)
		}
	}
	return version, extensions
}

// Tokens prints a source that has only been preprocessed, in its own version or the desktop one that has all of that.
// rename may replace a word.
func Tokens(stage tree.Stage, source *pre.Output, rename func(token.Token) string) *Text {
	t := &Text{Stage: stage}
	version, extensions := desktop(source)
	profile := ""
	if version >= 150 {
		profile = " core"
	}
	start := token.Pos{File: source.Tokens[len(source.Tokens)-1].Pos.File, Line: 1}
	t.Line(start, fmt.Sprintf("#version %d%s", version, profile))
	for _, e := range extensions {
		t.Line(e.Pos, "#extension "+e.Name+" : "+map[bool]string{true: "require", false: "enable"}[e.Required])
	}
	renamed, declared := map[string]string{}, map[string]bool{"": true}
	for _, word := range source.Tokens {
		s, ok := standIns[word.Text]
		if !ok || version < 330 && strings.HasPrefix(s.declaration, "out ") { // those versions have the outputs
			continue
		}
		renamed[word.Text] = s.name
		if !declared[s.declaration] {
			declared[s.declaration] = true
			t.Line(word.Pos, s.declaration)
		}
	}
	var words []string
	for i, word := range source.Tokens[:len(source.Tokens)-1] {
		words = append(words, cmp.Or(renamed[word.Text], rename(word)))
		if next := source.Tokens[i+1]; next.Kind == token.End || next.Pos.Line != word.Pos.Line || next.Pos.File != word.Pos.File {
			t.Line(word.Pos, strings.Join(words, " "))
			words = words[:0]
		}
	}
	return t
}
