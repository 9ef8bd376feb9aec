package graphtsp

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route/legs"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/solver"
)

// outcome is a tour that passed its check, with the plan and the search that found it.
type outcome struct {
	solver.Result
	plan *query.Plan
	tour *graph.Tour
	// cost is summed from the input's own numbers.
	cost float64
}

// closeEnough reports whether a bound misses a cost by no more than the rounding of so many legs explains.
func closeEnough(bound, cost float64, legs int) bool {
	const coarsestShare = 1e-9
	return cost-bound <= coarsestShare*cost*float64(legs)
}

// search solves a plan. If its scale turns out too coarse for the tour, it solves it again at one that the tour allows.
func (n *network) search(ctx context.Context, plan *query.Plan, s Search) (*outcome, error) {
	var best *outcome
	for rough := plan.Blurred(); ; {
		settings := s
		if rough { // any tour will show the scale
			settings = Search{Gap: 1, Threads: s.Threads, Seed: s.Seed, MaxMemory: s.MaxMemory}
		}
		found, err := n.searchOnce(ctx, plan, settings)
		if err != nil && best != nil && ctx.Err() != nil && !s.Proof {
			return best, nil
		} else if err != nil {
			return nil, err
		}
		best = found
		scale := plan.ScaleFor(found.cost)
		if scale >= plan.Scale || !rough && !n.lostDigits(found) {
			if !rough {
				return found, nil
			}
			rough = false
			continue
		}
		plan, err = plan.Rescaled(context.WithoutCancel(ctx), scale)
		if err != nil {
			return nil, err
		}
		rough = plan.Blurred()
	}
}

// lostDigits reports whether a finer scale could show a cheaper tour.
func (n *network) lostDigits(o *outcome) bool {
	const roundoff, digitsOfParts = 1e-14, 3
	rounded := o.plan.Scale.Value(o.Cost)
	usedEveryDigit := o.Optimal && o.Resolution <= 1 && o.plan.Scale > n.Costs.Finest()-digitsOfParts
	return !closeEnough(rounded, 2*o.cost-rounded, roundings(o.tour)) || usedEveryDigit && o.cost-rounded > roundoff*o.cost
}

func (n *network) searchOnce(ctx context.Context, plan *query.Plan, s Search) (o *outcome, err error) {
	o = &outcome{plan: plan}
	switch {
	case plan.Covering() != nil:
		o.Result, o.tour, err = n.cover(ctx, plan, s)
	case n.day != nil && n.day.Binding:
		o.Result, o.tour, err = n.day.Solve(ctx, plan, n.problem(plan), s.options(plan.Scale))
	case n.rules.KeepOrder && !s.Proof:
		o.Order, o.Cost, err = plan.InOrder(ctx)
		o.Lower, o.Optimal, o.Engine, o.ClosedBy = o.Cost, true, "keep-order", "dynamic-program"
	default:
		o.Result, err = solver.Solve(ctx, n.problem(plan), s.options(plan.Scale))
	}
	if err == nil && o.tour == nil {
		o.tour, err = plan.Tour(o.Order)
	}
	if err == nil && n.day != nil && !n.day.Binding {
		err = n.day.Time(o.tour)
	}
	if err != nil {
		return nil, err
	}
	o.cost, err = n.check(o.tour, plan.Facing())
	if err != nil {
		return nil, fmt.Errorf("the tour that was found fails its own check: %s", err.Error())
	}
	return o, nil
}

func (n *network) problem(plan *query.Plan) solver.Problem {
	p := solver.Problem{Group: plan.Group, NewSearch: plan.NewSearch}
	if !plan.AnyOrder() {
		return p // the planar engine takes any shortest path for a leg
	}
	p.Drawing = func() (*solver.Drawing, error) {
		cost := func(e graph.Edge) graph.Cost { return n.Costs.Units(e, plan.Scale) }
		return &solver.Drawing{Graph: n.Graph, Rotation: n.rotation, Cost: cost, Undirected: n.Undirected, At: plan.At(), Paths: plan.Paths}, nil
	}
	p.Streets = func() *solver.Streets { return streetsOf(plan) }
	return p
}

func streetsOf(plan *query.Plan) *solver.Streets {
	const mostStates = 500_000
	g, at := plan.States(mostStates)
	if g == nil {
		return nil
	}
	streets := &solver.Streets{Vertices: g.Size(), At: at}
	g.Each(func(tail int32, a legs.Arc) {
		streets.Arcs = append(streets.Arcs, solver.StreetArc{Tail: tail, Head: a.Head, Cost: a.Cost})
	})
	return streets
}

func (s Search) validate() error {
	engines := []solver.Engine{"", solver.Auto, solver.HeldKarp, solver.BranchCut, solver.Planar, solver.Heuristic}
	switch {
	case !slices.Contains(engines, s.Engine):
		return fault.New(ErrUsage, "Search.Engine is one of auto, held-karp, branch-cut, planar, heuristic, not %q", s.Engine)
	case !(s.Gap >= 0 && s.Gap <= 1):
		return fault.New(ErrUsage, "Search.Gap must lie between 0%% and 100%%")
	case s.Threads < 0 || s.MaxMemory < 0:
		return fault.New(ErrUsage, "Search.Threads and Search.MaxMemory must not be negative")
	}
	return nil
}

func (s Search) options(scale exact.Scale) solver.Options {
	opts := solver.Options{Engine: s.Engine, Gap: s.Gap, Threads: s.Threads, Seed: s.Seed, MaxMemory: s.MaxMemory, Nooses: s.Nooses, Proof: s.Proof}
	if s.Progress != nil {
		opts.Progress = func(cost, lower graph.Cost) { s.Progress(valueOf(cost, scale), valueOf(lower, scale)) }
	}
	return opts
}

// valueOf converts a cost to the input's unit, and graph.NoCost to +Inf.
func valueOf(cost graph.Cost, scale exact.Scale) float64 {
	if cost >= graph.NoCost {
		return math.Inf(1)
	}
	return scale.Value(cost)
}
