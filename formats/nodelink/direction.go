package nodelink

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/fields"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
)

func namesOf(edges *flat.Fields) fields.Names {
	names := make([]string, len(edges.List))
	for i, field := range edges.List {
		names[i] = field.Name
	}
	return fields.NewNames(names)
}

// directionOf finds the attribute by which edges tell their own direction. An edge that lacks it has the graph's.
func directionOf(edges *flat.Fields) (fields.Compass, []fields.Doubt) {
	return namesOf(edges).Direction(func(name string) iter.Seq[string] {
		return func(yield func(string) bool) {
			edges.Every(edges.Find(name), func(_ int, value string) bool { return yield(value) })
		}
	})
}

// addEdges obeys an edge's own kind, such as "directed". What it says of its street, such as "oneway", counts only
// in a file that does not say whether it is directed: NetworkX lists both directions, or else forgets which end is which.
func (r *reader) addEdges(ends [][2]graph.Node) {
	edges, open := flat.FieldsOf(&r.g.EdgeAttrs, len(ends)), make([]graph.Direction, len(ends))
	names, stated, usual := namesOf(&edges), r.seen["directed"], graph.Both
	if r.g.Directed {
		usual = graph.Forward
	}
	compass, doubts := directionOf(&edges)
	for row := range open {
		value, _ := r.g.EdgeAttrs.Column(compass.Field).Get(row)
		open[row] = compass.Meanings[value]
	}
	switch oneWays := slices.Contains(open, graph.Forward) || slices.Contains(open, graph.Backward); {
	case compass.OfEdge:
	case stated:
		if oneWays && !r.g.Directed {
			r.warn(`the file says "directed": false, so the edges' %q is ignored; remove that member to have it obeyed`, compass.Field)
		}
		clear(open)
	case fields.ListsEachDirection(names, len(ends), func(row int) ([2]graph.Node, bool) { return ends[row], open[row] == graph.Both }):
		clear(open)
		usual = graph.Forward
	}
	for _, doubt := range doubts {
		if !stated {
			r.warn(`%v; give each edge "directed": true or false`, doubt)
		}
	}
	if pair := names.CostPair(names.CostLike()...); pair[0] != "" && !r.g.Directed && !compass.OfEdge {
		if !stated {
			r.addEachWay(ends, open, pair)
			return
		}
		r.warn(`the file says "directed": false, so the edges' %q is ignored; remove that member to have it obeyed`, pair[1])
	}
	for row, nodes := range ends {
		direction := cmp.Or(open[row], usual)
		r.g.AddEdge(nodes[0], nodes[1], direction)
		r.g.Directed = r.g.Directed || direction != graph.Both
	}
}

func (r *reader) warn(format string, args ...any) {
	r.doc.Warnings = append(r.doc.Warnings, fmt.Sprintf(format, args...))
}

// origin is the listed edge that an edge comes from, and whether it runs back along that.
type origin struct {
	row  int
	back bool
}

// reverseSuffix marks the annotations of the edge that runs back.
const reverseSuffix = ".reverse"

// addEachWay follows pgRouting: each direction is an edge with its own cost, and a negative cost leaves it out.
func (r *reader) addEachWay(ends [][2]graph.Node, open []graph.Direction, pair [2]string) {
	listed, marks := r.g.EdgeAttrs, r.doc.Annotations.Edges
	r.g.Directed, r.g.EdgeAttrs, r.doc.Annotations.Edges = true, graph.Table{}, graph.Table{}
	r.file.origins, r.doc.Prohibitive = []origin{}, map[graph.Edge]string{}
	for row, nodes := range ends {
		along, _ := listed.Column(pair[0]).Get(row)
		against, _ := listed.Column(pair[1]).Get(row)
		costs := [2]string{along, cmp.Or(against, along)}
		ways := cmp.Or(open[row], graph.Both) & fields.OpenByCosts(costs[0], costs[1])
		for back, way := range [2]graph.Direction{graph.Forward, graph.Backward} {
			if ways&way == 0 {
				continue
			}
			e := r.g.AddEdge(nodes[back], nodes[1-back], graph.Forward)
			r.file.origins = append(r.file.origins, origin{row, back == 1})
			if costs[back] != "" {
				r.g.EdgeAttrs.Add(pair[0], graph.Float).Set(int(e), costs[back])
			}
			if fields.Prohibitive(costs[back], costs[1-back]) {
				r.doc.Prohibitive[e] = costs[back]
			}
		}
	}
	for e, from := range r.file.origins {
		for _, column := range listed.Columns() {
			if value, has := column.Get(from.row); has && !slices.Contains(pair[:], column.Name) {
				r.g.EdgeAttrs.Add(column.Name, column.Type).Set(e, value)
			}
		}
		for _, column := range marks.Columns() {
			name, back := strings.CutSuffix(column.Name, reverseSuffix)
			if value, has := column.Get(from.row); has && back == from.back {
				r.doc.Annotations.Edges.Add(name, column.Type).Set(e, value)
			}
		}
	}
}

// byRow puts the edges' annotations on the listed edges.
func (f *file) byRow(edges *graph.Table) *graph.Table {
	if f.origins == nil {
		return edges
	}
	rows := &graph.Table{}
	for _, column := range edges.Columns() {
		for e, value := range column.All() {
			name := column.Name
			if f.origins[e].back {
				name += reverseSuffix
			}
			rows.Add(name, column.Type).Set(f.origins[e].row, value)
		}
	}
	return rows
}
