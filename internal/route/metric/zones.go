package metric

import (
	"cmp"
	"maps"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// Zone numbers a connected set of darts that are closed to through traffic, from 1 and the dearest first.
type Zone int32

// Public is the zone of all other darts.
const Public Zone = 0

type zones struct {
	// noThrough is nil when there are no zones.
	noThrough *digraph.Numbering[graph.Dart]
	zoneOf    []Zone
	members   [][]graph.Dart // by zone
}

// Zone returns a dart's zone.
func (z *zones) Zone(d graph.Dart) Zone {
	if z.noThrough == nil || !z.noThrough.Has(d) {
		return Public
	}
	return z.zoneOf[z.noThrough.Vertex(d)]
}

// NewZones returns a set with room for all zones, which holds only Public.
func (z *zones) NewZones() digraph.Set[Zone] {
	open := digraph.NewSet[Zone](len(z.members) + 1)
	open.Add(Public)
	return open
}

func (m *Metric) findZones() {
	g := m.Graph
	if len(g.NoThrough) == 0 {
		return
	}
	darts, parts := digraph.NewSet[graph.Dart](2*g.NumEdges()), disjoint.New(g.NumNodes())
	for _, d := range g.NoThrough {
		if !m.Open(d) {
			continue
		}
		darts.Add(d)
		if !g.Open(d.Rev()) && m.Undirected {
			darts.Add(d.Rev())
		}
		parts.Union(int32(g.Tail(d)), int32(g.Head(d)))
	}
	m.noThrough = digraph.Number(darts)
	members, costs := map[int32][]graph.Dart{}, map[int32]float64{}
	for _, d := range m.noThrough.Members {
		part := parts.Find(int32(g.Tail(d)))
		members[part], costs[part] = append(members[part], d), costs[part]+m.Costs.Value(d.Edge())
	}
	m.zoneOf, m.members = make([]Zone, len(m.noThrough.Members)), [][]graph.Dart{Public: nil}
	dearestFirst := func(a, b int32) int { return cmp.Or(cmp.Compare(costs[b], costs[a]), cmp.Compare(a, b)) }
	for _, part := range slices.SortedFunc(maps.Keys(members), dearestFirst) {
		for _, d := range members[part] {
			m.zoneOf[m.noThrough.Vertex(d)] = Zone(len(m.members))
		}
		m.members = append(m.members, members[part])
	}
}

// ZoneOf returns the zone that a stop lies in. One on a public street's junction lies in none.
func (m *Metric) ZoneOf(at Spot) Zone {
	if m.noThrough == nil {
		return Public
	}
	zone := Public
	if at.Node == graph.NoNode {
		for _, d := range m.Along(nil, at.Street) {
			zone = max(zone, m.Zone(d))
		}
		return zone
	}
	for _, out := range m.Darts(at.Node) {
		for _, d := range [2]graph.Dart{out, out.Rev()} {
			if m.Open(d) && m.Zone(d) == Public {
				return Public
			}
			zone = max(zone, m.Zone(d))
		}
	}
	return zone
}
