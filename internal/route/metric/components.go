package metric

import (
	"slices"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// Components are the strong components of the base's public links, and the links between them.
type Components struct {
	// Of gives each state's component.
	Of      []int32
	Largest int32
	// Next has the links that leave each component, and Previous those that enter it, turned round.
	Next, Previous *digraph.Lists[Crossing]

	base *Base
	// parts are the strong components of the components, when every zone is open.
	parts       digraph.Components
	partSizes   []int32
	largestPart Part
	nodes       func() []graph.Node
}

// Crossing is a link that counts only while its zone is open.
type Crossing struct {
	Head digraph.Vertex
	Zone Zone
}

func (b *Base) findComponents() *Components {
	m := b.metric
	public := digraph.FindComponents(b.Lists, func(link Link) vertex {
		if m.Zone(link.Dart) != Public {
			return digraph.None
		}
		return link.Head
	})
	c := &Components{Of: public.Of, base: b}
	var tails []vertex
	var crossings []Crossing
	b.Each(func(tail vertex, link Link) {
		if c.Of[tail] != c.Of[link.Head] {
			tails, crossings = append(tails, c.Of[tail]), append(crossings, Crossing{c.Of[link.Head], m.Zone(link.Dart)})
		}
	})
	c.Next = digraph.Collect(public.Count, func(add func(vertex, Crossing)) {
		for i, tail := range tails {
			add(tail, crossings[i])
		}
	})
	c.Previous = digraph.Collect(public.Count, func(add func(vertex, Crossing)) {
		for i, tail := range tails {
			add(crossings[i].Head, Crossing{tail, crossings[i].Zone})
		}
	})
	c.parts = digraph.FindComponents(c.Next, func(x Crossing) vertex { return x.Head })
	sizes := public.Sizes()
	c.partSizes = make([]int32, c.parts.Count)
	for component, size := range sizes {
		c.partSizes[c.parts.Of[component]] += size
	}
	c.Largest, c.largestPart = largest(sizes), Part(largest(c.partSizes))
	c.nodes = sync.OnceValue(c.findNodes)
	return c
}

func largest(sizes []int32) int32 {
	if len(sizes) == 0 {
		return digraph.None
	}
	return int32(slices.Index(sizes, slices.Max(sizes)))
}

// LargestNodes lists the nodes that have a state in the largest component, in order.
func (c *Components) LargestNodes() []graph.Node { return c.nodes() }

func (c *Components) findNodes() []graph.Node {
	nodes := digraph.NewSet[graph.Node](c.base.metric.Graph.NumNodes())
	for state, component := range c.Of {
		v := c.base.SpotAt(c.base.Place(vertex(state))).Node
		if component == c.Largest && v != graph.NoNode {
			nodes.Add(v)
		}
	}
	return digraph.Number(nodes).Members
}

// Part is a strong component when every zone is open: a closed tour stays within one.
type Part int32

// NoPart is that of a street which no closed tour can use.
const NoPart Part = -1

// LargestPart is NoPart on an empty map.
func (c *Components) LargestPart() Part { return c.largestPart }

// Size counts a part's states.
func (c *Components) Size(p Part) int {
	if p == NoPart {
		return 0
	}
	return int(c.partSizes[p])
}

func (c *Components) partOf(state vertex) Part { return Part(c.parts.Of[c.Of[state]]) }

func (c *Components) larger(a, b Part) Part {
	if c.Size(b) > c.Size(a) {
		return b
	}
	return a
}

// PartAt returns the largest part that has a state at a node.
func (c *Components) PartAt(v graph.Node) Part {
	part := NoPart
	for _, state := range c.base.statesAt(v) {
		part = c.larger(part, c.partOf(state))
	}
	return part
}

// PartOf returns the largest part from which a walk can come to a stop on a street, and go back again.
func (c *Components) PartOf(street graph.Edge) Part {
	m, part := c.base.metric, NoPart
	darts := m.Along(make([]graph.Dart, 0, 4), street)
	for _, d := range darts {
		for _, state := range c.base.statesAt(m.Graph.Tail(d)) {
			onward := c.base.after(state, d)
			if onward == digraph.None {
				continue
			}
			from := c.partOf(state)
			returns := func(back graph.Dart) bool {
				turned := c.base.after(vertex(m.Graph.Tail(back)), back)
				return m.TurnsBack(d, back) && turned != digraph.None && c.partOf(turned) == from
			}
			if c.partOf(onward) == from || m.UTurns != route.AtDeadEnds && slices.ContainsFunc(darts, returns) {
				part = c.larger(part, from)
			}
		}
	}
	return part
}

// after returns the state that a dart leads to from another, or None.
func (b *Base) after(state vertex, d graph.Dart) vertex {
	for _, link := range b.Of(state) {
		if link.Dart == d {
			return link.Head
		}
	}
	return digraph.None
}

// NearRim reports whether one of some stops lies outside the largest part, on roads that the edge of the extract cuts.
func (m *Metric) NearRim(stops []graph.Stop) bool {
	c, err := m.Components()
	if err != nil {
		return false
	}
	var changes Changes
	for _, stop := range stops {
		at, _ := m.SpotOf(stop)
		changes.Stops = append(changes.Stops, at)
	}
	seen, waiting := digraph.NewSet[graph.Node](m.Graph.NumNodes()), m.seeds(changes)
	for len(waiting) > 0 {
		v := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		if c.PartAt(v) != c.largestPart && seen.Add(v) {
			m.eachNeighbour(v, func(next graph.Node) { waiting = append(waiting, next) })
		}
	}
	return slices.ContainsFunc(m.Graph.Rim, seen.Has)
}
