package route

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/geo"
)

const (
	// DefaultMaxSnap is how far a stop may lie from the nearest edge, in metres or plane units.
	DefaultMaxSnap = 500
	// mainlandReach is how much further a stop is moved to keep it off an island or a stub.
	mainlandReach = 50
	// sameDistance is the difference in distance that is put down to roundoff.
	sameDistance = 1e-6
)

// Snap returns the stops with each that has an Asked position put on the nearest
// point of an edge, ferries apart. A maxDistance of 0 is DefaultMaxSnap. The
// error names every stop that is further away.
func (n *Network) Snap(stops []graph.Stop, maxDistance float64) (snapped []graph.Stop, warnings []string, err error) {
	snapped = slices.Clone(stops)
	if !slices.ContainsFunc(stops, func(stop graph.Stop) bool { return stop.Asked != nil }) {
		return snapped, nil, nil
	}
	s, err := n.newSnapper(maxDistance)
	if err != nil {
		return nil, nil, err
	}
	for i, stop := range snapped {
		if stop.Asked != nil {
			snapped[i] = s.snap(stop)
		}
	}
	if len(s.far) > 0 {
		return nil, nil, fault.New(fault.ErrInput, "stops must lie within %s of a road (Stops.MaxSnap sets that):\n  %s",
			s.format(s.maxDistance), strings.Join(s.far, "\n  "))
	}
	if len(s.moved) > 0 {
		warnings = append(warnings, "the nearest road is cut off from the rest, so these stops lie on a connected one: "+strings.Join(s.moved, ", "))
	}
	return snapped, warnings, nil
}

type snapper struct {
	*Network
	maxDistance float64
	connected   func(item int32) bool
	far, moved  []string
}

func (n *Network) newSnapper(maxDistance float64) (*snapper, error) {
	if !(maxDistance >= 0) {
		return nil, fault.New(fault.ErrUsage, "Stops.MaxSnap must not be negative")
	}
	if maxDistance == 0 {
		maxDistance = DefaultMaxSnap
	}
	if len(n.index().items) == 0 {
		return nil, fault.New(fault.ErrInput, "the stops are given by coordinates, but the graph has no edge with coordinates; name them by node id")
	}
	s := &snapper{Network: n, maxDistance: maxDistance, connected: anyItem}
	if !n.graph.Direct {
		m, err := n.mainland()
		if err != nil {
			return nil, err
		}
		s.connected = func(item int32) bool { return m.hasEdge[item] }
	}
	return s, nil
}

func anyItem(int32) bool { return true }

func (s *snapper) snap(stop graph.Stop) graph.Stop {
	h, ok := s.nearest(*stop.Asked, anyItem)
	if !ok || h.distance > s.maxDistance {
		problem := "is not a position on this map"
		if ok {
			problem = "is " + s.format(h.distance) + " away"
		}
		s.far = append(s.far, fmt.Sprintf("stop %q %s%s", stop.ID, problem, s.hint(*stop.Asked)))
		return stop
	}
	if !s.connected(h.item) {
		if other, ok := s.nearest(*stop.Asked, s.connected); ok && other.distance <= s.reachFrom(h) {
			if further := other.distance - h.distance; further > sameDistance {
				s.moved = append(s.moved, fmt.Sprintf("%q (%s further)", stop.ID, s.format(further)))
			}
			h = other
		}
	}
	stop.SnapDistance = h.distance
	if s.graph.Direct {
		stop.Node, stop.Edge, stop.Fraction = graph.Node(h.item), graph.NoEdge, 0
		return stop
	}
	return s.stopOnEdge(stop, graph.Edge(h.item), h.fraction)
}

// reachFrom returns how far off a connected edge may be, to replace a nearest one that is cut off.
// A stop well beyond that edge's end lies off the map, so it is no more its road than any other.
func (s *snapper) reachFrom(h hit) float64 {
	if position := exact.Position(h.fraction); h.distance > mainlandReach && (position == 0 || position == exact.WholeEdge) {
		return s.maxDistance
	}
	return min(h.distance+mainlandReach, s.maxDistance)
}

func (s *snapper) nearest(p graph.Point, accept func(int32) bool) (hit, bool) {
	if s.graph.Space == graph.Geographic && !geo.OnEarth(p) || math.IsNaN(p.X+p.Y) || math.IsInf(p.X+p.Y, 0) {
		return hit{}, false
	}
	return s.index().nearest(p, accept)
}

// hint names the likely mistake behind a position that is far from every edge.
func (s *snapper) hint(p graph.Point) string {
	geographic := s.graph.Space == graph.Geographic
	swapped, ok := s.nearest(graph.Point{X: p.Y, Y: p.X}, anyItem)
	switch near := ok && swapped.distance <= s.maxDistance; {
	case near && geographic:
		return "; with lat and lon swapped it would be " + s.format(swapped.distance) + " away, so check the columns"
	case near:
		return "; with x and y swapped it would be " + s.format(swapped.distance) + " away, so check the columns"
	case geographic && !geo.OnEarth(p):
		return "; the map is in degrees of lon and lat, so reproject the stops to EPSG:4326"
	case !geographic && geo.OnEarth(p) && s.graph.CRS != "":
		return fmt.Sprintf("; it looks like lon and lat, but the map is projected, so give x and y in %q", s.graph.CRS)
	}
	return ""
}

func (s *snapper) format(distance float64) string {
	const kilometre = 1000
	switch {
	case s.graph.Space != graph.Geographic:
		return fmt.Sprintf("%.7g map units", distance)
	case distance >= 10*kilometre:
		return fmt.Sprintf("%.0f km", distance/kilometre)
	case distance >= 10:
		return fmt.Sprintf("%.0f m", distance)
	}
	return fmt.Sprintf("%.2g m", distance)
}
