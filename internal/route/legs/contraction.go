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
	// slot less stamp is a vertex's position in the list of arcs that was last numbered, and negative if it is not there.
	slot       []int
	stamp, top int

	// The lists lie in allArcs and allTails, and those that outgrow their room move to what is spare of them.
	allArcs, spareArcs      []Arc
	allTails, spareVertices []vertex
}

// usualRoom is enough for the arcs and shortcuts of each vertex of a road map.
const usualRoom = 4

// load reads a digraph, into the memory of the last one if that is large enough. It begins with room for so many arcs.
func (c *contraction) load(vertices int, arcs Arcs, room int) {
	c.out, c.in, c.slot = resized(c.out, vertices), resized(c.in, vertices), resized(c.slot, vertices)
	all, degrees := resized(c.allArcs, room)[:0], make([][2]int32, vertices)
	for v := range vertex(vertices) {
		if cap(all)-len(all) < hubDegree {
			all = slices.Grow(all, len(all))
		}
		first := len(all)
		all = arcs(all, v)
		all = all[:first+c.simplify(v, all[first:])]
		degrees[v][0] = int32(len(all) - first)
		for _, a := range all[first:] {
			degrees[a.Head][1]++
		}
	}
	c.allArcs, c.allTails, c.arcs = all, resized(c.allTails, cap(all)), len(all)
	c.spareArcs, c.spareVertices = all[len(all):cap(all)], c.allTails[len(all):]
	tails := c.allTails
	for v, degree := range degrees {
		c.out[v], all = all[:degree[0]:degree[0]], all[degree[0]:]
		c.in[v], tails = tails[:0:degree[1]], tails[degree[1]:]
	}
	for v, out := range c.out {
		for _, a := range out {
			c.in[a.Head] = append(c.in[a.Head], vertex(v))
		}
	}
}

// simplify moves the best arc to each other vertex to the front of a list, and counts those.
func (c *contraction) simplify(tail vertex, arcs []Arc) (kept int) {
	c.renumber(len(arcs))
	for _, a := range arcs {
		if i := c.position(a.Head); i >= 0 && a.Beats(arcs[i]) {
			arcs[i] = a
		} else if i < 0 && a.Head != tail && a.Cost < graph.NoCost {
			arcs[kept], c.slot[a.Head] = a, c.stamp+kept
			kept++
		}
	}
	return kept
}

func resized[T any](list []T, n int) []T {
	if n > cap(list) {
		return make([]T, n)
	}
	return list[:n]
}

// bypass takes the arc to via off a tail's list, and returns it. In its place the tail
// gets a shortcut along each of some arcs onward, where it has none as good.
func (c *contraction) bypass(tail, via vertex, onward []Arc) Arc {
	out := c.out[tail]
	c.number(out)
	at, last := c.position(via), len(out)-1
	first := out[at]
	out[at], c.slot[out[last].Head] = out[last], c.stamp+at
	out = out[:last]
	for _, a := range onward {
		a = first.Then(a)
		if i := c.position(a.Head); i >= 0 && a.Beats(out[i]) {
			out[i] = a
		} else if i < 0 && a.Head != tail && a.Cost < graph.NoCost {
			out = push(out, a, &c.spareArcs)
			c.in[a.Head] = push(c.in[a.Head], tail, &c.spareVertices)
		}
	}
	c.arcs += len(out) - len(c.out[tail])
	c.out[tail] = out
	return first
}

// renumber forgets the last list, for one of at most so many arcs.
func (c *contraction) renumber(most int) {
	c.stamp = c.top + 1
	c.top = c.stamp + most
}

func (c *contraction) number(arcs []Arc) {
	c.renumber(len(arcs))
	for i, a := range arcs {
		c.slot[a.Head] = c.stamp + i
	}
}

func (c *contraction) position(head vertex) int { return c.slot[head] - c.stamp }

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

// forget takes an arc off its head's list.
func (c *contraction) forget(tail, head vertex) {
	in := c.in[head]
	in[slices.Index(in, tail)], c.in[head] = in[len(in)-1], in[:len(in)-1]
	c.arcs--
}
