package solver

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// earlyGroups is the size from which a first tour takes far less time than the legs that an engine needs.
const earlyGroups = 100

// nearestNeighbour makes a tour from a few short searches a stop. It has no Order if it finds none before ctx ends.
//
// A visit from which no leg leads on, such as the end of an open tour, is put off until the last.
func nearestNeighbour(ctx context.Context, p Problem, groups int) instance.Outcome {
	none := instance.Outcome{Cost: graph.NoCost}
	search, done := p.NewSearch(), make([]bool, groups)
	order, costs := []instance.Visit{0}, []graph.Cost{0}
	var putOff []instance.Visit
	done[p.Group[0]] = true
	for len(order)+len(putOff) < groups {
		at := len(order) - 1
		if at < 0 || ctx.Err() != nil || len(putOff) > mostPutOff {
			return none
		}
		search(order[at], func(to int32, cost graph.Cost) bool {
			if done[p.Group[to]] {
				return true
			}
			done[p.Group[to]] = true
			order, costs = append(order, to), append(costs, costs[at]+cost)
			return false
		})
		if len(order) == at+1 {
			putOff, order, costs = append(putOff, order[at]), order[:at], costs[:at]
		}
	}
	total := costs[len(costs)-1]
	for _, to := range slices.Backward(append([]instance.Visit{0}, putOff...)) {
		total = min(total+instance.CostBy(search, order[len(order)-1], to), graph.NoCost)
		order = append(order, to)
	}
	if total == graph.NoCost {
		return none
	}
	return instance.Outcome{Order: order[:groups], Cost: total}
}

// mostPutOff ends the attempt where legs are so scarce that it is unlikely to succeed.
const mostPutOff = 8

// price searches for each leg of a cyclic order, and returns graph.NoCost if one is missing.
func price(search Search, order []instance.Visit) (total graph.Cost) {
	for i, from := range order {
		total = min(total+instance.CostBy(search, from, order[(i+1)%len(order)]), graph.NoCost)
	}
	return total
}
