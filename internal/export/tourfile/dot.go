package tourfile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// writeDOT draws the order: a node for each stop and an arrow for each leg.
func writeDOT(t *tour) (*formats.Written, error) {
	g, tour := t.Graph, t.Tour
	out := fmt.Appendf(nil, "digraph %s {\n", dotString(t.Name))
	for i, stop := range tour.Stops {
		label := strconv.Itoa(i+1) + ". " + strings.ReplaceAll(stop.ID, "&", "&amp;")
		out = fmt.Appendf(out, "  %s [order=\"%d\", label=%s];\n", dotString(stop.ID), i+1, dotString(label))
	}
	for i, leg := range tour.Legs {
		from, to := tour.Stops[i], tour.Stops[(i+1)%len(tour.Stops)]
		out = fmt.Appendf(out, "  %s -> %s [cost=%[3]q, label=%[3]q", dotString(from.ID), dotString(to.ID), cost(leg.Cost))
		if len(leg.Steps) > 1 {
			out = fmt.Appendf(out, ", via=%s", dotString(strings.Join(innerNodes(g, leg), ", ")))
		}
		out = append(out, "];\n"...)
	}
	return &formats.Written{Data: append(out, "}\n"...)}, nil
}

func innerNodes(g *graph.Graph, leg graph.Leg) []string {
	var ids []string
	for _, step := range leg.Steps[1:] {
		if step.From == 0 {
			ids = append(ids, g.ID(g.Tail(step.Dart)))
		}
	}
	return ids
}

// maxDOTString keeps each quoted piece below what Graphviz can scan.
const maxDOTString = 8000

// dotString quotes text. A backslash is doubled, since Graphviz would act on \N or \" otherwise.
func dotString(text string) string {
	out, piece := []byte{'"'}, 0
	for _, r := range text {
		if len(out)-piece > maxDOTString {
			out = append(out, `" + "`...)
			piece = len(out)
		}
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case unicode.IsControl(r):
			out = fmt.Appendf(out, "&#%d;", r)
		default:
			out = append(out, string(r)...)
		}
	}
	return string(append(out, '"'))
}
