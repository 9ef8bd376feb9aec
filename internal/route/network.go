// Package route puts stops on a graph and finds the legs between them.
//
// A Network is a graph with its costs and turning policy. For one set of stops,
// a Plan cuts the edges that hold a stop, gives a junction several states where
// the way in decides the ways out, and removes the vertices that no search
// needs. Legs come from Dijkstra's algorithm on what is left. Turn rules are
// matched by an automaton after Aho and Corasick (1975).
package route

import (
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// UTurns says where a walk may leave along the street by which it came.
type UTurns string

// The U-turn policies. The zero value is Anywhere.
const (
	Anywhere   UTurns = "anywhere"
	AtStops    UTurns = "stops" // and at dead ends
	AtDeadEnds UTurns = "dead-ends"
)

// Validate returns a usage error unless u is one of the policies.
func (u UTurns) Validate() error {
	if u != "" && u != Anywhere && u != AtStops && u != AtDeadEnds {
		return fault.New(fault.ErrUsage, "--u-turns must be %s, %s or %s, not %q", Anywhere, AtStops, AtDeadEnds, string(u))
	}
	return nil
}

// Options say how a graph may be travelled. The zero value works.
type Options struct {
	UTurns UTurns
	// Undirected opens every one-way edge in both directions.
	Undirected bool
	// IgnoreTurns leaves out the graph's turn rules.
	IgnoreTurns bool
}

// Network is a graph with its costs and policy. Goroutines may share it.
type Network struct {
	graph      *graph.Graph
	costs      *exact.Costs
	uTurns     UTurns
	undirected bool
	rules      []graph.TurnRule
	// dearestLeg is at least the cost of any shortest leg, in the input's unit.
	dearestLeg float64
	// ceiling is the cost from which on edges are set aside, since no best tour can use them.
	ceiling float64

	// These are built on first use, since many runs need none of them.
	streets  func() streets
	mainland func() (*mainland, error)
	index    func() *index
}

// NewNetwork prepares a graph for routing. Neither the graph nor its costs may change afterwards.
func NewNetwork(g *graph.Graph, costs *exact.Costs, opts Options) (*Network, error) {
	if err := opts.UTurns.Validate(); err != nil {
		return nil, err
	}
	n := &Network{graph: g, costs: costs, uTurns: opts.UTurns, undirected: opts.Undirected, ceiling: math.Inf(1)}
	if n.uTurns == "" || g.Direct {
		n.uTurns = Anywhere
	}
	if !opts.IgnoreTurns && !g.Direct {
		n.rules = g.Turns
	}
	n.dearestLeg = n.boundLegs()
	n.streets = sync.OnceValue(func() streets { return findStreets(g) })
	n.mainland = sync.OnceValues(n.findMainland)
	n.index = sync.OnceValue(func() *index { return newIndex(g) })
	return n, nil
}

func (n *Network) open(d graph.Dart) bool {
	return n.graph.Open(d) || n.undirected && n.graph.Open(d.Rev())
}

// Locate returns a stop for each id that names a node or, on an OpenStreetMap
// road, a bend. It lists the other ids as unknown.
func (n *Network) Locate(ids []string) (stops []graph.Stop, unknown []string) {
	bends := n.findBends(ids)
	for _, id := range ids {
		if v, ok := n.graph.Lookup(id); ok {
			stops = append(stops, graph.Stop{ID: id, Node: v, Edge: graph.NoEdge})
		} else if stop, ok := bends[id]; ok {
			stops = append(stops, stop)
		} else {
			unknown = append(unknown, id)
		}
	}
	return stops, unknown
}

// findBends looks for the ids that name no node in one pass over all bends.
func (n *Network) findBends(ids []string) map[string]graph.Stop {
	g := n.graph
	if g.BendIDs == nil {
		return nil
	}
	var wanted []int64
	for _, id := range ids {
		_, isNode := g.Lookup(id)
		if number, err := strconv.ParseInt(id, 10, 64); err == nil && !isNode {
			wanted = append(wanted, number)
		}
	}
	slices.Sort(wanted)
	found := map[string]graph.Stop{}
	for e := graph.Edge(0); len(wanted) > 0 && int(e) < g.NumEdges(); e++ {
		for i, number := range g.BendIDs(e) {
			if _, ok := slices.BinarySearch(wanted, number); !ok || g.Direction(e) == 0 {
				continue
			}
			id := strconv.FormatInt(number, 10)
			if _, had := found[id]; !had {
				found[id] = n.stopOnEdge(graph.Stop{ID: id}, e, n.bendFraction(e, i))
			}
		}
	}
	return found
}

// bendFraction returns how far along an edge one of its bends lies.
func (n *Network) bendFraction(e graph.Edge, bend int) float64 {
	line := n.graph.AppendLine(nil, e.Dart())
	length := n.graph.Space.Length(line)
	if length == 0 {
		return 0
	}
	return n.graph.Space.Length(line[:bend+2]) / length
}

// stopOnEdge puts a stop at a fraction of an edge, or on the node at its end.
func (n *Network) stopOnEdge(stop graph.Stop, e graph.Edge, fraction float64) graph.Stop {
	source, target := n.graph.Ends(e)
	switch position := exact.Position(fraction); position {
	case 0:
		stop.Node, stop.Edge, stop.Fraction = source, graph.NoEdge, 0
	case exact.WholeEdge:
		stop.Node, stop.Edge, stop.Fraction = target, graph.NoEdge, 0
	default:
		stop.Node, stop.Edge, stop.Fraction = graph.NoNode, e, fractionAt(position)
	}
	return stop
}
