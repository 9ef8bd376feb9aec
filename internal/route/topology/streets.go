package topology

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// A street is the edges that have the same ends and the same or the reversed shape. It goes by its first edge.

// Side returns the dart of d's street that runs as d does.
func (t *Topology) Side(d graph.Dart) graph.Dart { return t.streets()[d.Edge()] ^ d&1 }

// Heading returns the direction in which d runs along its street.
func (t *Topology) Heading(d graph.Dart) graph.Direction { return 1 << (t.Side(d) & 1) }

// TurnsBack reports whether leaving by out right after in is a U-turn.
func (t *Topology) TurnsBack(in, out graph.Dart) bool {
	return t.Graph.Head(out) == t.Graph.Tail(in) && t.Side(in) == t.Side(out).Rev()
}

// Along appends the darts of a street's edges, in both directions and in order.
func (t *Topology) Along(darts []graph.Dart, street graph.Edge) []graph.Dart {
	side, start := street.Dart(), len(darts)
	if len(t.Darts(t.Graph.Head(side))) < len(t.Darts(t.Graph.Tail(side))) {
		side = side.Rev()
	}
	for _, d := range t.Darts(t.Graph.Tail(side)) {
		if t.Side(d) == side {
			darts = append(darts, d, d.Rev())
		}
	}
	slices.Sort(darts[start:])
	return darts
}

// findStreets returns for each edge the dart of its street that runs the same way.
func (t *Topology) findStreets() []graph.Dart {
	g := t.Graph
	sides := make([]graph.Dart, g.NumEdges())
	var ours, theirs shape
	var found []graph.Dart // the streets from one node to those after it, by their far ends
	for v := range graph.Node(g.NumNodes()) {
		found = found[:0]
		for _, d := range t.Darts(v) {
			e, far := d.Edge(), g.Head(d)
			if far < v || far == v && d.Reversed() {
				continue
			}
			sides[e] = e.Dart()
			if mayHaveTwin(g, e) {
				found = append(found, d)
			}
		}
		slices.SortStableFunc(found, func(a, b graph.Dart) int { return int(g.Head(a) - g.Head(b)) })
		for i, d := range found {
			for j := i - 1; j >= 0 && g.Head(found[j]) == g.Head(d) && sides[d.Edge()].Edge() == d.Edge(); j-- {
				ours.read(g, d.Edge().Dart())
				for _, other := range [2]graph.Dart{found[j].Edge().Dart().Rev(), found[j].Edge().Dart()} {
					if g.Tail(other) == g.Tail(d.Edge().Dart()) && slices.Equal(ours, theirs.read(g, other)) {
						sides[d.Edge()] = sides[other.Edge()] ^ other&1
					}
				}
			}
		}
	}
	return sides
}

// mayHaveTwin is false for edges with no shape to compare. Without coordinates,
// one-way edges are still taken for lanes of one street, but a two-way edge is whole.
func mayHaveTwin(g *graph.Graph, e graph.Edge) bool {
	source, target := g.Ends(e)
	if g.Direction(e) == 0 || source == target && (g.Bends == nil || len(g.Bends(e)) == 0) {
		return false
	}
	_, placed := g.Point(source)
	return placed || g.Direction(e) != graph.Both
}

// shape holds a dart's bends, from its tail to its head.
type shape []graph.Point

func (s *shape) read(g *graph.Graph, d graph.Dart) shape {
	*s = (*s)[:0]
	if g.Bends != nil {
		*s = append(*s, g.Bends(d.Edge())...)
	}
	if d.Reversed() {
		slices.Reverse(*s)
	}
	return *s
}
