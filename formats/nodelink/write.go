package nodelink

import (
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
)

func write(g *graph.Graph) (*formats.Written, error) {
	view := flat.NewView(g, flat.NeedsArcs(g))
	multigraph := slices.ContainsFunc(view.Ranks(), func(rank int) bool { return rank > 0 })
	if multigraph && !view.TellsApart(view.Edges.Find("key")) {
		// NetworkX keeps only the last of the parallel edges that share a key.
		view.Edges.Rename("key")
	}
	view.ReserveEnds()
	if compass, _ := directionOf(&view.Edges); compass.OfEdge {
		view.Edges.Rename(compass.Field)
	}
	view.Nodes.PutFirst("id", func(v int) string { return g.ID(graph.Node(v)) })
	view.Edges.PutFirst("target", func(arc int) string { return g.ID(g.Head(view.Arcs[arc])) })
	view.Edges.PutFirst("source", func(arc int) string { return g.ID(g.Tail(view.Arcs[arc])) })
	if g.Name != "" && view.Graph.Find("name") == nil {
		view.Graph.PutFirst("name", func(int) string { return g.Name })
	}

	data := fmt.Appendf(nil, "{\n  \"directed\": %t,\n  \"multigraph\": %t,\n  \"graph\": ", view.Split, multigraph)
	data = view.Graph.AppendJSON(data, 0)
	data = appendList(append(data, ",\n  \"nodes\": "...), &view.Nodes)
	data = appendList(append(data, ",\n  \"edges\": "...), &view.Edges)
	return view.Written("node-link JSON", append(data, "\n}\n"...)), nil
}

func appendList(data []byte, fields *flat.Fields) []byte {
	data = append(data, '[')
	for row := range fields.Rows {
		if row > 0 {
			data = append(data, ',')
		}
		data = fields.AppendJSON(append(data, "\n    "...), row)
	}
	return append(data, "\n  ]"...)
}
