package scenefile

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/glint/glint/internal/file/option"
	"github.com/glint/glint/scene"
)

// Attribute is a scene.Attribute. In a file it is a list with an entry for each vertex or instance. Size is 0 if that is one
// flat list of numbers, which are then shared out evenly.
type Attribute scene.Attribute

func (a *Attribute) decode(d *decoder, n *node, f field) error {
	if n.kind != listNode || len(n.items) == 0 {
		return mismatch(n, f, "a list")
	}
	nested := n.items[0].kind == listNode
	for _, item := range n.items {
		numbers := []*node{item}
		if nested {
			numbers = flatten(item).items
			if a.Size = cmp.Or(a.Size, len(numbers)); len(numbers) != a.Size || a.Size == 0 {
				return mismatch(item, namedField("an entry of "+f.Name), fmt.Sprintf("a list of %d numbers, like the first", a.Size))
			}
		}
		for _, number := range numbers {
			a.Values = append(a.Values, 0)
			if err := d.decode(number, reflect.ValueOf(&a.Values[len(a.Values)-1]).Elem(), f); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *Attribute) encode() *node {
	if a.Size == 0 {
		return encode(reflect.ValueOf(a.Values), field{})
	}
	return encode(reflect.ValueOf(slices.Collect(slices.Chunk(a.Values, a.Size))), field{})
}

func (*Attribute) schema(definitions) *schema {
	number := numberIn("number", option.AnyNumber())
	return listOf(anyOf(number, listOf(anyOf(number, listOf(number, 1, 4)), 1, 16)), 1, 0)
}

// buildAttributes returns the attributes of so many vertices or instances.
func buildAttributes(all map[string]Attribute, count int) (out map[string]scene.Attribute) {
	for name, a := range all {
		if out == nil {
			out = map[string]scene.Attribute{}
		}
		out[name] = scene.Attribute{Size: cmp.Or(a.Size, max(len(a.Values)/max(count, 1), 1)), Values: a.Values}
	}
	return out
}

// instances returns nil if the object has none. Without a count, it has as many as its shortest attribute has entries.
func (o *Object) instances() *scene.Instances {
	if o.Instances == nil && len(o.InstanceAttributes) == 0 {
		return nil
	}
	count := math.MaxInt
	for _, a := range o.InstanceAttributes {
		count = min(count, len(a.Values)/max(a.Size, 1))
	}
	set(&count, o.Instances)
	return &scene.Instances{Count: count, Attributes: buildAttributes(o.InstanceAttributes, count)}
}
