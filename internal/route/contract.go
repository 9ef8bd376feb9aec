package route

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// contraction removes vertices from a digraph and keeps the distances between
// the rest, by joining each arc into a removed vertex with each arc out of it.
// Blind alleys and chains go first, then small junctions. It departs from
// contraction hierarchies (Geisberger et al., 2008) in stopping early, and in
// looking for witnesses only two arcs long.
type contraction struct {
	out [][]arc // no loops, and no two to one head
	in  [][]vertex
	// left lists the vertices that are not removed.
	left []vertex
	// room is how many arcs may yet be added before there are more than at first.
	room int
	// slot is scratch: a vertex's position in one list of arcs, from 1.
	slot []int32

	spareArcs     []arc
	spareVertices []vertex
}

// hubDegree is the degree beyond which a vertex and its neighbours are left
// alone, so that the work for each stays bounded.
const hubDegree = 64

// growths lists, pass by pass, how many arcs a removal may add on balance.
var growths = []int{-2, -2, 0, 0, 2, 4, 8, 16, 32, 64, 128}

// contract returns a smaller digraph with the same distances between the kept
// vertices, and their numbers in it. Each search repays about one added arc for each removal.
func contract(d *digraph, keep []bool, searches int) (*digraph, []vertex) {
	const worthPruning = 16 // one vertex in so many has gone
	c := newContraction(d)
	pruned := len(c.left)
	for _, growth := range growths {
		if growth > searches {
			break
		}
		c.left = slices.DeleteFunc(c.left, func(v vertex) bool { return !keep[v] && c.tryRemove(v, min(growth, c.room)) })
		if growth >= 0 && pruned-len(c.left) > pruned/worthPruning {
			c.dropDetours()
			pruned = len(c.left)
		}
	}
	return c.digraph()
}

func newContraction(d *digraph) *contraction {
	n := d.size()
	c := &contraction{out: make([][]arc, n), in: make([][]vertex, n), left: make([]vertex, n), slot: make([]int32, n)}
	arcs, tails := make([]arc, len(d.arcs)), make([]vertex, len(d.arcs))
	for _, a := range d.arcs {
		c.slot[a.head]++
	}
	for v := range vertex(n) {
		c.in[v], tails = tails[:0:c.slot[v]], tails[c.slot[v]:]
		c.out[v] = arcs[d.first[v]:d.first[v]:d.first[v+1]]
		c.left[v], c.slot[v] = v, 0
	}
	c.room = len(d.arcs)
	for v := range vertex(n) {
		c.merge(v, d.out(v), 0)
	}
	return c
}

// merge gives tail the arcs, each dearer by extra, where it has none as cheap.
func (c *contraction) merge(tail vertex, arcs []arc, extra graph.Cost) {
	out := c.out[tail]
	c.number(out)
	for _, a := range arcs {
		a.cost += extra
		if slot := c.slot[a.head]; slot > 0 {
			out[slot-1].cost = min(out[slot-1].cost, a.cost)
		} else if a.head != tail && a.cost < graph.NoCost {
			out = push(out, a, &c.spareArcs)
			c.in[a.head] = push(c.in[a.head], tail, &c.spareVertices)
			c.slot[a.head] = int32(len(out))
			c.room--
		}
	}
	c.out[tail] = out
	c.unnumber(out)
}

func (c *contraction) number(arcs []arc) {
	for i, a := range arcs {
		c.slot[a.head] = int32(i + 1)
	}
}

func (c *contraction) unnumber(arcs []arc) {
	for _, a := range arcs {
		c.slot[a.head] = 0
	}
}

// push appends to a list. One that is full moves to room cut from a shared block.
func push[T any](list []T, item T, spare *[]T) []T {
	const block = 4096
	if len(list) == cap(list) {
		room := 2*len(list) + 2
		if len(*spare) < room {
			*spare = make([]T, max(room, block))
		}
		list, *spare = append((*spare)[:0:room], list...), (*spare)[room:]
	}
	return append(list, item)
}

// tryRemove removes v if that adds at most growth arcs on balance.
func (c *contraction) tryRemove(v vertex, growth int) bool {
	in, out := c.in[v], c.out[v]
	added := len(in)*len(out) - len(in) - len(out)
	if len(in)*len(out) <= 1 {
		growth = 0 // a dead end or a one-way chain always goes
	}
	if added-min(len(in), len(out)) > growth {
		return false
	}
	for _, a := range out {
		if len(c.in[a.head]) > hubDegree {
			return false
		}
		if slices.Contains(in, a.head) {
			added--
		}
	}
	if added > growth || slices.ContainsFunc(in, func(u vertex) bool { return len(c.out[u]) > hubDegree }) {
		return false
	}
	for _, a := range out {
		c.forget(v, a.head)
	}
	c.room += len(in)
	for _, u := range in {
		arcs := c.out[u]
		i := slices.IndexFunc(arcs, func(a arc) bool { return a.head == v })
		cost := arcs[i].cost
		arcs[i], c.out[u] = arcs[len(arcs)-1], arcs[:len(arcs)-1]
		c.merge(u, out, cost)
	}
	return true
}

// forget takes tail off the list of those that lead to head.
func (c *contraction) forget(tail, head vertex) {
	in := c.in[head]
	in[slices.Index(in, tail)], c.in[head] = in[len(in)-1], in[:len(in)-1]
	c.room++
}

// dropDetours drops each arc for which two others in a row are no dearer.
func (c *contraction) dropDetours() {
	for _, v := range c.left {
		out := c.out[v]
		if len(out) < 2 || len(out) > hubDegree {
			continue
		}
		c.number(out)
		for i := range out {
			first := out[i]
			if first.cost == graph.NoCost || len(c.out[first.head]) > hubDegree {
				continue
			}
			for _, second := range c.out[first.head] {
				if slot := c.slot[second.head]; slot > 0 && first.cost+second.cost <= out[slot-1].cost && len(c.in[second.head]) <= hubDegree {
					out[slot-1].cost = graph.NoCost
				}
			}
		}
		c.unnumber(out)
		c.out[v] = slices.DeleteFunc(out, func(a arc) bool {
			if a.cost == graph.NoCost {
				c.forget(v, a.head)
			}
			return a.cost == graph.NoCost
		})
	}
}

func (c *contraction) digraph() (*digraph, []vertex) {
	renumbered, arcs := c.slot, 0
	for i, v := range c.left {
		renumbered[v] = vertex(i)
		arcs += len(c.out[v])
	}
	d := &digraph{first: make([]int32, 1, len(c.left)+1), arcs: make([]arc, 0, arcs)}
	for _, v := range c.left {
		for _, a := range c.out[v] {
			d.arcs = append(d.arcs, arc{renumbered[a.head], graph.NoDart, a.cost})
		}
		d.first = append(d.first, int32(len(d.arcs)))
	}
	return d, renumbered
}
