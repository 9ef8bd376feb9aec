package matrix

import (
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// A column of annotations speaks of its row's stop, unless its name has one of these suffixes.
const (
	// ofGraph holds a value for the whole tour, in the first row.
	ofGraph = ".graph"
	// ofEdges holds a JSON object with a value for each of the row's cells that has one, by the name of its column.
	ofEdges = ".to"
)

func (t *table) columnsFor(a *formats.Annotations) (columns []sheet.Column) {
	if a == nil {
		return nil
	}
	add := func(name string) []string {
		values := make([]string, len(t.Rows))
		columns = append(columns, sheet.Column{Name: name, Value: func(row int) string { return values[row] }})
		return values
	}
	for _, c := range a.Nodes.Columns() {
		values := add(c.Name)
		for v, value := range c.All() {
			values[v] = value
		}
	}
	for _, c := range a.Edges.Columns() {
		values := add(c.Name + ofEdges)
		for e, value := range c.All() {
			from, to := t.g.Ends(graph.Edge(e))
			object := []byte("{")
			if values[from] != "" {
				object = []byte(strings.TrimSuffix(values[from], "}") + ", ")
			}
			object = jsonscan.AppendString(append(jsonscan.AppendString(object, t.g.ID(to)), ": "...), value)
			values[from] = string(object) + "}"
		}
	}
	for _, c := range a.Graph.Columns() {
		add(c.Name + ofGraph)[0], _ = c.Get(0)
	}
	return columns
}

// leg is an annotation of an edge that is still to be found.
type leg struct{ name, value string }

func (t *table) readAnnotations(a *formats.Annotations) {
	legs := map[[2]graph.Node][]leg{}
	for column := range t.Header.Cells {
		name := t.Header.Text(column)
		for v := 0; v < len(t.Rows) && isOurs(t.Header, column); v++ {
			switch value := sheet.Restore(t.Rows[v].Text(column)); {
			case value == "":
			case strings.HasSuffix(name, ofGraph):
				a.Graph.Add(strings.TrimSuffix(name, ofGraph), graph.String).Set(0, value)
			case strings.HasSuffix(name, ofEdges):
				s := jsonscan.New(formats.Source{Data: []byte(value)})
				s.Object(func(id string) {
					if to, found := t.g.Lookup(id); found {
						ends := [2]graph.Node{graph.Node(v), to}
						legs[ends] = append(legs[ends], leg{strings.TrimSuffix(name, ofEdges), s.Value().Text()})
					}
				})
			default:
				a.Nodes.Add(name, graph.String).Set(v, value)
			}
		}
	}
	for e := 0; e < t.g.NumEdges() && len(legs) > 0; e++ {
		from, to := t.g.Ends(graph.Edge(e))
		for _, l := range legs[[2]graph.Node{from, to}] {
			a.Edges.Add(l.name, graph.String).Set(e, l.value)
		}
	}
}
