package snap

import (
	"cmp"
	"fmt"
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

// groundReach is how much further a stop is moved to keep it off a bridge.
const groundReach = 50

// finder finds the streets where one may stop.
type finder struct {
	*metric.Metric
	grounds     func(graph.Edge) topology.Ground
	maxDistance float64
	darts       []graph.Dart
}

func newFinder(m *metric.Metric, maxDistance float64) (*finder, error) {
	if !(maxDistance >= 0) {
		return nil, fault.New(fault.ErrUsage, "Stops.MaxSnap must not be negative")
	}
	if !m.Placed() {
		return nil, fault.New(fault.ErrInput, "the stops are given by coordinates, but the graph has no edge with coordinates; name them by node id")
	}
	return &finder{Metric: m, grounds: m.Grounds(), maxDistance: cmp.Or(maxDistance, DefaultMaxDistance)}, nil
}

// edgeFor returns an open edge of a street on which one may stop, or NoEdge, and what the street is like.
func (f *finder) edgeFor(street graph.Edge) (graph.Edge, topology.Ground) {
	ground := topology.Street
	f.darts = f.Along(f.darts[:0], street)
	for _, d := range f.darts {
		if !f.Open(d) {
			continue
		}
		ground = f.grounds(d.Edge())
		if ground == topology.Street || ground == topology.Bridge {
			return d.Edge(), ground
		}
	}
	return graph.NoEdge, ground
}

// serves reports whether one may stop at a hit, on a street on the ground or of one more kind.
func (f *finder) serves(h topology.Hit, a route.Approach, also topology.Ground) bool {
	if h.Street == graph.NoEdge {
		return true
	}
	e, ground := f.edgeFor(h.Street)
	return e != graph.NoEdge && (ground == topology.Street || ground == also) && (a.Range == 0 || headings(a, h)&f.Directions(h.Street) != 0)
}

func anyStreet(graph.Edge) bool { return true }

// find returns the nearest usable point where one may stop. It takes a bridge only if no street on the ground is about as near.
func (f *finder) find(p graph.Point, a route.Approach, usable func(street graph.Edge) bool) (topology.Hit, bool) {
	nearest := func(reach float64, also topology.Ground) (topology.Hit, bool) {
		return f.Nearest(p, reach, func(h topology.Hit) bool { return f.serves(h, a, also) && usable(h.Street) })
	}
	h, found := nearest(a.Radius, topology.Bridge)
	if found && !f.serves(h, a, topology.Street) {
		below, found := nearest(min(h.Distance+groundReach, a.Radius), topology.Street)
		if found {
			return below, true
		}
	}
	return h, found
}

func (f *finder) put(stop graph.Stop, h topology.Hit) graph.Stop {
	stop.SnapDistance = h.Distance
	if h.Street == graph.NoEdge {
		stop.Node, stop.Edge, stop.Fraction = h.Node, graph.NoEdge, 0
		return stop
	}
	e, _ := f.edgeFor(h.Street)
	if f.Side(e.Dart()).Reversed() {
		h.Fraction = 1 - h.Fraction
	}
	return f.PutOnEdge(stop, e, h.Fraction)
}

// whyFar says how far a position is from every street, and names the likely mistake.
func (f *finder) whyFar(p graph.Point, a route.Approach) string {
	reach, problem := a.Radius, "is not a position on this map"
	a.Radius = math.Inf(1)
	if h, found := f.find(p, a, anyStreet); found {
		problem = "is " + f.format(h.Distance) + " away"
	}
	g, a := f.Graph, route.Approach{Radius: reach}
	geographic := g.Space == graph.Geographic
	road, beside := f.Nearest(p, reach, func(topology.Hit) bool { return true })
	swapped, near := f.find(graph.Point{X: p.Y, Y: p.X}, a, anyStreet)
	switch {
	case beside:
		return "is " + f.format(road.Distance) + " from a road, but that is closed, or no place to stop as a motorway or a tunnel is"
	case near && geographic:
		return problem + "; with lat and lon swapped it would be " + f.format(swapped.Distance) + " away, so check the columns"
	case near:
		return problem + "; with x and y swapped it would be " + f.format(swapped.Distance) + " away, so check the columns"
	case geographic && !geo.OnEarth(p):
		return problem + "; the map is in degrees of lon and lat, so reproject the stops to EPSG:4326"
	case !geographic && geo.OnEarth(p) && g.CRS != "":
		return problem + fmt.Sprintf("; it looks like lon and lat, but the map is projected, so name the columns lon and lat, or give x and y in %.60q", g.CRS)
	}
	return problem
}

func (f *finder) format(distance float64) string {
	const kilometre = 1000
	switch {
	case f.Graph.Space != graph.Geographic:
		return fmt.Sprintf("%.7g map units", distance)
	case distance >= 10*kilometre:
		return fmt.Sprintf("%.0f km", distance/kilometre)
	case distance >= 10:
		return fmt.Sprintf("%.0f m", distance)
	}
	return fmt.Sprintf("%.2g m", distance)
}
