package place

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/topology"
	"github.com/graphtsp/graphtsp/internal/stored/record"
)

// Streets returns those that a rule chooses, in the order of their edges. One that is listed but closed has no darts.
func Streets(m *metric.Metric, rule *record.Streets) ([]route.Street, error) {
	if rule == nil {
		return nil, nil
	}
	if m.Graph.Direct {
		return nil, fault.New(fault.ErrUsage, "a table of costs has no streets to cover")
	}
	chosen, err := chosenEdges(m, rule)
	if err != nil {
		return nil, err
	}
	streets, err := joining(m, rule.Between)
	if err != nil {
		return nil, err
	}
	for e, how := range chosen {
		if how != notChosen {
			streets = append(streets, pairOf(m, graph.Edge(e), chosen))
		}
	}
	if rule.EachDirection {
		streets = byDirection(m.Topology, streets)
	}
	slices.SortStableFunc(streets, func(a, b route.Street) int {
		return cmp.Or(cmp.Compare(a.Edge, b.Edge), slices.Compare(a.Darts, b.Darts))
	})
	streets = slices.CompactFunc(streets, func(a, b route.Street) bool { return a.Edge == b.Edge && slices.Equal(a.Darts, b.Darts) })
	switch {
	case len(streets) == 0:
		return nil, fault.New(fault.ErrInput, "no open street is chosen, so there is none to cover; check Streets.Where and any polygons")
	case len(streets) > limits.Streets:
		return nil, fault.New(fault.ErrInput, "%d streets are more than the limit of %d; choose a district", len(streets), limits.Streets)
	}
	return streets, nil
}

type choice uint8

const (
	notChosen choice = iota
	inBulk
	listed
)

// AvoidedStreets warns of the edges that a rule chooses by attribute or area, but that are closed as roads to avoid.
func AvoidedStreets(m *metric.Metric, rule *record.Streets) (warnings []string) {
	if rule == nil || m.Avoided == nil {
		return nil
	}
	edges, _ := matchingEdges(m, rule) // Streets has reported any error.
	slices.Sort(edges)
	edges = slices.DeleteFunc(slices.Compact(edges), func(e graph.Edge) bool { return !m.Avoided.Has(e) })
	if len(edges) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the roads to avoid include %d of the edges to cover, so those are left out; the first is %s", len(edges), m.Describe(edges[0].Dart()))}
}

// matchingEdges lists those that a rule chooses by attribute or area.
func matchingEdges(m *metric.Metric, rule *record.Streets) ([]graph.Edge, error) {
	g := m.Graph
	if err := checkShapes(m.Topology, rule.Areas); err != nil {
		return nil, err
	}
	var bulk []graph.Edge
	if rule.Where != "" {
		bulk = EdgesWhere(g, rule.Where)
		if len(bulk) == 0 {
			return nil, fault.New(fault.ErrInput, "no edge matches Streets.Where %q; the edges' attributes are: %s", rule.Where, AttributeNames(&g.EdgeAttrs))
		}
	}
	for _, area := range rule.Areas {
		bulk = append(bulk, m.Inside(mapped(area, pointsOf))...)
	}
	return bulk, nil
}

func chosenEdges(m *metric.Metric, rule *record.Streets) ([]choice, error) {
	g := m.Graph
	bulk, err := matchingEdges(m, rule)
	if err != nil {
		return nil, err
	}
	for e := graph.Edge(0); rule.All && int(e) < g.NumEdges(); e++ {
		bulk = append(bulk, e)
	}
	chosen := make([]choice, g.NumEdges())
	for _, e := range bulk {
		if m.Open(e.Dart()) || m.Open(e.Dart().Rev()) {
			chosen[e] = inBulk
		}
	}
	ofWays, unknown := edgesOfWays(g, rule.Ways)
	if len(unknown) > 0 {
		return nil, fault.New(fault.ErrInput, unknownWays, unknown)
	}
	for _, e := range slices.Concat(rule.Edges, ofWays) {
		if e < 0 || int(e) >= g.NumEdges() {
			return nil, fault.New(fault.ErrInput, "the graph has no edge %d; they are numbered from 0 to %d", e, g.NumEdges()-1)
		}
		chosen[e] = listed
	}
	return chosen, nil
}

const unknownWays = "no open edge belongs to the ways %.20q; check their ids, the profile and the extract"

// edgesOfWays finds ways by the attribute osmid, which OSMnx may have made a list.
func edgesOfWays(g *graph.Graph, ways []string) (edges []graph.Edge, unknown []string) {
	if len(ways) == 0 {
		return nil, nil
	}
	found := map[string]bool{}
	for _, way := range ways {
		found[way] = false
	}
	for row, value := range cmp.Or(g.EdgeAttrs.Column("osmid"), g.EdgeAttrs.Column("osm_id")).All() {
		for _, way := range itemsOf(value) {
			if _, wanted := found[way]; wanted {
				found[way], edges = true, append(edges, graph.Edge(row))
			}
		}
	}
	return edges, slices.DeleteFunc(slices.Clone(ways), func(way string) bool { return found[way] })
}

// pairOf returns an edge's street, and takes its edges off the chosen. A one-way edge makes a street with an opposite twin.
// Of several such, it takes the one that has the same rank by cost, so that parallel streets stay apart.
// Where every edge runs both ways anyway, two that differ in cost are two streets.
func pairOf(m *metric.Metric, e graph.Edge, chosen []choice) route.Street {
	g, edges := m.Graph, []graph.Edge{e}
	var ours, theirs []graph.Edge
	for _, d := range m.Along(nil, m.Side(e.Dart()).Edge()) {
		if !g.Open(d) || g.Open(d.Rev()) {
			continue
		}
		if g.Open(e.Dart()) == (m.Side(d) == m.Side(e.Dart())) {
			ours = append(ours, d.Edge())
		} else {
			theirs = append(theirs, d.Edge())
		}
	}
	byCost := func(a, b graph.Edge) int { return cmp.Compare(m.Costs.Value(a), m.Costs.Value(b)) }
	slices.SortStableFunc(ours, byCost)
	slices.SortStableFunc(theirs, byCost)
	rank := slices.Index(ours, e)
	if rank >= 0 && rank < len(theirs) && (!m.Undirected || byCost(e, theirs[rank]) == 0) {
		edges = append(edges, theirs[rank])
	}
	street := route.Street{Edge: slices.Min(edges)}
	for _, e := range edges {
		street.Darts = append(street.Darts, e.Dart(), e.Dart().Rev())
		street.Listed, chosen[e] = street.Listed || chosen[e] == listed, notChosen
	}
	street.Darts = openOf(m, street.Darts)
	return street
}

func openOf(m *metric.Metric, darts []graph.Dart) []graph.Dart {
	slices.Sort(darts)
	return slices.DeleteFunc(darts, func(d graph.Dart) bool { return !m.Open(d) })
}

// joining returns the streets between pairs of nodes. Any edge of the same shape serves one.
func joining(m *metric.Metric, pairs [][2]string) (streets []route.Street, err error) {
	for _, pair := range pairs {
		between, err := streetsBetween(m.Topology, pair)
		if err != nil {
			return nil, fault.New(fault.ErrInput, "%v", err)
		}
		for _, e := range between {
			streets = append(streets, route.Street{Edge: e, Darts: openOf(m, m.Along(nil, e)), Listed: true})
		}
	}
	return streets, nil
}

func byDirection(t *topology.Topology, streets []route.Street) (split []route.Street) {
	for _, street := range streets {
		for _, heading := range []graph.Direction{graph.Forward, graph.Backward} {
			one := street
			one.Darts = slices.DeleteFunc(slices.Clone(street.Darts), func(d graph.Dart) bool { return t.Heading(d) != heading })
			if len(one.Darts) > 0 || len(street.Darts) == 0 {
				split = append(split, one)
			}
		}
	}
	return split
}
