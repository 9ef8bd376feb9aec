package server

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/directions"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// The answer of OSRM's trip service. Status, LowerBound and Warnings are ours.
type (
	tripAnswer struct {
		Code       string     `json:"code"`
		Waypoints  []waypoint `json:"waypoints,omitempty"`
		Trips      []trip     `json:"trips"`
		Status     string     `json:"status"`
		LowerBound float64    `json:"lower_bound"`
		Warnings   []string   `json:"warnings,omitempty"`
	}
	waypoint struct {
		WaypointIndex int        `json:"waypoint_index"`
		TripsIndex    int        `json:"trips_index"`
		Location      [2]float64 `json:"location"`
		Name          string     `json:"name"`
		Distance      float64    `json:"distance"`
		Hint          *string    `json:"hint,omitempty"`
	}
	trip struct {
		totals
		WeightName string    `json:"weight_name"`
		Geometry   any       `json:"geometry,omitempty"`
		Legs       []tripLeg `json:"legs"`
		Status     string    `json:"status"`
		LowerBound float64   `json:"lower_bound"`
	}
	tripLeg struct {
		totals
		Summary    string         `json:"summary"`
		Steps      []tripStep     `json:"steps"`
		Geometry   any            `json:"geometry,omitempty"`
		Annotation map[string]any `json:"annotation,omitempty"`
	}
	totals struct {
		Distance float64 `json:"distance"`
		Duration float64 `json:"duration"`
		Weight   float64 `json:"weight"`
	}
)

// trip answers every path that no other endpoint has.
func (s *server) trip(r *http.Request) (any, error) {
	if r.Method != http.MethodGet && r.Method != http.MethodHead || strings.Count(r.URL.Path, "/") < 2 && r.URL.Path != "/trip" {
		return nil, refuse(http.StatusNotFound, "InvalidUrl", "this server has GET /trip/v1/..., POST /solve, GET /healthz and the page at /")
	}
	q, err := parseTrip(r.URL, s.MaxStops)
	if err != nil {
		return nil, err
	}
	if g := s.m.Graph(); g.Space != graph.Geographic || !g.Placed() {
		return nil, invalid("NotImplemented", "trips need a map in longitude and latitude; use POST /solve")
	}
	return s.gate.pass(r.Context(), func() (any, error) {
		solution, err := s.solve(r.Context(), q.request(s.MaxSnap), s.TimeLimit)
		if err != nil {
			return nil, err
		}
		return s.newTripWriter(q, solution).answer(s.MaxSnap)
	})
}

// request calls each stop by its coordinate's index.
func (q *tripQuery) request(maxSnap float64) graphtsp.Request {
	req := graphtsp.Request{Stops: graphtsp.Stops{List: &stoplist.List{Degrees: true}}}
	for i := range q.points {
		req.Stops.List.Stops = append(req.Stops.List.Stops, stoplist.Stop{ID: strconv.Itoa(i), At: &q.points[i]})
		req.Stops.MaxSnap = max(req.Stops.MaxSnap, q.radius(i, maxSnap))
	}
	var last string
	if q.is("source", "first") {
		req.Start = "0"
	}
	if q.is("destination", "last") {
		last = strconv.Itoa(len(q.points) - 1)
	}
	switch {
	case q.is("roundtrip", "false"):
		req.Open, req.End = true, last
	case req.Start == "":
		req.Start = last
	default:
		req.Last = last
	}
	return req
}

func (q *tripQuery) radius(i int, fallback float64) float64 {
	if q.radiuses == nil {
		return fallback
	}
	return cmp.Or(q.radiuses[i], fallback)
}

// tripWriter restates a solution in OSRM's terms.
type tripWriter struct {
	*tripQuery
	*graphtsp.Solution
	graph       *graph.Graph
	meter       itinerary.Meter
	guide       *directions.Guide
	drivingSide directions.Direction
}

func (s *server) newTripWriter(q *tripQuery, solution *graphtsp.Solution) tripWriter {
	g := solution.Graph()
	return tripWriter{q, solution, g, itinerary.NewMeter(g), s.guide, s.drivingSide}
}

func (w tripWriter) answer(maxSnap float64) (any, error) {
	report, it := &w.Report, itinerary.New(w.graph, w.Tour)
	a := &tripAnswer{Code: "Ok", Status: report.Status, LowerBound: report.LowerBound, Warnings: w.Warnings}
	if !it.HasTime {
		a.Warnings = append(slices.Clip(a.Warnings), "the map gives no travel times, so every duration is 0")
	}
	a.Waypoints = make([]waypoint, len(w.points))
	for place, stop := range w.Tour.Stops {
		i, _ := strconv.Atoi(stop.ID)
		if radius := w.radius(i, maxSnap); stop.SnapDistance > radius {
			return nil, invalid("NoSegment", "coordinate %d is %.1f m from a road, and its radius is %.1f m", i, stop.SnapDistance, radius)
		}
		a.Waypoints[i] = w.waypoint(place, stop)
	}
	if w.is("skip_waypoints", "true") {
		a.Waypoints = nil
	}
	t := trip{totals: totalsOf(it.Travel, report.Cost), WeightName: weightName(report), Status: a.Status, LowerBound: a.LowerBound}
	switch {
	case w.is("overview", "full"):
		t.Geometry = w.geometry(it.Line)
	case w.is("overview", "simplified"):
		t.Geometry = w.geometry(simplify(it.Line))
	}
	steps := make([][]directions.Step, len(it.Legs))
	if w.is("steps", "true") {
		steps = w.guide.Directions(it)
	}
	for i := range it.Legs {
		t.Legs = append(t.Legs, w.leg(&it.Legs[i], steps[i]))
	}
	a.Trips = []trip{t}
	return a, nil
}

func (w tripWriter) waypoint(place int, stop graph.Stop) waypoint {
	at, _ := w.graph.StopPoint(stop)
	p := waypoint{WaypointIndex: place, Location: position(at), Distance: numeral.Thousandths(stop.SnapDistance)}
	if w.is("generate_hints", "true") {
		p.Hint = new(string)
	}
	switch legs := w.Tour.Legs; {
	case stop.Node == graph.NoNode:
		p.Name = w.meter.Street(stop.Edge)
	case place < len(legs) && len(legs[place].Steps) > 0:
		p.Name = w.meter.Street(legs[place].Steps[0].Dart.Edge())
	case place > 0 && len(legs[place-1].Steps) > 0:
		p.Name = w.meter.Street(legs[place-1].Steps[len(legs[place-1].Steps)-1].Dart.Edge())
	}
	return p
}

func (w tripWriter) leg(leg *itinerary.Leg, steps []directions.Step) tripLeg {
	out := tripLeg{totals: totalsOf(leg.Travel, leg.Cost), Steps: []tripStep{}, Summary: summary(steps)}
	for i := range steps {
		out.Steps = append(out.Steps, w.step(&steps[i]))
	}
	if w.is("overview", "by_legs") {
		out.Geometry = w.geometry(leg.Line)
	}
	if w.annotations != nil {
		out.Annotation = w.annotation(leg.Steps)
	}
	return out
}

func (w tripWriter) geometry(line []graph.Point) any {
	switch {
	case w.is("geometries", "geojson"):
		return lineString(line)
	case w.is("geometries", "polyline6"):
		return encodePolyline(drawable(line), polyline6)
	}
	return encodePolyline(drawable(line), polyline5)
}

// weight prices a step as the tour was priced, for the parts of a leg.
func (w tripWriter) weight(step graph.Step) float64 {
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
