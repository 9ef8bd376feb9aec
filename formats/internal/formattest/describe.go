package formattest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// Describe lists a graph's nodes, then its edges, each with its attributes: a{x=1} b a>b{cost=2}.
func Describe(g *graph.Graph) string {
	var parts []string
	for v := range graph.Node(g.NumNodes()) {
		parts = append(parts, g.ID(v)+Row(&g.NodeAttrs, int(v)))
	}
	arrows := map[graph.Direction]string{graph.Forward: ">", graph.Backward: "<", graph.Both: "-"}
	for e := range graph.Edge(g.NumEdges()) {
		source, target := g.Ends(e)
		parts = append(parts, g.ID(source)+arrows[g.Direction(e)]+g.ID(target)+Row(&g.EdgeAttrs, int(e)))
	}
	return strings.Join(parts, " ")
}

// Row lists a row's values by name, in braces, or returns "" if it has none.
func Row(table *graph.Table, row int) string {
	var pairs []string
	for _, column := range table.Columns() {
		if value, ok := column.Get(row); ok {
			pairs = append(pairs, column.Name+"="+value)
		}
	}
	slices.Sort(pairs)
	if pairs == nil {
		return ""
	}
	return "{" + strings.Join(pairs, ",") + "}"
}

// Edges spells a graph's edges in order, such as "a>b=1 b-c c<d", with their values of one attribute.
func Edges(g *graph.Graph, attribute string) string {
	edges := make([]string, g.NumEdges())
	for e := range graph.Edge(g.NumEdges()) {
		source, target := g.Ends(e)
		edges[e] = g.ID(source) + string(" ><-"[g.Direction(e)]) + g.ID(target)
		if value, ok := g.EdgeAttrs.Column(attribute).Get(int(e)); ok {
			edges[e] += "=" + value
		}
	}
	return strings.Join(edges, " ")
}

// Dump spells all of a graph, so that two can be compared.
func Dump(g *graph.Graph) string {
	lines := []string{fmt.Sprintf("%q %v %v %v", g.Name, g.Directed, g.Direct, g.Space), Edges(g, "\x00")}
	for v := range graph.Node(g.NumNodes()) {
		p, placed := g.Point(v)
		lines = append(lines, fmt.Sprintf("%q %v %v", g.ID(v), p, placed))
	}
	for e := graph.Edge(0); g.Bends != nil && int(e) < g.NumEdges(); e++ {
		if bends := g.Bends(e); len(bends) > 0 {
			lines = append(lines, fmt.Sprint(e, bends))
		}
	}
	return strings.Join(lines, "\n") + dumpTables(&g.Attrs, &g.NodeAttrs, &g.EdgeAttrs)
}

func dumpTables(tables ...*graph.Table) string {
	var lines []string
	for i, table := range tables {
		for _, column := range table.Columns() {
			for row, value := range column.All() {
				lines = append(lines, fmt.Sprintf("\n%d %q %d %d %q", i, column.Name, column.Type, row, value))
			}
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "")
}

func describeAnnotations(g *graph.Graph, a *formats.Annotations) string {
	parts := []string{Row(&a.Graph, 0)}
	for v := range g.NumNodes() {
		parts = append(parts, Row(&a.Nodes, v))
	}
	for e := range g.NumEdges() {
		parts = append(parts, Row(&a.Edges, e))
	}
	return strings.Join(parts, "|")
}

// Difference shows where two texts first part.
func Difference(got, want string) string {
	at := 0
	for at < min(len(got), len(want)) && got[at] == want[at] {
		at++
	}
	const context = 100
	at = max(0, at-context)
	return fmt.Sprintf(" got %.300q\nwant %.300q", got[at:], want[at:])
}
