// Package cache keeps values for as long as frames go on using them.
package cache

// Cache maps keys to values that are costly to make. The zero value is empty and ready.
type Cache[K comparable, V any] struct {
	entries map[K]*entry[V]
}

type entry[V any] struct {
	value V
	used  bool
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
	e.used = true
	return e.value, nil
}

// Must is Get for values whose making cannot fail.
func (c *Cache[K, V]) Must(key K, build func() V) V {
	value, _ := c.Get(key, func() (V, error) { return build(), nil })
	return value
}

// Sweep drops the values that nobody has asked for since the last sweep, and hands each to release unless
// that is nil. Two sweeps in a row empty the cache.
func (c *Cache[K, V]) Sweep(release func(V)) {
	for key, e := range c.entries {
		if !e.used {
			if release != nil {
				release(e.value)
			}
			delete(c.entries, key)
		}
		e.used = false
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
