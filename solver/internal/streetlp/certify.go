package streetlp

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/minheap"
)

// certify rounds the duals and computes their bound in integers. Any duals give a true one.
func (a *ascent) certify() graph.Cost {
	potentials := a.potentials()
	reduced := make([][uses]graph.Cost, len(a.links))
	for i := range reduced {
		reduced[i] = a.links[i].cost
	}
	// size is above every sum here, so that an overflow cannot go unseen.
	var bound graph.Cost
	var size float64
	apply := func(r row, dual graph.Cost) {
		bound += dual * graph.Cost(r.side)
		size += (math.Abs(r.dual) + math.Abs(float64(dual))) * float64(4*len(r.terms))
		for _, t := range r.terms {
			for u, m := range &measures[t.measure] {
				reduced[t.link][u] -= dual * graph.Cost(m)
			}
		}
	}
	for v, r := range a.balances {
		apply(r, potentials[v])
	}
	for _, r := range a.rows {
		apply(r, max(0, graph.Cost(r.dual)))
	}
	for i := range reduced {
		least := slices.Min(reduced[i][:])
		bound, size = bound+least, size+math.Abs(float64(least))
	}
	if !(size < float64(graph.NoCost/4)) {
		return 0
	}
	return bound + a.alleyCost
}

// potentials lowers the duals of the balances until no pass has a negative
// reduced cost. Further passes, which nothing limits, then cannot lower the bound.
func (a *ascent) potentials() []graph.Cost {
	potentials := make([]graph.Cost, len(a.balances))
	var queue minheap.Heap[graph.Cost, int32]
	for v, r := range a.balances {
		potentials[v] = graph.Cost(min(max(r.dual, -1e17), 1e17))
		queue.Push(potentials[v], int32(v))
	}
	for len(queue) > 0 {
		potential, v := queue.Pop()
		if potential > potentials[v] {
			continue
		}
		for _, i := range a.at[v] {
			l := a.links[i].leaving(v)
			if most := potential + l.cost[back]; most < potentials[l.ends[1]] {
				potentials[l.ends[1]] = most
				queue.Push(most, l.ends[1])
			}
		}
	}
	return potentials
}
