package topology

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
)

// Spot is a place on the graph, named so that twin edges agree: a node, or a
// position strictly inside a street.
type Spot struct {
	Node     graph.Node
	Street   graph.Edge
	Position int32
}

// AtNode returns a node's spot.
func AtNode(v graph.Node) Spot { return Spot{v, graph.NoEdge, 0} }

// CompareInside orders the spots inside streets, by street and then along it.
func CompareInside(a, b Spot) int {
	return cmp.Or(cmp.Compare(a.Street, b.Street), cmp.Compare(a.Position, b.Position))
}

// SpotOn returns the spot at a position of d, counted from its tail.
func (t *Topology) SpotOn(d graph.Dart, position int32) Spot {
	switch position {
	case 0:
		return AtNode(t.Graph.Tail(d))
	case exact.WholeEdge:
		return AtNode(t.Graph.Head(d))
	}
	side := t.Side(d)
	return Spot{graph.NoNode, side.Edge(), FromTail(side, position)}
}

// FromTail converts between a position from an edge's source and one from d's tail.
func FromTail(d graph.Dart, position int32) int32 {
	if d.Reversed() {
		return exact.WholeEdge - position
	}
	return position
}

// SpotOf returns where a stop lies, or false if that is not on the graph.
func (t *Topology) SpotOf(stop graph.Stop) (Spot, bool) {
	g := t.Graph
	if stop.Node != graph.NoNode {
		return AtNode(stop.Node), stop.Node >= 0 && int(stop.Node) < g.NumNodes()
	}
	inside := stop.Fraction >= 0 && stop.Fraction <= 1
	if !inside || stop.Edge < 0 || int(stop.Edge) >= g.NumEdges() || g.Direct {
		return Spot{}, false
	}
	return t.SpotOn(stop.Edge.Dart(), exact.Position(stop.Fraction)), true
}

// PutOnEdge puts a stop at a fraction of an edge, or on the node at its end.
func (t *Topology) PutOnEdge(stop graph.Stop, e graph.Edge, fraction float64) graph.Stop {
	source, target := t.Graph.Ends(e)
	switch position := exact.Position(fraction); position {
	case 0:
		stop.Node, stop.Edge, stop.Fraction = source, graph.NoEdge, 0
	case exact.WholeEdge:
		stop.Node, stop.Edge, stop.Fraction = target, graph.NoEdge, 0
	default:
		stop.Node, stop.Edge, stop.Fraction = graph.NoNode, e, exact.Fraction(position)
	}
	return stop
}

// Locate returns a stop for each id that names a node or, on an OpenStreetMap
// road, a bend. It lists the other ids as unknown.
func (t *Topology) Locate(ids []string) (stops []graph.Stop, unknown []string) {
	bends := t.findBends(ids)
	for _, id := range ids {
		v, isNode := t.Graph.Lookup(id)
		bend, isBend := bends[id]
		switch {
		case isNode:
			stops = append(stops, graph.Stop{ID: id, Node: v, Edge: graph.NoEdge})
		case isBend:
			stops = append(stops, bend)
		default:
			unknown = append(unknown, id)
		}
	}
	return stops, unknown
}

// findBends looks for the ids that name no node in one pass over all bends.
func (t *Topology) findBends(ids []string) map[string]graph.Stop {
	g := t.Graph
	if g.BendIDs == nil {
		return nil
	}
	var wanted []int64
	for _, id := range ids {
		_, isNode := g.Lookup(id)
		number, err := strconv.ParseInt(id, 10, 64)
		if err == nil && !isNode {
			wanted = append(wanted, number)
		}
	}
	slices.Sort(wanted)
	found := map[string]graph.Stop{}
	for e := graph.Edge(0); len(found) < len(wanted) && int(e) < g.NumEdges(); e++ {
		for i, number := range g.BendIDs(e) {
			if _, ok := slices.BinarySearch(wanted, number); !ok || g.Direction(e) == 0 {
				continue
			}
			id := strconv.FormatInt(number, 10)
			if _, had := found[id]; !had {
				found[id] = t.PutOnEdge(graph.Stop{ID: id}, e, exact.Fraction(t.Bends(e)[i]))
			}
		}
	}
	return found
}

// Bends returns the position of each of an edge's bends.
func (t *Topology) Bends(e graph.Edge) []int32 {
	line := t.Graph.AppendLine(nil, e.Dart())
	length, travelled := t.Graph.Space.Length(line), 0.0
	positions := make([]int32, max(len(line)-2, 0))
	for i := 0; length > 0 && i < len(positions); i++ {
		travelled += t.Graph.Space.Distance(line[i], line[i+1])
		positions[i] = exact.Position(travelled / length)
	}
	return positions
}
