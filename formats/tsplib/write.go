package tsplib

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/formats/internal/remarks"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/usual"
)

const title = "TSPLIB"

func appendHeader(out []byte, name, kind string, nodes int) []byte {
	name = cmp.Or(strings.Join(strings.Fields(strings.ToValidUTF8(name, "")), " "), "graph")
	return fmt.Appendf(out, "NAME: %s\nTYPE: %s\nDIMENSION: %d\n", name, kind, nodes)
}

// write lists a graph's edges: as a Steiner instance, unless a tour must visit each node exactly once.
func write(g *graph.Graph) (*formats.Written, error) {
	directed, kind := flat.NeedsArcs(g), steiner
	switch {
	case g.NumNodes() == 0:
		return nil, fault.New(fault.ErrUsage, "TSPLIB cannot hold a graph without nodes")
	case g.Direct && directed:
		kind = asymmetric
	case g.Direct:
		kind = symmetric
	case directed:
		return nil, fault.New(fault.ErrUsage, "TSPLIB has no form for a network with one-way edges; graphtsp matrix writes the costs between its stops as an ATSP")
	}
	view := flat.NewView(g, directed)
	d := remarks.Describe(g, view, title, comment)
	out := append(appendHeader(nil, g.Name, kind, g.NumNodes()), d.Comments...)
	out = append(out, "EDGE_DATA_FORMAT: EDGE_LIST\n"+edgeSection+"\n"...)
	for i, arc := range view.Arcs {
		out = fmt.Appendf(out, "%d %d %s\n", g.Tail(arc)+1, g.Head(arc)+1, d.Weights[i])
	}
	out = append(out, "-1\n"...)
	if kind == steiner {
		out = append(out, requiredSection+"\n"...)
		for _, v := range usual.Stops(g) {
			out = fmt.Appendf(out, "%d\n", v+1)
		}
		out = append(out, "-1\n"...)
	}
	written := view.Written(title, append(out, "EOF\n"...))
	if g.Direct {
		written.Warnings = nil // that rule is kept
	}
	written.Warnings = append(written.Warnings, d.Warnings...)
	return written, nil
}
