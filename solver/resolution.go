package solver

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/localsearch"
)

// rounded runs an engine on legs that are rounded down as far as its LP needs.
// If the tour turns out far cheaper than the first, it runs again with finer ones.
func (r *run) rounded(ctx context.Context, in *instance.Instance, engine func(*instance.Instance, instance.Settings) branchcut.Result) found {
	step, estimate := instance.CommonStep(in.Costs), in.Ceiling()
	var first []instance.Visit
	if instance.UnitFor(estimate, step) > step {
		first = firstTour(ctx, in, r.Seed)
		if first != nil {
			estimate = in.Price(first)
		}
	}
	for {
		unit := instance.UnitFor(estimate, step)
		f := found{engine(inUnits(in, unit), r.settings(unit, first)), unit}
		if f.Order == nil || f.Lower < f.Cost {
			return f
		}
		first, estimate = f.Order, in.Price(f.Order)
		if instance.UnitFor(estimate, step) >= unit {
			return f
		}
	}
}

// withoutMatrixRefined runs the heuristic again when its unit, which comes from a first
// tour, turns out far too coarse. Dear legs then count as just above the best tour.
func (r *run) withoutMatrixRefined(ctx context.Context, res *Result) (found, error) {
	f, err := r.withoutMatrix(ctx, res)
	for err == nil && f.Order != nil && tooCoarse(f.unit, res.Cost) && ctx.Err() == nil {
		capped, again := *r, *res
		capped.NewSearch = cappedAt(r.NewSearch, res.Cost+1)
		capped.early = instance.Outcome{Order: f.Order, Cost: res.Cost}
		finer, failure := capped.withoutMatrix(ctx, &again)
		if failure != nil || finer.Order == nil || finer.unit >= f.unit || again.Cost > res.Cost {
			break
		}
		f, *res = finer, again
	}
	return f, err
}

// tooCoarse reports whether a unit hides much that a tour of this cost could show.
func tooCoarse(unit, cost graph.Cost) bool { return unit > 100*instance.UnitFor(cost, 1) }

func cappedAt(newSearch func() Search, ceiling graph.Cost) func() Search {
	return func() Search {
		search := newSearch()
		return func(from int32, yield func(int32, graph.Cost) bool) {
			search(from, func(to int32, cost graph.Cost) bool { return yield(to, min(cost, ceiling)) })
		}
	}
}

func inUnits(in *instance.Instance, unit graph.Cost) *instance.Instance {
	if unit == 1 {
		return in
	}
	coarse := *in
	coarse.Costs = make([]graph.Cost, len(in.Costs))
	for i, cost := range in.Costs {
		coarse.Costs[i] = cost
		if cost < graph.NoCost {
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
