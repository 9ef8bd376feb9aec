package graphtsp

import (
	"math"

	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/complete"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// FromMatrix makes a map of the costs between stops, which must not change afterwards: costs[i][j] leads
// from ids[i] to ids[j], and is +Inf if there is no way. A tour visits each stop once, and by default all of them.
func FromMatrix(ids []string, costs [][]float64) (*Map, error) {
	g, err := complete.Stops("", ids)
	if err != nil {
		return nil, err
	}
	if len(costs) != len(ids) {
		return nil, fault.New(ErrInput, "the matrix has %d rows for %d stops", len(costs), len(ids))
	}
	for from, row := range costs {
		if len(row) != len(ids) {
			return nil, fault.New(ErrInput, "the row of %q has %d costs for %d stops", ids[from], len(row), len(ids))
		}
		for to, cost := range row {
			if from != to && !(cost >= 0) {
				return nil, fault.New(ErrInput, "the cost from %q to %q is %v; give 0 or more, or +Inf if there is no way", ids[from], ids[to], cost)
			}
		}
	}
	complete.JoinByCost(g, func(from, to graph.Node) string {
		if math.IsInf(costs[from][to], 1) {
			return ""
		}
		return numeral.Plain(costs[from][to])
	})
	return FromGraph(g), nil
}

// FromPoints makes a map on which the stops of a list are joined by straight lines: in metres on the
// Earth if the list is in degrees, and else in its own unit. A tour visits each stop once, and by
// default all of them. Give the list as [Stops.List] too, for its fields to reach the tour.
func FromPoints(list *stoplist.List) (*Map, error) {
	var ids []string
	points := map[string]graph.Point{}
	for _, s := range list.Stops {
		if s.At == nil || !feature.IsPlace(*s.At) {
			return nil, fault.New(ErrInput, "stop %q has no position, so no straight line leads to it; give it coordinates", s.ID)
		}
		// A stop that is merely repeated counts once.
		if at, seen := points[s.ID]; !seen || at != *s.At {
			ids, points[s.ID] = append(ids, s.ID), *s.At
		}
	}
	g, err := complete.Stops("", ids)
	if err != nil {
		return nil, err
	}
	g.Space, g.CRS = graph.Plane, list.CRS
	if list.Degrees {
		g.Space = graph.Geographic
	}
	for v, id := range ids {
		g.SetPoint(graph.Node(v), points[id])
	}
	complete.JoinByLines(g)
	return FromGraph(g), nil
}
