package legs

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// Problem asks for the legs from some vertices of a digraph to others.
type Problem struct {
	Vertices         int
	Arcs             Arcs
	Sources, Targets []digraph.Vertex
	// Threads is 0 for all processors.
	Threads int

	// original has the vertex that each stands for, once the digraph is shrunk.
	original []vertex
	// arcCount is 0 until then.
	arcCount int
}

// Original returns the vertex of the first digraph that one of the shrunk digraph stands for.
func (p Problem) Original(v digraph.Vertex) digraph.Vertex {
	if p.original == nil {
		return v
	}
	return p.original[v]
}

// Shrink returns the same problem on a smaller digraph, which is stored.
func (p Problem) Shrink(ctx context.Context) (*Graph, Problem, error) {
	g, among := vicinity(p.Vertices, p.Arcs, p.Sources, p.Targets)
	if g != nil {
		p = p.on(g, among.Members, among.Vertex)
	}
	if p.Vertices > fewestCells*cellSize {
		var complete bool
		p, complete = p.contractCells(ctx)
		if !complete {
			return nil, p, ctx.Err()
		}
	}
	var whole contraction
	whole.load(p.Vertices, p.Arcs, max(usualRoom*p.Vertices, 3*p.arcCount/2))
	g, left := whole.contract(p.ends().Has, len(p.Sources))
	return g, p.on(g, left.Members, left.Vertex), nil
}

func (p Problem) ends() digraph.Set[vertex] {
	ends := digraph.NewSet[vertex](p.Vertices)
	for _, v := range slices.Concat(p.Sources, p.Targets) {
		ends.Add(v)
	}
	return ends
}

// on restates the problem for a digraph of some members of this one, in which each has the number that vertexOf gives.
func (p Problem) on(g *Graph, members []vertex, vertexOf func(vertex) vertex) Problem {
	original := make([]vertex, len(members))
	for i, v := range members {
		original[i] = p.Original(v)
	}
	p.original, p.arcCount = original, len(g.Items)
	p.Vertices, p.Arcs, p.Sources, p.Targets = g.Size(), ArcsOf(g), slices.Clone(p.Sources), slices.Clone(p.Targets)
	for _, ends := range [][]vertex{p.Sources, p.Targets} {
		for i, v := range ends {
			ends[i] = vertexOf(v)
		}
	}
	return p
}
