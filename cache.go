package graphtsp

import "sync"

// cache builds the value of each key once, however many goroutines ask for it. The zero value is empty.
type cache[K comparable, V any] struct{ builders sync.Map }

func (c *cache[K, V]) get(key K, build func() (V, error)) (V, error) {
	once, _ := c.builders.LoadOrStore(key, sync.OnceValues(build))
	value, err := once.(func() (V, error))()
	if err != nil {
		c.builders.Delete(key) // or a server's clients could fill memory with wrong keys
	}
	return value, err
}
