// Package vm runs the programs of package ir on 128 lanes at a time. The lanes lie in groups of eight, two quads
// each, and a group in which no lane is active is left out of a region or a loop.
//
// Straight code runs as AVX2 machine code, or else on vector or portable kernels, all with the same bits.
package vm

import (
	"context"
	"errors"
	"math/bits"
	"runtime"
	"sync/atomic"
	"unsafe"

	"github.com/glint/glint/cpuref/internal/engine/ir"
	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/glsl/token"
	"github.com/glint/glint/internal/system/simd"
)

// The shape of a register.
const (
	Lanes      = 128
	GroupLanes = 8
)

type (
	// Register holds a word for each lane.
	Register = [Lanes]uint32
	group    = [GroupLanes]uint32
)

// Groups has a bit for each group of lanes.
type Groups uint32

// Each visits the first lane of each group.
func (g Groups) Each(yield func(int) bool) {
	for ; g != 0 && yield(bits.TrailingZeros32(uint32(g))*GroupLanes); g &= g - 1 {
	}
}

// Program is a program with its machine code, if it has any. Any number of machines may share it.
type Program struct {
	*ir.Program
	steps  []step
	native *executable
	// vectors says which kernels run if there is no machine code.
	vectors bool
}

type step struct {
	*ir.Step
	body []step
	// entry is where its machine code starts.
	entry int
	// runs is its code for the kernels.
	runs []run
	// endless marks a loop that has been past the limits on some machine that goes on after that.
	endless atomic.Bool
}

// Compiles says whether a program becomes machine code, if the system lets a process run code of its own making. Tests clear it.
var Compiles = simd.AVX2()

// NewProgram prepares a program.
func NewProgram(source *ir.Program) *Program {
	p := &Program{Program: source, vectors: simd.On}
	if Compiles && simd.On {
		a := newAssembler(source)
		p.steps = prepare(source.Steps, func(s *step) { s.entry = a.step(s.Step) })
		p.native = newExecutable(a.code)
	}
	if p.native == nil {
		p.steps = prepare(source.Steps, func(s *step) { s.runs = translate(source, s.Step, p.vectors) })
	}
	return p
}

func prepare(list []ir.Step, compile func(*step)) []step {
	steps := make([]step, len(list))
	for i := range list {
		if steps[i].Step = &list[i]; list[i].Kind != ir.Host {
			compile(&steps[i])
		}
		steps[i].body = prepare(list[i].Body, compile)
	}
	return steps
}

// Machine holds the registers of one goroutine.
type Machine struct {
	scratch   scratch
	Program   *Program
	Registers []Register
	// Shared is the memory that all lanes read. After changing it, call Setup.
	Shared []uint32
	// Host runs the program's calls.
	Host func(call *ir.Step, active Groups)
	// Overrun, if set, is told of a loop that is past the limits, which then ends. Otherwise that is an error.
	// From then on that loop is given only shortRounds, or a picture would take hours.
	Overrun func(loop *ir.Step, active Groups)
	// MaxRounds is the limit on the rounds of all loops in one run.
	MaxRounds int

	uniforms     []group
	ctx          context.Context
	rounds, work int
	// longest is the loop, of those that are running, that has gone round the most.
	longest       *step
	longestRounds int
}

// NewMachine returns a machine whose shared memory starts as a copy of some words.
func NewMachine(p *Program, shared []uint32) *Machine {
	registers, uniforms := p.Registers+scratchRegisters, len(p.Setup)+len(fixedUniforms)
	memory := make([]Register, registers+uniforms*GroupLanes/Lanes+1)
	m := &Machine{
		Program: p, Registers: memory[:registers], Shared: append(append([]uint32{}, shared...), 0),
		MaxRounds: token.MaxRounds, uniforms: unsafe.Slice((*group)(memory[registers][:]), uniforms),
	}
	copy(m.uniforms[len(p.Setup):], fixedUniforms)
	return m
}

// Setup computes the uniform values.
func (m *Machine) Setup() {
	for i, n := range m.Program.Setup {
		a, b, c := m.uniforms[n.Args[0]][0], m.uniforms[n.Args[1]][0], m.uniforms[n.Args[2]][0]
		v := n.Imm
		switch n.Kind {
		case ir.Shared:
			v = m.Shared[n.Imm+a]
		case ir.Compute:
			v = scalar.Eval(n.Op, a, b, c)
		}
		m.uniforms[i] = group{v, v, v, v, v, v, v, v}
	}
}

// Run runs the program on the first count lanes. The inputs of the rest of the last group are filled in first.
func (m *Machine) Run(ctx context.Context, count int) error {
	end := (count + GroupLanes - 1) &^ (GroupLanes - 1)
	if count < end {
		for _, r := range m.Program.Inputs {
			lanes := &m.Registers[r]
			for i := count; i < end; i++ {
				lanes[i] = lanes[(i-min(count, 4))%Lanes]
			}
		}
	}
	m.ctx, m.rounds, m.work = ctx, 0, 0
	m.longest, m.longestRounds = nil, 0
	_, err := m.run(m.Program.steps, 1<<(end/GroupLanes)-1)
	runtime.KeepAlive(m.Program) // its machine code goes when it does
	return err
}

// run does some steps, and returns the groups that the last one's test has left.
func (m *Machine) run(steps []step, active Groups) (left Groups, err error) {
	for i := 0; i < len(steps) && err == nil; i++ {
		s := &steps[i]
		switch {
		case s.Kind == ir.Host:
			m.Host(s.Step, active)
			continue
		case m.Program.native != nil:
			left = m.Program.native.run(s.entry, m, active)
		default:
			left = m.interpret(s, active)
		}
		if left != 0 && s.Kind == ir.Region {
			_, err = m.run(s.body, left)
		} else if s.Kind == ir.Loop {
			err = m.loop(s, left, 1)
		}
	}
	return left, err
}

const shortRounds = 1000

// ErrEndless is what the error of a loop that does not end is.
var ErrEndless = errors.New("a loop does not end")

type endless struct{ error }

func (e endless) Unwrap() []error { return []error{e.error, ErrEndless} }

// longWork is more than the loops of a real shader do in one run.
const longWork = token.MaxWork / 64

// loopByGroup finishes a loop for one group after another, so that one which is endless meets the limits in a
// sixteenth of the time.
func (m *Machine) loopByGroup(s *step, active Groups, round int) (err error) {
	rounds, work := m.rounds, m.work
	mostRounds, mostWork := 0, 0
	for ; active != 0 && err == nil; active &= active - 1 {
		m.rounds, m.work = rounds, work
		err = m.loop(s, active&-active, round)
		mostRounds, mostWork = max(mostRounds, m.rounds), max(mostWork, m.work)
	}
	m.rounds, m.work = mostRounds, mostWork
	return err
}

// loop goes on from the given round.
func (m *Machine) loop(s *step, active Groups, round int) (err error) {
	outer, outerRounds := m.longest, m.longestRounds
	for ; active != 0 && err == nil; round++ {
		if m.work > longWork && active&(active-1) != 0 {
			err = m.loopByGroup(s, active, round)
			break
		}
		if round > outerRounds {
			m.longest, m.longestRounds = s, round
		}
		before := m.work
		m.rounds++
		m.work += s.Cost + 1
		switch {
		case round > shortRounds && m.Overrun != nil && s.endless.Load():
			m.Overrun(s.Step, active)
			active = 0
		case m.rounds > m.MaxRounds || m.work/(token.MaxWork/token.MaxRounds) > m.MaxRounds:
			if m.Overrun == nil {
				return endless{token.Endless(m.longest.Pos)}
			}
			m.longest.endless.Store(true)
			m.rounds, m.work = 0, 0
		case before>>16 != m.work>>16 && m.ctx.Err() != nil:
			return m.ctx.Err()
		default:
			active, err = m.run(s.body, active)
		}
	}
	m.longest, m.longestRounds = outer, outerRounds
	return err
}
