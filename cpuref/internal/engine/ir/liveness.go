package ir

import (
	"slices"
)

// mark finds the nodes that the outputs, the stores and the calls with effects depend on.
func (s *scheduler) mark(outputs []Value) {
	work, running := slices.Clone(outputs), map[*block]bool{}
	// What a block computes needs the masks of the blocks around it.
	run := func(b *block) {
		for ; b != nil && b.parent != nil && !running[b]; b = b.parent {
			running[b] = true
			work = append(work, b.mask)
		}
	}
	var effects func(b *block)
	effects = func(b *block) {
		if b.kept {
			run(b)
		}
		for _, it := range b.items {
			switch {
			case it.block != 0:
				effects(s.blocks[it.block])
			case it.call != 0 && len(s.calls[it.call].results) == 0:
				work = append(work, s.calls[it.call].args...)
				run(b)
			case it.call == 0 && s.Nodes[it.node].Kind == Store:
				work = append(work, it.node)
			}
		}
	}
	for effects(s.root); len(work) > 0; {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		if s.uses[v]++; s.uses[v] > 1 {
			continue
		}
		work = append(work, s.Nodes[v].Operands()...)
		if s.Nodes[v].Kind == Result {
			work = append(work, s.calls[s.Nodes[v].Imm].args...)
		}
		run(s.homes[v])
	}
}

// cost returns about how many simple operations a node takes.
func (n *Node) cost() int {
	if n.Kind == Compute && n.Op.IsSine() {
		return sineCost
	}
	return max(len(n.Op.Parts()), 1)
}

// prune drops what is dead from a block, and dissolves the regions in it that are too cheap to skip. It returns
// the block's cost, and whether it holds a loop.
func (s *scheduler) prune(b *block) (cost int, loops bool) {
	live := func(v Value) bool { return s.uses[v] > 0 }
	items := make([]item, 0, len(b.items))
	for _, it := range b.items {
		switch inner := s.blocks[it.block]; {
		case inner != nil && inner.loop == inner:
			if !live(inner.mask) {
				continue
			}
			inner.phis = slices.DeleteFunc(slices.Clone(inner.phis), func(v Value) bool { return !live(v) })
			s.costs[inner], _ = s.prune(inner)
			loops = true
		case inner != nil:
			innerCost, innerLoops := s.prune(inner)
			cost, loops = cost+innerCost, loops || innerLoops
			if innerCost < leastSkipped && !innerLoops {
				items = append(items, inner.items...)
				continue
			}
		case it.call != 0 && (len(s.calls[it.call].results) == 0 || slices.ContainsFunc(s.calls[it.call].results, live)):
			cost += hostCost
		case it.call == 0 && live(it.node):
			cost += s.Nodes[it.node].cost()
		default:
			continue
		}
		items = append(items, it)
	}
	b.items = items
	return cost, loops
}

// time finds when each block ends. The clock moves once for each item, and once at the end of a nested block.
func (s *scheduler) time(b *block) {
	for _, it := range b.items {
		s.clock++
		if it.block != 0 {
			s.time(s.blocks[it.block])
			s.clock++
			s.ends[s.blocks[it.block]] = s.clock
		}
	}
}

// lifetimes finds when each value is read for the last time.
func (s *scheduler) lifetimes(b *block) {
	for _, it := range b.items {
		s.clock++
		switch inner := s.blocks[it.block]; {
		case inner != nil:
			for _, phi := range inner.phis {
				s.read(b, s.Nodes[phi].Args[0])
				s.last[phi] = s.ends[inner]
			}
			if inner.loop != inner {
				s.read(b, inner.mask)
			}
			s.lifetimes(inner)
			s.clock++
			for _, phi := range inner.phis {
				s.read(inner, s.Nodes[phi].Args[1])
			}
		case it.call != 0:
			s.read(b, s.calls[it.call].args...)
		default:
			s.read(b, s.Nodes[it.node].Operands()...)
		}
	}
}

// read notes that a block reads some values now. A value from outside a loop must outlast all of that loop.
func (s *scheduler) read(in *block, values ...Value) {
	for _, v := range values {
		home := s.homes[v]
		if home == nil {
			continue
		}
		until := s.clock
		for loop := in.loop; loop != nil && !holds(loop, home); loop = loop.parent.loop {
			until = s.ends[loop] + 1
		}
		s.last[v] = max(s.last[v], until)
	}
}

// holds reports whether a block lies within a loop.
func holds(loop, b *block) bool {
	inner := b.loop
	for inner != nil && inner.depth > loop.depth {
		inner = inner.parent.loop
	}
	return inner == loop
}
