package snap

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

// centreLine is how close to a street, in metres or map units, a position is on neither side.
// It allows for coordinates with seven decimals.
const centreLine = 0.02

// headings returns the directions along a street that keep the bearing.
func headings(a route.Approach, h topology.Hit) (kept graph.Direction) {
	off := math.Abs(math.Remainder(h.Bearing-a.Bearing, 360))
	if a.Range == 0 || off <= a.Range {
		kept |= graph.Forward
	}
	if a.Range == 0 || 180-off <= a.Range {
		kept |= graph.Backward
	}
	return kept
}

// Facing returns the direction along its street in which a stop must be reached. It is 0 if either will
// do: on a one-way street, at a node, or on the centre line. A bearing comes before the curb.
func Facing(m *metric.Metric, stop graph.Stop, a route.Approach) graph.Direction {
	if a.Curb == "" && a.Range == 0 || stop.Asked == nil {
		return 0
	}
	at, ok := m.SpotOf(stop)
	if !ok || at.Node != graph.NoNode || m.Directions(at.Street) != graph.Both {
		return 0
	}
	h, _ := m.HitOn(at.Street, *stop.Asked)
	kept := headings(a, h)
	switch {
	case kept != graph.Both:
		return kept
	case a.Curb == "" || math.Abs(h.Right) <= centreLine:
		return 0
	case (h.Right > 0) == (a.Curb == route.Right):
		return graph.Forward
	}
	return graph.Backward
}
