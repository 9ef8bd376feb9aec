package metric

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// Patch takes the place of the base's states at the nodes that a request changes: its inner
// nodes. Their neighbours are its outer nodes. Each of those has one state here and one in the
// base, which are the same, so that a walk passes between the two there.
type Patch struct {
	*States
	// Base is nil where legs are direct.
	Base  *Base
	Outer []graph.Node
}

// Changes are what a request adds to the base.
type Changes struct {
	// Faced are those of the stops that must be reached in one direction.
	Stops, Faced []Spot
	// Junctions are nodes at which it matters how a walk comes, as at the ends of streets that it must cover.
	Junctions []graph.Node
	// Zones are the open ones.
	Zones digraph.Set[Zone]
	Scale exact.Scale
}

// Patch makes the states around a request's stops and zones.
func (m *Metric) Patch(c Changes) (*Patch, error) {
	inner := digraph.NewSet[graph.Node](m.Graph.NumNodes())
	seeds := m.seeds(c)
	if m.Graph.Direct {
		for _, v := range seeds {
			inner.Add(v)
		}
		return &Patch{States: m.newLayout(digraph.Number(inner), inner, c.Stops, nil).plainStates()}, nil
	}
	base, err := m.Base(c.Scale)
	if err != nil {
		return nil, err
	}
	// How far the stops must be watched shows only on a patch, which grows until that ends inside it.
	for rings := 2; ; rings *= 2 {
		p, overrun, err := base.patch(c, inner, seeds)
		if err != nil || len(overrun) == 0 {
			return p, err
		}
		seeds = m.around(overrun, rings)
	}
}

func (m *Metric) seeds(c Changes) []graph.Node {
	nodes := slices.Clone(c.Junctions)
	for _, at := range c.Stops {
		if at.Node != graph.NoNode {
			nodes = append(nodes, at.Node)
			continue
		}
		source, target := m.Graph.Ends(at.Street)
		nodes = append(nodes, source, target)
	}
	for zone := range c.Zones.All() {
		for i := 0; zone != Public && i < len(m.members[zone]); i++ {
			source, target := m.Graph.Ends(m.members[zone][i].Edge())
			nodes = append(nodes, source, target)
		}
	}
	return nodes
}

// eachNeighbour visits the nodes that an open dart joins to v, either way.
func (m *Metric) eachNeighbour(v graph.Node, visit func(graph.Node)) {
	for _, d := range m.Darts(v) {
		if m.Open(d) || m.Open(d.Rev()) {
			visit(m.Graph.Head(d))
		}
	}
}

// around lists the nodes up to so many edges from the given ones.
func (m *Metric) around(nodes []graph.Node, rings int) []graph.Node {
	seen := digraph.NewSet[graph.Node](m.Graph.NumNodes())
	for first := 0; rings > 0; rings-- {
		ring := nodes[first:]
		first = len(nodes)
		for _, v := range ring {
			m.eachNeighbour(v, func(next graph.Node) {
				if seen.Add(next) {
					nodes = append(nodes, next)
				}
			})
		}
	}
	return nodes
}

// patch adds seeds to the inner nodes, and whatever has several states next to those. It
// returns a patch of them, or else the outer nodes that would have to be watched.
func (b *Base) patch(c Changes, inner digraph.Set[graph.Node], seeds []graph.Node) (*Patch, []graph.Node, error) {
	m := b.metric
	for len(seeds) > 0 {
		v := seeds[len(seeds)-1]
		seeds = seeds[:len(seeds)-1]
		if !inner.Add(v) {
			continue
		}
		m.eachNeighbour(v, func(next graph.Node) {
			if b.watched.Has(vertex(next)) || m.restricted.Has(next) {
				seeds = append(seeds, next)
			}
		})
	}
	p, nodes := &Patch{Base: b}, slices.Clone(inner)
	for v := range inner.All() {
		m.eachNeighbour(v, func(next graph.Node) {
			if nodes.Add(next) {
				p.Outer = append(p.Outer, next)
			}
		})
	}
	l := m.newLayout(digraph.Number(nodes), inner, c.Stops, c.Faced)
	anchors := slices.Clone(l.isFaced)
	if m.UTurns == route.AtDeadEnds {
		anchors = slices.Clone(l.isStop)
	}
	for _, v := range c.Junctions {
		anchors.Add(l.placeOf(v))
	}
	if len(m.Rules) == 0 && len(c.Faced) == 0 && (m.UTurns == route.Anywhere || m.UTurns == route.AtStops && len(c.Junctions) == 0) {
		p.States = l.plainStates()
		return p, nil, nil
	}
	if err := l.checkHubs(); err != nil {
		return nil, nil, err
	}
	w := newWatcher(newTurns(l), c.Scale)
	w.watchAround(anchors)
	overrun := slices.DeleteFunc(slices.Clone(p.Outer), func(v graph.Node) bool { return !w.watched.Has(l.placeOf(v)) })
	if len(overrun) > 0 {
		return nil, overrun, nil
	}
	for v := range inner.All() {
		if b.watched.Has(vertex(v)) {
			w.watched.Add(l.placeOf(v))
		}
	}
	var err error
	p.States, err = w.expand(w.watched)
	return p, nil, err
}

// StateOf returns the patch's state that is the same as one of the base, or None.
func (p *Patch) StateOf(base digraph.Vertex) digraph.Vertex {
	if !p.nodes.Has(graph.Node(base)) || p.inner.Has(graph.Node(base)) {
		return digraph.None
	}
	return p.nodes.Vertex(graph.Node(base))
}

// BaseOf is the reverse of StateOf.
func (p *Patch) BaseOf(state digraph.Vertex) digraph.Vertex {
	if state >= p.nodeCount || p.inner.Has(p.nodes.Members[state]) {
		return digraph.None
	}
	return vertex(p.nodes.Members[state])
}

// Inner reports whether the patch has all of a node's links.
func (p *Patch) Inner(v graph.Node) bool { return p.inner.Has(v) }
