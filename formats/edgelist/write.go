package edgelist

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

const directedColumn = "directed"

func write(g *graph.Graph) (*formats.Written, error) {
	if _, found := g.Lookup(""); found {
		return nil, fault.New(fault.ErrInput, "a node's id is empty, which an edge list cannot hold; give it an id, or choose another format")
	}
	view := flat.NewView(g, false)
	columns := layOut(g, view)
	cells := make([]string, len(columns))
	for i, column := range columns {
		cells[i] = column.Name
	}
	data := sheet.AppendRow(nil, cells...)
	for arc := range view.Arcs {
		for i, column := range columns {
			cells[i], _ = column.Get(arc)
		}
		data = sheet.AppendRow(data, cells...)
	}
	written := view.Written("CSV", data)
	written.Nodes = nodeNumbers(g, view)
	written.Warnings = append(written.Warnings, losses(view, written.Nodes)...)
	return written, nil
}

// layOut lists the columns: the ends, the direction, the edge's attributes, the ends' attributes and the CRS.
func layOut(g *graph.Graph, view *flat.View) []flat.Field {
	end := func(side, arc int) graph.Node { return g.Tail(view.Arcs[arc] ^ graph.Dart(side)) }
	view.ReserveEnds()
	view.Edges.Rename("")
	directed := func(arc int) (string, bool) { return strconv.FormatBool(!g.Open(view.Arcs[arc].Rev())), true }
	view.Edges.Reserve(directedColumn, directed)
	// Reading ignores case and takes the first column that fits, so these go before any look-alike.
	columns := []flat.Field{{Name: "source"}, {Name: "target"}, {Name: directedColumn, Get: directed}}
	for side := range 2 {
		columns[side].Get = func(arc int) (string, bool) { return g.ID(end(side, arc)), true }
		for _, field := range view.Nodes.List {
			view.Edges.Put(flat.Field{Name: columns[side].Name + "_" + field.Name, Type: field.Type, Get: func(arc int) (string, bool) {
				return field.Get(int(end(side, arc)))
			}})
		}
	}
	if crs := view.Graph.Find(flat.CRSAttr); crs != nil {
		name, _ := crs.Get(0)
		view.Graph.Remove(flat.CRSAttr)
		view.Edges.Put(flat.Field{Name: flat.CRSAttr, Get: func(arc int) (string, bool) {
			if arc > 0 {
				return "", false
			}
			return name, true
		}})
	}
	return append(columns, view.Edges.List...)
}

// nodeNumbers gives the nodes the numbers that reading will: by first mention.
func nodeNumbers(g *graph.Graph, view *flat.View) []graph.Node {
	numbers, next := slices.Repeat([]graph.Node{graph.NoNode}, g.NumNodes()), graph.Node(0)
	for _, d := range view.Arcs {
		for _, v := range [2]graph.Node{g.Tail(d), g.Head(d)} {
			if numbers[v] == graph.NoNode {
				numbers[v] = next
				next++
			}
		}
	}
	return numbers
}

func losses(view *flat.View, numbers []graph.Node) (warnings []string) {
	if written := int(slices.Max(append(numbers, graph.NoNode))) + 1; written < len(numbers) {
		warnings = append(warnings, fmt.Sprintf("a CSV edge list cannot hold nodes without edges (%d are left out)", len(numbers)-written))
	}
	if len(view.Graph.List) > 0 {
		warnings = append(warnings, "a CSV edge list cannot hold the graph's own attributes, so they are left out")
	}
	var retyped, emptied []string
	values := make([]string, len(view.Arcs))
	for _, field := range view.Edges.List {
		for arc := range values {
			values[arc], _ = field.Get(arc)
		}
		if typ := typeOf(values); (typ == graph.String) != (field.Type == graph.String) {
			retyped = append(retyped, field.Name)
		}
		if !view.Edges.Every(&field, func(_ int, value string) bool { return value != "" }) {
			emptied = append(emptied, field.Name)
		}
	}
	if len(retyped) > 0 {
		warnings = append(warnings, "CSV cannot hold types, so these columns will be read as another type: "+strings.Join(retyped, ", "))
	}
	if len(emptied) > 0 {
		warnings = append(warnings, "CSV cannot tell empty text from no value, in: "+strings.Join(emptied, ", "))
	}
	return warnings
}
