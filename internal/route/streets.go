package route

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
)

// streets joins the edges that are one street: those with the same ends and the
// same or the reversed shape. For each edge it holds the dart of the street's
// first edge that runs the same way.
type streets []graph.Dart

// side names d's street and the direction in which d runs along it.
func (s streets) side(d graph.Dart) graph.Dart { return s[d.Edge()] ^ d&1 }

// turnsBack reports whether leaving by out right after in is a U-turn.
func (s streets) turnsBack(in, out graph.Dart) bool { return s.side(in) == s.side(out).Rev() }

func findStreets(g *graph.Graph) streets {
	s := make(streets, g.NumEdges())
	between := make(map[[2]graph.Node]graph.Edge, g.NumEdges()) // the latest street between two nodes
	earlier := make([]graph.Edge, g.NumEdges())
	for e := range graph.Edge(g.NumEdges()) {
		s[e] = e.Dart()
		if !mayHaveTwin(g, e) {
			continue
		}
		source, target := g.Ends(e)
		ends := [2]graph.Node{min(source, target), max(source, target)}
		latest, ok := between[ends]
		if !ok {
			latest = graph.NoEdge
		}
		twin := graph.NoDart
		for other := latest; other != graph.NoEdge && twin == graph.NoDart; other = earlier[other] {
			twin = dartAlong(g, other, e)
		}
		if twin != graph.NoDart {
			s[e] = twin
		} else {
			between[ends], earlier[e] = e, latest
		}
	}
	return s
}

// mayHaveTwin is false for edges with no shape to compare. Without coordinates,
// one-way edges are still taken for lanes of one street, but a two-way edge is whole.
func mayHaveTwin(g *graph.Graph, e graph.Edge) bool {
	source, target := g.Ends(e)
	if g.Direction(e) == 0 || source == target && len(bendsOf(g, e)) == 0 {
		return false
	}
	_, placed := g.Point(source)
	return placed || g.Direction(e) != graph.Both
}

func bendsOf(g *graph.Graph, e graph.Edge) []graph.Point {
	if g.Bends == nil {
		return nil
	}
	return g.Bends(e)
}

// dartAlong returns the dart of street that has e's shape, or NoDart. The two have the same ends.
func dartAlong(g *graph.Graph, street, e graph.Edge) graph.Dart {
	ours, theirs := bendsOf(g, e), bendsOf(g, street)
	source, d := g.Tail(e.Dart()), street.Dart()
	if g.Tail(d) == source && slices.Equal(ours, theirs) {
		return d
	}
	if g.Head(d) != source || len(ours) != len(theirs) {
		return graph.NoDart
	}
	for i, p := range slices.Backward(theirs) {
		if p != ours[len(ours)-1-i] {
			return graph.NoDart
		}
	}
	return d.Rev()
}

// spot is a place on the graph, named so that twin edges agree: a node, or a
// position strictly inside a street's first edge.
type spot struct {
	node     graph.Node
	street   graph.Edge
	position int32
}

func nodeSpot(v graph.Node) spot { return spot{v, graph.NoEdge, 0} }

// spotOn returns the spot at a position of d, counted from its tail.
func (n *Network) spotOn(d graph.Dart, position int32) spot {
	switch position {
	case 0:
		return nodeSpot(n.graph.Tail(d))
	case exact.WholeEdge:
		return nodeSpot(n.graph.Head(d))
	}
	side := n.streets().side(d)
	return spot{graph.NoNode, side.Edge(), along(side, position)}
}

// along converts between a position from an edge's source and one from d's tail.
func along(d graph.Dart, position int32) int32 {
	if d.Reversed() {
		return exact.WholeEdge - position
	}
	return position
}

func fractionAt(position int32) float64 { return float64(position) / exact.WholeEdge }

// spotOf returns where a stop lies, or false if that is not on the graph.
func (n *Network) spotOf(stop graph.Stop) (spot, bool) {
	if stop.Node != graph.NoNode {
		return nodeSpot(stop.Node), stop.Node >= 0 && int(stop.Node) < n.graph.NumNodes()
	}
	inside := stop.Fraction >= 0 && stop.Fraction <= 1
	if !inside || stop.Edge < 0 || int(stop.Edge) >= n.graph.NumEdges() || n.graph.Direct {
		return spot{}, false
	}
	return n.spotOn(stop.Edge.Dart(), exact.Position(stop.Fraction)), true
}
