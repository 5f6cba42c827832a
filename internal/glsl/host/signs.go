package host

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/glint/glint/internal/glsl/pre"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/scene"
)

// The stages, as indices.
const vertex, fragment = 0, 1

// signs is what a shader's tokens say about its host.
type signs struct {
	Shader
	// named is the host that the user has named, or auto.
	named scene.Host
	texts [2]*Text

	// The rest is set by look, from the code that the preprocessor leaves. library says that a stage includes glint's, and
	// native that it does so or declares one of glint's matrices.
	library, native [2]bool
	// legacy is GLSL before 3.30 or ES, tutorial a vertex stage's matrices or known varyings, openGL2 the fixed-function
	// names or their versions, and three what three.js declares.
	legacy, tutorial, openGL2, three bool
}

func newSigns(shader Shader) *signs {
	s := &signs{Shader: shader}
	for i, stage := range [2]*scene.GLSL{shader.Vert, shader.Frag} {
		var files []*token.File
		if stage != nil {
			s.named = cmp.Or(stage.Host, s.named)
			for _, name := range slices.Sorted(maps.Keys(stage.Includes)) {
				files = append(files, pre.NewFile(name, stage.Includes[name], false))
			}
			files = append(files, pre.NewFile(stage.Name, stage.Code, false))
		}
		s.texts[i] = newText(files)
	}
	return s
}

// mentions reports whether a word occurs in either stage, or in a file that they may include.
func (s *signs) mentions(word string) bool {
	return s.texts[vertex].Mentions(word) || s.texts[fragment].Mentions(word)
}

// defined reports whether the user gives a macro to either stage.
func (s *signs) defined(macro string) bool {
	return slices.ContainsFunc([]*scene.GLSL{s.Vert, s.Frag}, func(stage *scene.GLSL) bool {
		_, given := cmp.Or(stage, &scene.GLSL{}).Defines[macro]
		return given
	})
}

// define gives the profile a macro, if the shader mentions it and has none of its own.
func (s *signs) define(p *Profile, macro, body string) {
	name, _, _ := strings.Cut(macro, "(")
	if s.mentions(name) && !s.texts[vertex].defines[name] && !s.texts[fragment].defines[name] {
		p.Macros[macro] = body
	}
}

// foreign reports whether another host would have set the shader's uniforms, and drawsModel whether for a model.
func (s *signs) foreign() bool {
	return !s.native[vertex] && !s.native[fragment] && (s.Canvas || s.legacy || s.tutorial || s.openGL2 || s.three)
}

func (s *signs) drawsModel() bool {
	return s.foreign() && !s.Canvas && (s.tutorial || s.openGL2 || s.three)
}

// look finds the signs in the code that is left under a profile's macros.
func (s *signs) look(p *Profile) {
	for i, stage := range [2]*scene.GLSL{s.Vert, s.Frag} {
		if stage == nil {
			continue
		}
		source := s.Preprocess(stage, i == vertex, p)
		if source == nil { // it may yet be read in another way
			source = &pre.Output{Tokens: s.texts[i].code, Version: token.Version{Number: 330, Unstated: true}}
		}
		s.three = s.three || usesThree(source, i == vertex)
		s.library[i] = slices.ContainsFunc(source.Tokens, func(t token.Token) bool { return t.Pos.File.LibraryLike() })
		s.native[i] = s.library[i] || slices.ContainsFunc(uniformMatrices(source), glintMatrix.MatchString)
		if !s.library[i] {
			s.lookForOpenGL(source, i == vertex)
		}
	}
}

// uniformMatrices lists the first name in each declaration of a mat3 or mat4 that is a uniform, or in a block of them.
func uniformMatrices(source *pre.Output) (names []string) {
	inUniform, depth := false, 0
	for i, t := range source.Tokens {
		depth += nesting[t.Text]
		inUniform = t.Text == "uniform" || inUniform && (t.Text != ";" || depth > 0)
		if inUniform && i > 0 && (source.Tokens[i-1].Text == "mat4" || source.Tokens[i-1].Text == "mat3") {
			names = append(names, t.Text)
		}
	}
	return names
}

var nesting = map[string]int{"{": 1, "(": 1, "}": -1, ")": -1}

// undeclared returns the names whose first occurrence in some code is not their declaration.
func undeclared(code []token.Token) map[string]bool {
	found, seen := map[string]bool{}, map[string]bool{}
	brackets := 0
	for i, t := range code {
		if t.Text == "(" || t.Text == ")" {
			brackets += nesting[t.Text]
		}
		if i == 0 || t.Kind != token.Name || seen[t.Text] || code[i-1].Text == "." {
			continue
		}
		before := code[i-1]
		afterType := before.Kind == token.Name && !slices.Contains([]string{"return", "else", "do", "case"}, before.Text) || before.Text == "]"
		seen[t.Text], found[t.Text] = true, !afterType && (before.Text != "," || brackets > 0)
	}
	return found
}
