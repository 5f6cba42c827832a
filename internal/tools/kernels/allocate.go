package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/glint/glint/internal/system/simd"
)

// machine writes the instructions of one kind of vector. Those that it returns together go on one line.
type machine interface {
	// registers returns the number of vectors that it holds.
	registers() int
	// recipe picks its own from a row of the table, and expand fills that in with registers or operands in memory.
	recipe(r recipe) string
	expand(recipe string, operands map[byte]operand, number uint64) string
	move(to, from operand) string
	// findWindow reads the run of the vector's first sample, for the operands that are inWindow. A kernel with those reads no tables.
	findWindow() string
	// read makes a literal or a node that reads memory. Each index lies in memory.
	read(n *node, d, t int, slots map[*node]operand) string
}

type storage uint8

const (
	inRegister storage = iota + 1
	// inSlot is the kernel's own memory.
	inSlot
	inSpan
	inWindow
)

type operand struct {
	storage
	number int
}

// allocator keeps values in registers, where the one that is needed last makes room (Belady 1966).
type allocator struct {
	machine
	code strings.Builder
	// holds has the node in each register that is not given to an invariant. homes says where else a node is.
	holds []*node
	homes map[*node]operand
	// indices holds the nodes that lie in slots. slots counts those, and peak the most registers in use.
	indices     map[*node]operand
	slots, peak int
	nodes       []*node
	at          int
	// busy marks the registers of the current instruction.
	busy map[int]bool
}

func (a *allocator) write(line string) {
	if line != "" {
		fmt.Fprintf(&a.code, "\t%s\n", line)
	}
}

// next returns when a node is read next, from a time on.
func (a *allocator) next(n *node, from int) int {
	if i := slices.IndexFunc(a.nodes[from:], func(m *node) bool { return slices.Contains(m.args, n) }); n != nil && i >= 0 {
		return from + i
	}
	return math.MaxInt
}

func (a *allocator) vacate() int {
	best, latest, used := -1, -1, 1
	for r, n := range a.holds {
		next := a.next(n, a.at)
		if a.busy[r] || next != math.MaxInt && n.varies {
			used++
		}
		if !a.busy[r] && next > latest {
			best, latest = r, next
		}
	}
	if n := a.holds[best]; latest != math.MaxInt && a.homes[n].storage == 0 {
		a.homes[n] = a.toSlot(operand{inRegister, best})
	}
	a.holds[best], a.busy[best], a.peak = nil, true, max(a.peak, used)
	return best
}

func (a *allocator) toSlot(from operand) operand {
	slot := operand{inSlot, a.slots}
	a.slots++
	a.write(a.move(slot, from))
	return slot
}

func (a *allocator) find(n *node) operand {
	if r := slices.Index(a.holds, n); r >= 0 {
		return operand{inRegister, r}
	}
	return a.homes[n]
}

func (a *allocator) load(n *node) operand {
	from := a.find(n)
	if from.storage == inRegister {
		a.busy[from.number] = true
		return from
	}
	to := operand{inRegister, a.vacate()}
	a.holds[to.number] = n
	a.write(a.move(to, from))
	return to
}

var (
	startsAs = regexp.MustCompile(`^d=(.); `)
	spare    = regexp.MustCompile(`\bx?t[01]?\b`)
)

func (a *allocator) compute(n *node) operand {
	recipe, operands := a.recipe(recipes[n.op]), map[byte]operand{}
	for _, arg := range n.args {
		if o := a.find(arg); o.storage == inRegister {
			a.busy[o.number] = true
		}
	}
	for i, arg := range n.args {
		mayStay := strings.Contains(recipe, " "+string(rune('A'+i))+",") && (!arg.varies || a.next(arg, a.at+1) == math.MaxInt)
		if operands['a'+byte(i)] = a.find(arg); !mayStay {
			operands['a'+byte(i)] = a.load(arg)
		}
	}
	if spare.MatchString(recipe) {
		operands['t'] = operand{inRegister, a.vacate()}
	}
	// The result may take the register of an operand that is read for the last time, and not after the result is written.
	reusable, start := n.args, startsAs.FindStringSubmatch(recipe)
	if start != nil {
		recipe, reusable = recipe[len(start[0]):], n.args[start[1][0]-'a':][:1]
	} else if strings.Contains(recipe, ";") {
		reusable = nil
	}
	d := operand{inRegister, slices.IndexFunc(a.holds, func(m *node) bool { return slices.Contains(reusable, m) && a.next(m, a.at+1) == math.MaxInt })}
	if d.number < 0 {
		if d.number = a.vacate(); start != nil {
			a.write(a.move(d, operands[start[1][0]]))
		}
	}
	operands['d'] = d
	a.write(a.expand(recipe, operands, n.number))
	return d
}

func (a *allocator) fromMemory(n *node) operand {
	for _, index := range n.args {
		if _, x86 := a.machine.(*x86); x86 && index.form == input { // it can read the span's lanes as cheaply
			a.indices[index] = operand{inSpan, int(index.number)}
		} else if _, ok := a.indices[index]; !ok {
			a.indices[index] = a.toSlot(a.load(index))
			a.homes[index] = a.indices[index]
		}
	}
	d, t := a.vacate(), 0
	if len(n.args) > 0 {
		t = a.vacate()
	}
	a.write(a.read(n, d, t, a.indices))
	return operand{inRegister, d}
}

// run writes some nodes, and moves those that are wanted elsewhere there.
func (a *allocator) run(nodes []*node, wanted map[*node][]operand) {
	clear(a.holds)
	a.nodes = nodes
	for a.at = range nodes {
		n := nodes[a.at]
		clear(a.busy)
		switch {
		case a.homes[n].storage != 0:
		case n.form == computed:
			a.holds[a.compute(n).number] = n
		default:
			a.holds[a.fromMemory(n).number] = n
		}
		for _, to := range wanted[n] {
			if from := a.find(n); to.storage == inRegister {
				a.write(a.move(to, from))
			} else {
				a.write(a.move(to, a.load(n)))
			}
		}
	}
}

// loop is a kernel's code. What is the same in all lanes comes before the loop, and the body does one vector.
type loop struct {
	before, body string
	slots        int
}

// compile keeps as many invariants in registers as the body leaves room for.
func compile(g *graph, m machine) loop {
	_, peak := allocate(g, m, 0)
	code, _ := allocate(g, m, max(m.registers()-peak, 0))
	return code
}

func allocate(g *graph, m machine, room int) (code loop, peak int) {
	nodes := g.inOrder()
	a := &allocator{machine: m, homes: map[*node]operand{}, indices: map[*node]operand{}, busy: map[int]bool{}}
	var fixed, body, invariants []*node
	reads, results := map[*node]int{}, map[*node][]operand{}
	for _, span := range slices.Sorted(maps.Keys(g.results)) {
		n := g.results[span]
		results[n] = append(results[n], operand{inSpan, span})
		reads[n]++
	}
	for _, n := range nodes {
		if n.form == input || n.form == window {
			a.homes[n] = operand{simd.Choose(n.form == input, inSpan, inWindow), int(n.number)}
		}
		if !n.varies {
			fixed = append(fixed, n)
		}
		if n.varies || results[n] != nil {
			body = append(body, n)
			for _, arg := range n.args {
				reads[arg]++
			}
		}
	}
	invariants = slices.DeleteFunc(slices.Clone(fixed), func(n *node) bool { return reads[n] == 0 })
	slices.SortStableFunc(invariants, func(p, q *node) int { return cmp.Compare(reads[q], reads[p]) })
	room = min(room, len(invariants), m.registers()-5)
	kept := map[*node][]operand{}
	for i, n := range invariants {
		if kept[n] = []operand{{inRegister, m.registers() - 1 - i}}; i >= room {
			kept[n][0] = operand{inSlot, a.slots}
			a.slots++
		}
	}
	a.holds = make([]*node, m.registers()-room)
	a.run(fixed, kept)
	code.before = a.code.String()
	a.code.Reset()
	for n, home := range kept {
		a.homes[n] = home[0]
	}
	if slices.ContainsFunc(nodes, func(n *node) bool { return n.form == window }) {
		a.write(m.findWindow())
	}
	if g.storesLast {
		body = append(body, &node{args: slices.Collect(maps.Values(g.results)), varies: true})
		a.homes[body[len(body)-1]] = operand{storage: inSlot} // it only keeps the results alive
		a.run(body, nil)
		for _, span := range slices.Sorted(maps.Keys(g.results)) {
			a.write(a.move(operand{inSpan, span}, a.load(g.results[span])))
		}
	} else {
		a.run(body, results)
	}
	code.body, code.slots = a.code.String(), a.slots
	return code, a.peak
}
