package streetlp

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
	"github.com/graphtsp/graphtsp/internal/minheap"
	"github.com/graphtsp/graphtsp/solver/internal/streets"
)

// repair makes a tour of a kind of use for each link.
type repair struct {
	*skeleton
	kind []kind
	// aside is how a link's stops are served if the tour does not get through.
	aside []use
	// net is each link's passes forward, less those back.
	net []int

	distance []graph.Cost
	by       []int32
	reached  []int32
}

// nearest searches from some vertices for the nearest that is wanted, and returns it or -1. Paths lead back through by.
func (r *repair) nearest(sources []int32, cost func(link, from int32) graph.Cost, wanted func(int32) bool) int32 {
	for _, v := range r.reached {
		r.distance[v] = graph.NoCost
	}
	r.reached = append(r.reached[:0], sources...)
	var queue minheap.Heap[graph.Cost, int32]
	for _, v := range sources {
		r.distance[v], r.by[v] = 0, noLink
		queue.Push(0, v)
	}
	for len(queue) > 0 {
		distance, v := queue.Pop()
		if distance > r.distance[v] {
			continue
		}
		if wanted(v) {
			return v
		}
		for _, i := range r.at[v] {
			far, further := r.across(i, v), distance+cost(i, v)
			if further >= r.distance[far] {
				continue
			}
			if r.distance[far] == graph.NoCost {
				r.reached = append(r.reached, far)
			}
			r.distance[far], r.by[far] = further, i
			queue.Push(further, far)
		}
	}
	return -1
}

// path yields the links on the way to a vertex, last first, each with the end that it is entered at.
func (r *repair) path(v int32) iter.Seq2[int32, int32] {
	return func(yield func(int32, int32) bool) {
		for r.by[v] != noLink && yield(r.by[v], r.across(r.by[v], v)) {
			v = r.across(r.by[v], v)
		}
	}
}

// evenOut adds a pass along a path between each two vertices of odd degree.
func (r *repair) evenOut() bool {
	odd := make([]bool, len(r.at))
	for i, l := range r.links {
		for _, v := range l.ends {
			odd[v] = odd[v] != (r.kind[i] == oddPasses)
		}
	}
	for v := range int32(len(odd)) {
		if !odd[v] {
			continue
		}
		odd[v] = false
		mate := r.nearest([]int32{v}, func(i, _ int32) graph.Cost { return r.links[i].length() }, func(w int32) bool { return odd[w] })
		if mate < 0 {
			return false
		}
		odd[mate] = false
		for i := range r.path(mate) {
			r.kind[i] = [kinds]kind{oddPasses, evenPasses, oddPasses}[r.kind[i]]
		}
	}
	return true
}

// connect joins each piece of the tour that serves a stop to the nearest other, by two passes.
func (r *repair) connect() bool {
	pieces, needed := disjoint.New(len(r.at)), slices.Clone(r.required)
	for i, l := range r.links {
		through := r.kind[i] != notThrough
		if through {
			pieces.Union(l.ends[0], l.ends[1])
		}
		for end, v := range l.ends {
			needed[v] = needed[v] || r.aside[i]>>end&1 == 1
		}
	}
	members := make([][]int32, len(r.at))
	for v := range int32(len(r.at)) {
		piece := pieces.Find(v)
		members[piece], needed[piece] = append(members[piece], v), needed[piece] || needed[v]
	}
	twice := func(i, _ int32) graph.Cost {
		const oneWay = 4 // passes, with those that lead back
		if r.kind[i] != notThrough {
			return 0
		}
		l := &r.links[i]
		return max(0, min(l.cost[forwardFirst], oneWay*l.length())-l.cost[r.aside[i]])
	}
	for v := range int32(len(r.at)) {
		for needed[pieces.Find(v)] && pieces.Find(v) != pieces.Find(r.root) {
			piece := pieces.Find(v)
			other := r.nearest(members[piece], twice, func(w int32) bool { return pieces.Find(w) != piece && needed[pieces.Find(w)] })
			if other < 0 {
				return false
			}
			for i := range r.path(other) {
				a, b := pieces.Find(r.links[i].ends[0]), pieces.Find(r.links[i].ends[1])
				if a == b {
					continue
				}
				if len(members[a]) < len(members[b]) {
					a, b = b, a
				}
				pieces.Union(a, b)
				r.kind[i], members[pieces.Find(a)], needed[pieces.Find(a)] = evenPasses, append(members[a], members[b]...), true
			}
		}
	}
	return true
}

// cost is that of a link with so many net passes. For passes of the link's parity it is convex.
func (r *repair) cost(link int32, net int) graph.Cost {
	l := &r.links[link]
	pass := l.cost[forward]
	switch {
	case net == 0 && r.kind[link] == notThrough:
		return l.cost[r.aside[link]]
	case net == 0:
		return l.cost[forwardFirst]
	case net < 0:
		pass, net = l.cost[back], -net
	}
	return min(pass, graph.NoCost/graph.Cost(net)+1) * graph.Cost(net)
}

// orient balances all vertices at least cost, by successive shortest paths that each carry two passes.
func (r *repair) orient(ctx context.Context) bool {
	surplus, potential := make([]int, len(r.at)), make([]graph.Cost, len(r.at))
	for i := range int32(len(r.links)) {
		nets := []int{0, 2, -2}
		if r.kind[i] == oddPasses {
			nets = []int{1, -1}
		}
		r.net[i] = slices.MinFunc(nets, func(a, b int) int { return cmp.Compare(r.cost(i, a), r.cost(i, b)) })
		surplus[r.links[i].ends[0]] += r.net[i]
		surplus[r.links[i].ends[1]] -= r.net[i]
	}
	change := func(i, from int32) int { return 2 - 4*int(r.end(i, from)) }
	reduced := func(i, from int32) graph.Cost {
		after := r.cost(i, r.net[i]+change(i, from))
		if after >= graph.NoCost {
			return graph.NoCost
		}
		return after - r.cost(i, r.net[i]) + potential[from] - potential[r.across(i, from)]
	}
	for v := range int32(len(r.at)) {
		for surplus[v] < 0 {
			sink := r.nearest([]int32{v}, reduced, func(w int32) bool { return surplus[w] > 0 })
			if sink < 0 || ctx.Err() != nil {
				return false
			}
			for _, w := range r.reached {
				potential[w] += min(0, r.distance[w]-r.distance[sink])
			}
			for i, from := range r.path(sink) {
				r.net[i] += change(i, from)
			}
			surplus[v], surplus[sink] = surplus[v]+2, surplus[sink]-2
		}
	}
	return true
}

// passes spells the tour out by the darts of the streets.
func (r *repair) passes(g *streets.Graph) []int32 {
	passes := make([]int32, len(g.Tail))
	both := func(darts []graph.Dart) {
		for _, d := range darts {
			passes[d], passes[d.Rev()] = 1, 1
		}
	}
	for _, l := range r.alleys {
		both(r.darts(g, l))
	}
	for i, l := range r.links {
		darts := r.darts(g, l)
		if r.net[i] == 0 {
			both(darts)
		}
		switch {
		case r.net[i] != 0:
			for _, d := range darts {
				passes[d], passes[d.Rev()] = int32(max(r.net[i], 0)), int32(max(-r.net[i], 0))
			}
		case r.kind[i] == notThrough:
			d := skipped(g, darts, r.aside[i])
			passes[d], passes[d.Rev()] = 0, 0
		}
	}
	return passes
}

// skipped returns the dart that a use which does not get through leaves out.
func skipped(g *streets.Graph, darts []graph.Dart, u use) graph.Dart {
	switch u {
	case fromTail:
		return darts[len(darts)-1]
	case fromBoth:
		return slices.MaxFunc(darts[1:len(darts)-1], func(a, b graph.Dart) int {
			return cmp.Compare(g.Cost[a]+g.Cost[a.Rev()], g.Cost[b]+g.Cost[b.Rev()])
		})
	}
	return darts[0]
}

// round returns the passes of a tour that is like a solution of the linear program, or nil.
func (a *ascent) round(ctx context.Context, g *streets.Graph, kinds []kind) []int32 {
	r := &repair{skeleton: a.skeleton, kind: kinds, aside: make([]use, len(kinds)), net: make([]int, len(kinds))}
	r.distance, r.by = slices.Repeat([]graph.Cost{graph.NoCost}, len(a.at)), make([]int32, len(a.at))
	for i := range a.links {
		asides := a.weights[i][:forward]
		r.aside[i] = use(slices.Index(asides, slices.Max(asides)))
		if a.links[i].cost[r.aside[i]] == graph.NoCost {
			r.aside[i] = fromBoth
		}
	}
	if !r.evenOut() || !r.connect() || !r.orient(ctx) {
		return nil
	}
	return r.passes(g)
}
