// Package graph is the model that every other package shares: a multigraph in
// flat arrays with ids, attributes, coordinates and turn rules, exact costs,
// and a tour. It does no I/O.
package graph

import "slices"

// Node is a node's position in its graph, from 0.
type Node int32

// Edge is an edge's position in its graph, from 0.
type Edge int32

// Dart is an edge in one direction: 2e runs from e's source to its target, and
// 2e+1 runs back.
type Dart int32

// The values that stand for no node, edge or dart.
const (
	NoNode Node = -1
	NoEdge Edge = -1
	NoDart Dart = -1
)

// Dart returns the dart from e's source to its target.
func (e Edge) Dart() Dart { return Dart(e << 1) }

// Rev returns the same edge in the other direction.
func (d Dart) Rev() Dart { return d ^ 1 }

// Edge returns the edge that d runs along.
func (d Dart) Edge() Edge { return Edge(d >> 1) }

// Reversed reports whether d runs from its edge's target to its source.
func (d Dart) Reversed() bool { return d&1 == 1 }

// Direction says which darts of an edge may be travelled.
type Direction uint8

// The directions, relative to an edge's source and target.
const (
	Forward  Direction = 1
	Backward Direction = 2
	Both     Direction = Forward | Backward
)

// TurnRule restricts a sequence of two or more consecutive darts.
type TurnRule struct {
	// ID names the rule's origin in messages, such as "relation 12".
	ID string
	// Darts is the sequence, in travel order.
	Darts []Dart
	// Only is false when the whole sequence is banned. When true, a walk that
	// takes the first dart must follow the sequence for as long as it goes on.
	Only bool
}

// Graph is a multigraph whose edges are one-way or two-way. The zero value is
// empty and ready to build. Once built it is only read, so goroutines may share it.
type Graph struct {
	// Name is the graph's id in its file, if it has one.
	Name string
	// Directed is the file's default; each edge has its own Direction.
	Directed bool
	// Direct means that a tour visits each stop exactly once and each leg is
	// one edge, as in a TSPLIB matrix.
	Direct bool

	// Attrs holds the graph's own attributes in row 0. NodeAttrs and EdgeAttrs
	// have a row for each node and edge, with defaults applied.
	Attrs, NodeAttrs, EdgeAttrs Table

	// Turns are the restrictions that a walk must obey.
	Turns []TurnRule
	// TurningPlaces are the nodes at which a walk may turn back under every U-turn policy.
	TurningPlaces []Node
	// NoThrough are the darts that only traffic to or from a stop may use, as on a street for residents' visitors.
	NoThrough []Dart
	// Rim are the nodes at which the edge of an extract cuts a road.
	Rim []Node

	Geometry

	// The first nodes, as many as named, have their ids in names, and the rest in ids and nodes.
	names Names
	named int
	ids   []string
	nodes map[string]Node
	tails []Node // by dart
	dirs  []Direction
}

// Reserve makes room for about this many more nodes and edges, which spares a reader the copying as they come.
func (g *Graph) Reserve(nodes, edges int) {
	if g.nodes == nil {
		g.nodes = make(map[string]Node, nodes)
	}
	g.NodeAttrs.expected, g.EdgeAttrs.expected = g.NumNodes()+nodes, g.NumEdges()+edges
	g.ids, g.tails, g.dirs = slices.Grow(g.ids, nodes), slices.Grow(g.tails, 2*edges), slices.Grow(g.dirs, edges)
}

// AddEdge appends an edge. Loops and parallel edges are allowed.
func (g *Graph) AddEdge(source, target Node, dir Direction) Edge {
	g.tails = append(g.tails, source, target)
	g.dirs = append(g.dirs, dir)
	return Edge(len(g.dirs) - 1)
}

// SetDirection changes which way e may be travelled.
func (g *Graph) SetDirection(e Edge, dir Direction) { g.dirs[e] = dir }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return len(g.dirs) }

// Ends returns e's source and target.
func (g *Graph) Ends(e Edge) (source, target Node) { return g.tails[2*e], g.tails[2*e+1] }

// Tail returns the node that d leaves.
func (g *Graph) Tail(d Dart) Node { return g.tails[d] }

// Head returns the node that d enters.
func (g *Graph) Head(d Dart) Node { return g.tails[d.Rev()] }

// Direction returns which way e may be travelled.
func (g *Graph) Direction(e Edge) Direction { return g.dirs[e] }

// Open reports whether d may be travelled.
func (g *Graph) Open(d Dart) bool { return g.dirs[d.Edge()]&(1<<(d&1)) != 0 }
