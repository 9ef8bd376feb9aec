package graphtsp

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

func (s *Solution) report(n *network, found *outcome, brief bool) Report {
	cost, plan, result := found.cost, found.plan, found.Result
	r := Report{
		Status: Feasible, Cost: cost, LowerBound: min(plan.Scale.Value(result.Lower), cost),
		CostAttribute: n.costAttribute, Engine: string(result.Engine), Work: Work{result.Nodes, result.Pivots},
		Closed: s.Tour.Closed, Skipped: []string{}, Warnings: append(append([]string{}, s.m.doc.Warnings...), s.Warnings...),
		Rules: n.rules, Version: record.VersionFor(n.rules),
	}
	if result.Optimal && closeEnough(r.LowerBound, cost, roundings(s.Tour)) {
		r.Status, r.ClosedBy = Optimal, result.ClosedBy
	}
	if cost > 0 {
		r.Gap = (cost - r.LowerBound) / cost
	}
	if plan.Rounded || result.Resolution > 1 {
		r.Resolution = plan.Scale.Value(max(result.Resolution, 1))
	}
	if result.States > 0 {
		r.Planar = &PlanarReport{result.Width, result.States, result.Decomposition, result.NooseLength, result.Sets, result.FamilySets}
	}
	for _, skipped := range plan.Skipped {
		r.Skipped = append(r.Skipped, skipped.Stop.ID)
	}
	walk := record.Flatten(s.Tour)
	r.addStops(s.m, walk)
	r.Streets = streetsReport(s.m.doc.Graph, s.Tour.Coverage)
	if !brief {
		r.Walk = walkReport(s.m.doc.Graph, walk)
		r.Walk.addStretches(s.m)
		r.Walk.Serving = walk.Serving()
		r.addLegs(s.m, s.Tour)
	}
	r.addSchedule(s.Tour.Schedule)
	return r
}

func (r *Report) addStops(m *Map, walk record.Walk) {
	for i, stop := range walk.Stops {
		entry := StopReport{StopPlace: m.placeOf(stop), Arrival: walk.Arrivals[i], SnapDistance: numeral.Thousandths(stop.SnapDistance)}
		entry.Moved, entry.PassedOver = numeral.Thousandths(stop.Moved), stop.PassedOver
		if p, ok := m.doc.Graph.StopPoint(stop); ok {
			entry.Position = &[2]float64{p.X, p.Y}
		}
		if len(stop.Fields) > 0 {
			entry.Fields = map[string]string{}
		}
		for _, field := range stop.Fields {
			entry.Fields[field.Name] = field.Value
		}
		r.Order, r.Stops = append(r.Order, stop.ID), append(r.Stops, entry)
	}
}

func (m *Map) placeOf(stop graph.Stop) StopPlace {
	place := StopPlace{ID: stop.ID}
	if stop.Asked != nil {
		place.Asked = &[2]float64{stop.Asked.X, stop.Asked.Y}
	}
	if stop.Node == graph.NoNode {
		place.Edge, place.Stretch, place.Fraction = &stop.Edge, m.stretchOf(stop.Edge), stop.Fraction
		return place
	}
	id := m.doc.Graph.ID(stop.Node)
	place.Node = &id
	return place
}

func walkReport(g *graph.Graph, walk record.Walk) Walk {
	w := Walk{Nodes: make([]string, 0, len(walk.Steps)+1), Edges: make([]graph.Edge, 0, len(walk.Steps))}
	if start := walk.Stops[0].Node; start != graph.NoNode {
		w.Nodes = append(w.Nodes, g.ID(start))
	}
	for i, step := range walk.Steps {
		w.Edges = append(w.Edges, step.Dart.Edge())
		if step.To == 1 {
			w.Nodes = append(w.Nodes, g.ID(g.Head(step.Dart)))
		}
		if record.NeedsSpan(g, step) {
			from, to := record.Span(step)
			w.Partial = append(w.Partial, PartialEdge{i, from, to})
		}
	}
	return w
}

func (w *Walk) addStretches(m *Map) {
	w.Numbering = m.numbering()
	if w.Numbering == "" {
		return
	}
	w.Stretches = slices.Grow(w.Stretches, len(w.Edges))
	for _, e := range w.Edges {
		w.Stretches = append(w.Stretches, m.stretchOf(e))
	}
}

func (r *Report) addLegs(m *Map, tour *graph.Tour) {
	g := m.doc.Graph
	trip := itinerary.New(g, tour)
	measures := func(t itinerary.Travel) (known Measures) {
		if distance := numeral.Thousandths(t.Distance); trip.HasDistance && g.Space != graph.NoSpace {
			known.Distance = &distance
		}
		if seconds := numeral.Thousandths(t.Seconds); trip.HasTime && g.Space != graph.NoSpace {
			known.Time = &seconds
		}
		return known
	}
	r.Measures, r.Legs = measures(trip.Travel), make([]LegReport, len(tour.Legs))
	for i, leg := range trip.Legs {
		r.Legs[i] = LegReport{From: leg.From.ID, To: leg.To.ID, Cost: leg.Cost, Measures: measures(leg.Travel)}
		if m.isOSM() {
			r.Legs[i].Ways = valuesAlong(g.EdgeAttrs.Column("osmid"), tour.Legs[i])
		} else if m.format.Name == "geojson" {
			r.Legs[i].Features = valuesAlong(g.EdgeAttrs.Column("feature"), tour.Legs[i])
		}
	}
}

// valuesAlong lists an attribute's values on a leg, none twice in a row.
func valuesAlong(column *graph.Column, leg graph.Leg) (values []string) {
	for _, step := range leg.Steps {
		if value, ok := column.Get(int(step.Dart.Edge())); ok && (values == nil || value != values[len(values)-1]) {
			values = append(values, value)
		}
	}
	return values
}
