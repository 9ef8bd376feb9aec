// Package query lays one request's stops over a metric, without copying it. It states the
// request as the solver's problem, and turns the solver's order into a walk. Its work
// follows the area that the stops span, and not the size of the map.
package query

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

type vertex = digraph.Vertex

// Request asks for a tour. With only Stops set, it is closed and starts at the first.
type Request struct {
	// Stops lie on nodes or edges. One that repeats another's id and place is visited once.
	Stops []graph.Stop
	// Open means that the tour does not return to its start.
	Open bool
	// FixedStart makes the first stop the start: an open tour begins there, and no tour skips it.
	FixedStart bool
	// FixedEnd makes an open tour that ends at the last stop. If that repeats a
	// fixed start, the tour is closed.
	FixedEnd bool
	// Last is the id of a stop, not the first, that a closed tour visits just before it returns.
	Last string
	// SkipUnreachable keeps as many stops as one tour can, where otherwise NewPlan fails.
	SkipUnreachable bool
	// KeepOrder visits the stops as listed, and a repeated one again.
	KeepOrder bool
	// Apart gives each stop a group of its own with all its visits, as is needed when it matters when a stop is served.
	Apart bool
	// Streets must be travelled. With any, there need be no stops, and the plan is solved as a Covering.
	Streets []route.Street
	// Facing gives the direction along its street in which a stop must be reached, or 0. It may be nil.
	Facing func(graph.Stop) graph.Direction
	// UnderWay makes an open tour set out from its fixed start as if it had just come there in that direction.
	UnderWay bool
	// Measure decides between equally cheap paths. It may be nil.
	Measure *metric.Measure
	// Threads is 0 for all processors.
	Threads int
}

// placed is a stop with where it lies.
type placed struct {
	graph.Stop
	spot   metric.Spot
	facing graph.Direction
}

type identity struct {
	id   string
	spot metric.Spot
}

func (p placed) identity() identity { return identity{p.ID, p.spot} }

func (r Request) place(m *metric.Metric) ([]placed, error) {
	if len(r.Stops)+len(r.Streets) == 0 {
		return nil, fault.New(fault.ErrInput, "there are no stops")
	}
	if len(r.Stops) > limits.Stops+2 { // the ends may be listed twice
		return nil, fault.New(fault.ErrInput, "%d stops are more than the limit of %d; split the list", len(r.Stops), limits.Stops)
	}
	stops := make([]placed, len(r.Stops))
	for i, stop := range r.Stops {
		spot, ok := m.SpotOf(stop)
		if !ok {
			return nil, fault.New(fault.ErrInput, "stop %q does not lie on the graph", stop.ID)
		}
		stops[i] = placed{Stop: stop, spot: spot}
		if r.Facing != nil && spot.Node == graph.NoNode {
			stops[i].facing = r.Facing(stop)
		}
	}
	return stops, nil
}

// normalize settles whether the tour is open, and returns its stops without those that are merely repeated.
func (r *Request) normalize(m *metric.Metric) ([]placed, error) {
	stops, err := r.place(m)
	if err != nil || len(stops) == 0 {
		return nil, err
	}
	last := len(stops) - 1
	end := stops[last].identity()
	r.Open, r.Apart = r.Open || r.FixedEnd, r.Apart || r.KeepOrder
	if r.FixedStart && r.FixedEnd && end == stops[0].identity() {
		r.Open, r.FixedEnd = false, false
	}
	if r.KeepOrder && !r.Open && last > 0 && end == stops[0].identity() {
		return stops[:last], nil
	}
	if r.KeepOrder {
		return stops, nil
	}
	seen, kept := map[identity]bool{end: r.FixedEnd}, stops[:0]
	for i, stop := range stops {
		if !seen[stop.identity()] || i == last && r.FixedEnd {
			seen[stop.identity()] = true
			kept = append(kept, stop)
		}
	}
	return kept, nil
}
