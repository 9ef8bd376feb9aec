package graphml

import (
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// osmnxTypes are the types to which OSMnx converts attributes on loading. It fails on a value that does not fit.
var osmnxTypes = [domains][]struct {
	name string
	typ  graph.Type
}{
	onGraph: {{"simplified", graph.Bool}, {"consolidated", graph.Bool}},
	onNode: {
		{"x", graph.Float}, {"y", graph.Float}, {"elevation", graph.Float}, {"elevation_res", graph.Float},
		{"osmid", graph.Int}, {"street_count", graph.Int},
	},
	onEdge: {
		{"length", graph.Float}, {"travel_time", graph.Float}, {"speed_kph", graph.Float}, {"bearing", graph.Float},
		{"grade", graph.Float}, {"grade_abs", graph.Float}, {"osmid", graph.Int}, {"oneway", graph.Bool}, {"reversed", graph.Bool},
	},
}

// isStreetNetwork reports whether a graph comes from OpenStreetMap, directly or by way of other files.
func isStreetNetwork(g *graph.Graph) bool {
	if g.BendIDs == nil && g.EdgeAttrs.Column("osmid") == nil || !g.Placed() {
		return false
	}
	for v := range graph.Node(g.NumNodes()) {
		if !flat.IsInteger(g.ID(v)) {
			return false
		}
	}
	return true
}

// restoreNumbers types the numbers that OSMnx saves as strings, so that they are numbers in other formats.
func restoreNumbers(g *graph.Graph) {
	for d, table := range [domains]*graph.Table{&g.Attrs, &g.NodeAttrs, &g.EdgeAttrs} {
		for _, known := range osmnxTypes[d] {
			if column := table.Column(known.name); column != nil && known.typ != graph.Bool && flat.ColumnFits(column, known.typ) {
				column.Type = known.typ
			}
		}
	}
}

// suitOSMnx changes a view into what OSMnx loads as a street network.
func suitOSMnx(g *graph.Graph, view *flat.View) {
	view.PutPoints()
	if view.Edges.Find("length") == nil {
		view.Edges.Put(flat.Field{Name: "length", Get: func(arc int) (string, bool) {
			return numeral.Plain(g.Space.Length(g.AppendLine(nil, view.Arcs[arc]))), true
		}})
	}
	if g.BendIDs != nil {
		describeArcs(g, view)
	}
	if !view.Edges.HoldsLines(flat.GeometryAttr) {
		view.Edges.Rename(flat.GeometryAttr)
	}
	// Without this, OSMnx projects the nodes but not the lines.
	if view.Graph.Find("simplified") == nil && (g.BendIDs != nil || view.Edges.Find(flat.GeometryAttr) != nil) {
		view.Graph.Put(flat.Field{Name: "simplified", Get: func(int) (string, bool) { return "True", true }})
	}
	for d, fields := range [domains]*flat.Fields{&view.Graph, &view.Nodes, &view.Edges} {
		for i := range fields.List {
			spellForPython(&fields.List[i])
		}
		for _, known := range osmnxTypes[d] {
			if !fields.Every(fields.Find(known.name), func(_ int, text string) bool { return osmnxAccepts(domain(d), known.typ, text) }) {
				fields.Rename(known.name)
			}
		}
	}
}

// describeArcs adds what OSMnx records when it builds a graph from ways.
func describeArcs(g *graph.Graph, view *flat.View) {
	flag := func(name string, test func(graph.Dart) bool) {
		view.Edges.Remove(name)
		view.Edges.Put(flat.Field{Name: name, Type: graph.Bool, Get: func(arc int) (string, bool) {
			return strconv.FormatBool(test(view.Arcs[arc])), true
		}})
	}
	flag("oneway", func(d graph.Dart) bool { return !g.Open(d.Rev()) })
	flag("reversed", graph.Dart.Reversed)
	if view.Nodes.Find("street_count") == nil {
		streets := make([]int, g.NumNodes())
		for d := range graph.Dart(2 * g.NumEdges()) {
			streets[g.Tail(d)]++
		}
		view.Nodes.Put(flat.Field{Name: "street_count", Get: func(v int) (string, bool) { return strconv.Itoa(streets[v]), true }})
	}
}

// spellForPython makes a field one of strings, with truth values as Python prints them.
func spellForPython(field *flat.Field) {
	if get := field.Get; field.Type == graph.Bool {
		field.Get = func(row int) (string, bool) {
			text, ok := get(row)
			switch truth, err := strconv.ParseBool(strings.ToLower(text)); {
			case err != nil:
				return text, ok
			case truth:
				return "True", ok
			}
			return "False", ok
		}
	}
	if field.Type != graph.JSON {
		field.Type = graph.String
	}
}

// osmnxAccepts allows lists on edges, which OSMnx makes when it joins ways.
func osmnxAccepts(d domain, typ graph.Type, text string) bool {
	items := []string{text}
	if d == onEdge && strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		items = strings.Split(text[1:len(text)-1], ",")
	}
	return every(items, func(_ int, item string) bool {
		item = strings.TrimSpace(item)
		if typ == graph.Bool {
			return item == "True" || item == "False"
		}
		return flat.Fits(item, typ)
	})
}
