package graphtsp

import (
	"strconv"

	"github.com/goccy/go-json"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// BoundariesReport is the JSON form of the faces of [Embedding.Rotation].
type BoundariesReport struct {
	g *graph.Graph
	r *embed.Rotation
}

// MarshalJSON gives for each face the darts that have it on their left, in order, and the ids of their tails.
func (report *BoundariesReport) MarshalJSON() ([]byte, error) {
	type boundary struct {
		Nodes []string     `json:"nodes"`
		Darts []graph.Dart `json:"darts"`
	}
	starts := report.r.Faces().Start
	boundaries := make([]boundary, len(starts))
	for face, start := range starts {
		b := &boundaries[face]
		for d := range report.r.Boundary(start) {
			b.Nodes, b.Darts = append(b.Nodes, report.g.ID(report.g.Tail(d))), append(b.Darts, d)
		}
	}
	return json.MarshalWithOption(boundaries, json.DisableHTMLEscape())
}

// Dual returns the undirected dual of each component. Its node "f0" is the report's first
// boundary, and so on. Its edge e crosses the map's edge e from left to right.
func (e *Embedding) Dual() (*Map, error) {
	if e.Rotation == nil {
		return nil, fault.New(ErrRejected, "there is no dual graph without a planar embedding")
	}
	dual, g := e.Rotation.Dual(), &graph.Graph{}
	for face := range dual.NumNodes() {
		g.AddNode("f" + strconv.Itoa(face))
	}
	source, target := g.EdgeAttrs.Add("crosses_source", graph.String), g.EdgeAttrs.Add("crosses_target", graph.String)
	for edge := range graph.Edge(dual.NumEdges()) {
		g.AddEdge(dual.Tail(edge.Dart()), dual.Head(edge.Dart()), graph.Both)
		u, v := e.m.doc.Graph.Ends(edge)
		source.Set(int(edge), e.m.doc.Graph.ID(u))
		target.Set(int(edge), e.m.doc.Graph.ID(v))
	}
	return FromGraph(g), nil
}
