package bind

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/glsl/types"
	"github.com/glint/glint/internal/plan"
	"github.com/glint/glint/scene"
)

// Guessed is a uniform or a sampler that has no value, with the one that stands in, as a flag would give it.
type Guessed struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// survey is a Sink that lists what is guessed.
type survey struct {
	table *Table
	list  []Guessed
	seen  map[glsl.Variant]bool
	host  scene.Host
}

func (s *survey) add(name, value string) {
	if !slices.ContainsFunc(s.list, func(g Guessed) bool { return g.Name == name }) {
		s.list = append(s.list, Guessed{name, value})
	}
}

func (s *survey) Write(u *Uniform, _ int, words []uint32) {
	if element, _ := u.Element(); u.guessed && !u.given {
		var numbers []string
		for _, word := range words {
			if element.Kind == types.Float {
				numbers = append(numbers, strconv.FormatFloat(float64(math.Float32frombits(word)+0), 'g', -1, 32))
			} else {
				numbers = append(numbers, strconv.Itoa(int(word&map[bool]uint32{true: 1, false: math.MaxUint32}[element.Kind == types.Bool])))
			}
		}
		s.add(u.Path, strings.Join(numbers, ","))
	}
}

func (s *survey) Bind(u *Uniform, _ int, _ Texture) error {
	if use, guessed := s.table.channels[u.Path]; guessed && s.table.userMap(u.Path) == nil {
		s.add(u.Path, use.String())
	}
	return nil
}

// Survey returns the host of the last of a plan's shaders, or auto if it has none, and all that is guessed for them.
func Survey(p *plan.Plan) (found scene.Host, guesses []Guessed, err error) {
	s := &survey{list: []Guessed{}, seen: map[glsl.Variant]bool{}}
	for p := range p.All {
		if err := s.look(p); err != nil {
			return s.host, s.list, err
		}
	}
	return s.host, s.list, nil
}

func (s *survey) look(p *plan.Plan) error {
	ps := &glsl.Pass{Plan: p, Region: p.Whole()}
	for i := range p.Draws {
		d := &p.Draws[i]
		v := ps.Variant(d)
		if v.Vert == nil && v.Frag == nil || s.seen[v] {
			continue
		}
		s.seen[v] = true
		program, err := v.Link()
		if err == nil {
			s.table, err = NewTable(program, s)
		}
		if err != nil {
			return err
		}
		s.table.Guess()
		s.table.SetPass(ps)
		if err := s.table.SetMaterial(d.Material, nil); err != nil {
			return err
		}
		s.table.SetObject(d)
		if !strings.HasPrefix(program.Name(), "builtin:") || s.host == scene.HostAuto {
			s.host = program.Profile.Host
		}
	}
	return nil
}
