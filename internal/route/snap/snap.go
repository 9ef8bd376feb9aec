// Package snap takes a stop from its position to the nearest street where the
// traveller may stop and that a tour can use.
package snap

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

// DefaultMaxDistance is how far a stop may lie from its street, in metres or plane units.
const DefaultMaxDistance = 500

// Options say how stops are snapped. The zero value works for a closed tour.
type Options struct {
	// MaxDistance is 0 for DefaultMaxDistance.
	MaxDistance float64
	// Approach gives what a stop asks of its street. It may be nil.
	Approach func(graph.Stop) route.Approach
	// Start and End are among the stops, or nil. They are never left out of a tour.
	Start, End *graph.Stop
	// Open means that the tour may pass from one strong component on to another.
	Open bool
	// Lost returns the stops that a tour cannot take in as they now lie, and false if there is none at all. It has the last word where
	// the strong components of the map cannot tell, and may otherwise be nil.
	Lost func() (lost []graph.Stop, ok bool)
}

// stop is one that has a position, on its way to a street.
type stop struct {
	*graph.Stop
	route.Approach
	// nearest is on the nearest street where one may stop, and hit where the stop now lies.
	nearest, hit topology.Hit
	// failed lists the streets on which a tour could not take it in.
	failed []graph.Edge
}

type snapper struct {
	*finder
	Options
	components *metric.Components
	all        []graph.Stop
	stops      []*stop
}

// Snap puts each stop that has an Asked position on a street, in place. Its error names
// every stop that has none in reach. The warning is empty unless a nearer road was passed over.
func Snap(m *metric.Metric, stops []graph.Stop, opts Options) (warning string, err error) {
	if !slices.ContainsFunc(stops, func(stop graph.Stop) bool { return stop.Asked != nil }) {
		return "", nil
	}
	f, err := newFinder(m, opts.MaxDistance)
	if err != nil {
		return "", err
	}
	s := &snapper{finder: f, Options: opts, all: stops}
	if err := s.findNearest(); err != nil || m.Graph.Direct {
		return "", err
	}
	s.components, err = m.Components()
	if err != nil {
		return "", err
	}
	s.makeUsable()
	return s.noteMoves(), nil
}

func (s *snapper) findNearest() error {
	var far []fault.StopFailure
	for i := range s.all {
		if s.all[i].Asked == nil {
			continue
		}
		p := &stop{Stop: &s.all[i]}
		if s.Approach != nil {
			p.Approach = s.Approach(s.all[i])
		}
		p.Radius = cmp.Or(p.Radius, s.maxDistance)
		h, found := s.find(*p.Asked, p.Approach, anyStreet)
		if !found {
			far = append(far, fault.StopFailure{ID: p.ID, Reason: s.whyFar(*p.Asked, p.Approach)})
			continue
		}
		p.nearest, s.stops = h, append(s.stops, p)
		s.move(p, h)
	}
	if len(far) > 0 {
		return fault.OfStops(fault.ErrInput, far, "stops must lie within %s of a road where one may stop (Stops.MaxSnap sets that):", s.format(s.maxDistance))
	}
	return nil
}

func (s *snapper) move(p *stop, h topology.Hit) { p.hit, *p.Stop = h, s.put(*p.Stop, h) }

// noteMoves tells each stop what was passed over for it, and returns the warning.
func (s *snapper) noteMoves() string {
	const roundoff = 1e-6
	var furthest *stop
	moved := 0
	for _, p := range s.stops {
		h, found := s.Nearest(*p.Asked, p.hit.Distance-roundoff, func(h topology.Hit) bool {
			return p.Range == 0 && s.grounds(h.Street) != topology.Ferry
		})
		if !found || p.hit.Distance <= roundoff {
			continue
		}
		p.Moved, p.PassedOver = p.hit.Distance-h.Distance, s.whyPassedOver(p, h)
		moved++
		if furthest == nil || p.Moved > furthest.Moved {
			furthest = p
		}
	}
	if moved == 0 {
		return ""
	}
	why := fmt.Sprintf("%q is served %s further away, since its nearest road is %s", furthest.ID, s.format(furthest.Moved), passedOver[furthest.PassedOver])
	if moved == 1 {
		return "stop " + why
	}
	return fmt.Sprintf("%d stops moved from their nearest road to one that a tour can use and stop on, and the report has each; the furthest, %s", moved, why)
}

// passedOver words each value of graph.Stop.PassedOver.
var passedOver = map[string]string{
	"closed": "closed", "motorway": "a motorway", "tunnel": "in a tunnel", "bridge": "on a bridge", "cut-off": "cut off from the rest",
}

func (s *snapper) whyPassedOver(p *stop, h topology.Hit) string {
	e, ground := s.edgeFor(h.Street)
	switch {
	case e == graph.NoEdge && ground == topology.Street:
		return "closed"
	case ground == topology.Street || ground == topology.Bridge && p.hit != p.nearest:
		return "cut-off"
	}
	return string(ground)
}

// Nearest returns up to so many points where one may stop, each on another street and the nearest first.
func Nearest(m *metric.Metric, p graph.Point, count int, a route.Approach) ([]graph.Stop, error) {
	f, err := newFinder(m, math.Inf(1))
	if err != nil {
		return nil, err
	}
	a.Radius = cmp.Or(a.Radius, f.maxDistance)
	var stops []graph.Stop
	for taken := map[topology.Hit]bool{}; len(stops) < count; {
		h, found := f.Nearest(p, a.Radius, func(h topology.Hit) bool { return !taken[h] && f.serves(h, a, topology.Bridge) })
		if !found {
			break
		}
		taken[h], stops = true, append(stops, f.put(graph.Stop{Asked: &p}, h))
	}
	return stops, nil
}
