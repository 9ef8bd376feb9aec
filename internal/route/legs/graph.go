// Package legs finds shortest paths between a few vertices of a large digraph.
//
// For one request it contracts their vicinity around them, and runs Dijkstra's
// algorithm on what is left. For many it builds a contraction hierarchy once,
// and sweeps the part of it that lies above the vertices of each.
package legs

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

type vertex = digraph.Vertex

// Arc has a second measure beside its cost, such as time beside length. Of equally cheap paths the one that measures least counts.
type Arc struct {
	Head    digraph.Vertex
	Measure uint32
	Cost    graph.Cost
}

// Graph holds each vertex's arcs.
type Graph = digraph.Lists[Arc]

// Arcs appends the arcs that leave a vertex. It stands for a digraph that need not be stored.
type Arcs func(buffer []Arc, tail digraph.Vertex) []Arc

// ArcsOf reads a stored digraph.
func ArcsOf(g *Graph) Arcs {
	return func(buffer []Arc, tail vertex) []Arc { return append(buffer, g.Of(tail)...) }
}

// Then returns the path of two arcs as one. Its measure stops at the largest.
func (a Arc) Then(b Arc) Arc {
	return Arc{b.Head, uint32(min(uint64(a.Measure)+uint64(b.Measure), math.MaxUint32)), a.Cost + b.Cost}
}

// Beats reports whether a is strictly better than b.
func (a Arc) Beats(b Arc) bool { return a.Cost < b.Cost || a.Cost == b.Cost && a.Measure < b.Measure }

// restricted has only the arcs among a set of vertices, in their numbering.
func restricted(arcs Arcs, among *digraph.Numbering[vertex]) Arcs {
	return func(buffer []Arc, tail vertex) []Arc {
		all := arcs(buffer, among.Members[tail])
		buffer = all[:len(buffer)]
		for _, a := range all[len(buffer):] {
			if among.Has(a.Head) {
				buffer = append(buffer, Arc{among.Vertex(a.Head), a.Measure, a.Cost})
			}
		}
		return buffer
	}
}

// Subgraph stores the arcs among a set of vertices.
func Subgraph(arcs Arcs, among *digraph.Numbering[vertex]) *Graph {
	return sizedSubgraph(arcs, among, 3*len(among.Members))
}

// sizedSubgraph begins with room for so many arcs.
func sizedSubgraph(arcs Arcs, among *digraph.Numbering[vertex], room int) *Graph {
	g, inside := digraph.NewLists[Arc](len(among.Members), room), restricted(arcs, among)
	for v := range vertex(len(among.Members)) {
		g.Items = inside(g.Items, v)
		g.EndList()
	}
	return g
}

func reversed(g *Graph) *Graph {
	return digraph.Collect(g.Size(), func(add func(vertex, Arc)) {
		g.Each(func(tail vertex, a Arc) { add(a.Head, Arc{tail, a.Measure, a.Cost}) })
	})
}
