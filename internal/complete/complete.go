// Package complete builds the graph of an instance that has no map: each stop is
// a node, each leg one edge, and a tour visits each stop once, as in TSPLIB.
package complete

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// Stops returns a graph that has these stops and no edges yet. Messages call their source name.
func Stops(name string, ids []string) (*graph.Graph, error) {
	switch {
	case len(ids) == 0:
		return nil, fault.At(name, 0, "there are no stops")
	case len(ids) > limits.MatrixDimension:
		return nil, fault.At(name, 0, "%d stops are more than the limit of %d for a tour without a map; choose fewer", len(ids), limits.MatrixDimension)
	}
	g := &graph.Graph{Direct: true}
	marks := g.NodeAttrs.Add(usual.StopAttr, graph.Bool) // so that the stops outlast a conversion
	for _, id := range ids {
		v, added := g.AddNode(id)
		if !added || id == "" {
			return nil, fault.At(name, 0, "each stop needs a name of its own, but %q is none; rename it", id)
		}
		marks.Set(int(v), "true")
	}
	return g, nil
}

// JoinByCost adds the edges that a matrix gives. A cost is a number in text, or "" where there is no way.
// A symmetric matrix gives two-way edges. The graph keeps calling cost, which must be safe for concurrent use.
func JoinByCost(g *graph.Graph, cost func(from, to graph.Node) string) {
	n := graph.Node(g.NumNodes())
	for from := range n {
		for to := range from {
			g.Directed = g.Directed || cost(from, to) != cost(to, from)
		}
	}
	for from := range n {
		for to := range n {
			switch {
			case from == to || cost(from, to) == "":
			case g.Directed:
				g.AddEdge(from, to, graph.Forward)
			case from < to:
				g.AddEdge(from, to, graph.Both)
			}
		}
	}
	get := func(e int) (string, bool) { return cost(g.Ends(graph.Edge(e))), true }
	g.EdgeAttrs.Add("cost", graph.Float).Compute(graph.Computed{Rows: g.NumEdges(), Count: g.NumEdges(), Get: get})
}

// JoinByLines adds a straight edge between each two nodes, which have their positions.
// Its length is rounded to the millimetre, or on a plane to nine digits of the longest.
func JoinByLines(g *graph.Graph) {
	var lengths []float64
	longest := 0.0
	for from := range graph.Node(g.NumNodes()) {
		for to := from + 1; int(to) < g.NumNodes(); to++ {
			a, _ := g.Point(from)
			b, _ := g.Point(to)
			length := g.Space.Distance(a, b)
			g.AddEdge(from, to, graph.Both)
			lengths, longest = append(lengths, length), max(longest, length)
		}
	}
	decimals := 3
	if g.Space == graph.Plane && longest > 0 {
		decimals = min(max(9-int(math.Ceil(math.Log10(longest))), 0), 15)
	}
	unit := math.Pow10(decimals)
	g.EdgeAttrs.Add("length", graph.Float).Compute(graph.Numbers(len(lengths), decimals, func(e int) int64 { return int64(math.Round(lengths[e] * unit)) }))
}
