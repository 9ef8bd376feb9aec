package flat

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// View is a graph as a list of arcs, with its geometry among its attributes.
type View struct {
	// Split means that a two-way edge gives two arcs. Otherwise one stands for both directions.
	Split bool
	// Arcs are the darts to write.
	Arcs                []graph.Dart
	Graph, Nodes, Edges Fields

	g *graph.Graph
}

// NeedsArcs reports whether a format with one direction for the whole graph must make it directed.
func NeedsArcs(g *graph.Graph) bool {
	for e := range graph.Edge(g.NumEdges()) {
		if g.Direction(e) != graph.Both {
			return true
		}
	}
	return g.Directed
}

// NewView presents a graph. An edge that runs backward is turned round.
func NewView(g *graph.Graph, split bool) *View {
	v := &View{Split: split, g: g}
	for d := range graph.Dart(2 * g.NumEdges()) {
		if g.Open(d) && (split || !d.Reversed() || !g.Open(d.Rev())) {
			v.Arcs = append(v.Arcs, d)
		}
	}
	v.Graph, v.Nodes, v.Edges = FieldsOf(&g.Attrs, 1), FieldsOf(&g.NodeAttrs, g.NumNodes()), FieldsOf(&g.EdgeAttrs, len(v.Arcs))
	for i, field := range v.Edges.List {
		v.Edges.List[i].Get = func(arc int) (string, bool) { return field.Get(int(v.Arcs[arc].Edge())) }
	}
	if g.Space != graph.NoSpace {
		if !v.attributesPlaceNodes() {
			v.PutPoints()
		}
		v.putLines()
	}
	return v
}

func (v *View) attributesPlaceNodes() bool {
	found := locateNodes(v.g)
	for node := range graph.Node(v.g.NumNodes()) {
		want, placed := v.g.Point(node)
		if got, ok := found.Point(node); got != want || ok != placed {
			return false
		}
	}
	return found.Space == v.g.Space && (found.Space == graph.Geographic || found.CRS == v.g.CRS)
}

// PutPoints makes sure that x, y and crs give the nodes' positions.
func (v *View) PutPoints() {
	v.putAxis("x", func(p graph.Point) float64 { return p.X })
	v.putAxis("y", func(p graph.Point) float64 { return p.Y })
	system := v.g.CRS
	own, _ := v.g.Attrs.Column(CRSAttr).Get(0)
	if v.g.Space == graph.Geographic && (!crs.IsGeographic(system) || own != system && crs.Code(system) == crs.WGS84) {
		system = wgs84
	}
	if system != "" {
		v.Graph.Put(Field{CRSAttr, graph.String, func(int) (string, bool) { return system, true }})
	}
}

func (v *View) putAxis(name string, pick func(graph.Point) float64) {
	own, matches := v.Nodes.Find(name), 0
	for node := 0; own != nil && node < v.Nodes.Rows; node++ {
		text, _ := own.Get(node)
		got, has := ParsePoint(text, text)
		if want, placed := v.g.Point(graph.Node(node)); has == placed && (!has || got.X == pick(want)) {
			matches++
		}
	}
	if matches < v.Nodes.Rows {
		v.Nodes.Put(Field{name, graph.Float, func(node int) (string, bool) {
			p, ok := v.g.Point(graph.Node(node))
			return numeral.Plain(pick(p)), ok
		}})
	}
}

// putLines gives each bent arc its line. Text that the graph came with is kept where it runs the arc's way.
func (v *View) putLines() {
	if v.g.Bends == nil {
		return
	}
	name, own := GeometryAttr, lineColumn(v.g)
	if own != nil && v.Edges.HoldsLines(own.Name) {
		name = own.Name
		v.Edges.Remove(name)
	} else {
		own = nil
	}
	lines, drawn := make([]string, len(v.Arcs)), false
	for i, d := range v.Arcs {
		text, has := own.Get(int(d.Edge()))
		if !has || d.Reversed() {
			if line := v.g.AppendLine(nil, d); len(line) > 2 || has && len(line) > 0 {
				text = formatLine(line)
			}
		}
		lines[i], drawn = text, drawn || text != ""
	}
	if drawn {
		v.Edges.Put(Field{name, graph.String, func(arc int) (string, bool) { return lines[arc], lines[arc] != "" }})
	}
}

// Ranks numbers, from 0, the arcs that join each pair of nodes: NetworkX's keys.
func (v *View) Ranks() []int {
	ranks, seen := make([]int, len(v.Arcs)), make(map[[2]graph.Node]int, len(v.Arcs))
	for i := range v.Arcs {
		pair := v.pair(i)
		ranks[i] = seen[pair]
		seen[pair]++
	}
	return ranks
}

// TellsApart reports whether every arc has a value that no parallel arc shares.
func (v *View) TellsApart(field *Field) bool {
	type key struct {
		pair  [2]graph.Node
		value string
	}
	seen := map[key]bool{}
	v.Edges.Every(field, func(arc int, value string) bool {
		seen[key{v.pair(arc), value}] = true
		return true
	})
	return field != nil && len(seen) == len(v.Arcs)
}

func (v *View) pair(arc int) [2]graph.Node {
	tail, head := v.g.Tail(v.Arcs[arc]), v.g.Head(v.Arcs[arc])
	if !v.Split && head < tail {
		tail, head = head, tail
	}
	return [2]graph.Node{tail, head}
}

// ReserveEnds frees the names source and target.
func (v *View) ReserveEnds() {
	for side, name := range []string{"source", "target"} {
		v.Edges.Reserve(name, func(arc int) (string, bool) {
			return v.g.ID(v.g.Tail(v.Arcs[arc].Edge().Dart() + graph.Dart(side))), true
		})
	}
}

// Written describes the file that lists the view's arcs in order. Warnings call its format by this name.
func (v *View) Written(format string, data []byte) *formats.Written {
	out := &formats.Written{Data: data, Darts: slices.Repeat([]graph.Dart{graph.NoDart}, 2*v.g.NumEdges())}
	for i, d := range v.Arcs {
		out.Darts[d] = graph.Edge(i).Dart()
		if !v.Split && v.g.Open(d.Rev()) {
			out.Darts[d.Rev()] = out.Darts[d].Rev()
		}
	}
	out.Warnings = append(RuleWarnings(v.g, format), RenameWarnings(format, v.Graph, v.Nodes, v.Edges)...)
	return out
}

// RenameWarnings names the attributes that were renamed, if any.
func RenameWarnings(format string, all ...Fields) []string {
	var renamed []string
	for _, fields := range all {
		renamed = append(renamed, fields.renamed...)
	}
	if len(renamed) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("renamed attributes whose names have another use in %s: %s", format, strings.Join(renamed, ", "))}
}

// RuleWarnings names the rules of a graph that a format without rules loses.
func RuleWarnings(g *graph.Graph, format string) []string {
	var warnings []string
	if len(g.Turns) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s cannot hold turn restrictions (%d are left out), so a tour of the new file may take a banned turn", format, len(g.Turns)))
	}
	if g.Direct {
		warnings = append(warnings, format+" cannot say that each node is visited exactly once, so a tour of the new file may be shorter")
	}
	return warnings
}
