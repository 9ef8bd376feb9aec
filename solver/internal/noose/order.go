package noose

import (
	"math/rand/v2"
	"slices"
)

// An eliminator orders the groups by the stop-to-stop graph alone. It takes next
// the group whose neighbours are closest to a clique, and makes them one.
type eliminator struct {
	adjacent [][]int32
	// linked counts the edges among each group's neighbours.
	linked []int32
	mark   []int32
	stamp  int32
	queue  queue
	noise  []float32
}

// leastFillOrder returns nil if it finds no order within maxWidth. A generator, if given, varies the order.
func leastFillOrder(neighbours [][]int32, maxWidth int, rng *rand.Rand) []int32 {
	n := len(neighbours)
	e := eliminator{adjacent: withSpareRoom(neighbours), linked: make([]int32, n), mark: make([]int32, n), queue: newQueue(n), noise: make([]float32, n)}
	for v := range int32(n) {
		e.markNeighbours(v)
		for _, u := range e.adjacent[v] {
			for _, w := range e.adjacent[u] {
				if w < u && e.mark[w] == e.stamp {
					e.linked[v]++
				}
			}
		}
		if rng != nil {
			e.noise[v] = rng.Float32()
		}
		e.rank(v)
	}
	order := make([]int32, 0, n)
	for range n {
		v := e.queue.pop()
		if len(e.adjacent[v]) > maxWidth {
			return nil
		}
		e.eliminate(v)
		order = append(order, v)
	}
	return order
}

func withSpareRoom(lists [][]int32) [][]int32 {
	const spare = 8
	size := 0
	for _, list := range lists {
		size += len(list) + spare
	}
	copies, block := make([][]int32, len(lists)), make([]int32, size)
	for i, list := range lists {
		copies[i], block = append(block[:0:len(list)+spare], list...), block[len(list)+spare:]
	}
	return copies
}

func (e *eliminator) markNeighbours(v int32) {
	e.stamp++
	for _, u := range e.adjacent[v] {
		e.mark[u] = e.stamp
	}
}

func (e *eliminator) rank(v int32) {
	degree := int32(len(e.adjacent[v]))
	fill := degree*(degree-1)/2 - e.linked[v]
	e.queue.set(v, (float32(fill)+float32(degree)/2)*(1+e.noise[v]))
}

func (e *eliminator) eliminate(v int32) {
	around := e.adjacent[v]
	for i, a := range around {
		e.markNeighbours(a)
		for _, b := range around[:i] {
			if e.mark[b] != e.stamp {
				e.connect(a, b)
			}
		}
	}
	for _, a := range around {
		list := e.adjacent[a]
		list[slices.Index(list, v)] = list[len(list)-1]
		e.adjacent[a] = list[:len(list)-1]
		e.linked[a] -= int32(len(around) - 1)
		e.rank(a)
	}
}

// connect adds an edge from a, whose neighbours are marked.
func (e *eliminator) connect(a, b int32) {
	for _, w := range e.adjacent[b] {
		if e.mark[w] == e.stamp {
			e.linked[a]++
			e.linked[b]++
			e.linked[w]++
			e.rank(w)
		}
	}
	e.adjacent[a], e.adjacent[b] = append(e.adjacent[a], b), append(e.adjacent[b], a)
	e.mark[b] = e.stamp
}
