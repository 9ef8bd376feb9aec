package solver

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/localsearch"
)

// finestTour is the most units in a tour that the duals of an LP can tell apart.
const finestTour = 1 << 34

// unitFor is the least step, times a power of ten, in which a tour of this cost has few enough units.
func unitFor(cost, step graph.Cost) graph.Cost {
	for cost/step > finestTour {
		step *= 10
	}
	return step
}

// rounded runs an engine on legs that are rounded down as far as its LP needs.
// If the tour turns out far cheaper than the first, it runs again with finer ones.
func (r *run) rounded(ctx context.Context, in *instance.Instance, engine func(*instance.Instance, instance.Settings) branchcut.Result) found {
	step, estimate := commonStep(in.Costs), in.Ceiling()
	var first []instance.Visit
	if unitFor(estimate, step) > step {
		if first = firstTour(ctx, in, r.Seed); first != nil {
			estimate = in.Price(first)
		}
	}
	for {
		unit := unitFor(estimate, step)
		f := found{engine(inUnits(in, unit), r.settings(unit, first)), unit}
		if f.Order == nil || f.Lower < f.Cost {
			return f
		}
		if first, estimate = f.Order, in.Price(f.Order); unitFor(estimate, step) >= unit {
			return f
		}
	}
}

// commonStep is the greatest common divisor of the legs. Bounds round up to it.
func commonStep(costs []graph.Cost) graph.Cost {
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

func inUnits(in *instance.Instance, unit graph.Cost) *instance.Instance {
	if unit == 1 {
		return in
	}
	coarse := *in
	coarse.Costs = make([]graph.Cost, len(in.Costs))
	for i, cost := range in.Costs {
		if coarse.Costs[i] = cost; cost < graph.NoCost {
			coarse.Costs[i] /= unit
		}
	}
	return &coarse
}

// firstTour returns a good tour quickly, or nil.
func firstTour(ctx context.Context, in *instance.Instance, seed uint64) []instance.Visit {
	space := localsearch.New(in, seed)
	order := space.Improve(ctx, space.Nearest(), in.Groups())
	if !instance.IsTour(order, in.Group, in.Groups()) || in.Price(order) == graph.NoCost {
		return nil
	}
	return order
}
