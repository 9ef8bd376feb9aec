package dot

import (
	"strings"

	"github.com/graphtsp/graphtsp/graph"
)

// placeNodes repeats the positions of a drawing as pos, for neato -n2. Edges that have a course of their own lose it.
func (a *annotator) placeNodes(positions *graph.Column) {
	if positions.Count() == 0 {
		return
	}
	bare := strings.NewReplacer("[", "", "]", "", " ", "")
	for v, position := range positions.All() {
		a.nodes[graph.Node(v)] = append(a.nodes[graph.Node(v)], pair{"pos", bare.Replace(position)})
	}
	for e := range graph.Edge(a.g.NumEdges()) {
		if _, own := a.g.EdgeAttrs.Column("pos").Get(int(e)); own || a.page != nil || a.g.Bends != nil {
			a.edges[e] = append(a.edges[e], pair{"pos", ""})
		}
	}
}
