// Package enum gives each enumeration one table of names, which feeds its flag, scene key and help text.
package enum

import (
	"fmt"
	"slices"
	"strings"
)

// Table names the values of T, counted from zero.
type Table[T ~uint8] struct {
	what  string
	names []string
}

// New returns the table of an enumeration that errors call what.
func New[T ~uint8](what string, names ...string) Table[T] { return Table[T]{what, names} }

// Names lists the names in the order of their values.
func (t Table[T]) Names() []string { return slices.Clone(t.names) }

// Name returns the name of v.
func (t Table[T]) Name(v T) string {
	if int(v) >= len(t.names) {
		return fmt.Sprintf("%s(%d)", t.what, uint8(v))
	}
	return t.names[v]
}

// Check returns an error if v is none of the named values.
func (t Table[T]) Check(v T) error {
	if int(v) >= len(t.names) {
		return fmt.Errorf("unknown %s %d: use %s", t.what, uint8(v), strings.Join(t.names, ", "))
	}
	return nil
}

// Text returns the name of v, or an error if it has none.
func (t Table[T]) Text(v T) ([]byte, error) {
	if err := t.Check(v); err != nil {
		return nil, err
	}
	return []byte(t.names[v]), nil
}

// Parse sets v to the value that text names, in either case and with _ for -.
func (t Table[T]) Parse(v *T, text []byte) error {
	i := slices.Index(t.names, strings.ReplaceAll(strings.ToLower(string(text)), "_", "-"))
	if i < 0 {
		return fmt.Errorf("unknown %s %q: use %s", t.what, text, strings.Join(t.names, ", "))
	}
	*v = T(i)
	return nil
}
