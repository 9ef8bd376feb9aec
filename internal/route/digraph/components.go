package digraph

import "slices"

// Components are a digraph's strong components. No arc leads to a higher number.
type Components struct {
	// Of gives each vertex's component.
	Of    []int32
	Count int
}

// FindComponents is Tarjan's algorithm (1972), without recursion. An arc whose head is None does not count.
func FindComponents[T any](arcs *Lists[T], head func(T) Vertex) Components {
	type frame struct {
		v          Vertex
		next, rank int32
	}
	c := Components{Of: slices.Repeat([]int32{-1}, arcs.Size())}
	low := make([]int32, arcs.Size()) // 0 until visited
	// On a road map the search goes nearly as deep as there are vertices.
	open, calls := make([]Vertex, 0, arcs.Size()), make([]frame, 0, arcs.Size()/2)
	enter := func(v Vertex) {
		open = append(open, v)
		low[v] = int32(len(open))
		calls = append(calls, frame{v, arcs.First[v], low[v]})
	}
	for root := range Vertex(arcs.Size()) {
		if low[root] == 0 {
			enter(root)
		}
		for len(calls) > 0 {
			call := &calls[len(calls)-1]
			if call.next == arcs.First[call.v+1] {
				if low[call.v] == call.rank {
					c.add(open[call.rank-1:])
					open = open[:call.rank-1]
				}
				calls = calls[:len(calls)-1]
				continue
			}
			w := head(arcs.Items[call.next])
			if w != None && low[w] == 0 {
				enter(w) // the same arc is looked at again on return
				continue
			}
			if w != None && c.Of[w] < 0 {
				low[call.v] = min(low[call.v], low[w])
			}
			call.next++
		}
	}
	return c
}

func (c *Components) add(members []Vertex) {
	for _, v := range members {
		c.Of[v] = int32(c.Count)
	}
	c.Count++
}

// Sizes counts each component's vertices.
func (c Components) Sizes() []int32 {
	sizes := make([]int32, c.Count)
	for _, component := range c.Of {
		sizes[component]++
	}
	return sizes
}
