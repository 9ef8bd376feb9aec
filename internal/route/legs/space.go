package legs

import (
	"slices"
	"sync/atomic"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// Space is a small local digraph, joined at its ports to the part of a hierarchy that lies above them.
// One pass up and one down find the paths from a local vertex to all others, with no priority queue
// (Delling, Goldberg, Nowatzyk and Werneck, 2011). Goroutines may share it.
type Space struct {
	hierarchy *Hierarchy
	local     *Graph
	ports     []vertex
	// above has the hierarchy's vertex, or None, for each of the local vertices and then for the others.
	above []vertex
	// rising lists the tails of the arcs up from the lowest, and falling those of the arcs down from the highest.
	rising, falling []vertex
	up, down        *Graph
	// kept has the paths from each local vertex, once found. It is nil if they would take much memory.
	kept []atomic.Pointer[[]Arc]
}

const mostKeptPaths = 1 << 21

// Space joins a digraph to the hierarchy, whose costs it multiplies by a factor. port gives the hierarchy's vertex that a local one is, or None.
func (h *Hierarchy) Space(local *Graph, port func(digraph.Vertex) digraph.Vertex, factor graph.Cost) *Space {
	s := &Space{hierarchy: h, local: local}
	var ends []vertex
	for v := range vertex(local.Size()) {
		s.above = append(s.above, port(v))
		if s.above[v] != digraph.None {
			s.ports, ends = append(s.ports, v), append(ends, s.above[v])
		}
	}
	all := digraph.NewSet[vertex](h.up.Size())
	s.rising, s.falling = highestFirst(h.up, ends, all), highestFirst(h.down, ends, all)
	slices.Reverse(s.rising)
	among := digraph.Number(all)
	vertexOf := make([]vertex, len(among.Members))
	for i := range vertexOf {
		vertexOf[i] = vertex(local.Size() + i)
	}
	for i, v := range ends {
		vertexOf[among.Vertex(v)] = s.ports[i]
	}
	s.above = append(s.above, among.Members...)
	inSpace := func(v vertex) vertex { return vertexOf[among.Vertex(v)] }
	s.up = digraph.Collect(len(s.above), func(add func(vertex, Arc)) {
		for _, v := range s.rising {
			tail := inSpace(v)
			for _, a := range h.up.Of(v) {
				add(tail, Arc{inSpace(a.Head), a.Measure, a.Cost * factor})
			}
		}
	})
	s.down = digraph.Collect(len(s.above), func(add func(vertex, Arc)) {
		for _, v := range s.falling {
			head := inSpace(v)
			for _, a := range h.down.Of(v) {
				add(inSpace(a.Head), Arc{head, a.Measure, a.Cost * factor})
			}
		}
	})
	for _, order := range [][]vertex{s.rising, s.falling} {
		for i, v := range order {
			order[i] = inSpace(v)
		}
	}
	if local.Size()*len(s.above) <= mostKeptPaths {
		s.kept = make([]atomic.Pointer[[]Arc], local.Size())
	}
	return s
}

// highestFirst lists what can be reached from some vertices, each after the heads of its arcs. It adds the vertices to all.
func highestFirst(arcs *digraph.Lists[shortcut], from []vertex, all digraph.Set[vertex]) (order []vertex) {
	seen := digraph.NewSet[vertex](arcs.Size())
	var climb func(vertex)
	climb = func(v vertex) {
		for _, a := range arcs.Of(v) {
			if seen.Add(a.Head) {
				climb(a.Head)
			}
		}
		all.Add(v)
		order = append(order, v)
	}
	for _, v := range from {
		if seen.Add(v) {
			climb(v)
		}
	}
	return order
}

// AppendLegs appends the best path from a local vertex to each of some others that it reaches, as one arc.
func (s *Space) AppendLegs(arcs []Arc, source digraph.Vertex, targets []digraph.Vertex) []Arc {
	best := s.pathsFrom(source)
	for _, v := range targets {
		if best[v].Cost < graph.NoCost {
			arcs = append(arcs, Arc{v, best[v].Measure, best[v].Cost})
		}
	}
	return arcs
}

// Trace visits the vertices of the hierarchy on the best path between two local vertices, in no order.
func (s *Space) Trace(source, target digraph.Vertex, visit func(digraph.Vertex)) {
	best := s.pathsFrom(source)
	for v := target; best[v].Head != digraph.None; v = best[v].Head {
		tail, head := s.above[best[v].Head], s.above[v]
		if tail != digraph.None && head != digraph.None {
			s.hierarchy.unpack(tail, head, visit)
			visit(head)
		}
	}
}

// pathsFrom returns the best path to each vertex, with the vertex before it as its Head.
func (s *Space) pathsFrom(source vertex) []Arc {
	if s.kept == nil {
		return s.sweep(source)
	}
	if s.kept[source].Load() == nil {
		best := s.sweep(source)
		s.kept[source].Store(&best)
	}
	return *s.kept[source].Load()
}
