// Package cache keeps values for as long as frames go on using them.
package cache

// Cache maps keys to values that are costly to make. The zero value is empty and ready.
type Cache[K comparable, V any] struct {
	entries map[K]*entry[V]
}

type entry[V any] struct {
	value V
	// idle counts the sweeps since it was last asked for.
	idle int
}

// Get returns the value for key, which it builds if it has none. A failure is not kept.
func (c *Cache[K, V]) Get(key K, build func() (V, error)) (V, error) {
	e, ok := c.entries[key]
	if !ok {
		value, err := build()
		if err != nil {
			return value, err
		}
		if c.entries == nil {
			c.entries = map[K]*entry[V]{}
		}
		e = &entry[V]{value: value}
		c.entries[key] = e
	}
	e.idle = 0
	return e.value, nil
}

// Must is Get for values whose making cannot fail.
func (c *Cache[K, V]) Must(key K, build func() V) V {
	value, _ := c.Get(key, func() (V, error) { return build(), nil })
	return value
}

// Sweep drops the values that nobody has asked for since the last sweep, and hands each to release unless
// that is nil. Two sweeps in a row empty the cache.
func (c *Cache[K, V]) Sweep(release func(V)) { c.drop(0, release) }

// KeptFrames and KeptBytes bound what one cache holds that the last frame did without.
const (
	KeptFrames = 8
	KeptBytes  = 128 << 20
)

// Age is Sweep, but spares what the last KeptFrames frames used, so that scenes can take turns. If that is over KeptBytes,
// the oldest frames' values go.
func (c *Cache[K, V]) Age(size func(V) int, release func(V)) {
	var bytes [KeptFrames + 1]int
	for _, e := range c.entries {
		if e.idle > 0 && e.idle <= KeptFrames {
			bytes[e.idle] += size(e.value)
		}
	}
	frames := 0
	for left := KeptBytes; frames < KeptFrames && bytes[frames+1] <= left; frames++ {
		left -= bytes[frames+1]
	}
	c.drop(frames, release)
}

// Small is the size of a value that is costly to make but takes little memory, such as a program.
func Small[V any](V) int { return 256 << 10 }

func (c *Cache[K, V]) drop(mostIdle int, release func(V)) {
	for key, e := range c.entries {
		if e.idle > mostIdle {
			if release != nil {
				release(e.value)
			}
			delete(c.entries, key)
		}
		e.idle++
	}
}

// Inherit takes over the values of another cache for the keys that c lacks.
func (c *Cache[K, V]) Inherit(from *Cache[K, V]) {
	for key, e := range from.entries {
		c.Must(key, func() V { return e.value })
	}
}

// Len returns the number of values held.
func (c *Cache[K, V]) Len() int { return len(c.entries) }
