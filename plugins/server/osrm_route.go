package server

import (
	"context"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/graph"
)

// routeAnswer is that of the route and trip services. Status, LowerBound and Warnings are ours.
type routeAnswer struct {
	Code       string      `json:"code"`
	Waypoints  []waypoint  `json:"waypoints,omitempty"`
	Routes     []osrmRoute `json:"routes,omitempty"`
	Trips      []osrmRoute `json:"trips,omitempty"`
	Status     string      `json:"status"`
	LowerBound float64     `json:"lower_bound"`
	Warnings   []string    `json:"warnings,omitempty"`
}

// trip visits the coordinates in the best order.
func (s *server) trip(r request, q *osrmQuery) (any, error) {
	req, err := s.osrmRequest(q)
	if err != nil {
		return nil, err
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
	w, err := s.walk(r.Context(), q, req, "NoTrips")
	if err != nil {
		return nil, err
	}
	a, route := w.answer(w.Tour)
	inVisits := slices.Clone(a.Waypoints)
	for place, p := range inVisits {
		p.WaypointIndex, p.TripsIndex = &place, new(int)
		coordinate, _ := strconv.Atoi(w.Tour.Stops[place].ID)
		a.Waypoints[coordinate] = p
	}
	a.Trips = []osrmRoute{route}
	return a, nil
}

// route visits the coordinates as they are given. It finds no alternatives, which OSRM does not promise either.
func (s *server) route(r request, q *osrmQuery) (any, error) {
	req, err := s.osrmRequest(q)
	if err != nil {
		return nil, err
	}
	if value, given := q.options["alternatives"]; given && value != "true" && value != "false" {
		if _, err := strconv.ParseUint(value, 10, 32); err != nil {
			return nil, invalid("InvalidQuery", "alternatives is true, false or a number")
		}
	}
	kept, err := q.indices("waypoints")
	if err != nil {
		return nil, err
	}
	if kept[0] != 0 || kept[len(kept)-1] != len(q.points)-1 || !slices.IsSorted(kept) || len(slices.Compact(slices.Clone(kept))) != len(kept) {
		return nil, invalid("InvalidValue", "waypoints rise from the first coordinate to the last")
	}
	req.KeepOrder, req.Start, req.End = true, "0", strconv.Itoa(len(q.points)-1)
	w, err := s.walk(r.Context(), q, req, "NoRoute")
	if err != nil {
		return nil, err
	}
	a, route := w.answer(stoppingAt(w.Tour, kept))
	a.Routes = []osrmRoute{route}
	return a, nil
}

// stoppingAt joins the legs of an open tour at all its stops but these.
func stoppingAt(tour *graph.Tour, kept []int) *graph.Tour {
	joined := &graph.Tour{Stops: tour.Stops[:1:1]}
	for i, stop := range kept[1:] {
		var leg graph.Leg
		for _, part := range tour.Legs[kept[i]:stop] {
			leg.Steps, leg.Cost = append(leg.Steps, part.Steps...), leg.Cost+part.Cost
		}
		joined.Stops, joined.Legs = append(joined.Stops, tour.Stops[stop]), append(joined.Legs, leg)
	}
	return joined
}

// walk solves until the limit, or until the client leaves. noWay is the code for coordinates that are not connected.
func (s *server) walk(ctx context.Context, q *osrmQuery, req graphtsp.Request, noWay string) (*routeWriter, error) {
	annotations, err := q.annotations("nodes", "distance", "duration", "datasources", "weight", "speed")
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, s.TimeLimit)
	defer cancel()
	// Otherwise the library would read the map again under other rules, for advice that these clients cannot take.
	req.SkipUnreachable = true
	req.Brief = true
	solution, err := s.search(s.m, ctx, req)
	if err != nil {
		return nil, osrmRefusal(err, noWay)
	}
	skipped, warnings := splitSkipped(solution, inFields)
	if len(solution.Report.Skipped) > 0 {
		return nil, ofCoordinates(noWay, skipped)
	}
	return &routeWriter{server: s, query: q, Solution: solution, annotations: annotations, warnings: warnings}, nil
}
