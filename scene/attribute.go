package scene

import (
	"fmt"
	"maps"
	"slices"
)

// Attribute holds the values of an input of a user's vertex stage: Size numbers for each vertex or instance in turn. A
// matrix runs column by column.
type Attribute struct {
	Size   int
	Values []float32
}

// Instances draws an object several times. Its vertex stage, which must be in GLSL, tells them apart by gl_InstanceID and
// by attributes. The values may change freely between frames.
type Instances struct {
	Count int
	// Attributes holds from 1 to 16 numbers for each instance, under the attribute's name.
	Attributes map[string]Attribute
}

const maxInstances = 1 << 24

// Validate returns an error if the attributes do not fit the count.
func (in *Instances) Validate() error {
	if in.Count < 0 || in.Count > maxInstances {
		return fmt.Errorf("the count of instances is %d, but must be from 0 to %d", in.Count, maxInstances)
	}
	return checkAttributes(in.Attributes, 16, in.Count, "instances")
}

func checkAttributes(all map[string]Attribute, most, count int, things string) error {
	for _, name := range slices.Sorted(maps.Keys(all)) {
		switch a := all[name]; {
		case a.Size < 1 || a.Size > most:
			return fmt.Errorf("the attribute %.40s has %d numbers for each of the %s, but may have from 1 to %d", name, a.Size, things, most)
		case len(a.Values) != a.Size*count:
			return fmt.Errorf("the attribute %.40s has %d numbers, but needs %d for each of %d %s", name, len(a.Values), a.Size, count, things)
		}
	}
	return nil
}

// withCopies returns attributes with those of some vertices added again at the end.
func withCopies(all map[string]Attribute, copies []uint32) map[string]Attribute {
	all = maps.Clone(all)
	for name, a := range all {
		a.Values = slices.Clip(a.Values)
		for _, v := range copies {
			a.Values = append(a.Values, a.Values[int(v)*a.Size:][:a.Size]...)
		}
		all[name] = a
	}
	return all
}
