package glsl

import (
	"fmt"

	"github.com/glint/glint/internal/glsl/emit"
	"github.com/glint/glint/internal/glsl/pre"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
)

// Printed is a program as a driver gets it.
type Printed struct {
	// Sources holds the shader objects that link into it.
	Sources []*emit.Text
	// Names says what its variables are called there.
	Names *emit.Names
	// Attributes holds those of known names in a raw vertex stage.
	Attributes map[string]Attribute
	// RawUsesLibrary says that a raw stage includes the library, whose blocks then have their own names there.
	RawUsesLibrary bool
}

// Print returns the program as GLSL 330 core, apart from a stage that needs more.
func (p *Program) Print() *Printed {
	out := &Printed{Names: emit.NewNames()}
	var varyings []emit.Varying
	if p.HasRaw() {
		p.nameVaryings(out.Names)
		out.skim(p)
	}
	for _, v := range p.Varyings {
		// The variables keep their own names, for the sake of the driver's messages.
		out.Names.Var(v.In)
		varyings = append(varyings, emit.Varying{Varying: v, Name: out.Names.Fresh("to_" + v.In.Name)})
	}
	for _, s := range [2]*Stage{p.Vertex, p.Fragment} {
		out.Sources = append(out.Sources, s.print(out.Names, varyings)...)
	}
	return out
}

// skim notes what a driver must be told about the raw stages.
func (out *Printed) skim(p *Program) {
	out.Attributes = map[string]Attribute{}
	for _, s := range [2]*Stage{p.Vertex, p.Fragment} {
		for i := 2; s.Raw != nil && i < len(s.Raw.Tokens); i++ {
			t := s.Raw.Tokens[i]
			out.RawUsesLibrary = out.RawUsesLibrary || t.Pos.File.LibraryLike()
			if s == p.Vertex && s.Raw.Tokens[i-2].Text == "in" {
				if a, known := AttributeNamed(t.Text); known && a < Attributes {
					out.Attributes[t.Text] = a
				}
			}
		}
	}
}

// nameVaryings lets the driver link the stages by name, since only it can read one of them.
func (p *Program) nameVaryings(names *emit.Names) {
	// declared holds the word before each name's first use in a raw source, which is its type.
	declared := map[string]string{}
	for _, raw := range [2]*pre.Output{p.Vertex.Raw, p.Fragment.Raw} {
		for i := 1; raw != nil && i < len(raw.Tokens); i++ {
			if t := raw.Tokens[i]; t.Kind == token.Name && declared[t.Text] == "" {
				declared[t.Text] = raw.Tokens[i-1].Text
				names.Reserve(t.Text)
			}
		}
	}
	for _, s := range [2]*Stage{p.Vertex, p.Fragment} {
		for _, v := range s.Globals {
			clashes := v.Pos.InLibrary() && declared[v.Name] != "" && declared[v.Name] != v.Type.Name
			if v.Storage != tree.In && (v.Storage != tree.Out || s == p.Fragment) || v.Builtin || clashes {
				continue
			}
			names.Assign(v, v.Name)
		}
	}
}

func (s *Stage) print(names *emit.Names, varyings []emit.Varying) []*emit.Text {
	direct := func(v *tree.Var) bool { return s.program.HasRaw() && !v.Builtin || Supplied(v) && !s.program.Driver.On }
	options := emit.Options{Names: names, Varyings: varyings, Direct: direct, Invariant: s.program.Driver.Software && s.program.Frag != nil}
	if s.Raw == nil {
		return []*emit.Text{emit.Stage(s.Shader, options)}
	}
	s.switches.values["OUTPUT"] = s.switches.values["OUTPUT_LINEAR"]
	raw := emit.Tokens(s.Stage, s.Raw, s.switches.rename(map[string]string{"main": rawMain}))
	if _, has := firstSubroutine(s.Raw); has { // Mesa keeps only the subroutines of the object that has main
		options.Main = stageMain
		raw.Line(token.Pos{}, fmt.Sprintf("void %[1]s(); void main() { %[1]s(); }", stageMain))
	}
	return []*emit.Text{emit.Stage(s.Shader, options), raw}
}

// stageMain is what glint's own main function is called where a raw source must have the real one.
const stageMain = "glint_stage"

func firstSubroutine(source *pre.Output) (at token.Pos, found bool) {
	for _, t := range source.Tokens {
		if t.Text == "subroutine" {
			return t.Pos, true
		}
	}
	return at, false
}

// rename returns the function that writes out the switches in a source that is not checked, and some other words.
func (s *switches) rename(words map[string]string) func(token.Token) string {
	return func(t token.Token) string {
		if value, ok := s.values[t.Text]; ok && t.Pos.File.LibraryLike() {
			return value
		}
		if other, ok := words[t.Text]; ok {
			return other
		}
		return t.Text
	}
}
