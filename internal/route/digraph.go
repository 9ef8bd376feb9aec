package route

import "github.com/graphtsp/graphtsp/graph"

// vertex is a vertex of a digraph: a place of a layout, or a state at a place.
type vertex = int32

const noVertex vertex = -1

// arc runs along a dart, or along the part of it between two places.
type arc struct {
	head vertex
	dart graph.Dart
	cost graph.Cost
}

// digraph holds arcs grouped by their tails.
type digraph struct {
	first []int32 // one offset into arcs for each vertex, and the end
	arcs  []arc
}

func (d *digraph) size() int { return len(d.first) - 1 }

func (d *digraph) out(v vertex) []arc { return d.arcs[d.first[v]:d.first[v+1]] }

func (d *digraph) each(visit func(tail vertex, a arc)) {
	for v := range vertex(d.size()) {
		for _, a := range d.out(v) {
			visit(v, a)
		}
	}
}

// newDigraph collects the arcs that each yields, which it calls twice.
func newDigraph(vertices int, each func(add func(tail vertex, a arc))) *digraph {
	// Counting two places ahead leaves the offsets in place once the arcs are in.
	first := make([]int32, vertices+2)
	each(func(tail vertex, _ arc) { first[tail+2]++ })
	for v := 2; v < len(first); v++ {
		first[v] += first[v-1]
	}
	arcs := make([]arc, first[vertices+1])
	each(func(tail vertex, a arc) {
		arcs[first[tail+1]] = a
		first[tail+1]++
	})
	return &digraph{first[:vertices+1], arcs}
}
