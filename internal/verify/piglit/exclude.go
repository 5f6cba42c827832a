package piglit

import (
	"regexp"
	"slices"
	"strings"

	"github.com/glint/glint/internal/glsl/pre"
	"github.com/glint/glint/internal/glsl/tree"
)

// reason says why a test is not run. It follows from what the file needs, never from its name or its result.
type reason string

const (
	needsExtension  reason = "an extension"
	needsLighting   reason = "fixed-function state: lights"
	needsShadeModel reason = "fixed-function state: the flat shade model"
	needsClipPlanes reason = "fixed-function state: clip planes on a vertex that the shader does not give"
	needsDepthMode  reason = "fixed-function state: a depth texture that shadow1D or shadow2D reads as alpha or intensity"
	needsLodBias    reason = "a sampler's own bias of the level of detail"
	needsLines      reason = "lines, or a polygon mode"
	needsQueries    reason = "OpenGL's queries of a uniform's layout"
	needsObjects    reason = "several shader objects in one stage that cannot be joined"
)

// coreState lists extensions that add nothing to GLSL, and that OpenGL 3.3 includes.
var coreState = []string{"GL_ARB_texture_rg", "GL_EXT_provoking_vertex"}

var (
	clipOutput = regexp.MustCompile(`\bgl_Clip(Vertex|Distance)\b`)
	lighting   = regexp.MustCompile(`\bgl_LightSource\b`)
	// oldShadow matches the lookups that return four channels. Those of GLSL 1.30 return one, whatever the depth mode.
	oldShadow = regexp.MustCompile(`\bshadow[12]D`)
)

// exclusion returns why the script cannot be run, or "".
func (s *script) exclusion() reason {
	sources := slices.Concat(s.objects[tree.Vertex], s.objects[tree.Fragment])
	depthMode := func(c command) bool {
		return strings.HasSuffix(c.text, " depth_mode alpha") || strings.HasSuffix(c.text, " depth_mode intensity")
	}
	switch {
	case slices.ContainsFunc(s.extensions, lacks):
		return needsExtension
	case s.has("light"), s.has("draw") && slices.ContainsFunc(sources, lighting.MatchString):
		return needsLighting
	case s.has("shade model flat"):
		return needsShadeModel
	case s.has("clip plane") && !slices.ContainsFunc(s.objects[tree.Vertex], clipOutput.MatchString):
		return needsClipPlanes
	case slices.ContainsFunc(s.commands, depthMode) && slices.ContainsFunc(sources, oldShadow.MatchString):
		return needsDepthMode
	case s.has("texparameter 2D lod_bias"):
		return needsLodBias
	case s.has("draw arrays GL_LINES", "polygon mode"):
		return needsLines
	case s.has("active uniform"):
		return needsQueries
	case !s.joinable(tree.Vertex) || !s.joinable(tree.Fragment):
		return needsObjects
	}
	return ""
}

// lacks reports whether glint is without an extension that a script requires. Some write its name in capitals.
func lacks(extension string) bool {
	words := strings.SplitAfterN(extension, "_", 3) // GL, the vendor and the name
	words[len(words)-1] = strings.ToLower(words[len(words)-1])
	return !pre.Knows(strings.Join(words, "")) && !slices.Contains(coreState, extension)
}

// object is what a shader object says about names.
type object struct {
	// defined holds the names that it declares outside functions, apart from prototypes. named holds every token.
	defined, prototypes, named map[string]bool
}

// joinable reports whether the objects of a stage mean the same as one text. glint has one source for a stage, and
// so no rules for linking within one. They must have one version, and share nothing but functions with prototypes.
func (s *script) joinable(stage tree.Stage) bool {
	if len(s.objects[stage]) < 2 {
		return true
	}
	var objects []object
	for _, text := range s.objects[stage] {
		out, err := pre.Run(pre.Config{}, pre.NewFile(string(stage), s.versioned(text), false))
		if err != nil {
			return true // the run reports it
		}
		if versionLine.FindString(s.versioned(text)) != versionLine.FindString(s.versioned(s.objects[stage][0])) {
			return false
		}
		objects = append(objects, namesOf(out))
	}
	for i, a := range objects {
		if a.defined["gl_PerVertex"] {
			return false // it declares every built-in output anew
		}
		for j, b := range objects {
			for name := range a.defined {
				if i != j && b.named[name] && (!b.prototypes[name] || b.defined[name]) {
					return false
				}
			}
		}
	}
	return true
}

func namesOf(source *pre.Output) object {
	o := object{map[string]bool{}, map[string]bool{}, map[string]bool{}}
	depth, function, previous := 0, "", ""
	for _, t := range source.Tokens {
		o.named[t.Text] = true
		switch {
		case depth > 0:
		case t.Text == "(":
			function = previous
		case previous == ")" && t.Text == ";":
			o.prototypes[function] = true
		case previous == ")" && t.Text == "{":
			o.defined[function] = true
		case slices.Contains([]string{";", ",", "=", "[", "{"}, t.Text) && identifier.MatchString(previous):
			o.defined[previous] = true
		}
		switch t.Text {
		case "(", "{", "[":
			depth++
		case ")", "}", "]":
			depth--
		}
		previous = t.Text
	}
	return o
}

var identifier = regexp.MustCompile(`^[A-Za-z_]\w*$`)
