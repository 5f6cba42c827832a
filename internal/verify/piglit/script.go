package piglit

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/glint/glint/internal/glsl/tree"
	"github.com/glint/glint/internal/glsl/types"
)

// script is a shader_test file.
type script struct {
	// version is the GLSL version of the shaders that state none.
	version       int
	width, height int
	extensions    []string
	// objects holds the sources of each stage.
	objects     map[tree.Stage][]string
	otherStages bool
	vertices    vertices
	commands    []command
}

// command is a line of the test section.
type command struct {
	line int
	// text is the line's words, with one space between them and no punctuation.
	text string
}

// vertices is a table of attributes.
type vertices struct {
	count   int
	columns []column
}

// column is an attribute, with size words for each vertex.
type column struct {
	name  string
	kind  types.Kind
	size  int
	words []uint32
}

const passthrough = `#if __VERSION__ < 130
#define in attribute
#endif
in vec4 piglit_vertex;
void main() { gl_Position = piglit_vertex; }
`

var punctuation = strings.NewReplacer("(", " ", ")", " ", ",", " ", ";", " ")

func parseScript(text string) (*script, error) {
	s := &script{version: 110, width: 250, height: 250, objects: map[tree.Stage][]string{}}
	section, number := "", 0
	stages := map[string]tree.Stage{"vertex shader": tree.Vertex, "fragment shader": tree.Fragment}
	for line := range strings.Lines(text) {
		number++
		if header, ok := strings.CutPrefix(line, "["); ok {
			section, _, _ = strings.Cut(header, "]")
			switch {
			case stages[section] != "":
				s.objects[stages[section]] = append(s.objects[stages[section]], "")
			case section == "vertex shader passthrough":
				s.objects[tree.Vertex] = append(s.objects[tree.Vertex], passthrough)
			case strings.HasPrefix(section, "geometry"), strings.HasPrefix(section, "tessellation"), section == "compute shader":
				s.otherStages = true
				return s, nil
			case section != "require" && section != "vertex data" && section != "test":
				return nil, fmt.Errorf("line %d: unknown section [%s]", number, section)
			}
			continue
		}
		if objects := s.objects[stages[section]]; objects != nil {
			objects[len(objects)-1] += line
			continue
		}
		line, _, _ = strings.Cut(line, "#")
		words := strings.Fields(punctuation.Replace(line))
		var err error
		switch {
		case len(words) == 0:
		case section == "require":
			err = s.require(words)
		case section == "vertex data":
			err = s.vertices.add(words)
		case section == "test":
			s.commands = append(s.commands, command{number, strings.Join(words, " ")})
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
	}
	return s, nil
}

// require reads a requirement. Like piglit, it passes over what it does not know. A driver's limits are no
// matter here, as the engine's lie far above them.
func (s *script) require(words []string) error {
	switch {
	case words[0] == "GLSL" && len(words) == 3 && words[1] == ">=":
		version, err := strconv.ParseFloat(words[2], 64)
		s.version = int(math.Round(100 * version))
		return err
	case words[0] == "SIZE":
		size, err := numbers(words[1:], 2)
		if err != nil || min(size[0], size[1]) < 1 || max(size[0], size[1]) > 4096 {
			return fmt.Errorf("SIZE takes a width and a height from 1 to 4096, not %v", words[1:])
		}
		s.width, s.height = int(size[0]), int(size[1])
	case strings.HasPrefix(words[0], "GL_") && !strings.HasPrefix(words[0], "GL_MAX_"):
		s.extensions = append(s.extensions, words[0])
	}
	return nil
}

// add reads the table's heading, or a row.
func (v *vertices) add(words []string) error {
	if v.columns == nil {
		for _, heading := range words {
			parts := strings.Split(heading, "/")
			if len(parts) != 3 || types.Named(parts[1]) == nil || len(parts[2]) != 1 || !strings.Contains("1234", parts[2]) {
				return fmt.Errorf("the heading %s is not name/type/size", heading)
			}
			v.columns = append(v.columns, column{name: parts[0], kind: types.Named(parts[1]).Kind, size: int(parts[2][0] - '0')})
		}
		return nil
	}
	for i := range v.columns {
		c := &v.columns[i]
		values, err := scalars(c.kind, words, c.size)
		if err != nil {
			return err
		}
		c.words, words = append(c.words, values...), words[c.size:]
	}
	v.count++
	return nil
}

// scalars reads the first n words as the bits of numbers of a kind. A float in hexadecimal gives its own bits.
func scalars(kind types.Kind, words []string, n int) ([]uint32, error) {
	if len(words) < n {
		return nil, fmt.Errorf("%d numbers are needed, and %d given", n, len(words))
	}
	values := make([]uint32, n)
	for i, word := range words[:n] {
		if whole, err := strconv.ParseInt(word, 0, 64); err == nil && (kind != types.Float || strings.HasPrefix(word, "0x")) {
			values[i] = uint32(whole)
			continue
		}
		x, err := strconv.ParseFloat(word, 64)
		switch {
		case err != nil:
			return nil, fmt.Errorf("%q is no number", word)
		case kind == types.Float:
			values[i] = math.Float32bits(float32(x))
		default:
			values[i] = uint32(int64(x))
		}
	}
	return values, nil
}

// numbers reads the first n words as floats.
func numbers(words []string, n int) ([]float32, error) {
	bits, err := scalars(types.Float, words, n)
	values := make([]float32, len(bits))
	for i, b := range bits {
		values[i] = math.Float32frombits(b)
	}
	return values, err
}

func wordsOf(values ...float32) []uint32 {
	words := make([]uint32, len(values))
	for i, v := range values {
		words[i] = math.Float32bits(v)
	}
	return words
}

// has reports whether some command starts with one of some phrases.
func (s *script) has(phrases ...string) bool {
	for _, c := range s.commands {
		for _, phrase := range phrases {
			if _, ok := c.after(phrase); ok {
				return true
			}
		}
	}
	return false
}

// after returns the words that follow a phrase, if the command starts with it.
func (c command) after(phrase string) ([]string, bool) {
	rest, ok := strings.CutPrefix(c.text, phrase)
	if !ok || rest != "" && rest[0] != ' ' {
		return nil, false
	}
	return strings.Fields(rest), true
}
