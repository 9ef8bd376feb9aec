package graphtsp

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/clock"
	"github.com/graphtsp/graphtsp/internal/export/tourfile"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/stored/record"
)

// Solution is a tour of a map. Its methods are safe for concurrent use.
type Solution struct {
	Report Report
	// Tour is the walk on [Solution.Graph], step by step.
	Tour *graph.Tour
	// Warnings concern this tour. The report has them after the map's own.
	Warnings []string
	// Proof is a file that [Map.Verify] checks, if Search.Proof asked for it.
	Proof []byte

	m      *Map
	plan   *query.Plan
	listed []string
}

// Graph returns the graph that Tour runs on. It is the map's, unless the choice
// of cost closed or divided the lines of a road layer differently.
func (s *Solution) Graph() *graph.Graph { return s.m.doc.Graph }

// ListedCost returns what the cheapest walk would cost that serves the stops in the order
// given. It is false if there is none, or if ctx ends first.
func (s *Solution) ListedCost(ctx context.Context) (float64, bool) {
	if s.plan == nil {
		return 0, false
	}
	_, cost, err := s.plan.InOrder(ctx)
	return s.plan.Scale.Value(cost), err == nil
}

// Annotated returns the whole map with the tour marked in it. In the map's own
// format every other byte is kept; to another format the map is converted first.
func (s *Solution) Annotated(ctx context.Context, opts WriteOptions) (*File, error) {
	return s.annotated(ctx, opts, s.Report.claim())
}

func (r *Report) claim() record.Claim {
	return record.Claim{Status: r.Status, Cost: r.Cost, LowerBound: r.LowerBound, Resolution: r.Resolution, CostAttribute: r.CostAttribute, Rules: r.Rules}
}

func (s *Solution) annotated(ctx context.Context, opts WriteOptions, claim record.Claim) (*File, error) {
	m, tour := s.m, s.Tour
	encode := func(g *graph.Graph, tour *graph.Tour, claim record.Claim) *formats.Annotations {
		a := record.Encode(g, tour, claim)
		a.Layers = func() []formats.Layer { return tourfile.Layers(s.roadbook(TourOptions{})) }
		return a
	}
	return m.annotated(ctx, opts, func(t target) (*formats.Annotations, error) {
		if t.written == nil {
			return m.keepRotation(encode(t.doc.Graph, tour, claim)), nil
		}
		for _, stop := range tour.Stops {
			if stop.Node != graph.NoNode && t.node(stop.Node) == graph.NoNode {
				return nil, fault.New(ErrUsage, "the stop %q has no edges, and this format cannot hold such a node; name another with WriteOptions.Format", stop.ID)
			}
		}
		converted, restated := t.tour(m.doc.Graph, tour), t.claim(m.doc.Graph, claim)
		converted.Schedule = tour.Schedule
		if tour.Coverage != nil {
			converted.Coverage, restated.Rules.Streets = t.coverage(m.doc.Graph, *tour.Coverage), record.Served(converted)
		}
		clock.Carry(t.doc.Graph, converted, claim.Rules, &restated)
		return encode(t.doc.Graph, converted, restated), nil
	})
}

// claim restates a claim about the graph from for a converted file, which needs no options to read.
func (t target) claim(from *graph.Graph, claim record.Claim) record.Claim {
	lost := claim.Rules.Avoid != nil
	claim.Rules = Rules{UnitCost: claim.Rules.UnitCost, Undirected: claim.Rules.Undirected, UTurns: claim.Rules.UTurns, KeepOrder: claim.Rules.KeepOrder}
	if len(from.Turns)+len(from.TurningPlaces)+len(from.NoThrough) > 0 || lost {
		claim.Rules.UTurns = "" // a U-turn that a lost rule allowed would no longer pass
	}
	return claim
}

// anyDart also takes a closed dart, which has no number of its own. It is travelled in an undirected tour, and may hold a stop.
func (t target) anyDart(from *graph.Graph, d graph.Dart) graph.Dart {
	if from.Open(d) {
		return t.dart(d)
	}
	return t.dart(d.Rev()).Rev()
}

// coverage leaves out the missed edges that are closed, which the target may not have.
func (t target) coverage(from *graph.Graph, c graph.Coverage) *graph.Coverage {
	c.Missed = slices.DeleteFunc(slices.Clone(c.Missed), func(e graph.Edge) bool { return from.Direction(e) == 0 })
	for i, e := range c.Missed {
		c.Missed[i] = t.anyDart(from, e.Dart()).Edge()
	}
	return &c
}

// tour renumbers a tour of the graph from for the target.
func (t target) tour(from *graph.Graph, tour *graph.Tour) *graph.Tour {
	out := &graph.Tour{Stops: slices.Clone(tour.Stops), Legs: slices.Clone(tour.Legs), Closed: tour.Closed}
	for i := range out.Stops {
		stop := &out.Stops[i]
		if stop.Node != graph.NoNode {
			stop.Node = t.node(stop.Node)
			continue
		}
		d := t.anyDart(from, stop.Edge.Dart())
		stop.Edge = d.Edge()
		if d.Reversed() {
			stop.Fraction = record.Flip(stop.Fraction)
		}
	}
	for i := range out.Legs {
		out.Legs[i].Steps = slices.Clone(out.Legs[i].Steps)
		for j, step := range out.Legs[i].Steps {
			out.Legs[i].Steps[j].Dart = t.anyDart(from, step.Dart)
		}
	}
	return out
}
