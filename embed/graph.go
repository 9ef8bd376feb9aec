package embed

import "github.com/graphtsp/graphtsp/graph"

// Graph is the shape of a multigraph. *graph.Graph, *Rotation and *EdgeList all have one.
type Graph interface {
	NumNodes() int
	NumEdges() int
	// Tail returns the node that a dart leaves.
	Tail(graph.Dart) graph.Node
}

// EdgeList is the plainest Graph. The zero value is empty.
type EdgeList struct {
	// Nodes is the number of nodes.
	Nodes int
	// Tails has each edge's source and then its target, so a dart indexes it.
	Tails []graph.Node
}

// AddNode appends a node.
func (l *EdgeList) AddNode() graph.Node {
	l.Nodes++
	return graph.Node(l.Nodes - 1)
}

// AddEdge appends an edge between two of the list's nodes.
func (l *EdgeList) AddEdge(source, target graph.Node) graph.Edge {
	l.Tails = append(l.Tails, source, target)
	return graph.Edge(l.NumEdges() - 1)
}

// NumNodes returns the number of nodes.
func (l *EdgeList) NumNodes() int { return l.Nodes }

// NumEdges returns the number of edges.
func (l *EdgeList) NumEdges() int { return len(l.Tails) / 2 }

// Tail returns the node that d leaves.
func (l *EdgeList) Tail(d graph.Dart) graph.Node { return l.Tails[d] }

// Head returns the node that d enters.
func (l *EdgeList) Head(d graph.Dart) graph.Node { return l.Tails[d.Rev()] }

func edgeListOf(g Graph) EdgeList {
	tails := make([]graph.Node, 2*g.NumEdges())
	for d := range tails {
		tails[d] = g.Tail(graph.Dart(d))
	}
	return EdgeList{Nodes: g.NumNodes(), Tails: tails}
}

// incidence lists the darts that leave each node.
type incidence struct {
	start []int32
	darts []graph.Dart
}

func incidenceOf(l *EdgeList) incidence {
	start := make([]int32, l.Nodes+2)
	for _, v := range l.Tails {
		start[v+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	darts := make([]graph.Dart, len(l.Tails))
	for d, v := range l.Tails {
		darts[start[v+1]] = graph.Dart(d)
		start[v+1]++
	}
	return incidence{start[:l.Nodes+1], darts}
}

func (in incidence) at(v graph.Node) []graph.Dart { return in.darts[in.start[v]:in.start[v+1]] }

func filled[T any](n int, value T) []T {
	s := make([]T, n)
	for i := range s {
		s[i] = value
	}
	return s
}
