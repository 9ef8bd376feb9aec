package graphtsp

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/place"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/check"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/route/snap"
)

// facing is nil unless the rules have a curb.
func (n *network) facing() func(graph.Stop) graph.Direction {
	if n.rules.Curb == "" {
		return nil
	}
	return func(stop graph.Stop) graph.Direction {
		return snap.Facing(n.Metric, stop, Approach{Curb: Curb(n.rules.Curb)})
	}
}

// check follows a tour under the rules, and returns its cost. It marks how the tour serves any streets.
func (n *network) check(tour *graph.Tour, facing func(graph.Stop) graph.Direction) (float64, error) {
	cost, err := check.Tour(n.Metric, tour, check.Options{Facing: facing, Repeats: n.rules.KeepOrder})
	if err != nil {
		return 0, err
	}
	stops := n.ownStops(tour)
	asked := query.Request{Stops: stops, Facing: facing, Open: !tour.Closed}
	asked.FixedStart = len(stops) > 0 && &stops[0] == &tour.Stops[0]
	asked.FixedEnd = asked.Open && len(stops) > 0 && len(tour.Stops) > 1 && &stops[len(stops)-1] == &tour.Stops[len(tour.Stops)-1]
	if n.rules.Streets != nil {
		// A walk that has one stop both starts and ends there, and either may have been asked for.
		asked.Open = asked.Open && len(tour.Stops) > 1
		if err := n.checkCoverage(&asked, tour); err != nil {
			return 0, err
		}
	}
	d, err := query.ThroughTraffic(n.Metric, asked, tour)
	if err == nil && d != graph.NoDart {
		err = fault.New(ErrRejected, "the walk takes %s, which is for destination traffic only, though no stop lies there or needs it", n.Describe(d))
	}
	return cost, err
}

// checkCoverage fails if a walk could cover more of the streets. It gives the request those that the tour does cover.
func (n *network) checkCoverage(asked *query.Request, tour *graph.Tour) (err error) {
	asked.Streets, err = place.Streets(n.Metric, n.rules.Streets)
	if err != nil {
		return err
	}
	covered, missed := check.Cover(n.Metric, tour, asked.Streets)
	if len(missed) == 0 {
		return nil
	}
	_, lost, err := query.Lost(context.Background(), n.Metric, *asked)
	if err != nil {
		return err
	}
	asked.Streets = covered
	if len(missed) <= len(lost) {
		return nil
	}
	first := slices.IndexFunc(missed, func(s route.Street) bool {
		return !slices.ContainsFunc(lost, func(other route.Street) bool { return slices.Equal(s.Darts, other.Darts) })
	})
	return fault.New(ErrRejected, "it does not cover %s; a walk can cover %d more of the streets", n.Describe(missed[max(first, 0)].Edge.Dart()), len(missed)-len(lost))
}

// roundings counts the parts of a tour whose costs a search may have rounded down one by one.
func roundings(tour *graph.Tour) int {
	count := len(tour.Legs)
	for i := 0; tour.Coverage != nil && i < len(tour.Legs); i++ {
		count += len(tour.Legs[i].Steps)
	}
	return count
}
