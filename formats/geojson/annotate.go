package geojson

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/splice"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

const (
	// nodesMember holds, by id, the annotations of nodes that have no feature.
	nodesMember = formats.Prefix + "nodes"
	// piecesSuffix names the companion of an annotation on a feature with several
	// edges. Both are lists: values, and for each which of the feature's edges has it.
	piecesSuffix = "_pieces"
)

func (n *network) annotate(a *formats.Annotations) ([]byte, error) {
	if a == nil {
		a = &formats.Annotations{}
	}
	var top, byFeature graph.Table
	for _, column := range a.Graph.Columns() {
		if value, ok := column.Get(0); ok {
			top.Add(column.Name, column.Type).Set(0, value)
		}
	}
	n.annotateNodes(&a.Nodes, &top, &byFeature)
	for _, column := range a.Edges.Columns() {
		n.annotateEdges(column, &byFeature)
	}
	var edits splice.Edits
	n.slot.Fill(&edits, &top, 0)
	for _, f := range n.features {
		last := len(f.slots) - 1
		for _, slot := range f.slots[:last] {
			slot.Fill(&edits, nil, 0)
		}
		f.slots[last].Fill(&edits, &byFeature, f.number)
	}
	return n.encoding.Encode(edits.Apply(n.src.Data), text.JSONEscape), nil
}

func asJSON(column *graph.Column, value string) string {
	return string(jsonscan.AppendValue(nil, column.Type, value))
}

func quote(s string) string { return string(jsonscan.AppendString(nil, s)) }

func (n *network) annotateNodes(nodes, top, byFeature *graph.Table) {
	var members []string
	for _, column := range nodes.Columns() {
		var values []string
		for v, value := range column.All() {
			if f := n.points[graph.Node(v)]; f != nil {
				byFeature.Add(column.Name, graph.JSON).Set(f.number, asJSON(column, value))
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

func (n *network) annotateEdges(column *graph.Column, byFeature *graph.Table) {
	values := byFeature.Add(column.Name, graph.JSON)
	entries := map[*feature][]entry{}
	for e, value := range column.All() {
		if f := n.owner(graph.Edge(e)); f.end-f.first == 1 {
			values.Set(f.number, asJSON(column, value))
		} else {
			entries[f] = appendEntries(entries[f], e-int(f.first), value)
		}
	}
	for f, list := range entries {
		slices.SortStableFunc(list, func(a, b entry) int { return cmp.Compare(a.step, b.step) })
		items, pieces := make([]string, len(list)), make([]string, len(list))
		for i, item := range list {
			items[i], pieces[i] = item.json, strconv.Itoa(item.piece)
		}
		values.Set(f.number, formatList(items))
		byFeature.Add(column.Name+piecesSuffix, graph.JSON).Set(f.number, formatList(pieces))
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

// annotations reads back what annotate wrote. It leaves out nodes and edges that
// the graph lacks, as it may when the file was annotated under other options.
func (n *network) annotations() (a formats.Annotations) {
	for _, p := range n.layer.annotations {
		if p.name == nodesMember {
			n.readNodes(p.value, &a.Nodes)
		} else {
			jsonscan.Set(&a.Graph, p.name, 0, p.value)
		}
	}
	for _, v := range slices.Sorted(maps.Keys(n.points)) {
		for _, p := range n.points[v].annotations {
			jsonscan.Set(&a.Nodes, p.name, int(v), p.value)
		}
	}
	for _, f := range n.roads {
		for _, p := range f.annotations {
			if pieces := f.annotations.find(p.name + piecesSuffix); pieces.name != "" {
				readPieces(f, p, elements(pieces.value), &a.Edges)
			} else if f.end-f.first == 1 && !strings.HasSuffix(p.name, piecesSuffix) {
				setText(&a.Edges, p.name, int(f.first), p.value.Text())
			}
		}
	}
	return a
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

func (n *network) readNodes(member jsonscan.Value, nodes *graph.Table) {
	s := scan(member)
	s.Object(func(name string) {
		s.Object(func(id string) {
			if v, ok := n.graph.Lookup(id); ok {
				jsonscan.Set(nodes, name, int(v), s.Value())
			}
		})
	})
}

func readPieces(f *feature, p property, pieces []jsonscan.Value, edges *graph.Table) {
	steps := map[int][]string{}
	for i, item := range elements(p.value) {
		if i >= len(pieces) {
			break
		}
		switch piece, err := strconv.Atoi(pieces[i].Raw); {
		case err != nil || piece < 0 || piece >= int(f.end-f.first):
		case item.Kind == jsonscan.Number:
			steps[piece] = append(steps[piece], item.Raw)
		default:
			setText(edges, p.name, int(f.first)+piece, item.Text())
		}
	}
	for piece, items := range steps {
		setText(edges, p.name, int(f.first)+piece, formatList(items))
	}
}
