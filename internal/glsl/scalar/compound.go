package scalar

// A compound is a few operations that often come together. It has their bits, and spares a kernel the memory between them.

// Part is one of a compound's operations. Its operands count the compound's own three, and then the results of the parts.
type Part struct {
	Op       Op
	Operands []int
}

const (
	inA = iota
	inB
	inC
	first
	second
	// MostValues is the number of operands and results that a compound may have.
	MostValues = second + 2
)

var compounds = [Ops][]Part{
	PlusProduct:  {{Mul, []int{inA, inB}}, {Add, []int{inC, first}}},
	ProductPlus:  {{Mul, []int{inA, inB}}, {Add, []int{first, inC}}},
	MinusProduct: {{Mul, []int{inA, inB}}, {Sub, []int{inC, first}}},
	Clamp:        {{Max, []int{inA, inB}}, {Min, []int{first, inC}}},
	MinNumber:    {{NotEqual, []int{inB, inB}}, {Min, []int{inA, inB}}, {Select, []int{first, inA, second}}},
	MaxNumber:    {{NotEqual, []int{inB, inB}}, {Max, []int{inA, inB}}, {Select, []int{first, inA, second}}},
}

// Parts returns nil for an operation that is no compound.
func (op Op) Parts() []Part { return compounds[op] }

// Expand does an operation on any kind of value, a compound part by part. do is told which is the last.
func Expand[T any](op Op, operands [3]T, do func(op Op, operands [3]T, last bool) T) T {
	parts := op.Parts()
	if parts == nil {
		return do(op, operands, true)
	}
	values := [MostValues]T{operands[0], operands[1], operands[2]}
	for i, p := range parts {
		for k, from := range p.Operands {
			operands[k] = values[from]
		}
		values[first+i] = do(p.Op, operands, i == len(parts)-1)
	}
	return values[first+len(parts)-1]
}
