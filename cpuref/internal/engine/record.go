package engine

import (
	"github.com/glint/glint/cpuref/internal/engine/texunit"

	"math"

	"github.com/glint/glint/cpuref/internal/engine/ir"
	"github.com/glint/glint/cpuref/internal/engine/vm"
	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/glsl/tree"
)

// CompileRecorded is Compile for a stage that calls an external function record(uint site, uvec4 words).
func CompileRecorded(s *tree.Shader, outputs []Port, record *tree.Func) (*Program, error) {
	return compile(s, outputs, plain, record)
}

// Recording is the calls of record that one lane has made.
type Recording struct {
	Lane int
	// Calls holds at most Most of them. That of the site Last is kept apart, however many came before.
	Calls     []Call
	Most      int
	Last      uint32
	LastWords [4]uint32
	// Lookups holds at most Most of them too.
	Lookups []Lookup
	// Ends says that the stage is known to end, and lifts the limits, against which recording counts too. Endless
	// says that a loop was stopped.
	Ends, Endless bool
}

// Call is one call of record.
type Call struct {
	Site  uint32
	Words [4]uint32
}

// Record makes the following runs add to a recording, which may be nil. A loop that does not end is stopped, and
// is no error.
func (m *Machine) Record(r *Recording) {
	m.recording, m.vm.MaxRounds = r, token.MaxRounds
	if r != nil && r.Ends {
		m.vm.MaxRounds = math.MaxInt32
	}
	m.vm.Overrun = func(loop *ir.Step, _ vm.Groups) {
		if r != nil && m.vm.Registers[loop.Mask.Index][r.Lane] != 0 {
			r.Endless = true
		}
	}
}

// record lowers a call of the stage's record.
func (l *lowering) record(e *tree.Expr) {
	args := append([]value{l.Do(scalar.AndNot, l.slots[l.discarded], l.region.mask)}, l.expr(e.Args[1])...)
	site := e.Args[0].Value
	l.host(args, 0, func(m *Machine, call *ir.Step, active vm.Groups) {
		r := m.recording
		word := func(arg int) uint32 { return m.vm.Registers[call.Args[arg]][r.Lane] }
		if r == nil || active>>(r.Lane/vm.GroupLanes)&1 == 0 || word(0) == 0 {
			return
		}
		if words := [4]uint32{word(1), word(2), word(3), word(4)}; site == r.Last {
			r.LastWords = words
		} else if len(r.Calls) < r.Most {
			r.Calls = append(r.Calls, Call{site, words})
		}
	})
}

// Lookup is one read of a texture, at the place of a builtin.Request.
type Lookup struct {
	Port
	Pos    token.Pos
	Place  [3]uint32
	Offset [3]int
	Fetch  bool
}

// recordLookup makes a recorded stage note a lookup.
func (u *unit) recordLookup(place [3]value, form *texunit.Form) {
	lookup := Lookup{Port: u.program.Samplers[u.index].Port, Pos: u.call.Pos, Offset: form.Offset, Fetch: form.Fetch}
	u.host([]value{u.Do(scalar.AndNot, u.slots[u.discarded], u.region.mask), place[0], place[1], place[2]}, 0, func(m *Machine, call *ir.Step, active vm.Groups) {
		r, noted := m.recording, lookup
		word := func(arg int) uint32 { return m.vm.Registers[call.Args[arg]][r.Lane] }
		if r != nil && active>>(r.Lane/vm.GroupLanes)&1 != 0 && word(0) != 0 && len(r.Lookups) < r.Most {
			noted.Place = [3]uint32{word(1), word(2), word(3)}
			r.Lookups = append(r.Lookups, noted)
		}
	})
}
