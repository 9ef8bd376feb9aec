package query

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route/legs"
)

// keepingOrder leaves only the legs to the next group.
func (p *Plan) keepingOrder(search legSearch) legSearch {
	groups := p.itinerary.groups
	return func(from int32, yield func(int32, graph.Cost) bool) {
		next := (p.Group[from] + 1) % int32(len(groups))
		left := len(groups[next].states)
		search(from, func(to int32, cost graph.Cost) bool {
			if p.Group[to] != next {
				return true
			}
			left--
			return yield(to, cost) && left > 0
		})
	}
}

// InOrder returns the cost of the cheapest walk that serves the stops as they are listed. For
// a request that keeps their order, it returns that tour's visits too.
func (p *Plan) InOrder(ctx context.Context) (order []int32, cost graph.Cost, err error) {
	it := p.itinerary
	if p.covering != nil {
		return nil, 0, errBadOrder
	}
	layers := make([][]vertex, len(it.stops))
	for _, g := range it.groups {
		for _, stop := range g.stops {
			layers[stop] = g.states
		}
	}
	if !it.Open {
		layers = append(layers, layers[0])
	}
	hops, err := p.hopsThrough(ctx, layers)
	if err != nil {
		return nil, 0, err
	}
	var best []int
	cost = graph.NoCost
	for start := range layers[0] {
		choice, total := cheapestChoice(hops, start, !it.Open)
		if total < cost {
			best, cost = choice, total
		}
	}
	if best == nil {
		return nil, 0, p.noWayInOrder(hops)
	}
	for stop, visit := 0, 0; it.KeepOrder && stop < len(it.stops); stop++ {
		order, visit = append(order, int32(visit+best[stop])), visit+len(layers[stop])
	}
	if it.KeepOrder && it.Open {
		order = append(order, p.dummy)
	}
	return order, cost, nil
}

// hopsThrough returns the cost from each state of a layer to each of the next.
func (p *Plan) hopsThrough(ctx context.Context, layers [][]vertex) ([][][]graph.Cost, error) {
	var tree legs.Tree
	hops := make([][][]graph.Cost, len(layers)-1)
	for i := range hops {
		for _, from := range layers[i] {
			p.network.restart(&tree, from)
			var costs []graph.Cost
			for _, to := range layers[i+1] {
				cost, known := p.searched(from, to)
				if !known {
					cost = tree.Reach(p.network.vertex(to)).Cost
				}
				costs = append(costs, cost)
			}
			hops[i] = append(hops[i], costs)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return hops, nil
}

// cheapestChoice picks a state of each layer, beginning with one of the first, and ending with the same if closed.
func cheapestChoice(hops [][][]graph.Cost, start int, closed bool) (choice []int, total graph.Cost) {
	costs, before := slices.Repeat([]graph.Cost{graph.NoCost}, start+1), make([][]int, len(hops))
	costs[start] = 0
	for i, hop := range hops {
		next := slices.Repeat([]graph.Cost{graph.NoCost}, len(hop[0]))
		before[i] = make([]int, len(next))
		for from, cost := range costs {
			for to, leg := range hop[from] {
				if cost+leg < next[to] {
					next[to], before[i][to] = cost+leg, from
				}
			}
		}
		costs = next
	}
	choice = make([]int, len(hops)+1)
	choice[len(hops)] = start
	if !closed {
		choice[len(hops)] = slices.Index(costs, slices.Min(costs))
	}
	for i := len(hops) - 1; i >= 0; i-- {
		choice[i] = before[i][choice[i+1]]
	}
	return choice, costs[choice[len(hops)]]
}

func (p *Plan) noWayInOrder(hops [][][]graph.Cost) error {
	stops := p.itinerary.stops
	var lost []fault.StopFailure
	for i, hop := range hops {
		if slices.Min(slices.Concat(hop...)) == graph.NoCost {
			lost = append(lost, fault.StopFailure{ID: stops[(i+1)%len(stops)].ID, Reason: "cannot be reached from the stop before it"})
		}
	}
	return fault.OfStops(fault.ErrNoTour, lost, "no walk visits the stops in the order given; leave out Request.KeepOrder")
}
