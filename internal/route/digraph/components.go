package digraph

import "math"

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
	c := Components{Of: make([]int32, arcs.Size())}
	low := make([]int32, arcs.Size()) // 0 until visited, and the greatest once in a component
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
			next, end, least, deeper := call.next, arcs.First[call.v+1], low[call.v], None
			for ; next < end && deeper == None; next++ {
				if w := head(arcs.Items[next]); w != None && low[w] == 0 {
					deeper = w
				} else if w != None {
					least = min(least, low[w])
				}
			}
			call.next, low[call.v] = next, least
			if deeper != None {
				enter(deeper)
				continue
			}
			calls = calls[:len(calls)-1]
			if least < call.rank {
				caller := calls[len(calls)-1].v
				low[caller] = min(low[caller], least)
				continue
			}
			for _, v := range open[least-1:] {
				c.Of[v], low[v] = int32(c.Count), math.MaxInt32
			}
			open, c.Count = open[:least-1], c.Count+1
		}
	}
	return c
}

// Sizes counts each component's vertices.
func (c Components) Sizes() []int32 {
	sizes := make([]int32, c.Count)
	for _, component := range c.Of {
		sizes[component]++
	}
	return sizes
}
