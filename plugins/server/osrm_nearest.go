package server

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
)

// mostNearest is OSRM's own limit.
const mostNearest = 100

// nearest gives the closest points where one may stop, each on another street.
func (s *server) nearest(r request, q *osrmQuery) (any, error) {
	number, err := q.positive("number", 1)
	switch {
	case err != nil:
		return nil, err
	case number != math.Trunc(number):
		return nil, invalid("InvalidQuery", "number is a whole number")
	case number > mostNearest:
		return nil, invalid("TooBig", "number is at most %d", mostNearest)
	}
	req, err := s.osrmRequest(q)
	if err != nil {
		return nil, err
	}
	req.Travel.UTurns = s.Travel.UTurns // They play no part, and other rules would take time to set up.
	stops, err := s.m.Nearest(r.Context(), req.Travel, q.points[0], int(number), req.Stops.Approaches["0"])
	if err != nil {
		return nil, err
	}
	if len(stops) == 0 {
		return nil, invalid("NoSegment", "no street within the radius has that bearing and lets one stop")
	}
	answer := struct {
		Code      string     `json:"code"`
		Waypoints []waypoint `json:"waypoints,omitempty"`
	}{Code: "Ok"}
	for i := 0; i < len(stops) && q.is("skip_waypoints", "false"); i++ {
		p := s.waypoint(q, stops[i])
		p.Nodes = s.segmentAt(stops[i])
		answer.Waypoints = append(answer.Waypoints, p)
	}
	return answer, nil
}

// segmentAt returns the ids of the two points between which a stop lies.
func (s *server) segmentAt(stop graph.Stop) []int64 {
	g, e := s.graph, s.guide.EdgeAt(stop)
	if e == graph.NoEdge {
		return []int64{0, 0}
	}
	fraction := stop.Fraction
	if _, target := g.Ends(e); stop.Node == target {
		fraction = 1
	} else if stop.Node != graph.NoNode {
		fraction = 0
	}
	ids, passed := s.nodeIDs(e.Dart()), len(g.AppendStep(nil, graph.Step{Dart: e.Dart(), To: fraction}))
	return ids[passed-2 : passed]
}
