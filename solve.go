package graphtsp

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/clock"
	"github.com/graphtsp/graphtsp/internal/route/query"
)

// Solve returns the best tour that it finds before ctx ends, with a lower bound.
// It fails with [ErrLimit] only if ctx ends before there is any tour, or any that keeps the time windows.
func (m *Map) Solve(ctx context.Context, req Request) (*Solution, error) {
	began := time.Now()
	if err := cmp.Or(req.Search.validate(), req.validateStreets()); err != nil {
		return nil, err
	}
	m, err := m.at(ctx, req.Clock)
	if err != nil {
		return nil, err
	}
	n, err := m.network(ctx, req.Travel)
	if err != nil {
		return nil, err
	}
	n.rules.KeepOrder, n.rules.Streets = req.KeepOrder, req.Streets
	placed, warnings, err := n.place(ctx, req)
	if err != nil {
		return nil, err
	}
	clockWarnings, err := n.startClock(req, &placed)
	if err != nil {
		return nil, err
	}
	plan, err := query.NewPlan(ctx, n.Metric, placed)
	if errors.Is(err, ErrNoTour) {
		return nil, n.withRemedies(ctx, req, err)
	} else if err != nil {
		return nil, stopped(err)
	}
	found, err := n.search(ctx, plan, req.Search)
	if err != nil {
		return nil, stopped(err)
	}
	s := &Solution{Tour: found.tour, m: n.m, plan: found.plan, listed: stopIDs(plan.Listed())}
	s.Warnings = slices.Concat(warnings, clockWarnings, skipWarnings(plan.Skipped), n.uncoveredWarnings(s.Tour), clock.Warnings(s.Tour), n.m.prohibitiveWarnings(s.Tour))
	s.Report = s.report(n, found, req.Brief)
	if req.Search.Proof {
		s.Proof, err = n.proofFile(placed, found, plan.Scale)
		if err != nil {
			return nil, err
		}
	}
	s.Report.Seconds = time.Since(began).Seconds()
	return s, nil
}

func skipWarnings(stops []query.Unreachable) (warnings []string) {
	for _, skipped := range stops {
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
