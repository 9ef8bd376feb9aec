// Package formats defines what a file format is to graphtsp: something that is
// read, written afresh, and annotated in place. Each sub-package is one format.
package formats

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
)

// Format is one file format.
type Format struct {
	// Name is what --from and --to call it.
	Name string
	// Extensions are in lower case, with their dot.
	Extensions []string
	// Detect reports whether a file's content is in this format. It may be nil.
	Detect func(data []byte) bool
	// Read parses a file.
	Read func(ctx context.Context, src Source, opts ReadOptions) (*Document, error)
	// ReadEarlier, if not nil, parses a file under release 1's road rules, for checking the tours that it stored.
	ReadEarlier func(ctx context.Context, src Source, opts ReadOptions) (*Document, error)
	// Strip, if not nil, gives what Read and then Annotate with nil would, without building the graph.
	Strip func(ctx context.Context, src Source) ([]byte, error)
	// Write renders a graph as a new file. It is nil when the format is not a target of conversion.
	Write func(g *graph.Graph) (*Written, error)
}

// ReadOptions tune a reader, which ignores those that do not concern it. The zero value works.
type ReadOptions struct {
	// Graph picks one graph of a file that has several, from 0.
	Graph int
	// OSM and Layer concern OpenStreetMap files and road layers.
	OSM   OSMOptions
	Layer LayerOptions
}

// Document is a file that was read.
type Document struct {
	// Graph leaves out the annotations.
	Graph *graph.Graph
	// Graphs counts the file's graphs when there is more than one.
	Graphs int
	// Stops are the nodes that the format itself names as stops.
	Stops []graph.Node
	// Costs names the edge attributes that serve as the cost unasked, best first.
	// Nil means cost, length, distance, weight.
	Costs []string
	// CostWarning is for the user who leaves the cost to its default.
	CostWarning string
	// ForCost, if not nil, returns the file read anew with this attribute as a cost,
	// or nil if that changes nothing. A road layer shares a cost among a line's pieces.
	ForCost func(ctx context.Context, name string) (*Document, error)
	// Prohibitive has the edges whose cost looks like a mark for "closed", such as pgRouting's 1000000, with that cost.
	Prohibitive map[graph.Edge]string
	// Counts are the file's own figures beside nodes and edges, such as "ways".
	Counts map[string]int
	// Warnings hold one message for each kind of thing that was ignored.
	Warnings []string
	// Extras name each kind of content that Annotate keeps but Graph does not hold,
	// such as "ports". A conversion warns that it leaves them out.
	Extras []string

	// Annotations are those that the file already has.
	Annotations Annotations
	// Annotate returns the file with these annotations in place of any earlier
	// ones, and every other byte kept. With nil it only removes the earlier ones.
	// It may be called many times, also concurrently.
	Annotate func(*Annotations) ([]byte, error)
	// AnnotateInParts, if not nil, returns the same bytes in parts, which spares a large file a copy of itself.
	AnnotateInParts func(*Annotations) ([][]byte, error)
	// EdgeLine returns the line on which an edge stands. It may be nil.
	EdgeLine func(graph.Edge) int
	// Stretch says where an edge lies on an OpenStreetMap way. Corrections names the road rules that changed
	// there since release 1, either those about speed or the others. Both are nil for other formats.
	Stretch     func(graph.Edge) Stretch
	Corrections func(e graph.Edge, aboutSpeed bool) []string
	// Places reads the addresses and named destinations that lie beside the roads. It may be nil.
	Places func(context.Context) ([]Place, error)
}

// Place is somewhere that a user may search for.
type Place struct {
	// Label has its name and its address, such as "Bakery, High Street 7, Ely".
	Label string
	At    graph.Point
}

// Prefix starts the name of every annotation.
const Prefix = "tsp_"

// The annotations that a format may act on, beyond storing them.
const (
	StopAttr        = Prefix + "stop"        // on a node: its place in the order, from 1
	StepsAttr       = Prefix + "steps"       // on an edge: its positions in the walk, such as [1, 7]
	ServesAttr      = Prefix + "serves"      // on an edge: those of them that serve a street
	UncoveredAttr   = Prefix + "uncovered"   // on an edge that had to be covered, and cannot be
	RotationAttr    = Prefix + "rotation"    // on a node: its darts, counter-clockwise
	ObstructionAttr = Prefix + "obstruction" // on an edge of a K5 or K3,3 subdivision
	PositionAttr    = Prefix + "position"    // on a node: its place in a straight-line drawing, as [x, y]
)

// Annotations are attributes whose names start with Prefix. A format stores
// whichever it is given, and reads them back with the same text.
type Annotations struct {
	// Graph has one row; Nodes and Edges are numbered as in the Document's graph.
	Graph, Nodes, Edges graph.Table
	// Lost has the stretches that a file annotates but its graph lacks. Only readers set it.
	Lost []string

	// Tour is the tour that the tables describe, if any, for formats that also
	// show it in a way of their own. Readers leave it nil.
	Tour *graph.Tour
	// Layers, if not nil, gives that tour as a GIS shows it.
	Layers func() []Layer
	// Plain asks for no colours or pen widths.
	Plain bool
}

// Layer is a table whose rows have shapes.
type Layer struct {
	Name   string
	Fields *graph.Table
	// Shapes has a line for each row if Lines is set, and else one point. A row may have nothing.
	Shapes [][]graph.Point
	Lines  bool
}

// Written is a graph rendered as a new file.
type Written struct {
	Data []byte
	// Nodes and Darts give, for each node and open dart of the graph, its number
	// in the graph that reading Data yields. Nil means the same numbers, and NoNode
	// a node without edges that the format cannot hold.
	Nodes []graph.Node
	Darts []graph.Dart
	// Beside holds files that go with Data, by the extension that replaces its own.
	Beside map[string][]byte
	// Warnings hold one message for each kind of thing that the format cannot hold.
	Warnings []string
}
