package graphtsp

import (
	"context"
	"fmt"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/place"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/solver"
)

// Streets chooses the edges that a walk must travel. It has the fields All, Where, Areas, Between, Edges, Ways and EachDirection.
type Streets = record.Streets

// StreetsReport tells of a walk that covers streets.
type StreetsReport struct {
	// Count is the number of streets that are served. With EachDirection, each direction counts.
	Count int `json:"count"`
	// Cost is that of the passes which serve them, and Deadhead the rest of the tour's.
	Cost     float64 `json:"cost"`
	Deadhead float64 `json:"deadhead"`
	// Skipped are those that no walk can cover.
	Skipped []SkippedStreet `json:"skipped"`
}

// SkippedStreet names a street by its edge and that edge's ends.
type SkippedStreet struct {
	Edge   graph.Edge `json:"edge"`
	Source string     `json:"source"`
	Target string     `json:"target"`
}

// ReadStreets reads a table with the columns source and target, or edge, or way; or a layer of polygons, for the streets inside.
func (m *Map) ReadStreets(ctx context.Context, file formats.Source) (*Streets, error) {
	streets, err := place.ReadStreets(ctx, m.topology(), file)
	return streets, stopped(err)
}

func (r Request) validateStreets() error {
	switch engine := r.Search.Engine; {
	case r.Streets == nil:
	case r.KeepOrder || r.Last != "":
		return fault.New(ErrUsage, "a walk that covers streets serves its stops as it passes them, so it cannot have Request.KeepOrder or a last stop")
	case engine == EngineHeldKarp || engine == EnginePlanar:
		return fault.New(ErrUsage, "the %s engine cannot cover streets; leave out Search.Engine", engine)
	}
	return nil
}

// cover finds the walk of a plan that has streets.
func (n *network) cover(ctx context.Context, plan *query.Plan, s Search) (solver.Result, *graph.Tour, error) {
	if n.day != nil && n.day.Binding {
		return solver.Result{}, nil, fault.New(ErrUsage, "a walk that covers streets cannot keep time windows; leave out the column latest")
	}
	found, err := solver.SolveWalk(ctx, plan.Covering().Problem, s.options(plan.Scale))
	if err != nil {
		return found.Result, nil, err
	}
	tour, added, err := plan.Walk(found.Start, found.Arcs)
	n.rules.AddedStart, n.rules.AddedEnd = added.Start, added.End
	return found.Result, tour, err
}

// ownStops returns a tour's stops without those that were added for the ends of a walk.
func (n *network) ownStops(tour *graph.Tour) []graph.Stop {
	stops := tour.Stops
	if n.rules.AddedStart && n.rules.Streets != nil {
		stops = stops[1:]
	}
	if n.rules.AddedEnd && n.rules.Streets != nil && len(stops) > 0 {
		stops = stops[:len(stops)-1]
	}
	return stops
}

func (n *network) uncoveredWarnings(tour *graph.Tour) []string {
	const mostNamed = 3
	if tour.Coverage == nil || len(tour.Coverage.Missed) == 0 {
		return nil
	}
	var names []string
	for _, e := range tour.Coverage.Missed[:min(len(tour.Coverage.Missed), mostNamed)] {
		names = append(names, n.Describe(e.Dart()))
	}
	return []string{fmt.Sprintf("no walk can cover %d of the streets, so they are left out; the report and the pictures have them all: %s",
		len(tour.Coverage.Missed), strings.Join(names, "; "))}
}

func streetsReport(g *graph.Graph, coverage *graph.Coverage) *StreetsReport {
	if coverage == nil {
		return nil
	}
	r := &StreetsReport{Count: coverage.Streets, Cost: coverage.Cost, Deadhead: coverage.Deadhead, Skipped: []SkippedStreet{}}
	for _, e := range coverage.Missed {
		source, target := g.Ends(e)
		r.Skipped = append(r.Skipped, SkippedStreet{e, g.ID(source), g.ID(target)})
	}
	return r
}
