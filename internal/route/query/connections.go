package query

import (
	"slices"

	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

// connections is a small digraph in which the patch's states reach one another as they do on
// the whole map, whichever zones are open. It has them first, then a vertex
// in the middle of each pass along a street to cover, and then components of the base.
type connections = digraph.Lists[metric.Crossing]

func (it *itinerary) connections() *connections {
	type tailed struct {
		tail vertex
		metric.Crossing
	}
	var outside []tailed
	for _, pass := range it.passes {
		middle, zone := it.middles[pass], it.metric.Zone(pass.Dart)
		outside = append(outside, tailed{pass.tail, metric.Crossing{Head: middle, Zone: zone}}, tailed{middle, metric.Crossing{Head: pass.Head}})
	}
	middles := vertex(it.Size() + len(it.passes))
	var found []int32
	vertexOf := map[int32]vertex{}
	number := func(component int32) vertex {
		if _, known := vertexOf[component]; !known {
			vertexOf[component], found = middles+vertex(len(found)), append(found, component)
		}
		return vertexOf[component]
	}
	if len(it.Outer) > 0 {
		c := it.Base.Components()
		for _, v := range it.Outer {
			state, component := it.StateOf(vertex(v)), number(c.Of[v])
			outside = append(outside, tailed{state, metric.Crossing{Head: component}}, tailed{component, metric.Crossing{Head: state}})
		}
		ends := slices.Clone(found)
		eachCrossing(c.Next, ends, c.Largest, func(from int32, x metric.Crossing) {
			outside = append(outside, tailed{number(from), metric.Crossing{Head: number(x.Head), Zone: x.Zone}})
		})
		eachCrossing(c.Previous, ends, c.Largest, func(to int32, x metric.Crossing) {
			outside = append(outside, tailed{number(x.Head), metric.Crossing{Head: number(to), Zone: x.Zone}})
		})
	}
	return digraph.Collect(int(middles)+len(found), func(add func(vertex, metric.Crossing)) {
		it.Each(func(tail vertex, link metric.Link) {
			add(tail, metric.Crossing{Head: link.Head, Zone: it.metric.Zone(link.Dart)})
		})
		for _, x := range outside {
			add(x.tail, x.Crossing)
		}
	})
}

// eachCrossing follows crossings from some components, as far as the largest. That one has
// crossings all over the map, and a way through it is found from both ends.
func eachCrossing(crossings *digraph.Lists[metric.Crossing], from []int32, largest int32, visit func(int32, metric.Crossing)) {
	seen, waiting := map[int32]bool{largest: true}, slices.Clone(from)
	for len(waiting) > 0 {
		component := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		if seen[component] {
			continue
		}
		seen[component] = true
		for _, x := range crossings.Of(component) {
			visit(component, x)
			waiting = append(waiting, x.Head)
		}
	}
}

// condensation is the strong components of connections, and the arcs between them.
type condensation struct {
	digraph.Components
	next *digraph.Lists[int32]
}

func condense(g *connections, open digraph.Set[metric.Zone]) condensation {
	c := condensation{Components: digraph.FindComponents(g, func(x metric.Crossing) vertex {
		if !open.Has(x.Zone) {
			return digraph.None
		}
		return x.Head
	})}
	c.next = digraph.Collect(c.Count, func(add func(vertex, int32)) {
		for tail := vertex(0); c.Count > 1 && int(tail) < g.Size(); tail++ {
			for _, x := range g.Of(tail) {
				if open.Has(x.Zone) && c.Of[tail] != c.Of[x.Head] {
					add(c.Of[tail], c.Of[x.Head])
				}
			}
		}
	})
	return c
}

// downstream marks the components that can be reached from the given ones, those included.
func (c condensation) downstream(from ...int32) []bool {
	marked := c.mark(from)
	for component := int32(c.Count - 1); component >= 0; component-- {
		for _, next := range c.next.Of(component) {
			marked[next] = marked[next] || marked[component]
		}
	}
	return marked
}

// upstream marks the components that lead to the given ones, those included.
func (c condensation) upstream(to ...int32) []bool {
	marked := c.mark(to)
	c.next.Each(func(component, next int32) { marked[component] = marked[component] || marked[next] })
	return marked
}

func (c condensation) mark(some []int32) []bool {
	marked := make([]bool, c.Count)
	for _, component := range some {
		marked[component] = true
	}
	return marked
}
