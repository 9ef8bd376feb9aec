package server

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

type tableAnswer struct {
	Code          string     `json:"code"`
	Sources       []waypoint `json:"sources,omitempty"`
	Destinations  []waypoint `json:"destinations,omitempty"`
	Durations     cells      `json:"durations,omitempty"`
	Distances     cells      `json:"distances,omitempty"`
	FallbackCells *[][2]int  `json:"fallback_speed_cells,omitempty"`
	Warnings      []string   `json:"warnings,omitempty"`
}

// cells are +Inf where there is no way.
type cells [][]float64

func (c cells) MarshalJSON() ([]byte, error) {
	out := []byte{'['}
	for _, row := range c {
		out = append(out, '[')
		for _, x := range row {
			if math.IsInf(x, 1) {
				out = append(out, "null,"...)
			} else {
				out = append(strconv.AppendFloat(out, numeral.Thousandths(x), 'f', -1, 64), ',')
			}
		}
		out = append(out[:len(out)-1], "],"...)
	}
	return append(out[:len(out)-1], ']'), nil
}

// tableQuery has the table service's own options.
type tableQuery struct {
	sources, targets     []int
	kinds                []string
	scale, fallbackSpeed float64
}

func parseTable(q *osrmQuery) (t tableQuery, err error) {
	var errs [5]error
	t.sources, errs[0] = q.indices("sources")
	t.targets, errs[1] = q.indices("destinations")
	t.kinds, errs[2] = q.annotations("duration", "distance")
	t.scale, errs[3] = q.positive("scale_factor", 1)
	t.fallbackSpeed, errs[4] = q.positive("fallback_speed", 0)
	if t.kinds == nil {
		t.kinds = []string{"duration"}
	}
	return t, cmp.Or(errs[:]...)
}

// table gives the time and distance of the best way between coordinates.
func (s *server) table(r request, q *osrmQuery) (any, error) {
	t, err := parseTable(q)
	if err != nil {
		return nil, err
	}
	req, err := s.osrmRequest(q)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(r.Context(), s.TimeLimit)
	defer cancel()
	found, err := s.m.Table(ctx, req, t.sources, t.targets)
	if err != nil {
		return nil, osrmRefusal(err, "NoTable")
	}
	a := &tableAnswer{Code: "Ok", Durations: found.Times, Distances: found.Distances, Warnings: inFields.all(found.Warnings)}
	switch cost := s.usual.CostAttribute; {
	case slices.Contains(itinerary.TimeNames, cost):
		a.Durations = found.Costs
	case slices.Contains(itinerary.LengthNames, cost):
		a.Distances = found.Costs
	}
	if slices.Contains(t.kinds, "distance") && a.Distances == nil {
		return nil, invalid("NotImplemented", "a table has distances only if the server's cost is a length or a time")
	}
	if slices.Contains(t.kinds, "duration") && a.Durations == nil {
		return nil, invalid("NotImplemented", "the map gives no travel times; ask for annotations=distance")
	}
	if t.fallbackSpeed > 0 {
		a.FallbackCells = &[][2]int{}
	}
	s.fillTable(a, q, t, found.Costs, found.Stops)
	return a, nil
}

func (s *server) fillTable(a *tableAnswer, q *osrmQuery, t tableQuery, costs cells, stops []graph.Stop) {
	waypoints, places := make([]waypoint, len(stops)), slices.Clone(q.points)
	for i, stop := range stops {
		waypoints[i] = s.waypoint(q, stop)
		if q.is("fallback_coordinate", "snapped") {
			places[i], _ = s.graph.StopPoint(stop)
		}
	}
	if !slices.Contains(t.kinds, "distance") {
		a.Distances = nil
	}
	if !slices.Contains(t.kinds, "duration") {
		a.Durations = nil
	}
	for i, from := range t.sources {
		for j, to := range t.targets {
			if math.IsInf(costs[i][j], 1) {
				a.fallBack(i, j, graph.Geographic.Distance(places[from], places[to]), t.fallbackSpeed)
			}
			if a.Durations != nil {
				a.Durations[i][j] *= t.scale
			}
		}
	}
	if q.is("skip_waypoints", "false") {
		a.Sources, a.Destinations = pick(waypoints, t.sources), pick(waypoints, t.targets)
	}
}

// fallBack fills a cell that has no way as the crow flies, or with no speed leaves it empty.
func (a *tableAnswer) fallBack(i, j int, metres, speed float64) {
	if speed > 0 {
		*a.FallbackCells = append(*a.FallbackCells, [2]int{i, j})
	} else {
		metres, speed = math.Inf(1), 1
	}
	if a.Distances != nil {
		a.Distances[i][j] = metres
	}
	if a.Durations != nil {
		a.Durations[i][j] = metres / speed
	}
}

func pick(waypoints []waypoint, indices []int) (picked []waypoint) {
	for _, i := range indices {
		picked = append(picked, waypoints[i])
	}
	return picked
}
