package noose

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Tours are tours of one instance, to be merged.
type Tours struct {
	// Group gives each visit's group.
	Group []int32
	// Orders has the tours, the most valued first.
	Orders [][]instance.Visit
	// Cost is asked only about the tours' own legs.
	Cost func(from, to instance.Visit) graph.Cost
	// Symmetric means that each leg costs the same both ways, and may be used so.
	// It is ignored when groups have several visits.
	Symmetric bool
}

// Merge finds the best tour made of the tours' legs. Where that would take more
// than maxStates, it leaves out tours from the end of the list. The Order of
// the answer is nil unless it is cheaper than every tour given, and Closed means
// that no tour was left out.
func Merge(ctx context.Context, t Tours, maxStates int64) instance.Finished {
	if len(t.Orders) == 0 || len(t.Orders[0]) < 2 {
		return instance.Finished{Closed: true}
	}
	legs, upTo, upper := t.union()
	var spent int64
	for count := len(t.Orders); count > 0 && ctx.Err() == nil; count -= max(1, count/4) {
		n := newLegSet(t.Group, t.undirected())
		n.legs = legs[:upTo[count-1]]
		if !n.seal() {
			continue
		}
		pl := choosePlan(ctx, n, nil, maxStates)
		if pl == nil {
			continue
		}
		found := follow(ctx, n, pl, upper, maxStates)
		spent += found.States
		if found.Closed {
			found.Closed, found.States = count == len(t.Orders), spent
			return found
		}
	}
	return instance.Finished{States: spent}
}

func (t Tours) undirected() bool {
	return t.Symmetric && len(t.Group) > 2 && len(t.Group) == len(t.Orders[0])
}

// union lists the tours' legs once each, with the length of the list after each tour, and the least cost of a tour.
func (t Tours) union() (legs []leg, upTo []int, least graph.Cost) {
	least = graph.NoCost
	undirected := t.undirected()
	known := make(map[[2]instance.Visit]graph.Cost, 2*len(t.Orders[0]))
	for _, order := range t.Orders {
		var total graph.Cost
		for i, from := range order {
			to := order[(i+1)%len(order)]
			ends := [2]instance.Visit{from, to}
			if undirected {
				ends = [2]instance.Visit{min(from, to), max(from, to)}
			}
			cost, found := known[ends]
			if !found {
				cost = t.Cost(from, to)
				known[ends] = cost
				if cost < graph.NoCost {
					legs = append(legs, newLeg(t.Group, from, to, cost))
				}
			}
			total = min(total+cost, graph.NoCost)
		}
		upTo, least = append(upTo, len(legs)), min(least, total)
	}
	return legs, upTo, least
}
