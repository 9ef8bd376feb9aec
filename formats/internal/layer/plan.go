package layer

import (
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// Plan is a graph as the features to write: a line for each edge, in order, and a point for each described node.
type Plan struct {
	*graph.Graph
	// Nodes and Edges have a row for each node and edge of the graph.
	Nodes, Edges flat.Fields
	// Described are the nodes that the edges do not describe in full.
	Described []graph.Node

	own flat.Fields
	// arcs means that every edge is one-way and the graph has a oneway of its own, as a street network does.
	arcs bool
}

// NewPlan lays a graph out.
func NewPlan(g *graph.Graph) *Plan {
	p := &Plan{Graph: g, Nodes: flat.FieldsOf(&g.NodeAttrs, g.NumNodes()), Edges: flat.FieldsOf(&g.EdgeAttrs, g.NumEdges()), own: flat.FieldsOf(&g.Attrs, 1)}
	p.Described = p.describedNodes()
	p.nameFields()
	return p
}

// Line returns an edge's line, which is empty if it has no position.
func (p *Plan) Line(e graph.Edge) []feature.Vertex {
	line := feature.Flat(p.AppendLine(nil, e.Dart()))
	for i, height := range p.heights(e) {
		line[i].Z = height
	}
	return line
}

// Place returns a node's position, or nothing.
func (p *Plan) Place(v graph.Node) []feature.Vertex {
	if at, placed := p.Point(v); placed {
		return feature.Flat([]graph.Point{at})
	}
	return nil
}

// Written describes the file that holds the plan. Warnings call its format by this name.
func (p *Plan) Written(format string, data []byte) *formats.Written {
	warnings := slices.Concat(flat.RuleWarnings(p.Graph, format), flat.RenameWarnings(format, p.Nodes, p.Edges))
	if p.NumNodes() > 0 && !p.Placed() {
		warnings = append(warnings, "nodes without coordinates, and their edges, have a null geometry, which a GIS does not draw")
	}
	return &formats.Written{Data: data, Nodes: p.numbers(), Warnings: warnings}
}

func (p *Plan) nameFields() {
	p.arcs = p.Edges.Find(onewayField) != nil
	for e := range graph.Edge(p.NumEdges()) {
		p.arcs = p.arcs && p.Direction(e) == graph.Forward
	}
	if p.Bends != nil && p.Edges.HoldsLines(flat.GeometryAttr) {
		p.Edges.Remove(flat.GeometryAttr)
	}
	if p.Edges.Every(p.Edges.Find(heightsAttr), func(e int, _ string) bool { return p.heights(graph.Edge(e)) != nil }) {
		p.Edges.Remove(heightsAttr)
	}
	// Without the origin, which other programs drop, it would be taken for pgRouting's.
	p.Edges.Rename("reverse_cost")
	if !p.arcs {
		p.Edges.PutFirst(onewayField, func(e int) string { return onewayWords[p.Direction(graph.Edge(e))] })
	}
	p.Edges.PutFirst(targetField, func(e int) string { return p.ID(p.Head(graph.Edge(e).Dart())) })
	p.Edges.PutFirst(sourceField, func(e int) string { return p.ID(p.Tail(graph.Edge(e).Dart())) })
	p.Nodes.PutFirst(nodeField, func(v int) string { return p.ID(graph.Node(v)) })
}

// describedNodes lists the nodes that have attributes, or whose existence or position no edge shows.
func (p *Plan) describedNodes() (described []graph.Node) {
	shown := make([]bool, p.NumNodes())
	for d := range graph.Dart(2 * p.NumEdges()) {
		_, hasTail := p.Point(p.Tail(d))
		_, hasHead := p.Point(p.Head(d))
		shown[p.Tail(d)] = shown[p.Tail(d)] || !hasTail || hasHead
	}
	for _, column := range p.NodeAttrs.Columns() {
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
func (p *Plan) numbers() []graph.Node {
	numbers, next := slices.Repeat([]graph.Node{graph.NoNode}, p.NumNodes()), graph.Node(0)
	meet := func(v graph.Node) {
		if numbers[v] == graph.NoNode {
			numbers[v], next = next, next+1
		}
	}
	for _, v := range p.Described {
		meet(v)
	}
	for d := range graph.Dart(2 * p.NumEdges()) {
		meet(p.Tail(d))
	}
	return numbers
}

// heights returns the third values that came with an edge, if there is one for each of its points.
func (p *Plan) heights(e graph.Edge) (heights []float64) {
	list, ok := p.EdgeAttrs.Column(heightsAttr).Get(int(e))
	if !ok {
		return nil
	}
	s := jsonscan.New(formats.Source{Data: []byte(list)})
	s.Array(func() { heights = append(heights, s.Float()) })
	if s.Finish() != nil || len(heights) != len(p.AppendLine(nil, e.Dart())) || slices.ContainsFunc(heights, func(z float64) bool { return !numeral.Finite(z) }) {
		return nil
	}
	return heights
}
