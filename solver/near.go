package solver

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

const (
	// nearLegs is how many legs are kept in all when there is no matrix, within limits for one visit.
	nearLegs             = 1 << 20
	fewestNear, mostNear = 24, 200
)

// nearOf finds each visit's cheapest legs, in a unit that suits the LP. It takes
// a tour, which may have no Order, and returns nil if ctx ends first.
func nearOf(ctx context.Context, p Problem, known instance.Outcome, threads int) (*instance.Near, graph.Cost) {
	n := len(p.Group)
	count, unit := min(mostNear, max(fewestNear, nearLegs/n)), graph.Cost(1)
	near := &instance.Near{Group: p.Group, Legs: make([][]instance.Leg, n), Radius: make([]graph.Cost, n)}
	near.NewSearch = func() Search {
		search := p.NewSearch()
		return func(from int32, yield func(int32, graph.Cost) bool) {
			search(from, func(to int32, cost graph.Cost) bool { return p.Group[to] == p.Group[from] || yield(to, cost/unit) })
		}
	}
	complete := parallel.Each(ctx, threads, n, func() func(int) {
		search := near.NewSearch()
		return func(from int) {
			legs, radius := make([]instance.Leg, 0, count), graph.NoCost
			search(int32(from), func(to int32, cost graph.Cost) bool {
				if len(legs) == count {
					radius = cost
					return false
				}
				legs = append(legs, instance.Leg{To: to, Cost: cost})
				return true
			})
			near.Legs[from], near.Radius[from] = legs, radius
		}
	})
	if !complete {
		return nil, 0
	}
	near.Symmetric = looksSymmetric(near)
	ceiling := known.Cost
	if known.Order == nil {
		ceiling, complete = dearestLegs(ctx, near, threads)
	}
	if !complete {
		return nil, 0
	}
	unit = instance.UnitFor(ceiling, 1)
	near.Ceiling = ceiling/unit + 1
	for from, legs := range near.Legs {
		for i := range legs {
			legs[i].Cost /= unit
		}
		if near.Radius[from] < graph.NoCost {
			near.Radius[from] /= unit
		}
	}
	return near, unit
}

func looksSymmetric(near *instance.Near) bool {
	if len(instance.MembersOf(near.Group)) < len(near.Group) {
		return false
	}
	for from, legs := range near.Legs {
		for _, leg := range legs[:min(len(legs), fewestNear)] {
			back := near.Listed(leg.To, int32(from))
			if back != leg.Cost && (back < graph.NoCost || near.Radius[leg.To] > leg.Cost) {
				return false
			}
		}
	}
	return true
}

// dearestLegs adds up the dearest leg of each group, which no tour is above.
func dearestLegs(ctx context.Context, near *instance.Near, threads int) (total graph.Cost, complete bool) {
	members := instance.MembersOf(near.Group)
	dearest := make([]graph.Cost, len(members))
	complete = parallel.Each(ctx, threads, len(members), func() func(int) {
		search := near.NewSearch()
		return func(g int) {
			for _, from := range members[g] {
				search(from, func(_ int32, cost graph.Cost) bool {
					dearest[g] = max(dearest[g], cost)
					return true
				})
			}
		}
	})
	for _, cost := range dearest {
		total += cost
	}
	return total, complete
}
