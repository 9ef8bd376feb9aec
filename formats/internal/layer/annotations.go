package layer

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

const (
	// nodesMember holds, by id, the annotations of nodes that have no feature.
	nodesMember = formats.Prefix + "nodes"
	// piecesSuffix names the companion of an annotation on a feature with several
	// edges. Both are lists: values, and for each which of the feature's edges has it.
	piecesSuffix = "_pieces"
	topSuffix    = ".graph"
)

// Marks puts annotations into one row for the layer, and a row for each of its features.
// Those of nodes go to the layer's row, unless onPoints is set and a feature describes the node.
func (n *Network) Marks(a *formats.Annotations, onPoints bool) (top, byFeature *graph.Table) {
	top, byFeature = &graph.Table{}, &graph.Table{}
	if a == nil {
		return top, byFeature
	}
	for _, column := range a.Graph.Columns() {
		if value, ok := column.Get(0); ok {
			top.Add(column.Name, column.Type).Set(0, value)
		}
	}
	n.annotateNodes(&a.Nodes, onPoints, top, byFeature)
	for _, column := range a.Edges.Columns() {
		n.annotateEdges(column, byFeature)
	}
	return top, byFeature
}

// FoldedMarks is Marks for a file that has only features. The first one holds the layer's row too, under names with a suffix.
func (n *Network) FoldedMarks(a *formats.Annotations) *graph.Table {
	top, byFeature := n.Marks(a, true)
	for _, column := range top.Columns() {
		value, _ := column.Get(0)
		byFeature.Add(column.Name+topSuffix, column.Type).Set(0, value)
	}
	return byFeature
}

func asJSON(column *graph.Column, value string) string {
	return string(jsonscan.AppendValue(nil, column.Type, value))
}

func quote(s string) string { return string(jsonscan.AppendString(nil, s)) }

func (n *Network) annotateNodes(nodes *graph.Table, onPoints bool, top, byFeature *graph.Table) {
	var members []string
	for _, column := range nodes.Columns() {
		var values []string
		for v, value := range column.All() {
			if i, described := n.points[graph.Node(v)]; described && onPoints {
				byFeature.Add(column.Name, graph.JSON).Set(i, asJSON(column, value))
			} else {
				values = append(values, quote(n.graph.ID(graph.Node(v)))+": "+asJSON(column, value))
			}
		}
		if len(values) > 0 {
			members = append(members, quote(column.Name)+": {"+strings.Join(values, ", ")+"}")
		}
	}
	if len(members) > 0 {
		top.Add(nodesMember, graph.JSON).Set(0, "{"+strings.Join(members, ", ")+"}")
	}
}

// entry is one item of the lists on a feature with several edges.
type entry struct {
	piece int
	json  string
	step  int
}

func (n *Network) annotateEdges(column *graph.Column, byFeature *graph.Table) {
	values := byFeature.Add(column.Name, graph.JSON)
	entries := map[*road][]entry{}
	for e, value := range column.All() {
		if r := n.owner(graph.Edge(e)); r.end-r.first == 1 {
			values.Set(r.index, asJSON(column, value))
		} else {
			entries[r] = appendEntries(entries[r], e-int(r.first), value)
		}
	}
	for r, list := range entries {
		slices.SortStableFunc(list, func(a, b entry) int { return cmp.Compare(a.step, b.step) })
		items, pieces := make([]string, len(list)), make([]string, len(list))
		for i, item := range list {
			items[i], pieces[i] = item.json, strconv.Itoa(item.piece)
		}
		values.Set(r.index, formatList(items))
		byFeature.Add(column.Name+piecesSuffix, graph.JSON).Set(r.index, formatList(pieces))
	}
}

// appendEntries opens up a rising list such as [1, 7], so that a feature shows
// all its steps as one list of numbers. Any other value is one string.
func appendEntries(list []entry, piece int, value string) []entry {
	items := strings.Split(strings.Trim(value, "[]"), ", ")
	steps := make([]entry, len(items))
	for i, item := range items {
		step, _ := strconv.Atoi(item)
		if strconv.Itoa(step) != item || i > 0 && step < steps[i-1].step {
			return append(list, entry{piece: piece, json: quote(value)})
		}
		steps[i] = entry{piece, item, step}
	}
	if formatList(items) != value {
		return append(list, entry{piece: piece, json: quote(value)})
	}
	return append(list, steps...)
}

// Annotations reads back what Marks or FoldedMarks gave, from among the layer's fields and each feature's.
// It leaves out nodes and edges that the graph lacks, as it may when the file was annotated under other options.
func (n *Network) Annotations(top feature.Fields, of func(index int) feature.Fields) (a formats.Annotations) {
	top = ours(top)
	for i := range min(1, len(n.Features)) {
		for _, field := range of(i) {
			if name, folded := strings.CutSuffix(field.Name, topSuffix); folded && strings.HasPrefix(name, formats.Prefix) {
				top = append(top, feature.Field{Name: name, Value: field.Value})
			}
		}
	}
	for _, field := range top {
		if field.Name == nodesMember {
			n.readNodes(field.Value, &a.Nodes)
		} else {
			jsonscan.Set(&a.Graph, field.Name, 0, field.Value)
		}
	}
	for _, v := range slices.Sorted(maps.Keys(n.points)) {
		for _, field := range ours(of(n.points[v])) {
			jsonscan.Set(&a.Nodes, field.Name, int(v), field.Value)
		}
	}
	for _, r := range n.roads {
		marks := ours(of(r.index))
		for _, field := range marks {
			if pieces := marks.Find(field.Name + piecesSuffix); pieces.Name != "" {
				readPieces(r, field, elements(pieces.Value), &a.Edges)
			} else if r.end-r.first == 1 && !strings.HasSuffix(field.Name, piecesSuffix) {
				setText(&a.Edges, field.Name, int(r.first), field.Value.Text())
			}
		}
	}
	return a
}

// ours picks out the annotations that are not folded.
func ours(all feature.Fields) (marks feature.Fields) {
	for _, field := range all {
		if strings.HasPrefix(field.Name, formats.Prefix) && !strings.HasSuffix(field.Name, topSuffix) {
			marks = append(marks, field)
		}
	}
	return marks
}

// Value undoes jsonscan.AppendValue, for a format that keeps annotations as text. What is no JSON is a string.
func Value(json string) jsonscan.Value {
	s := scan(jsonscan.Value{Raw: json})
	if value := s.Value(); s.Finish() == nil {
		return value
	}
	return feature.String(json)
}

func setText(table *graph.Table, name string, row int, value string) {
	table.Add(name, graph.String).Set(row, value)
}

func scan(v jsonscan.Value) *jsonscan.Scanner {
	return jsonscan.New(formats.Source{Data: []byte(v.Raw)})
}

func elements(list jsonscan.Value) (items []jsonscan.Value) {
	s := scan(list)
	s.Array(func() { items = append(items, s.Value()) })
	return items
}

func (n *Network) readNodes(member jsonscan.Value, nodes *graph.Table) {
	s := scan(member)
	s.Object(func(name string) {
		s.Object(func(id string) {
			if v, ok := n.graph.Lookup(id); ok {
				jsonscan.Set(nodes, name, int(v), s.Value())
			}
		})
	})
}

func readPieces(r *road, p feature.Field, pieces []jsonscan.Value, edges *graph.Table) {
	steps := map[int][]string{}
	for i, item := range elements(p.Value) {
		if i >= len(pieces) {
			break
		}
		switch piece, err := strconv.Atoi(pieces[i].Raw); {
		case err != nil || piece < 0 || piece >= int(r.end-r.first):
		case item.Kind == jsonscan.Number:
			steps[piece] = append(steps[piece], item.Raw)
		default:
			setText(edges, p.Name, int(r.first)+piece, item.Text())
		}
	}
	for piece, items := range steps {
		setText(edges, p.Name, int(r.first)+piece, formatList(items))
	}
}
