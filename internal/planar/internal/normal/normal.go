// Package normal is the paper's "Initial preprocessing" (Section 5.1): unique
// shortest paths, pendant terminals, and a directed cycle in place of each node,
// so that every other vertex has degree three.
//
// Departures: ties are broken by comparing paths, not by huge weights. Edges on
// no shortest path between stops are left out, as their bunches would be empty.
// Each edge that stays gets both of its arcs, used or not, so that a face runs
// down its middle for the tree D.
package normal

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// Input is an instance of Directed Subset TSP.
type Input struct {
	Graph *graph.Graph
	// Rotation need only be planar on the edges that shortest paths use. If it is not, they are embedded afresh.
	Rotation *embed.Rotation
	Cost     func(graph.Edge) graph.Cost
	// Undirected opens one-way edges in both directions.
	Undirected bool
	// Stops are two or more. Several may share a node.
	Stops []graph.Node
}

// Pair is an ordered pair of different terminals, by their position in Stops.
type Pair struct{ From, To int }

// Form is an instance in normal form. Its edges are arcs, from source to target.
type Form struct {
	*embed.Rotation
	Input Input
	// Streets are the input's edges that were kept. Plan embeds them, numbered by their place here.
	Streets []graph.Edge
	Plan    *embed.Rotation

	routes [][]graph.Dart // by pair
	costs  []graph.Cost   // by pair
	port   []port         // by dart of the input
	next   []port         // counter-clockwise round a node
}

// A port is where a street or a terminal meets a node's cycle. The two ends of
// the streets come first, then the terminals. Port p has the vertices 2p, where
// one may leave the cycle, and 2p+1, where one may enter, and three arcs.
type port int32

const noPort port = -1

func (p port) exit() graph.Node  { return graph.Node(2 * p) }
func (p port) entry() graph.Node { return graph.Node(2*p + 1) }

func (p port) leave() graph.Edge  { return graph.Edge(3 * p) }   // from exit, off the cycle
func (p port) pass() graph.Edge   { return graph.Edge(3*p + 1) } // from exit to entry
func (p port) onward() graph.Edge { return graph.Edge(3*p + 2) } // from entry to the next exit

// New brings an instance into normal form. The error is ctx's or a *NotPlanarError.
func New(ctx context.Context, in Input) (*Form, error) {
	f := &Form{Input: in}
	tree := newPathTree(in)
	for _, source := range in.Stops {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		tree.grow(source)
		for _, target := range in.Stops {
			f.routes, f.costs = append(f.routes, tree.pathTo(target)), append(f.costs, tree.cost[target])
		}
	}
	var err error
	if f.Plan, err = f.embedStreets(); err != nil {
		return nil, err
	}
	f.orderPorts(f.Plan)
	f.Rotation, err = f.cycles()
	return f, err
}

func (f *Form) orderPorts(streets *embed.Rotation) {
	last := map[graph.Node]port{}
	for d := range graph.Dart(2 * streets.NumEdges()) {
		f.next, last[streets.Tail(d)] = append(f.next, port(streets.Next(d))), port(d)
	}
	for t, v := range f.Input.Stops {
		p := f.terminalPort(t)
		f.next = append(f.next, p)
		if before, ok := last[v]; ok {
			f.next[p], f.next[before] = f.next[before], p
		}
		last[v] = p
	}
}

func (f *Form) cycles() (*embed.Rotation, error) {
	arcs := &embed.EdgeList{Nodes: 2*len(f.next) + f.Terminals()}
	around := make([][]graph.Dart, arcs.Nodes)
	for p := range port(len(f.next)) {
		far, arrive := (p ^ 1).entry(), (p ^ 1).leave()
		if t := int(p - f.terminalPort(0)); t >= 0 {
			far, arrive = f.Terminal(t), f.Departure(t)
			around[far] = []graph.Dart{arrive.Dart(), p.leave().Dart().Rev()}
		}
		arcs.AddEdge(p.exit(), far)
		arcs.AddEdge(p.exit(), p.entry())
		arcs.AddEdge(p.entry(), f.next[p].exit())
		around[p.entry()] = []graph.Dart{p.onward().Dart(), p.pass().Dart().Rev(), arrive.Dart().Rev()}
		q := f.next[p]
		around[q.exit()] = []graph.Dart{p.onward().Dart().Rev(), q.leave().Dart(), q.pass().Dart()}
	}
	for t := range f.Terminals() {
		arcs.AddEdge(f.Terminal(t), f.terminalPort(t).entry())
	}
	return embed.NewRotation(arcs, func(v graph.Node) []graph.Dart { return around[v] })
}

func (f *Form) terminalPort(t int) port { return port(2*len(f.Streets) + t) }

// Terminals returns k.
func (f *Form) Terminals() int { return len(f.Input.Stops) }

// Terminal returns the vertex of terminal t. Terminals come after all other vertices.
func (f *Form) Terminal(t int) graph.Node { return graph.Node(2*len(f.next) + t) }

// Departure returns the one arc that leaves terminal t. The triangle at t lies on its left.
func (f *Form) Departure(t int) graph.Edge { return graph.Edge(3*len(f.next) + t) }

// Mouth reports whether an arc parts the inside of a cycle from the middle of a street, or from a terminal's triangle.
func (f *Form) Mouth(arc graph.Edge) bool { return arc < f.Departure(0) && port(arc/3).pass() == arc }

// Port returns the input's dart at whose tail a vertex lies, or else the terminal that it serves or is.
func (f *Form) Port(v graph.Node) (d graph.Dart, terminal int) {
	if v >= f.Terminal(0) {
		return graph.NoDart, int(v - f.Terminal(0))
	}
	p := port(v / 2)
	if p >= f.terminalPort(0) {
		return graph.NoDart, int(p - f.terminalPort(0))
	}
	return f.Streets[p/2].Dart() | graph.Dart(p&1), -1
}

// Street returns the input's dart that an arc stands for, if it stands for one.
func (f *Form) Street(arc graph.Edge) (graph.Dart, bool) {
	d, _ := f.Port(f.Tail(arc.Dart()))
	return d, d != graph.NoDart && port(arc/3).leave() == arc
}

// Pairs lists the pairs that have a path.
func (f *Form) Pairs() []Pair {
	var pairs []Pair
	for i, cost := range f.costs {
		if p := (Pair{i / f.Terminals(), i % f.Terminals()}); p.From != p.To && cost < graph.NoCost {
			pairs = append(pairs, p)
		}
	}
	return pairs
}

// Index numbers the pairs below k².
func (f *Form) Index(p Pair) int { return p.From*f.Terminals() + p.To }

// Cost returns the cost of a pair's shortest path, or graph.NoCost.
func (f *Form) Cost(p Pair) graph.Cost { return f.costs[f.Index(p)] }

// Route returns a pair's shortest path in the input.
func (f *Form) Route(p Pair) []graph.Dart { return f.routes[f.Index(p)] }

// Lift returns the arcs of P_G(s, t), for a pair that has a path.
func (f *Form) Lift(p Pair) []graph.Edge {
	path, at := []graph.Edge{f.Departure(p.From)}, f.terminalPort(p.From)
	leaveBy := func(goal port) {
		for path = append(path, at.onward()); f.next[at] != goal; path = append(path, at.pass(), at.onward()) {
			at = f.next[at]
		}
		path, at = append(path, goal.leave()), goal^1
	}
	for _, d := range f.Route(p) {
		leaveBy(f.port[d])
	}
	leaveBy(f.terminalPort(p.To))
	return slices.Clip(path)
}
