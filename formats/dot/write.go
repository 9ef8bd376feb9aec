package dot

import (
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/render/page"
)

// The look of a map. Lengths are in points.
const (
	mapSize = 1400
	// Streets are translucent, because Graphviz may draw one over the tour.
	streetColour = "#00000038"
	unusedColour = "#00000014"
	// A map of at most so many edges shows its nodes, and which way its edges run.
	smallMap   = 300
	plainArrow = 10.0 // Graphviz's own length
	tourArrow  = 9.0
)

// writer decides the attributes of a fresh file.
type writer struct {
	g *graph.Graph
	// isMap says that every node has a position.
	isMap bool
	frame page.Frame
	line  []graph.Point

	names  map[*graph.Column]string
	hadNUL bool
}

func write(g *graph.Graph) (*formats.Written, error) {
	w := &writer{g: g, isMap: g.Placed(), names: map[*graph.Column]string{}}
	if w.isMap {
		w.fitFrame()
	}
	if err := checkFits(g); err != nil {
		return nil, err
	}
	w.renameColumns()
	written := &formats.Written{Warnings: flat.RuleWarnings(g, "DOT")}
	h, err := headerOf(g)
	if err != nil {
		return nil, err
	}
	if written.Data, err = marshal(w, h); err != nil {
		return nil, err
	}
	if w.hadNUL {
		written.Warnings = append(written.Warnings, "DOT cannot hold NUL characters; they were written as U+FFFD")
	}
	return written, nil
}

func checkFits(g *graph.Graph) error {
	for v := range graph.Node(g.NumNodes()) {
		if strings.Contains(g.ID(v), "\x00") {
			return fault.New(fault.ErrInput, "the node id %q has a NUL character, which DOT cannot hold; choose another format", g.ID(v))
		}
	}
	for e := range graph.Edge(g.NumEdges()) {
		if g.Direction(e) == 0 {
			return fault.New(fault.ErrInput, "edge %d is closed both ways, which DOT cannot say; leave it out", e)
		}
	}
	return nil
}

func (w *writer) fitFrame() {
	var points []graph.Point
	for v := range graph.Node(w.g.NumNodes()) {
		p, _ := w.g.Point(v)
		points = append(points, p)
	}
	for e := graph.Edge(0); w.g.Bends != nil && int(e) < w.g.NumEdges(); e++ {
		points = append(points, w.g.Bends(e)...)
	}
	w.frame = page.Fit(w.g.Space, points, mapSize)
}

// renameColumns keeps Graphviz from acting on attributes that were not meant for it.
func (w *writer) renameColumns() {
	for _, table := range []*graph.Table{&w.g.Attrs, &w.g.NodeAttrs, &w.g.EdgeAttrs} {
		for _, column := range table.Columns() {
			w.names[column] = column.Name
			if needsRenaming(column.Name) && (w.isMap || column.Name != "label") {
				w.names[column] = renamed + column.Name
			}
		}
	}
}

// text removes the one character that DOT cannot hold.
func (w *writer) text(s string) string {
	w.hadNUL = w.hadNUL || strings.Contains(s, "\x00")
	return strings.ReplaceAll(s, "\x00", "\uFFFD")
}

func (w *writer) row(table *graph.Table, row int) (pairs []pair) {
	for _, column := range table.Columns() {
		if value, ok := column.Get(row); ok {
			pairs = append(pairs, pair{w.text(w.names[column]), w.text(value)})
		}
	}
	return pairs
}

func (w *writer) isSmallMap() bool { return w.isMap && w.g.NumEdges() <= smallMap && !w.g.Direct }

// defaults returns the graph's own attributes, and those that its nodes and edges start with.
func (w *writer) defaults(header string) (own, nodes, edges []pair) {
	own = append(w.row(&w.g.Attrs, 0), pair{headerAttr, header})
	if !w.isMap {
		return own, nil, nil
	}
	own = append(own, pair{"outputorder", "edgesfirst"}, pair{"pad", "0.3"})
	if credit := page.Credit(w.g); credit != "" {
		own = append(own, pair{"label", credit}, pair{"labeljust", "r"}, pair{"fontname", "Helvetica"})
	}
	nodes = []pair{{"shape", "point"}, {"width", "0.01"}, {"style", "invis"}}
	edges = []pair{{"color", streetColour}, {"penwidth", "0.8"}, {"arrowhead", "none"}, {"arrowtail", "none"}}
	switch {
	case w.g.Direct: // all pairs are joined, which would blacken the page
		nodes = []pair{{"shape", "point"}, {"width", "0.06"}}
		edges = append(edges, pair{"style", "invis"})
	case w.isSmallMap():
		nodes = []pair{{"shape", "point"}, {"width", "0.06"}, {"color", "gray50"}}
		edges = []pair{{"color", streetColour}, {"penwidth", "1.2"}}
	}
	if !w.g.Directed {
		edges = append(edges, pair{"dir", "both"}) // two-way like none, but a tour may add an arrowhead
	}
	return own, nodes, edges
}

func (w *writer) node(v graph.Node) []pair {
	pairs := w.row(&w.g.NodeAttrs, int(v))
	if p, ok := w.g.Point(v); ok {
		pairs = append(pairs, pair{truePos, exactPoints(p)})
		if w.isMap {
			pairs = append(pairs, pair{"pos", string(page.AppendPoint(nil, w.frame.Place(p)))})
		}
	}
	return pairs
}

var dirNames = [...]string{graph.Forward: "forward", graph.Backward: "back", graph.Both: "both"}

func (w *writer) edge(e graph.Edge) []pair {
	pairs, dir := w.row(&w.g.EdgeAttrs, int(e)), w.g.Direction(e)
	if w.g.Directed && dir != graph.Forward || !w.g.Directed && dir != graph.Both {
		pairs = append(pairs, pair{"dir", dirNames[dir]})
	}
	if w.g.Bends != nil {
		if bends := w.g.Bends(e); len(bends) > 0 {
			pairs = append(pairs, pair{truePos, exactPoints(bends...)})
		}
	}
	if w.isMap {
		var heads arrowheads
		if w.isSmallMap() && dir != graph.Both {
			heads[dir>>1] = arrowhead{length: plainArrow, gap: 2}
		}
		w.line = w.frame.PlaceLine(w.g.AppendLine(w.line[:0], e.Dart()))
		pairs = append(pairs, pair{"pos", spline(w.line, heads)})
	}
	return pairs
}
