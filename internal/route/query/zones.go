package query

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

// lay puts stops on the metric, with the zones open that they lie in or cannot be reached without.
func lay(m *metric.Metric, request Request, stops []placed, weights metric.Weights) (*reach, error) {
	r, g, err := layWith(m, request, stops, ownZones(m, stops, request.Streets), weights)
	if err != nil || r.losses() == 0 {
		return r, err
	}
	needed := r.neededZones(g)
	if needed == nil {
		return r, nil
	}
	r, _, err = layWith(m, request, stops, needed, weights)
	return r, err
}

func layWith(m *metric.Metric, request Request, stops []placed, zones digraph.Set[metric.Zone], weights metric.Weights) (*reach, *connections, error) {
	it, err := newItinerary(m, request, stops, zones, weights)
	if err != nil {
		return nil, nil, err
	}
	it.dropNeedlessStarts()
	g := it.connections()
	return it.reach(g, zones), g, nil
}

func ownZones(m *metric.Metric, stops []placed, streets []route.Street) digraph.Set[metric.Zone] {
	zones := m.NewZones()
	for _, street := range streets {
		for _, d := range street.Darts {
			zones.Add(m.Zone(d))
		}
	}
	for _, stop := range stops {
		zones.Add(m.ZoneOf(stop.spot))
	}
	return zones
}

// neededZones returns open zones with which as few stops are lost as with all, and of which none can be spared. Where
// either of two would do, it closes the dearer. It returns nil if no further zone helps.
func (r *reach) neededZones(g *connections) digraph.Set[metric.Zone] {
	open := slices.Clone(r.zones)
	var candidates []metric.Zone
	for _, x := range g.Items {
		if open.Add(x.Zone) {
			candidates = append(candidates, x.Zone)
		}
	}
	fewest := r.reach(g, open).losses()
	if fewest >= r.losses() {
		return nil
	}
	// Closing half of them at a time takes few trials, since few are needed.
	var spare func(zones []metric.Zone)
	spare = func(zones []metric.Zone) {
		fewer := without(open, zones...)
		if r.reach(g, fewer).losses() <= fewest {
			open = fewer
		} else if len(zones) > 1 {
			spare(zones[:len(zones)/2])
			spare(zones[len(zones)/2:])
		}
	}
	slices.Sort(candidates)
	spare(candidates)
	return open
}

func without(open digraph.Set[metric.Zone], zones ...metric.Zone) digraph.Set[metric.Zone] {
	open = slices.Clone(open)
	for _, zone := range zones {
		open.Remove(zone)
	}
	return open
}

// ThroughTraffic returns a dart of a tour that is closed to through traffic, where no stop or street of the
// request lies in its zone and the tour's other zones reach them all. If there is none it returns NoDart.
func ThroughTraffic(m *metric.Metric, request Request, tour *graph.Tour) (graph.Dart, error) {
	stops, err := request.place(m)
	if err != nil {
		return graph.NoDart, err
	}
	used := ownZones(m, stops, request.Streets)
	var entries []graph.Dart
	for _, leg := range tour.Legs {
		for _, step := range leg.Steps {
			if step.From < step.To && used.Add(m.Zone(step.Dart)) {
				entries = append(entries, step.Dart)
			}
		}
	}
	if len(entries) == 0 {
		return graph.NoDart, nil
	}
	r, g, err := layWith(m, request, stops, used, metric.Weights{Scale: m.SafeScale(1, false)})
	if err != nil {
		return graph.NoDart, err
	}
	for _, d := range entries {
		if r.reach(g, without(used, m.Zone(d))).losses() == 0 {
			return d, nil
		}
	}
	return graph.NoDart, nil
}
