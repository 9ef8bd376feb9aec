// Package memo builds a value once, however many goroutines ask for it.
package memo

import (
	"slices"
	"sync"
)

// Cache keeps the values of the keys that were last asked for. The zero value is empty.
type Cache[K comparable, V any] struct {
	lock sync.Mutex
	// entries has the latest last.
	entries []*entry[K, V]
}

type entry[K comparable, V any] struct {
	kept  bool
	key   K
	value func() (V, error)
}

// capacity keeps a server's clients from filling memory, each with rules of their own.
const capacity = 8

// Get returns a key's value, which it builds unless it has it. A failure is not kept.
func (c *Cache[K, V]) Get(key K, build func() (V, error)) (V, error) {
	e := c.take(key, build)
	value, err := e.value()
	if err != nil {
		c.lock.Lock()
		defer c.lock.Unlock()
		c.entries = slices.DeleteFunc(c.entries, func(other *entry[K, V]) bool { return other == e })
	}
	return value, err
}

// Keep never lets go of a key's value.
func (c *Cache[K, V]) Keep(key K, value V) {
	e := c.take(key, func() (V, error) { return value, nil })
	c.lock.Lock()
	defer c.lock.Unlock()
	e.kept = true
}

func (c *Cache[K, V]) take(key K, build func() (V, error)) *entry[K, V] {
	c.lock.Lock()
	defer c.lock.Unlock()
	i := slices.IndexFunc(c.entries, func(e *entry[K, V]) bool { return e.key == key })
	if i >= 0 {
		e := c.entries[i]
		c.entries = append(slices.Delete(c.entries, i, i+1), e)
		return e
	}
	oldest := slices.IndexFunc(c.entries, func(e *entry[K, V]) bool { return !e.kept })
	if len(c.entries) >= capacity && oldest >= 0 {
		c.entries = slices.Delete(c.entries, oldest, oldest+1)
	}
	c.entries = append(c.entries, &entry[K, V]{key: key, value: sync.OnceValues(build)})
	return c.entries[len(c.entries)-1]
}
