package nodelink

import (
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/splice"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// file is what annotating needs to know of a file that was read.
type file struct {
	src      formats.Source
	encoding text.Encoding
	// root takes the graph's annotations when there is no "graph" object.
	root                 jsonscan.Slot
	graphs, nodes, edges []jsonscan.Slot
	edgeStarts           []int
	// origins is nil unless listed edges with a cost for the way back became two.
	origins []origin
}

func (f *file) edgeLine(e graph.Edge) int {
	if f.origins != nil {
		return f.src.Line(f.edgeStarts[f.origins[e].row])
	}
	return f.src.Line(f.edgeStarts[e])
}

func (f *file) annotate(a *formats.Annotations) ([]byte, error) {
	if a == nil {
		a = &formats.Annotations{}
	}
	var edits splice.Edits
	fill := func(slots []jsonscan.Slot, table *graph.Table) {
		for row, slot := range slots {
			slot.Fill(&edits, table, row)
		}
	}
	fill(f.graphs, &a.Graph)
	fill(f.nodes, &a.Nodes)
	fill(f.edges, f.byRow(&a.Edges))
	// The graph has only row 0, so after a "graph" object this only removes.
	f.root.Fill(&edits, &a.Graph, len(f.graphs))
	return f.encoding.Encode(edits.Apply(f.src.Data), text.JSONEscape), nil
}
