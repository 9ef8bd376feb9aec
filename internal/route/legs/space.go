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
//
// Its own vertices are those of that part from the lowest, and then the local ones that are no ports.
type Space struct {
	hierarchy *Hierarchy
	// ranks has the rank of each vertex from the hierarchy, and ofLocal the vertex that each local one is.
	ranks, ofLocal  []vertex
	ports           []vertex
	local, up, down *Graph
	// kept has the paths from each local vertex, once found. It is nil if they would take much memory.
	kept []atomic.Pointer[[]Arc]
}

const mostKeptPaths = 1 << 21

// Space joins a digraph to the hierarchy, whose costs it multiplies by a factor. port gives the hierarchy's vertex that a local one is, or None.
func (h *Hierarchy) Space(local *Graph, port func(digraph.Vertex) digraph.Vertex, factor graph.Cost) *Space {
	rising := digraph.NewSet[vertex](h.up.Size())
	for v := range vertex(local.Size()) {
		if outside := port(v); outside != digraph.None {
			rising.Add(h.rank[outside])
		}
	}
	falling := slices.Clone(rising)
	upArcs, downArcs := climb(h.up, rising), climb(h.down, falling)
	among := digraph.Number(rising.Union(falling))

	s, size := &Space{hierarchy: h, ranks: among.Members, ofLocal: make([]vertex, local.Size())}, len(among.Members)
	for v := range s.ofLocal {
		if outside := port(vertex(v)); outside != digraph.None {
			s.ofLocal[v] = among.Vertex(h.rank[outside])
			s.ports = append(s.ports, s.ofLocal[v])
		} else {
			s.ofLocal[v], size = vertex(size), size+1
		}
	}
	s.local = digraph.Collect(size, func(add func(vertex, Arc)) {
		local.Each(func(tail vertex, a Arc) { add(s.ofLocal[tail], Arc{s.ofLocal[a.Head], a.Measure, a.Cost}) })
	})
	within := func(arcs *digraph.Lists[shortcut], tails digraph.Set[vertex], count int) *Graph {
		g := digraph.NewLists[Arc](len(among.Members), count)
		for _, v := range among.Members {
			if tails.Has(v) {
				for _, a := range arcs.Of(v) {
					g.Add(Arc{among.Vertex(a.Head), a.Measure, a.Cost * factor})
				}
			}
			g.EndList()
		}
		return g
	}
	s.up, s.down = within(h.up, rising, upArcs), reversed(within(h.down, falling, downArcs))
	if local.Size()*size <= mostKeptPaths {
		s.kept = make([]atomic.Pointer[[]Arc], local.Size())
	}
	return s
}

// climb adds to a set of ranks all that can be reached from them, and counts their arcs.
func climb(arcs *digraph.Lists[shortcut], ranks digraph.Set[vertex]) (count int) {
	for v := ranks.Next(0); v != digraph.None; v = ranks.Next(v + 1) {
		for _, a := range arcs.Of(v) {
			ranks.Add(a.Head)
		}
		count += len(arcs.Of(v))
	}
	return count
}

// AppendLegs appends the best path from a local vertex to each of some others that it reaches, as one arc.
func (s *Space) AppendLegs(arcs []Arc, source digraph.Vertex, targets []digraph.Vertex) []Arc {
	best := s.pathsFrom(source)
	for _, v := range targets {
		if path := best[s.ofLocal[v]]; path.Cost < graph.NoCost {
			arcs = append(arcs, Arc{v, path.Measure, path.Cost})
		}
	}
	return arcs
}

// Trace visits the vertices of the hierarchy on the best path between two local vertices, in no order.
func (s *Space) Trace(source, target digraph.Vertex, visit func(digraph.Vertex)) {
	best := s.pathsFrom(source)
	for v := s.ofLocal[target]; best[v].Head != digraph.None; v = best[v].Head {
		if tail := best[v].Head; int(max(tail, v)) < len(s.ranks) {
			s.hierarchy.unpack(s.ranks[tail], s.ranks[v], visit)
		}
	}
}

// pathsFrom returns the best path from a local vertex to each of the space, with the vertex before it as its Head.
func (s *Space) pathsFrom(source vertex) []Arc {
	if s.kept == nil {
		return s.sweep(s.ofLocal[source])
	}
	if s.kept[source].Load() == nil {
		best := s.sweep(s.ofLocal[source])
		s.kept[source].Store(&best)
	}
	return *s.kept[source].Load()
}
