// Package itinerary measures a tour as a traveller wants it: each leg's line,
// distance and time, whatever cost the tour was found by.
package itinerary

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// Travel is a part of a tour.
type Travel struct {
	// Distance is in metres on a geographic map, else in the graph's own unit.
	Distance, Seconds float64
	// Line repeats no point back to back. It is empty on a graph without positions.
	Line []graph.Point
}

// Leg is the way from one stop to the next. Its Line has two points or more, or none.
type Leg struct {
	Travel
	graph.Leg
	From, To graph.Stop
}

// Times are those of one visit, in seconds after midnight.
type Times = graph.Times

// Itinerary is a whole tour.
type Itinerary struct {
	Travel
	Meter Meter
	Tour  *graph.Tour
	Legs  []Leg
	// HasDistance and HasTime say whether the graph tells these for each step.
	HasDistance, HasTime bool
	// Clock has the times of each of the Visits. It is nil for a tour without a clock.
	Clock []Times
}

// New measures a tour.
func New(g *graph.Graph, tour *graph.Tour) *Itinerary {
	m := NewMeter(g)
	it := &Itinerary{Meter: m, Tour: tour, HasDistance: m.lengths != nil || m.ToScale, HasTime: m.times != nil, Clock: tour.Schedule}
	var stepLine, legLine []graph.Point // reused, since a server measures many tours
	points := 0
	for i, walk := range tour.Legs {
		leg := Leg{Leg: walk, From: tour.Stops[i], To: tour.Stops[(i+1)%len(tour.Stops)]}
		leg.Line = legLine[:0]
		for _, step := range walk.Steps {
			travel, hasDistance, hasTime := m.stepIn(stepLine, step)
			stepLine = travel.Line
			it.HasDistance, it.HasTime = it.HasDistance && hasDistance, it.HasTime && hasTime
			leg.Add(travel)
		}
		legLine, leg.Line = leg.Line, slices.Clone(leg.Line)
		if p, ok := g.StopPoint(leg.From); ok && len(leg.Line) < 2 {
			leg.Line = []graph.Point{p, p}
		}
		if it.Clock != nil { // which may have a speed or an attribute of its own
			leg.Seconds, it.HasTime = math.Round((it.Clock[i+1].Arrive-it.Clock[i].Leave)*1000)/1000, true
		}
		it.Legs, points = append(it.Legs, leg), points+len(leg.Line)
	}
	it.Line = make([]graph.Point, 0, points)
	for _, leg := range it.Legs {
		it.Add(leg.Travel)
	}
	return it
}

// Visits lists the stops in order, and the first again at the end of a closed tour. Legs[i] leaves the i-th.
func (it *Itinerary) Visits() []graph.Stop {
	stops := it.Tour.Stops
	if len(it.Legs) == len(stops) {
		return append(slices.Clip(stops), stops[0])
	}
	return stops
}

// Streets lists the named streets of a leg in the order of travel.
func (it *Itinerary) Streets(leg *Leg) (names []string) {
	for _, step := range leg.Steps {
		if name := it.Meter.Street(step.Dart.Edge()); name != "" {
			names = append(names, name)
		}
	}
	return slices.Compact(names)
}

// SamePlace allows for the rounding in a point that is reached from two sides, which is below any coordinate's precision.
func SamePlace(a, b graph.Point) bool { return math.Abs(a.X-b.X)+math.Abs(a.Y-b.Y) <= 1e-9 }

// Add extends the travel by what follows it.
func (t *Travel) Add(more Travel) {
	t.Distance += more.Distance
	t.Seconds += more.Seconds
	for _, p := range more.Line {
		if n := len(t.Line); n == 0 || !SamePlace(p, t.Line[n-1]) {
			t.Line = append(t.Line, p)
		}
	}
}
