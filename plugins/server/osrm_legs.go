package server

import (
	"cmp"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/directions"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// OSRM's objects. A route's Status and LowerBound are ours.
type (
	waypoint struct {
		WaypointIndex *int       `json:"waypoint_index,omitempty"`
		TripsIndex    *int       `json:"trips_index,omitempty"`
		Location      [2]float64 `json:"location"`
		Name          string     `json:"name"`
		Distance      float64    `json:"distance"`
		Hint          *string    `json:"hint,omitempty"`
		Nodes         []int64    `json:"nodes,omitempty"`
	}
	osrmRoute struct {
		totals
		WeightName string    `json:"weight_name"`
		Geometry   any       `json:"geometry,omitempty"`
		Legs       []osrmLeg `json:"legs"`
		Status     string    `json:"status"`
		LowerBound float64   `json:"lower_bound"`
	}
	osrmLeg struct {
		totals
		Summary    string         `json:"summary"`
		Steps      []osrmStep     `json:"steps"`
		Geometry   any            `json:"geometry,omitempty"`
		Annotation map[string]any `json:"annotation,omitempty"`
	}
	totals struct {
		Distance float64 `json:"distance"`
		Duration float64 `json:"duration"`
		Weight   float64 `json:"weight"`
	}
)

func (s *server) waypoint(q *osrmQuery, stop graph.Stop) waypoint {
	at, _ := s.graph.StopPoint(stop)
	p := waypoint{Location: position(at), Distance: numeral.Thousandths(stop.SnapDistance)}
	if e := s.guide.EdgeAt(stop); e != graph.NoEdge {
		p.Name = s.meter.Street(e)
	}
	if q.is("generate_hints", "true") {
		p.Hint = new(string)
	}
	return p
}

// routeWriter restates a solution in OSRM's terms.
type routeWriter struct {
	*server
	*graphtsp.Solution
	query       *osrmQuery
	annotations []string
	warnings    []string
}

// answer describes the solution's walk with the stops and legs of this tour. Its waypoints are in visiting order.
func (w *routeWriter) answer(tour *graph.Tour) (*routeAnswer, osrmRoute) {
	report, it := &w.Report, itinerary.New(w.graph, tour)
	a := &routeAnswer{Code: "Ok", Status: report.Status, LowerBound: report.LowerBound, Warnings: w.warnings}
	if !it.HasTime {
		a.Warnings = append(a.Warnings, "the map gives no travel times, so every duration is 0")
	}
	for i := 0; i < len(tour.Stops) && w.query.is("skip_waypoints", "false"); i++ {
		a.Waypoints = append(a.Waypoints, w.waypoint(w.query, tour.Stops[i]))
	}
	route := osrmRoute{totals: totalsOf(it.Travel, report.Cost), WeightName: weightName(report), Status: a.Status, LowerBound: a.LowerBound}
	switch {
	case w.query.is("overview", "full"):
		route.Geometry = w.geometry(it.Line)
	case w.query.is("overview", "simplified"):
		route.Geometry = w.geometry(overview(it))
	}
	steps := make([][]directions.Step, len(it.Legs))
	if w.query.is("steps", "true") {
		steps = w.guide.Directions(it)
	}
	for i := range it.Legs {
		route.Legs = append(route.Legs, w.leg(&it.Legs[i], steps[i]))
	}
	return a, route
}

func (w *routeWriter) leg(leg *itinerary.Leg, steps []directions.Step) osrmLeg {
	out := osrmLeg{totals: totalsOf(leg.Travel, leg.Cost), Steps: []osrmStep{}, Summary: summary(steps)}
	for i := range steps {
		out.Steps = append(out.Steps, w.step(&steps[i]))
	}
	if w.query.is("overview", "by_legs") {
		out.Geometry = w.geometry(leg.Line)
	}
	if w.annotations != nil {
		out.Annotation = w.annotation(leg.Steps)
	}
	return out
}

func (w *routeWriter) geometry(line []graph.Point) any {
	switch {
	case w.query.is("geometries", "geojson"):
		return lineStringOf(line)
	case w.query.is("geometries", "polyline6"):
		return encodePolyline(drawable(line), polyline6)
	}
	return encodePolyline(drawable(line), polyline5)
}

// weight prices a step as the tour was priced, for the parts of a leg.
func (w *routeWriter) weight(step graph.Step) float64 {
	if w.Report.Rules.UnitCost {
		return step.To - step.From
	}
	if cost, ok := itinerary.Share(w.graph.EdgeAttrs.Column(w.Report.CostAttribute), step); ok {
		return cost
	}
	return w.graph.Space.Length(w.graph.AppendStep(nil, step))
}

func weightName(r *graphtsp.Report) string {
	return cmp.Or(map[string]string{"length": "distance", "time": "duration", "travel_time": "duration", "": "edges"}[r.CostAttribute], r.CostAttribute)
}

func totalsOf(t itinerary.Travel, weight float64) totals {
	return totals{numeral.Thousandths(t.Distance), numeral.Thousandths(t.Seconds), weight}
}

// significant drops the rounding noise of a share of a weight, whose unit may be any.
func significant(x float64) float64 { return numeral.Significant(x, 9) }
