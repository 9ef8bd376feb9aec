package graphtsp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/solver"
)

// Solve returns the best tour that it finds before ctx ends, with a lower bound.
// It fails with [ErrLimit] only if ctx ends before there is any tour.
func (m *Map) Solve(ctx context.Context, req Request) (*Solution, error) {
	began := time.Now()
	if err := req.Search.validate(); err != nil {
		return nil, err
	}
	n, err := m.network(req.Travel)
	if err != nil {
		return nil, err
	}
	placed, warnings, err := n.place(req)
	if err != nil {
		return nil, err
	}
	plan, err := n.Plan(ctx, placed)
	if errors.Is(err, ErrNoTour) && m.format.Name == "csv" && m.doc.Graph.Directed && !req.Travel.Undirected {
		err = fmt.Errorf("%w\nan edge list's rows run from source to target unless a column says otherwise; Travel.Undirected opens both directions", err)
	}
	if err != nil {
		return nil, stopped(err)
	}
	problem := n.problem(plan)
	if req.Last != "" {
		problem.Drawing = nil // the planar engine takes any shortest path for a leg
	}
	result, err := solver.Solve(ctx, problem, req.Search.options(plan.Scale))
	if err != nil {
		return nil, stopped(err)
	}
	tour, err := plan.Tour(result.Order, req.Search.Threads)
	if err != nil {
		return nil, err
	}
	cost, err := n.Check(tour)
	if err != nil {
		return nil, fmt.Errorf("the tour that was found fails its own check: %s", err.Error())
	}
	s := &Solution{Tour: tour, Warnings: append(warnings, skipWarnings(plan)...), m: n.m, travel: n.travel, listed: stopIDs(distinctStops(placed.Stops, plan.Skipped))}
	s.Report = s.report(cost, plan, result)
	if req.Search.Proof {
		if s.Proof, err = n.proofFile(placed, result.Proof); err != nil {
			return nil, err
		}
	}
	s.Report.Seconds = time.Since(began).Seconds()
	return s, nil
}

func (n *network) problem(plan *route.Plan) solver.Problem {
	return solver.Problem{
		Group:     plan.Group,
		NewSearch: plan.NewSearch,
		Drawing: func() (*solver.Drawing, error) {
			cost := func(e graph.Edge) graph.Cost { return n.costs.Units(e, plan.Scale) }
			return &solver.Drawing{Graph: n.m.doc.Graph, Rotation: n.rotation, Cost: cost, Undirected: n.travel.Undirected, At: plan.At(), Paths: plan.Paths}, nil
		},
	}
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

func skipWarnings(plan *route.Plan) (warnings []string) {
	for _, skipped := range plan.Skipped {
		warnings = append(warnings, "skipped: "+skipped.String())
	}
	return warnings
}

func stopIDs(stops []graph.Stop) (ids []string) {
	for _, stop := range stops {
		ids = append(ids, stop.ID)
	}
	return ids
}

// distinctStops lists the stops that are not skipped, once each, in the order given.
func distinctStops(stops []graph.Stop, skipped []route.Unreachable) []graph.Stop {
	type identity struct {
		id   string
		node graph.Node
		edge graph.Edge
	}
	seen := map[identity]bool{}
	repeated := func(s graph.Stop) bool {
		key := identity{s.ID, s.Node, s.Edge}
		was := seen[key]
		seen[key] = true
		return was
	}
	for _, s := range skipped {
		repeated(s.Stop)
	}
	return slices.DeleteFunc(slices.Clone(stops), repeated)
}
