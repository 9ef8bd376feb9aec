package legs

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// cellSize is how many vertices are contracted at a time: few enough for the processor's cache.
// A digraph of fewestCells or less is contracted whole.
const cellSize, fewestCells = 1 << 13, 8

// partition is a digraph in cells, whose vertices are ranked cell by cell.
type partition struct {
	// order has the vertex of each rank, and reached one more than the rank of each vertex.
	order, reached []vertex
	// cells has the arcs inside each, counted from its first rank, and between the others.
	cells   []*Graph
	between []tailed
}

type tailed struct {
	tail vertex
	Arc
}

func (c *partition) rank(v vertex) vertex { return c.reached[v] - 1 }

// partition grows cells breadth first.
func (p Problem) partition() *partition {
	c := &partition{order: make([]vertex, 0, p.Vertices), reached: make([]vertex, p.Vertices)}
	enter := func(v vertex) { c.reached[v], c.order = vertex(len(c.order)+1), append(c.order, v) }
	var inside *Graph
	var out []Arc
	for seed := range vertex(p.Vertices) {
		if c.reached[seed] != 0 {
			continue
		}
		next := len(c.order)
		first := next - next%cellSize
		if next == first {
			inside = digraph.NewLists[Arc](cellSize, 5*cellSize/2)
			c.cells = append(c.cells, inside)
		}
		for enter(seed); next < len(c.order); next++ {
			out = p.Arcs(out[:0], c.order[next])
			for _, a := range out {
				if c.reached[a.Head] == 0 && len(c.order)-first < cellSize {
					enter(a.Head)
				}
				if head := c.rank(a.Head) - vertex(first); head >= 0 {
					inside.Add(Arc{head, a.Measure, a.Cost})
				} else {
					c.between = append(c.between, tailed{vertex(next), a})
				}
			}
			inside.EndList()
		}
	}
	for i := range c.between {
		c.between[i].Head = c.rank(c.between[i].Head)
	}
	return c
}

// contractCells contracts the inside of each cell by itself, which takes a fraction of the memory. It fails if ctx ends.
// What is left stays in the order of the cells, so that neighbours lie close in memory for the searches.
func (p Problem) contractCells(ctx context.Context) (Problem, bool) {
	c, keep := p.partition(), digraph.NewSet[vertex](p.Vertices)
	for _, v := range slices.Concat(p.Sources, p.Targets) {
		keep.Add(c.rank(v))
	}
	addEnds(keep, c.between)
	parts := make([][]tailed, len(c.cells))
	complete := parallel.Each(ctx, p.Threads, len(c.cells), func() func(int) {
		var memory contraction
		return func(i int) { parts[i], c.cells[i] = c.contract(i, &memory, keep, len(p.Sources)), nil }
	})
	if !complete {
		return p, false
	}
	for _, part := range parts {
		addEnds(keep, part)
	}
	parts = append(parts, c.between)
	left := digraph.Number(keep)
	g := digraph.Collect(len(left.Members), func(add func(vertex, Arc)) {
		for _, part := range parts {
			for _, a := range part {
				add(left.Vertex(a.tail), Arc{left.Vertex(a.Head), a.Measure, a.Cost})
			}
		}
	})
	members := make([]vertex, len(left.Members))
	for i, rank := range left.Members {
		members[i] = c.order[rank]
	}
	return p.on(g, members, func(v vertex) vertex { return left.Vertex(c.rank(v)) }), true
}

func addEnds(to digraph.Set[vertex], arcs []tailed) {
	for _, a := range arcs {
		to.Add(a.tail)
		to.Add(a.Head)
	}
}

// contract returns the arcs that are left of a cell, between ranks.
func (c *partition) contract(cell int, memory *contraction, keep digraph.Set[vertex], searches int) []tailed {
	first, inside := vertex(cell*cellSize), c.cells[cell]
	memory.load(inside.Size(), ArcsOf(inside), usualRoom*cellSize)
	g, left := memory.contract(func(v vertex) bool { return keep.Has(first + v) }, searches)
	arcs := make([]tailed, 0, len(g.Items))
	g.Each(func(tail vertex, a Arc) {
		a.Head = first + left.Members[a.Head]
		arcs = append(arcs, tailed{first + left.Members[tail], a})
	})
	return arcs
}
