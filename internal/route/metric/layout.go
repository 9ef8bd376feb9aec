package metric

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

// Spot is a node, or a place inside a street.
type Spot = topology.Spot

// Link runs along a dart, or along the part of it between two places.
type Link struct {
	Head digraph.Vertex
	Dart graph.Dart
}

// layout is the map, or a part of it, with its streets cut at the stops. Its vertices
// are called places: first the nodes, then the cuts.
type layout struct {
	metric *Metric
	links  *digraph.Lists[Link]
	// nodes is nil for the whole map. A part has all the links of its inner nodes, and the nodes at their far ends.
	nodes     *digraph.Numbering[graph.Node]
	inner     digraph.Set[graph.Node]
	nodeCount vertex
	cuts      []Spot // in order along each street
	// isStop and isFaced hold places. At the latter it matters from which side a walk comes.
	isStop, isFaced digraph.Set[vertex]
}

func (m *Metric) newLayout(nodes *digraph.Numbering[graph.Node], inner digraph.Set[graph.Node], stops, faced []Spot) *layout {
	l := &layout{metric: m, nodes: nodes, inner: inner, nodeCount: vertex(m.Graph.NumNodes())}
	if nodes != nil {
		l.nodeCount = vertex(len(nodes.Members))
	}
	l.cuts = slices.DeleteFunc(slices.Concat(stops, l.turningBends(faced)), func(s Spot) bool { return s.Node != graph.NoNode })
	slices.SortFunc(l.cuts, topology.CompareInside)
	l.cuts = slices.Compact(l.cuts)
	l.isStop, l.isFaced = l.placesOf(stops), l.placesOf(faced)
	l.addLinks()
	return l
}

func (l *layout) size() int { return int(l.nodeCount) + len(l.cuts) }

func (l *layout) isInner(v graph.Node) bool { return l.nodes == nil || l.inner.Has(v) }

func (l *layout) placesOf(spots []Spot) digraph.Set[vertex] {
	places := digraph.NewSet[vertex](l.size())
	for _, s := range spots {
		places.Add(l.PlaceAt(s))
	}
	return places
}

// turningBends lists the bends at which it may pay to turn back: next to a restricted junction, or to a stop that must
// be faced. A bend of an OpenStreetMap road is a node of the map, so a walk that may turn back anywhere may do so there.
func (l *layout) turningBends(faced []Spot) (bends []Spot) {
	m := l.metric
	if m.UTurns != route.Anywhere || m.Graph.BendIDs == nil {
		return nil
	}
	for _, at := range faced {
		for _, position := range m.Bends(at.Street) {
			bends = append(bends, m.SpotOn(at.Street.Dart(), position))
		}
	}
	for junction, next := range m.junctionBends {
		if l.isInner(junction) {
			bends = append(bends, next...)
		}
	}
	return bends
}

// findJunctionBends finds the first bend of each street at a restricted junction.
func (m *Metric) findJunctionBends() {
	if m.UTurns != route.Anywhere || m.Graph.BendIDs == nil {
		return
	}
	m.junctionBends = map[graph.Node][]Spot{}
	for v := range m.restricted.All() {
		for _, d := range m.Darts(v) {
			positions := m.Bends(d.Edge())
			if m.Side(d) == d && len(positions) > 0 {
				m.junctionBends[v] = append(m.junctionBends[v], m.SpotOn(d.Edge().Dart(), positions[int(d&1)*(len(positions)-1)]))
			}
		}
	}
}

// TurnsAtBends reports whether some streets are cut even without stops.
func (m *Metric) TurnsAtBends() bool { return len(m.junctionBends) > 0 }

// PlaceAt returns the place at a spot, which the layout must have.
func (l *layout) PlaceAt(s Spot) digraph.Vertex {
	if s.Node != graph.NoNode {
		return l.placeOf(s.Node)
	}
	i, _ := slices.BinarySearchFunc(l.cuts, s, topology.CompareInside)
	return l.nodeCount + vertex(i)
}

func (l *layout) placeOf(v graph.Node) vertex {
	if l.nodes == nil {
		return vertex(v)
	}
	return l.nodes.Vertex(v)
}

// SpotAt is the reverse of PlaceAt.
func (l *layout) SpotAt(place digraph.Vertex) Spot {
	switch {
	case place >= l.nodeCount:
		return l.cuts[place-l.nodeCount]
	case l.nodes == nil:
		return topology.AtNode(graph.Node(place))
	}
	return topology.AtNode(l.nodes.Members[place])
}

func (l *layout) addLinks() {
	m, g := l.metric, l.metric.Graph
	room := 3 * l.size()
	if l.nodes == nil {
		room = len(l.cuts) * 4
		for d := range graph.Dart(2 * g.NumEdges()) {
			if m.Open(d) {
				room++
			}
		}
	}
	l.links = digraph.NewLists[Link](l.size(), room)
	for place := range l.nodeCount {
		v := l.SpotAt(place).Node
		for _, d := range m.Darts(v) {
			if m.Open(d) && (l.isInner(g.Head(d)) || l.isInner(v) && !g.Direct) {
				l.links.Add(Link{l.next(d, 0), d})
			}
		}
		l.links.EndList()
	}
	var darts []graph.Dart
	for _, cut := range l.cuts {
		darts = m.Along(darts[:0], cut.Street)
		for _, d := range darts {
			if m.Open(d) {
				l.links.Add(Link{l.next(d, topology.FromTail(m.Side(d), cut.Position)), d})
			}
		}
		l.links.EndList()
	}
}

// next returns the first place on d after a position from its tail.
func (l *layout) next(d graph.Dart, position int32) vertex {
	if len(l.cuts) > 0 {
		side := l.metric.Side(d)
		i, exists := slices.BinarySearchFunc(l.cuts, Spot{Street: side.Edge(), Position: topology.FromTail(side, position)}, topology.CompareInside)
		if side.Reversed() {
			i--
		} else if exists {
			i++
		}
		if i >= 0 && i < len(l.cuts) && l.cuts[i].Street == side.Edge() {
			return l.nodeCount + vertex(i)
		}
	}
	return l.placeOf(l.metric.Graph.Head(d))
}

// linksOf lists the links that make up a dart, in order. A closed dart has none.
func (l *layout) linksOf(d graph.Dart) (links []int32) {
	tail := l.metric.Graph.Tail(d)
	if l.nodes != nil && !l.nodes.Has(tail) {
		return nil
	}
	for place := l.placeOf(tail); len(links) == 0 || place >= l.nodeCount; {
		i := slices.IndexFunc(l.links.Of(place), func(link Link) bool { return link.Dart == d })
		if i < 0 {
			return nil
		}
		links = append(links, l.links.First[place]+int32(i))
		place = l.links.Of(place)[i].Head
	}
	return links
}

// span returns the positions of two places on d, counted from its tail.
func (l *layout) span(d graph.Dart, tail, head vertex) (from, to int32) {
	from, to = 0, exact.WholeEdge
	if tail >= l.nodeCount {
		from = topology.FromTail(l.metric.Side(d), l.SpotAt(tail).Position)
	}
	if head >= l.nodeCount {
		to = topology.FromTail(l.metric.Side(d), l.SpotAt(head).Position)
	}
	return from, to
}

// cost prices the part of d between two places.
func (l *layout) cost(d graph.Dart, tail, head vertex, scale exact.Scale) graph.Cost {
	if tail < l.nodeCount && head < l.nodeCount {
		return l.metric.Costs.Units(d.Edge(), scale)
	}
	from, to := l.span(d, tail, head)
	return l.metric.Costs.Part(d.Edge(), to-from, scale)
}
