package layered

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// byTail sorts arcs so that each tail lies near the one before, in the same layer.
func (n *timeGraph) byTail(arcs []Arc) []Arc {
	place, tails := make([]int, n.Groups()), make([]int32, len(n.nodes))
	for i, g := range n.round {
		place[g] = i + 1
	}
	for v := range tails {
		tails[v] = int32(v)
	}
	slices.SortStableFunc(tails, func(u, v int32) int {
		return cmp.Or(cmp.Compare(n.nodes[u].layer, n.nodes[v].layer), place[n.nodes[u].Group]-place[n.nodes[v].Group])
	})
	next := make([]int, len(n.nodes))
	for _, a := range arcs {
		next[a.Tail]++
	}
	first := 0
	for _, v := range tails {
		next[v], first = first, first+next[v]
	}
	sorted := make([]Arc, len(arcs))
	for _, a := range arcs {
		sorted[next[a.Tail]] = a
		next[a.Tail]++
	}
	return sorted
}

// reduce appends the reduced cost of each arc under the present duals.
//
// A long arc enters dozens of sets, but neighbours lie in nearly the same ones. So it
// keeps what each head earns from the tail at hand, and mends that from tail to tail.
func (r *Relaxation) reduce(reduced []int64, arcs []Arc) []int64 {
	d, holds, tariffs := r.now, r.setsOfNodes(), r.tariffs()
	earned := slices.Clone(d.potential)
	for v, n := range r.nodes {
		earned[v] += d.prize[n.Group]
	}
	pay := func(c *row, sign int64) {
		for _, v := range c.members {
			earned[v] += sign * c.dual
		}
		r.Work += int64(len(c.members)) / 4
	}
	for i := range d.rows {
		pay(&d.rows[i], 1)
	}
	inside, tail, dearest := day.NewSet(len(d.rows)), int32(-1), min(r.upper, 1<<scaledBits)
	for _, a := range arcs {
		for w := 0; a.Tail != tail && w < len(inside); w++ {
			for word := inside[w] ^ holds[a.Tail][w]; word != 0; word &= word - 1 {
				bit := bits.TrailingZeros64(word)
				if c := &d.rows[w<<6+bit]; c.dual != 0 {
					pay(c, 2*int64(inside[w]>>bit&1)-1)
				}
			}
			inside[w] = holds[a.Tail][w]
		}
		tail = a.Tail
		from, to := &r.nodes[tail], &r.nodes[a.Head]
		cost := int64(min(r.Cost(from.Visit, to.Visit), dearest)) * r.scale
		reduced = append(reduced, cost+d.potential[tail]-earned[a.Head]+tariffs[r.crossing(from, to)].of(r.timeGraph, from, to))
	}
	r.Work += 3 * int64(len(arcs))
	return reduced
}

// setsOfNodes returns for each node the rows whose sets hold it.
func (r *Relaxation) setsOfNodes() []day.Set {
	holds := day.NewSets(len(r.nodes), len(r.now.rows))
	for i, c := range r.now.rows {
		for _, v := range c.members {
			holds[v].Add(int32(i))
		}
	}
	return holds
}

// priceAll appends the reduced costs of all arcs, and keeps the present duals if their bound is the best so far.
// Every group is entered once, so the least reduced cost of entry adds to its prize, be it negative or not.
func (r *Relaxation) priceAll(reduced []int64) []int64 {
	reduced = r.reduce(reduced, r.arcs)
	// A group that no arc enters lifts the bound above any tour.
	entry := slices.Repeat([]int64{largestDual}, r.Groups())
	for j, a := range r.arcs {
		g := r.nodes[a.Head].Group
		entry[g] = min(entry[g], reduced[j])
	}
	var bound int64
	for g, least := range entry {
		if least < -largestDual {
			return reduced
		}
		bound += r.now.prize[g] + least
	}
	for _, c := range r.now.rows {
		bound += c.dual * r.side(&c)
	}
	if bound <= r.bound {
		return reduced
	}
	r.bound, r.best = bound, r.now.clone()
	for g, least := range entry {
		r.best.prize[g] += least
	}
	for j := range r.arcs {
		a := &r.arcs[j]
		a.Reduced = reduced[j] - entry[r.nodes[a.Head].Group]
	}
	return reduced
}

// side is a row's right-hand side.
func (n *timeGraph) side(c *row) int64 {
	if c.set == nil {
		return n.length(c.span)
	}
	return 1
}
