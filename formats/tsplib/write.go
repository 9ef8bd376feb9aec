package tsplib

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/formats/internal/remarks"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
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
	if out = append(out, "-1\n"...); kind == steiner {
		out = append(out, requiredSection+"\n"...)
		for v := range g.NumNodes() {
			if isStop(g, v) {
				out = fmt.Appendf(out, "%d\n", v+1)
			}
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

// Matrix renders the costs between stops as a full matrix: a TSP if it is
// symmetric, else an ATSP. Comments give each row's stop. cost spells a decimal
// number, or returns "" where there is no way; it is not asked about the diagonal.
func Matrix(name string, stops []string, cost func(from, to int) string) *formats.Written {
	kind, survey := asymmetric, surveyCosts(len(stops), cost)
	if isSymmetric(len(stops), func(from, to graph.Node) string { return cost(int(from), int(to)) }) {
		kind = symmetric
	}
	out := appendHeader(nil, name, kind, len(stops))
	for i, id := range stops {
		out = fmt.Appendf(out, "%snode %d is stop %+q\n", comment, i+1, id)
	}
	out = append(out, "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"...)
	written := &formats.Written{}
	if survey.missing {
		out = append(out, "EDGE_DATA_FORMAT: EDGE_LIST\n"...)
		written.Warnings = append(written.Warnings, fmt.Sprintf(
			"a TSPLIB matrix has no gaps, so %s stands for no way; the %s lists the ways that exist", survey.noWay, edgeSection))
	}
	if survey.fractional {
		written.Warnings = append(written.Warnings, remarks.FractionWarning(title))
	}
	out = appendRows(append(out, weightSection+"\n"...), len(stops), cost, survey.noWay)
	if survey.missing {
		out = appendWays(append(out, edgeSection+"\n"...), len(stops), cost, kind)
	}
	written.Data = append(out, "EOF\n"...)
	return written
}

// survey is what a matrix's header depends on.
type survey struct {
	missing, fractional bool
	// noWay is a power of ten above the cost of any tour.
	noWay string
}

func surveyCosts(stops int, cost func(from, to int) string) (s survey) {
	largest := 1.0
	for from := range stops {
		for to := range stops {
			if from != to {
				x, exists := remarks.Number(cost(from, to))
				s.missing, s.fractional, largest = s.missing || !exists, s.fractional || x != math.Trunc(x), max(largest, x)
			}
		}
	}
	s.noWay = "1" + strings.Repeat("0", len(strconv.FormatFloat(largest*float64(stops), 'f', 0, 64)))
	return s
}

func appendRows(out []byte, stops int, cost func(from, to int) string, noWay string) []byte {
	for from := range stops {
		for to := range stops {
			entry := "0"
			if from != to {
				entry = cmp.Or(cost(from, to), noWay)
			}
			out = append(append(out, entry...), ' ')
		}
		out[len(out)-1] = '\n'
	}
	return out
}

func appendWays(out []byte, stops int, cost func(from, to int) string, kind string) []byte {
	for from := range stops {
		for to := range stops {
			if (from < to || from > to && kind == asymmetric) && cost(from, to) != "" {
				out = fmt.Appendf(out, "%d %d\n", from+1, to+1)
			}
		}
	}
	return append(out, "-1\n"...)
}
