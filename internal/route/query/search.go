package query

import (
	"slices"
	"sync/atomic"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/legs"
)

type legSearch = func(from int32, yield func(to int32, cost graph.Cost) bool)

// targets lists the visits that arrive at each vertex of the leg network.
type targets struct {
	first, next []int32 // by vertex and by visit, ending in noVisit
	vertices    int
	// toFollowing has one more than the cost from each visit to the one listed next, once a search has come by it.
	toFollowing []atomic.Int64
}

func (p *Plan) newTargets() *targets {
	t := &targets{first: slices.Repeat([]int32{noVisit}, p.network.Size()), next: make([]int32, len(p.state))}
	t.toFollowing = make([]atomic.Int64, len(p.state))
	for visit, state := range slices.Backward(p.state) {
		if visit == 0 && p.itinerary.Open && p.itinerary.FixedStart {
			break
		}
		v := p.network.vertex(state)
		if t.first[v] == noVisit {
			t.vertices++
		}
		t.first[v], t.next[visit] = int32(visit), t.first[v]
	}
	return t
}

// NewSearch returns a function, for one goroutine, that yields the legs from a
// visit to those of other groups, cheapest first, until yield returns false.
func (p *Plan) NewSearch() func(from int32, yield func(to int32, cost graph.Cost) bool) {
	search := p.betweenStops()
	if p.itinerary.KeepOrder {
		search = p.keepingOrder(search)
	}
	if p.itinerary.Open {
		return p.withDummy(search)
	}
	return p.keepingLast(search)
}

func (p *Plan) betweenStops() legSearch {
	network, targets, queue := p.network, p.targets, digraph.NewDijkstra(p.network.Size())
	var buffer []legs.Arc
	return func(from int32, yield func(int32, graph.Cost) bool) {
		source, following := network.vertex(p.state[from]), p.following(from)
		queue.Restart(source)
		for left := targets.vertices; left > 0; {
			v, distance := queue.Settle(p.ceiling)
			if v == digraph.None {
				return
			}
			if targets.first[v] != noVisit {
				left--
			}
			for to := targets.first[v]; to != noVisit; to = targets.next[to] {
				if to == following {
					targets.toFollowing[from].Store(int64(distance) + 1)
				}
				if p.Group[to] != p.Group[from] && !yield(to, distance) {
					return
				}
			}
			for _, a := range network.onward(&buffer, source, v) {
				queue.Offer(a.Head, distance+a.Cost)
			}
		}
	}
}

func (p *Plan) following(visit int32) int32 { return (visit + 1) % int32(len(p.state)) }

// searched returns the cost between two states, if a search has noted it.
func (p *Plan) searched(from, to vertex) (graph.Cost, bool) {
	visit := p.targets.first[p.network.vertex(from)]
	if visit == noVisit || p.state[p.following(visit)] != to {
		return 0, false
	}
	noted := p.targets.toFollowing[visit].Load()
	return graph.Cost(noted - 1), noted > 0
}

// withDummy adds the legs, which cost nothing, from each end that a tour may have to each start.
func (p *Plan) withDummy(search legSearch) legSearch {
	it := p.itinerary
	starts, end := p.dummy, p.dummy-1
	if it.FixedStart {
		starts = 1
	} else if it.FixedEnd && end > 0 {
		starts = end
	}
	return func(from int32, yield func(int32, graph.Cost) bool) {
		switch {
		case from == p.dummy:
			for to := int32(0); to < starts && yield(to, 0); {
				to++
			}
		case it.FixedEnd && from == end:
			yield(p.dummy, 0)
		case it.FixedEnd || yield(p.dummy, 0):
			search(from, yield)
		}
	}
}
