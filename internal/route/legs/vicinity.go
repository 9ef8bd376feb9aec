package legs

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// vicinity returns a part of a digraph that holds a shortest path from each source to each target,
// or nil if that is too large a part to be worth finding.
//
// It takes the vertices within some radius of the sources, and doubles their number until no
// leg inside is longer than the radius. A path that leaves them is then longer than each leg.
func vicinity(vertices int, arcs Arcs, sources, targets []vertex) (*Graph, *digraph.Numbering[vertex]) {
	const fewest, perSource, largestShare = 1024, 8, 8
	budget := max(fewest, perSource*len(sources))
	if budget > vertices/largestShare {
		return nil, nil
	}
	queue, inside := digraph.NewDijkstra(vertices), digraph.NewSet[vertex](vertices)
	queue.Restart(sources...)
	for _, v := range slices.Concat(sources, targets) {
		inside.Add(v)
	}
	var out []Arc
	for count := 1; budget <= vertices/largestShare; count++ {
		v, radius := queue.Settle(graph.NoCost)
		if v != digraph.None {
			inside.Add(v)
			out = arcs(out[:0], v)
			for _, a := range out {
				queue.Offer(a.Head, radius+a.Cost)
			}
		}
		if v == digraph.None || count == budget {
			among := digraph.Number(inside)
			g := Subgraph(arcs, among)
			if v == digraph.None || longestLeg(g, among, sources, targets) < radius {
				return g, among
			}
			budget *= 2
		}
	}
	return nil, nil
}

// longestLeg is at least the cost of each leg in g. It goes by way of one target that is also a source, where there is one.
func longestLeg(g *Graph, among *digraph.Numbering[vertex], sources, targets []vertex) graph.Cost {
	hub := sources[0]
	for _, v := range targets[:min(2, len(targets))] {
		if slices.Contains(sources, v) {
			hub = v
		}
	}
	var tree Tree
	furthest := func(g *Graph, ends []vertex) (cost graph.Cost) {
		tree.Restart(g.Size(), ArcsOf(g), among.Vertex(hub))
		for _, v := range ends {
			cost = max(cost, tree.Reach(among.Vertex(v)).Cost)
		}
		return cost
	}
	outward := furthest(g, targets)
	if outward == graph.NoCost {
		return outward
	}
	return outward + furthest(reversed(g), sources)
}
