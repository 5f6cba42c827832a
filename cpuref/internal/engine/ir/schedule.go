package ir

import (
	"slices"

	"github.com/glint/glint/internal/glsl/scalar"
	"github.com/glint/glint/internal/glsl/token"
)

// Program is a shader ready to run.
type Program struct {
	// Setup computes the uniform values, once a draw. Its operands are indices into itself.
	Setup []Node
	Steps []Step
	// Registers counts all that the steps use. The first ones are the lanes' own memory.
	Registers int
	// Inputs holds the register of each input that is read, by its number. Outputs follows those asked for.
	Inputs  map[int]int
	Outputs []int
	// Quads says that some lane reads its neighbours.
	Quads bool
}

// Operand is where a value is kept: in a register, or among the results of Program.Setup.
type Operand struct {
	Index   int32
	Uniform bool
}

// Instruction is a node with its places.
type Instruction struct {
	Kind Kind
	Op   scalar.Op
	Imm  uint32
	Dst  Operand
	Args []Operand
	// Local says that only the instructions of the same step read the result.
	Local bool
}

// StepKind is the form of a step.
type StepKind uint8

// The forms.
const (
	// Run does Code.
	Run StepKind = iota
	// Host calls the Go code ID with the registers Args and Results.
	Host
	// Region does Code, and then Body for the groups of lanes in which Mask holds.
	Region
	// Loop is a Region that goes round until there is no such group. Its last step is a Test.
	Loop
	// Test does Code, and ends a round of a loop with the groups in which Mask holds.
	Test
)

// Step is a part of a program.
type Step struct {
	Kind StepKind
	Code []Instruction
	Mask Operand
	Body []Step

	ID            int
	Args, Results []int

	// Pos is where a loop was written, and Cost the operations in a round of it, apart from inner loops.
	Pos  token.Pos
	Cost int
}

const (
	// leastSkipped is the cost from which it pays to test a region's mask. A cheaper one simply runs.
	leastSkipped = 24
	// longestRun keeps a step short enough for the processor to overlap it for several groups of lanes.
	longestRun = 96
	// hostCost is about what a texture lookup costs, in operations, and sineCost what a sine does.
	hostCost, sineCost = 400, 40
)

// scheduler turns the builder's blocks into steps.
type scheduler struct {
	*Builder
	program Program
	// uses is 0 for a dead value, and else at least how often it is read.
	uses   []int32
	places []Operand
	// clock counts the instructions and steps. last holds when each value is read for the last time, and
	// dying for each time a list of them, which goes on through next.
	clock       int32
	last        []int32
	dying, next []Value
	ends        map[*block]int32
	costs       map[*block]int
	free        []int32
	// made holds the values of the instructions that are waiting for their step.
	made []Value
	code []Instruction
	// operands is the memory that all instructions' arguments are cut from.
	operands []Operand
}

// Finish returns the program that computes some outputs. memory is the number of words that each lane owns.
func (b *Builder) Finish(outputs []Value, memory int) *Program {
	outputs = slices.Clone(outputs)
	for i, v := range outputs {
		outputs[i] = b.Spread(v)
	}
	n := len(b.Nodes)
	s := &scheduler{
		Builder: b, uses: make([]int32, n), places: make([]Operand, n), last: make([]int32, n),
		next: make([]Value, n), ends: map[*block]int32{}, costs: map[*block]int{},
		program: Program{Registers: memory, Inputs: map[int]int{}},
	}
	s.mark(outputs)
	s.join()
	s.prune(b.root)
	s.overlap(b.root, make([]int32, n), 0)
	s.time(b.root)
	s.clock = 0
	s.lifetimes(b.root)
	for _, v := range outputs {
		s.last[v] = s.clock + 1
	}
	s.dying = make([]Value, s.clock+3)
	s.placeFixed()
	s.code, s.operands = make([]Instruction, 0, s.clock), make([]Operand, 0, 2*s.clock)
	s.clock = 0
	s.program.Steps = s.steps(b.root)
	s.flush(&s.program.Steps, Step{})
	for _, v := range outputs {
		s.program.Outputs = append(s.program.Outputs, int(s.places[v].Index))
	}
	return &s.program
}

// placeFixed gives uniform values and inputs their places.
func (s *scheduler) placeFixed() {
	for i, n := range s.Nodes {
		v := Value(i)
		switch {
		case s.uses[v] == 0:
		case s.Uniform(v):
			for k, a := range n.Operands() {
				n.Args[k] = Value(s.places[a].Index)
			}
			s.places[v] = Operand{int32(len(s.program.Setup)), true}
			s.program.Setup = append(s.program.Setup, n)
		case n.Kind == Input:
			s.program.Inputs[int(n.Imm)] = int(s.allocate(v).Index)
		}
	}
}

// allocate gives a value the register that was freed last, which is the likeliest to be in the cache.
func (s *scheduler) allocate(v Value) Operand {
	if n := len(s.free); n > 0 {
		s.places[v].Index, s.free = s.free[n-1], s.free[:n-1]
	} else {
		s.places[v].Index = int32(s.program.Registers)
		s.program.Registers++
	}
	end := max(s.last[v], s.clock+1)
	s.next[v], s.dying[end] = s.dying[end], v
	return s.places[v]
}

// tick frees the registers whose values have been read for the last time.
func (s *scheduler) tick() {
	for v := s.dying[s.clock]; v != 0; v = s.next[v] {
		s.free = append(s.free, s.places[v].Index)
	}
	s.clock++
}

// flush ends a step with the instructions that are waiting.
func (s *scheduler) flush(steps *[]Step, step Step) {
	for i, v := range s.made {
		s.code[i].Local = s.last[v] <= s.clock && s.Nodes[v].Kind != Phi && s.Nodes[v].Kind != Store
	}
	step.Code = s.code
	s.code, s.made = s.code[len(s.code):], s.made[:0]
	if step.Kind != Run || len(step.Code) > 0 {
		*steps = append(*steps, step)
	}
}

func (s *scheduler) emit(v Value, in Instruction, args ...Value) {
	first := len(s.operands)
	for _, a := range args {
		s.operands = append(s.operands, s.places[a])
	}
	in.Args = s.operands[first:]
	s.code, s.made = append(s.code, in), append(s.made, v)
}

// steps schedules a block. It must move the clock as time and lifetimes do.
func (s *scheduler) steps(b *block) (steps []Step) {
	for _, it := range b.items {
		if it.call != 0 || len(s.code) >= longestRun {
			s.flush(&steps, Step{})
		}
		s.tick()
		switch {
		case it.block != 0:
			s.nested(&steps, s.blocks[it.block])
		case it.call != 0:
			step := Step{Kind: Host, ID: s.calls[it.call].id}
			for _, a := range s.calls[it.call].args {
				step.Args = append(step.Args, int(s.places[a].Index))
			}
			for _, r := range s.calls[it.call].results {
				step.Results = append(step.Results, int(s.allocate(r).Index))
			}
			steps = append(steps, step)
		default:
			n := &s.Nodes[it.node]
			s.program.Quads = s.program.Quads || n.Kind == Compute && n.Op.ReadsQuad()
			s.emit(it.node, Instruction{Kind: n.Kind, Op: n.Op, Imm: n.Imm, Dst: s.allocate(it.node)}, n.Operands()...)
		}
	}
	return steps
}

func (s *scheduler) nested(steps *[]Step, b *block) {
	step := Step{Kind: Region, Pos: b.pos, Cost: s.costs[b]}
	for _, phi := range b.phis {
		step.Kind = Loop
		s.emit(phi, Instruction{Kind: Copy, Dst: s.allocate(phi)}, s.Nodes[phi].Args[0])
	}
	step.Mask = s.places[b.mask]
	s.flush(steps, step)
	body := s.steps(b)
	if step.Kind == Region {
		s.flush(&body, Step{})
	}
	s.tick()
	if step.Kind == Loop {
		for _, phi := range b.phis {
			if next := s.Nodes[phi].Args[1]; next != phi {
				s.emit(phi, Instruction{Kind: Copy, Dst: s.places[phi]}, next)
			}
		}
		s.flush(&body, Step{Kind: Test, Mask: step.Mask})
	}
	(*steps)[len(*steps)-1].Body = body
}
