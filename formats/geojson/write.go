package geojson

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// writer renders one feature for each edge, in order, and then one for each
// node that the edges do not describe in full.
type writer struct {
	*graph.Graph
	out          []byte
	nodes, edges flat.Fields
	// arcs means that every edge is one-way and the graph has a oneway of its own, as a street network does.
	arcs     bool
	features int
	line     []graph.Point
}

func write(g *graph.Graph) (*formats.Written, error) {
	w := &writer{Graph: g, nodes: flat.FieldsOf(&g.NodeAttrs, g.NumNodes()), edges: flat.FieldsOf(&g.EdgeAttrs, g.NumEdges())}
	described := w.describedNodes()
	w.nameFields()
	w.header()
	for e := range graph.Edge(g.NumEdges()) {
		w.edge(e)
	}
	for _, v := range described {
		w.node(v)
	}
	return &formats.Written{Data: append(w.out, "\n]}\n"...), Nodes: w.numbers(described), Warnings: w.warnings()}, nil
}

var onewayWords = map[graph.Direction]string{graph.Forward: "yes", graph.Backward: "-1", graph.Both: "no"}

func (w *writer) nameFields() {
	w.arcs = w.edges.Find(onewayProperty) != nil
	for e := range graph.Edge(w.NumEdges()) {
		w.arcs = w.arcs && w.Direction(e) == graph.Forward
	}
	if w.Bends != nil && w.edges.HoldsLines(flat.GeometryAttr) {
		w.edges.Remove(flat.GeometryAttr)
	}
	if w.edges.Every(w.edges.Find(heightsAttr), func(e int, _ string) bool { return w.heights(graph.Edge(e)) != nil }) {
		w.edges.Remove(heightsAttr)
	}
	// Without our member, which other programs drop, it would be taken for pgRouting's.
	w.edges.Rename(reversePrefix + "cost")
	if !w.arcs {
		w.edges.PutFirst(onewayProperty, func(e int) string { return onewayWords[w.Direction(graph.Edge(e))] })
	}
	w.edges.PutFirst(targetProperty, func(e int) string { return w.ID(w.Head(graph.Edge(e).Dart())) })
	w.edges.PutFirst(sourceProperty, func(e int) string { return w.ID(w.Tail(graph.Edge(e).Dart())) })
	w.nodes.PutFirst(nodeProperty, func(v int) string { return w.ID(graph.Node(v)) })
}

// describedNodes lists the nodes that have attributes, or whose existence or position no edge shows.
func (w *writer) describedNodes() (described []graph.Node) {
	shown := make([]bool, w.NumNodes())
	for d := range graph.Dart(2 * w.NumEdges()) {
		_, hasTail := w.Point(w.Tail(d))
		_, hasHead := w.Point(w.Head(d))
		shown[w.Tail(d)] = shown[w.Tail(d)] || !hasTail || hasHead
	}
	for _, column := range w.NodeAttrs.Columns() {
		for v := range column.All() {
			shown[v] = false
		}
	}
	for v := range shown {
		if !shown[v] {
			described = append(described, graph.Node(v))
		}
	}
	return described
}

// numbers returns what reading will number the nodes: the described ones first, then as the edges name them.
func (w *writer) numbers(described []graph.Node) []graph.Node {
	numbers, next := slices.Repeat([]graph.Node{graph.NoNode}, w.NumNodes()), graph.Node(0)
	meet := func(v graph.Node) {
		if numbers[v] == graph.NoNode {
			numbers[v], next = next, next+1
		}
	}
	for _, v := range described {
		meet(v)
	}
	for d := range graph.Dart(2 * w.NumEdges()) {
		meet(w.Tail(d))
	}
	return numbers
}

func (w *writer) header() {
	w.out = append(w.out, `{"type": "FeatureCollection",`...)
	if w.Name != "" {
		w.out = fmt.Appendf(w.out, "\n"+`"name": %s,`, jsonscan.AppendString(nil, w.Name))
	}
	if w.Space == graph.Plane && w.CRS != "" {
		w.out = fmt.Appendf(w.out, "\n"+`"crs": {"type": "name", "properties": {"name": %s}},`, jsonscan.AppendString(nil, w.CRS))
	}
	w.out = fmt.Appendf(w.out, "\n"+`%q: {"directed": %t, "arcs": %t, "plane": %t, "attributes": `, originMember, w.Directed, w.arcs, w.Space == graph.Plane)
	own := flat.FieldsOf(&w.Attrs, 1)
	w.out = own.AppendJSON(w.out, 0)
	w.out = append(w.out, "},\n"+`"features": [`...)
}

// feature writes a feature as far as the value of its geometry.
func (w *writer) feature(fields flat.Fields, row int) {
	if w.features++; w.features > 1 {
		w.out = append(w.out, ',')
	}
	w.out = append(w.out, "\n"+`{"type": "Feature", "properties": `...)
	w.out = fields.AppendJSON(w.out, row)
	w.out = append(w.out, `, "geometry": `...)
}

func (w *writer) edge(e graph.Edge) {
	w.feature(w.edges, int(e))
	heights := w.heights(e)
	if w.line = w.AppendLine(w.line[:0], e.Dart()); len(w.line) == 0 {
		w.out = append(w.out, "null}"...)
		return
	}
	w.out = append(w.out, `{"type": "LineString", "coordinates": [`...)
	for i, p := range w.line {
		if i > 0 {
			w.out = append(w.out, ", "...)
		}
		if w.openPosition(p); heights != nil {
			w.out = append(append(w.out, ", "...), numeral.Plain(heights[i])...)
		}
		w.out = append(w.out, ']')
	}
	w.out = append(w.out, "]}}"...)
}

// heights returns the third values that came with an edge, if there is one for each of its points.
func (w *writer) heights(e graph.Edge) (heights []float64) {
	list, ok := w.EdgeAttrs.Column(heightsAttr).Get(int(e))
	if !ok {
		return nil
	}
	s := jsonscan.New(formats.Source{Data: []byte(list)})
	s.Array(func() { heights = append(heights, s.Float()) })
	if s.Finish() != nil || len(heights) != len(w.AppendLine(nil, e.Dart())) || slices.ContainsFunc(heights, func(z float64) bool { return !numeral.Finite(z) }) {
		return nil
	}
	return heights
}

func (w *writer) node(v graph.Node) {
	w.feature(w.nodes, int(v))
	p, placed := w.Point(v)
	if !placed {
		w.out = append(w.out, "null}"...)
		return
	}
	w.out = append(w.out, `{"type": "Point", "coordinates": `...)
	w.openPosition(p)
	w.out = append(w.out, "]}}"...)
}

func (w *writer) openPosition(p graph.Point) {
	w.out = strconv.AppendFloat(append(w.out, '['), p.X, 'f', -1, 64)
	w.out = strconv.AppendFloat(append(w.out, ", "...), p.Y, 'f', -1, 64)
}

func (w *writer) warnings() []string {
	const format = "GeoJSON"
	warnings := slices.Concat(flat.RuleWarnings(w.Graph, format), flat.RenameWarnings(format, w.nodes, w.edges))
	switch {
	case w.NumNodes() > 0 && !w.Placed():
		warnings = append(warnings, "nodes without coordinates, and their edges, have a null geometry, which a GIS does not draw")
	case w.Space == graph.Plane && strings.TrimSpace(w.CRS) == "":
		warnings = append(warnings, "the coordinates have no coordinate system, so a GIS will take them for longitude and latitude")
	}
	return warnings
}
