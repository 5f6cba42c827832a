package cache

import (
	"errors"
	"slices"
	"testing"
)

func TestKeepsWhatIsUsed(t *testing.T) {
	var c, other Cache[string, int]
	var released []int
	release := func(v int) { released = append(released, v) }
	value := func(v int) func() int { return func() int { return v } }

	c.Must("kept", value(1))
	c.Must("dropped", value(2))
	if _, err := c.Get("failed", func() (int, error) { return 0, errors.New("no") }); err == nil || c.Len() != 2 {
		t.Errorf("a failure gave the error %v and left %d values", err, c.Len())
	}
	c.Sweep(release)
	other.Must("kept", value(3))
	other.Must("inherited", value(4))
	c.Inherit(&other)
	c.Sweep(release)
	if got := []int{c.Must("kept", value(0)), c.Must("inherited", value(0))}; !slices.Equal(got, []int{1, 4}) || !slices.Equal(released, []int{2}) {
		t.Errorf("it holds %v and has released %v", got, released)
	}
}

func TestAgeSparesTheNewestWithinTheBytes(t *testing.T) {
	var c Cache[int, int]
	var released []int
	for frame := range 5 {
		c.Must(frame, func() int { return frame })
		c.Age(func(int) int { return KeptBytes / 2 }, func(v int) { released = append(released, v) })
	}
	if !slices.Equal(released, []int{0, 1}) || c.Len() != 3 {
		t.Errorf("%v are released, and %d held", released, c.Len())
	}
}
