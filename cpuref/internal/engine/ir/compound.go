package ir

import "github.com/glint/glint/internal/glsl/scalar"

// join replaces operations by the compounds that they make up, where nothing else reads their parts.
func (s *scheduler) join() {
	for i := range s.Nodes {
		v := Value(i)
		if s.uses[v] == 0 || s.Nodes[v].Kind != Compute || s.Uniform(v) {
			continue
		}
		for op := scalar.PlusProduct; op < scalar.Ops; op++ {
			parts := op.Parts()
			var values [scalar.MostValues]Value
			if last := len(parts) - 1; parts[last].Op == s.Nodes[v].Op && s.match(parts, last, v, &values) {
				for _, inner := range values[3 : 3+last] {
					s.uses[inner-1] = 0
				}
				s.Nodes[v] = Node{Kind: Compute, Op: op}
				for k := range op.Operands() {
					s.Nodes[v].Args[k] = values[k] - 1
				}
				break
			}
		}
	}
}

// match reports whether a value is computed as one of some parts is. It sets each of the compound's values that it meets to 1 more than
// what that stands for.
func (s *scheduler) match(parts []scalar.Part, part int, v Value, values *[scalar.MostValues]Value) bool {
	n := &s.Nodes[v]
	if n.Kind != Compute || n.Op != parts[part].Op {
		return false
	}
	for k, from := range parts[part].Operands {
		arg := n.Args[k]
		if values[from] != 0 && values[from] != arg+1 ||
			from >= 3 && (s.uses[arg] != 1 || s.homes[arg] != s.homes[v] || !s.match(parts, from-3, arg, values)) {
			return false
		}
		values[from] = arg + 1
	}
	return true
}
