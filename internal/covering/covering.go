// Package covering states the question that both stops and streets come down to:
// the cheapest closed walk in a digraph that meets each of some requirements.
// It holds data only, so that the solver and the checker of its proofs can share it.
package covering

import "github.com/graphtsp/graphtsp/graph"

// Problem asks for a cheapest closed walk that meets all requirements. The walk
// may pass a node or an arc many times, and may be a single node.
type Problem struct {
	// Nodes is the number of nodes. They are numbered from 0.
	Nodes int
	// Arcs may be loops or run side by side. A walk must cost less than graph.NoCost.
	Arcs     []Arc
	Required []Requirement
	// Junction gives the nodes that are states of one place the same number, below Nodes. It only guides the search, and may be nil.
	Junction []int32
}

// Arc leads from Tail to Head, at a cost that is not negative.
type Arc struct {
	Tail, Head int32
	Cost       graph.Cost
}

// Requirement is met by a walk that comes to one of Nodes or takes one of Arcs. Neither lists an item twice.
type Requirement struct {
	Nodes, Arcs []int32
	// Once allows the walk to leave Nodes only once in all, as at the dummy node
	// that closes an open walk. Arcs must then be empty.
	Once bool
}
