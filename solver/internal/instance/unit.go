package instance

import "github.com/graphtsp/graphtsp/graph"

// finestTour is the most units in a tour that the duals of an LP can tell apart.
const finestTour = 1 << 34

// UnitFor is the least step, times a power of ten, in which a tour of this cost has few enough units.
func UnitFor(cost, step graph.Cost) graph.Cost {
	for cost/step > finestTour {
		step *= 10
	}
	return step
}

// CommonStep is the greatest common divisor of some costs. Bounds round up to it.
func CommonStep(costs []graph.Cost) graph.Cost {
	var step graph.Cost
	for _, cost := range costs {
		for cost < graph.NoCost && cost != 0 {
			step, cost = cost, step%cost
		}
		if step == 1 {
			break
		}
	}
	return max(1, step)
}
