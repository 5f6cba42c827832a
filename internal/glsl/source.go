package glsl

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/glint/glint/internal/glsl/pre"
	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/scene"
	"github.com/glint/glint/shaders"
)

// library holds the built-in files by name.
var library = sync.OnceValue(func() map[string]*token.File {
	files := map[string]*token.File{}
	names, _ := fs.Glob(shaders.FS(), "*") // the files are embedded
	for _, name := range names {
		text, _ := fs.ReadFile(shaders.FS(), name)
		files[name] = generated(name, string(text))
	}
	return files
})

func generated(name, text string) *token.File { return pre.NewFile("builtin:"+name, text, true) }

// looksCopied tells a copy of a library file, however edited, from a user's own file of the same name: it still
// has the tokens of a quarter of the lines.
func looksCopied(f *token.File) bool {
	join := func(tokens []token.Token) string {
		var text strings.Builder
		for _, t := range tokens {
			text.WriteString(t.Text)
		}
		return text.String()
	}
	own, kept, all := join(slices.Concat(pre.Lines(f)...)), 0, 0
	for _, tokens := range pre.Lines(library()[filepath.Base(f.Name)]) {
		if line := join(tokens); len(line) > 8 {
			all++
			if strings.Contains(own, line) {
				kept++
			}
		}
	}
	return 4*kept >= all
}

func displayName(s *scene.GLSL) string { return cmp.Or(s.Name, "(unnamed shader)") }

// includer finds the files of one source.
type includer struct {
	user *scene.GLSL
	// made holds the files that glint writes for this program.
	made map[string]*token.File
	// files holds the user's files by their paths from the first, and paths the reverse.
	files map[string]*token.File
	paths map[*token.File]string
	// usesLibrary says that a file of the library, or a copy of one, has been included.
	usesLibrary bool
}

func newIncluder(user *scene.GLSL, made map[string]*token.File) *includer {
	return &includer{user: user, made: made, files: map[string]*token.File{}, paths: map[*token.File]string{}}
}

func (in *includer) open(key, name, text string) *token.File {
	f := pre.NewFile(name, text, false)
	f.Copy = library()[filepath.Base(name)] != nil && strings.HasSuffix(name, ".glsl") && looksCopied(f)
	in.files[key], in.paths[f] = f, key
	return f
}

// root returns the user's own file.
func (in *includer) root() *token.File {
	return in.open(filepath.Base(in.user.Name), displayName(in.user), in.user.Code)
}

func (in *includer) include(from *token.File, name string) (*token.File, error) {
	f := in.find(from, name)
	switch {
	case f == nil && path.Ext(name) == "":
		return nil, fmt.Errorf("%.80q is a chunk of three.js, which glint does not have: paste in what the shader needs of it", name)
	case f == nil:
		return nil, fmt.Errorf("%.200q is neither beside this file, in a folder of -I, nor in the built-in library", name)
	}
	in.usesLibrary = in.usesLibrary || f.LibraryLike()
	return f, nil
}

func (in *includer) find(from *token.File, name string) *token.File {
	if from.Library {
		// A user's copy of a library file also stands in for it where other library files include it.
		if own := in.files[name]; own != nil && own.Copy {
			return own
		}
		return cmp.Or(in.made[name], library()[name])
	}
	for _, folder := range append([]string{path.Dir(in.paths[from])}, in.user.Search...) {
		key := path.Join(folder, strings.ReplaceAll(name, `\`, "/"))
		if f := in.files[key]; f != nil {
			return f
		}
		if text, ok := in.user.Includes[key]; ok {
			return in.open(key, filepath.Join(filepath.Dir(in.user.Name), filepath.FromSlash(key)), text)
		}
	}
	return cmp.Or(in.made[name], library()[name])
}

// switches holds the values of the feature switches, and the constants that have been made of them.
type switches struct {
	values map[string]string
	vars   map[string]*tree.Var
}

// config returns what the preprocessor needs for a stage. It sees only the switches that are for #if.
func (s *switches) config(stage tree.Stage, in *includer) pre.Config {
	macros := map[string]string{"VARYING": "out"}
	if stage == tree.Fragment {
		macros["VARYING"] = "in"
	}
	for name, value := range s.values {
		if _, err := strconv.Atoi(value); err == nil {
			macros[name] = value
		}
	}
	return pre.Config{Include: in.include, Switches: macros, SeesSwitches: (*token.File).LibraryLike}
}

// constant returns a switch as a constant, or nil.
func (s *switches) constant(name token.Token) *tree.Var {
	text, ok := s.values[name.Text]
	if !ok {
		return nil
	}
	key := name.Text + text
	if s.vars[key] == nil {
		kind, bits := types.Bool, scalar.Bool(text == "true")
		if n, err := strconv.Atoi(text); err == nil {
			kind, bits = types.Int, uint32(n)
		} else if x, err := strconv.ParseFloat(text, 32); err == nil {
			kind, bits = types.Float, math.Float32bits(float32(x))
		}
		s.vars[key] = &tree.Var{Name: name.Text, Type: types.Scalar(kind), Storage: tree.Global, Value: []uint32{bits}, Constant: true, ReadOnly: true}
	}
	return s.vars[key]
}
