package legs

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// contraction is a digraph from which vertices are removed, while shortcuts keep the distances between the rest.
type contraction struct {
	out [][]Arc // no loops, and no two to one head
	in  [][]vertex
	// arcs counts those that there are.
	arcs int
	// slot is scratch: a vertex's position in one list of arcs, from 1. Between uses it is all 0.
	slot []int32

	// The lists lie in allArcs and allTails, and those that outgrow their room move to what is spare of them.
	allArcs, spareArcs      []Arc
	allTails, spareVertices []vertex
}

// load reads a digraph, into the memory of the last one if that is large enough.
func (c *contraction) load(vertices int, arcs Arcs) {
	c.out, c.in, c.slot, c.arcs = resized(c.out, vertices), resized(c.in, vertices), resized(c.slot, vertices), 0
	all, first := resized(c.allArcs, 5*vertices)[:0], make([]int32, vertices+1)
	for v := range vertices {
		if cap(all)-len(all) < hubDegree {
			all = slices.Grow(all, len(all))
		}
		all = arcs(all, vertex(v))
		first[v+1] = int32(len(all))
	}
	for _, a := range all {
		c.slot[a.Head]++
	}
	c.allArcs, c.allTails = all, resized(c.allTails, cap(all))
	c.spareArcs, c.spareVertices = all[len(all):cap(all)], c.allTails[len(all):]
	tails := c.allTails
	for v := range vertex(vertices) {
		c.in[v], tails = tails[:0:c.slot[v]], tails[c.slot[v]:]
		c.out[v], c.slot[v] = all[first[v]:first[v]:first[v+1]], 0
	}
	for v := range vertex(vertices) {
		c.join(v, Arc{}, all[first[v]:first[v+1]]) // in place, as it writes no further than it has read
	}
}

func resized[T any](list []T, n int) []T {
	if n > cap(list) {
		return make([]T, n)
	}
	return list[:n]
}

// join gives tail a shortcut for a first arc followed by each of the others, where it has none as good.
func (c *contraction) join(tail vertex, first Arc, onward []Arc) {
	out := c.out[tail]
	c.number(out)
	for _, a := range onward {
		a = first.Then(a)
		slot := c.slot[a.Head]
		if slot > 0 && a.Beats(out[slot-1]) {
			out[slot-1] = a
		} else if slot == 0 && a.Head != tail && a.Cost < graph.NoCost {
			out = push(out, a, &c.spareArcs)
			c.in[a.Head] = push(c.in[a.Head], tail, &c.spareVertices)
			c.slot[a.Head] = int32(len(out))
			c.arcs++
		}
	}
	c.out[tail] = out
	c.unnumber(out)
}

func (c *contraction) number(arcs []Arc) {
	for i, a := range arcs {
		c.slot[a.Head] = int32(i + 1)
	}
}

func (c *contraction) unnumber(arcs []Arc) {
	for _, a := range arcs {
		c.slot[a.Head] = 0
	}
}

// push appends to a list. One that is full moves to room cut from a shared block.
func push[T any](list []T, item T, spare *[]T) []T {
	const block = 256
	if len(list) == cap(list) {
		room := 2*len(list) + 2
		if len(*spare) < room {
			*spare = make([]T, max(room, block))
		}
		list, *spare = append((*spare)[:0:room], list...), (*spare)[room:]
	}
	return append(list, item)
}

func indexOf(arcs []Arc, head vertex) int {
	for i := range arcs {
		if arcs[i].Head == head {
			return i
		}
	}
	return -1
}

// cut takes an arc off its tail's list, and returns it.
func (c *contraction) cut(tail, head vertex) Arc {
	arcs := c.out[tail]
	i := indexOf(arcs, head)
	a := arcs[i]
	arcs[i], c.out[tail] = arcs[len(arcs)-1], arcs[:len(arcs)-1]
	c.arcs--
	return a
}

// forget takes an arc off its head's list.
func (c *contraction) forget(tail, head vertex) {
	in := c.in[head]
	in[slices.Index(in, tail)], c.in[head] = in[len(in)-1], in[:len(in)-1]
	c.arcs--
}
