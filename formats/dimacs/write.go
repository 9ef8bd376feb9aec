package dimacs

import (
	"fmt"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/formats/internal/remarks"
	"github.com/graphtsp/graphtsp/graph"
)

func write(g *graph.Graph) (*formats.Written, error) {
	const name = "DIMACS"
	view := flat.NewView(g, true)
	d := remarks.Describe(g, view, name, comment)
	out := fmt.Appendf(d.Comments, "p sp %d %d\n", g.NumNodes(), len(view.Arcs))
	for i, arc := range view.Arcs {
		out = fmt.Appendf(out, "a %d %d %s\n", g.Tail(arc)+1, g.Head(arc)+1, d.Weights[i])
	}
	written := view.Written(name, out)
	written.Warnings = append(written.Warnings, d.Warnings...)
	if g.Placed() {
		written.Beside = map[string][]byte{coordinatesExtension: writeCoordinates(g)}
	}
	return written, nil
}
