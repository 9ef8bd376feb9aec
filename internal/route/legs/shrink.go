package legs

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/internal/parallel"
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
}

// Original returns the vertex of the first digraph that one of the shrunk digraph stands for.
func (p Problem) Original(v digraph.Vertex) digraph.Vertex {
	if p.original == nil {
		return v
	}
	return p.original[v]
}

// cellSize is how many vertices are contracted at a time: few enough for the processor's cache.
// A digraph of fewestCells or less is contracted whole.
const cellSize, fewestCells = 1 << 13, 8

// Shrink returns the same problem on a smaller digraph, which is stored.
func (p Problem) Shrink(ctx context.Context) (*Graph, Problem, error) {
	g, among := vicinity(p.Vertices, p.Arcs, p.Sources, p.Targets)
	if g != nil {
		p = p.on(g, among)
	}
	if p.Vertices > fewestCells*cellSize {
		var complete bool
		p, complete = p.contractCells(ctx)
		if !complete {
			return nil, p, ctx.Err()
		}
	}
	g, left := new(contraction).contract(p.Vertices, p.Arcs, p.ends().Has, len(p.Sources))
	return g, p.on(g, left), nil
}

func (p Problem) ends() digraph.Set[vertex] {
	ends := digraph.NewSet[vertex](p.Vertices)
	for _, v := range slices.Concat(p.Sources, p.Targets) {
		ends.Add(v)
	}
	return ends
}

// on restates the problem for a digraph whose vertices have other numbers.
func (p Problem) on(g *Graph, left *digraph.Numbering[vertex]) Problem {
	original := make([]vertex, len(left.Members))
	for i, v := range left.Members {
		original[i] = p.Original(v)
	}
	p.original = original
	p.Vertices, p.Arcs, p.Sources, p.Targets = g.Size(), ArcsOf(g), slices.Clone(p.Sources), slices.Clone(p.Targets)
	for _, ends := range [][]vertex{p.Sources, p.Targets} {
		for i, v := range ends {
			ends[i] = left.Vertex(v)
		}
	}
	return p
}

// contractCells contracts the inside of each cell by itself, which takes a fraction of the memory. It fails if ctx ends.
func (p Problem) contractCells(ctx context.Context) (Problem, bool) {
	keep := p.ends()
	cells, between := p.partition(keep)
	parts := make([][]tailed, len(cells))
	complete := parallel.Each(ctx, p.Threads, len(cells), func() func(int) {
		var memory contraction
		return func(i int) { parts[i], cells[i] = cells[i].contract(&memory, keep, len(p.Sources)), cell{} }
	})
	if !complete {
		return p, false
	}
	parts = append(parts, between)
	for _, part := range parts {
		for _, a := range part {
			keep.Add(a.tail)
			keep.Add(a.Head)
		}
	}
	left := digraph.Number(keep)
	g := digraph.Collect(len(left.Members), func(add func(vertex, Arc)) {
		for _, part := range parts {
			for _, a := range part {
				add(left.Vertex(a.tail), Arc{left.Vertex(a.Head), a.Measure, a.Cost})
			}
		}
	})
	return p.on(g, left), true
}

type tailed struct {
	tail vertex
	Arc
}

// cell is a part of a digraph, with the arcs inside it in its own numbering.
type cell struct {
	members []vertex
	arcs    *Graph
}

// partition grows cells breadth first. It returns the arcs between cells too, and adds their ends to border.
func (p Problem) partition(border digraph.Set[vertex]) (cells []cell, between []tailed) {
	rank, order := make([]int32, p.Vertices), make([]vertex, 0, p.Vertices) // ranks count from 1
	enter := func(v vertex) { rank[v], order = int32(len(order)+1), append(order, v) }
	var inside *Graph
	var out []Arc
	first := 0 // of the current cell, in order
	for seed := range vertex(p.Vertices) {
		if rank[seed] != 0 {
			continue
		}
		if len(order) == first {
			inside = digraph.NewLists[Arc](cellSize, 5*cellSize/2)
		}
		next := len(order)
		for enter(seed); next < len(order); next++ {
			v := order[next]
			out = p.Arcs(out[:0], v)
			for _, a := range out {
				if rank[a.Head] == 0 && len(order)-first < cellSize {
					enter(a.Head)
				}
				if head := rank[a.Head] - 1 - int32(first); head >= 0 {
					inside.Add(Arc{head, a.Measure, a.Cost})
					continue
				}
				between = append(between, tailed{v, a})
				border.Add(v)
				border.Add(a.Head)
			}
			inside.EndList()
		}
		if len(order)-first == cellSize || len(order) == p.Vertices {
			cells, first = append(cells, cell{order[first:], inside}), len(order)
		}
	}
	return cells, between
}

func (c cell) contract(memory *contraction, keep digraph.Set[vertex], searches int) []tailed {
	g, left := memory.contract(len(c.members), ArcsOf(c.arcs), func(v vertex) bool { return keep.Has(c.members[v]) }, searches)
	arcs := make([]tailed, 0, len(g.Items))
	g.Each(func(tail vertex, a Arc) {
		a.Head = c.members[left.Members[a.Head]]
		arcs = append(arcs, tailed{c.members[left.Members[tail]], a})
	})
	return arcs
}
