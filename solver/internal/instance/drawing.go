package instance

import (
	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// Drawing lays an instance's visits and legs on the graph that they came from.
type Drawing struct {
	Graph *graph.Graph
	// Rotation is the file's own planar embedding of Graph, already verified. It is nil when the file has none.
	Rotation *embed.Rotation
	// Cost gives each edge's cost, from which the paper's canonical paths are made.
	Cost func(graph.Edge) graph.Cost
	// Undirected means that one-way edges may be travelled both ways.
	Undirected bool
	// At gives the node at which each visit lies, or an end of its edge. It is
	// graph.NoNode for the dummy stop of an open tour.
	At []graph.Node
	// Paths returns a shortest path from one visit to each of several others.
	Paths func(from Visit, to []Visit) [][]graph.Dart
}
