package ir

import (
	"math"

	"github.com/glint/glint/internal/glsl/scalar"
)

// This file puts operations in an order in which a processor seldom waits: it can look only a few dozen instructions ahead.

const (
	// lookAhead is how far an operation may be moved up. A larger one keeps more values waiting than there are registers.
	lookAhead = 40
	// issue is the time from one operation to the next, for two groups of lanes.
	issue = 2
)

// latency returns about how long an operation takes to give its result. Times are in thirds of a cycle.
func latency(op scalar.Op) int32 {
	switch op {
	case scalar.Sqrt:
		return 45
	case scalar.Div, scalar.IntDiv, scalar.Sin, scalar.Cos:
		return 33
	case scalar.PlusProduct, scalar.ProductPlus, scalar.MinusProduct:
		return 18
	case scalar.Add, scalar.Sub, scalar.Mul, scalar.MulAdd, scalar.IntMul, scalar.Floor, scalar.IntToFloat, scalar.FloatToInt:
		return 9
	}
	return 4
}

// overlap reorders each row of operations in a block. It takes the first whose operands are ready, or else the one that will be soonest.
// ready holds when each value is there. overlap returns the time at the end.
func (s *scheduler) overlap(b *block, ready []int32, now int32) int32 {
	const never = math.MaxInt32
	computes := func(it item) bool { return it.block == 0 && it.call == 0 && s.Nodes[it.node].Kind == Compute }
	for _, it := range b.items {
		if computes(it) {
			ready[it.node] = never
		}
	}
	for i, it := range b.items {
		if it.block != 0 {
			now = s.overlap(s.blocks[it.block], ready, now)
		}
		rest, best, soonest := b.items[i:min(i+lookAhead, len(b.items))], 0, int32(never)
		for k := 0; k < len(rest) && computes(rest[k]) && soonest > now; k++ {
			args := &s.Nodes[rest[k].node].Args
			if at := max(ready[args[0]], ready[args[1]], ready[args[2]]); at < soonest {
				best, soonest = k, at
			}
		}
		if chosen := rest[best]; soonest != never {
			copy(rest[1:best+1], rest[:best])
			rest[0], now = chosen, max(now+issue*int32(max(len(s.Nodes[chosen.node].Op.Parts()), 1)), soonest)
			ready[chosen.node] = now + latency(s.Nodes[chosen.node].Op)
		}
	}
	return now
}
