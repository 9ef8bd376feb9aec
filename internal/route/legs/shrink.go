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
const cellSize = 1 << 15

// Shrink returns the same problem on a smaller digraph, which is stored.
func (p Problem) Shrink(ctx context.Context) (*Graph, Problem, error) {
	g, among := vicinity(p.Vertices, p.Arcs, p.Sources, p.Targets)
	if g != nil {
		p = p.on(g, among)
	}
	if p.Vertices > 2*cellSize {
		var complete bool
		p, complete = p.contractCells(ctx)
		if !complete {
			return nil, p, ctx.Err()
		}
	}
	g, left := contract(p.Vertices, p.Arcs, p.ends().Has, len(p.Sources))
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
		return func(i int) { parts[i] = p.contractCell(cells[i], keep) }
	})
	if !complete {
		return p, false
	}
	all := slices.Concat(append(parts, between)...)
	for _, a := range all {
		keep.Add(a.tail)
		keep.Add(a.Head)
	}
	left := digraph.Number(keep)
	g := digraph.Collect(len(left.Members), func(add func(vertex, Arc)) {
		for _, a := range all {
			add(left.Vertex(a.tail), Arc{left.Vertex(a.Head), a.Measure, a.Cost})
		}
	})
	return p.on(g, left), true
}

type tailed struct {
	tail vertex
	Arc
}

// partition grows cells breadth first. It returns the arcs between cells too, and adds their ends to border.
func (p Problem) partition(border digraph.Set[vertex]) (cells [][]vertex, between []tailed) {
	cellOf, order := make([]int32, p.Vertices), make([]vertex, 0, p.Vertices) // cells count from 1
	var out []Arc
	first := 0 // of the current cell, in order
	enter := func(v vertex) { cellOf[v], order = int32(len(cells)+1), append(order, v) }
	for seed := range vertex(p.Vertices) {
		if cellOf[seed] != 0 {
			continue
		}
		next := len(order)
		for enter(seed); next < len(order); next++ {
			v := order[next]
			out = p.Arcs(out[:0], v)
			for _, a := range out {
				if cellOf[a.Head] == 0 && len(order)-first < cellSize {
					enter(a.Head)
				} else if cellOf[a.Head] != cellOf[v] {
					between = append(between, tailed{v, a})
					border.Add(v)
					border.Add(a.Head)
				}
			}
		}
		if len(order)-first == cellSize || len(order) == p.Vertices {
			cells, first = append(cells, order[first:]), len(order)
		}
	}
	return cells, between
}

func (p Problem) contractCell(cell []vertex, keep digraph.Set[vertex]) []tailed {
	inside := digraph.NewSet[vertex](p.Vertices)
	for _, v := range cell {
		inside.Add(v)
	}
	among := digraph.Number(inside)
	g, left := contract(len(cell), restricted(p.Arcs, among), func(v vertex) bool { return keep.Has(among.Members[v]) }, len(p.Sources))
	arcs := make([]tailed, 0, len(g.Items))
	g.Each(func(tail vertex, a Arc) {
		a.Head = among.Members[left.Members[a.Head]]
		arcs = append(arcs, tailed{among.Members[left.Members[tail]], a})
	})
	return arcs
}
