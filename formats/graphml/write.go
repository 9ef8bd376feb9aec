package graphml

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	gographml "github.com/yaricom/goGraphML/graphml"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/xmltext"
)

// writer fills in goGraphML's structures directly. Its Add methods invent the
// ids, refuse parallel edges, take quadratic time and round numbers.
type writer struct {
	doc *gographml.GraphML
	// replaced is set once some text holds a character that XML forbids.
	replaced bool
	// retyped names the attributes that are written as strings because a value does not fit their type.
	retyped []string
}

func write(g *graph.Graph) (*formats.Written, error) {
	streets := isStreetNetwork(g)
	// NetworkX refuses a mix of directions, and OSMnx wants arcs.
	view := flat.NewView(g, streets || flat.NeedsArcs(g))
	if streets {
		suitOSMnx(g, view)
	}
	w := writer{doc: gographml.NewGraphML("")}
	out := &gographml.Graph{ID: w.text(cmp.Or(g.Name, "G")), EdgeDefault: "undirected"}
	if view.Split {
		out.EdgeDefault = "directed"
	}
	w.doc.Graphs = append(w.doc.Graphs, out)
	// igraph would take this attribute in place of the ids.
	view.Nodes.Rename(idAttr)
	nodeIDs, edgeIDs := w.nodeIDs(g), w.edgeIDs(view, streets)
	out.Data = w.data(onGraph, &view.Graph)[0]
	for v, data := range w.data(onNode, &view.Nodes) {
		out.Nodes = append(out.Nodes, &gographml.Node{ID: nodeIDs[v], Data: data})
	}
	for arc, data := range w.data(onEdge, &view.Edges) {
		d := view.Arcs[arc]
		out.Edges = append(out.Edges, &gographml.Edge{ID: edgeIDs[arc], Source: nodeIDs[g.Tail(d)], Target: nodeIDs[g.Head(d)], Data: data})
	}

	buffer := bytes.NewBufferString(xml.Header)
	// The document's own Encode differs only by indenting more than twice as deep.
	encoder := xml.NewEncoder(buffer)
	encoder.Indent("", "  ")
	if err := encoder.Encode(w.doc); err != nil {
		return nil, fmt.Errorf("encoding GraphML: %w", err)
	}
	buffer.WriteByte('\n')
	written := view.Written("GraphML", buffer.Bytes())
	if w.replaced {
		written.Warnings = append(written.Warnings, "GraphML cannot hold control characters, so each became U+FFFD")
	}
	if len(w.retyped) > 0 {
		written.Warnings = append(written.Warnings, "GraphML has no type for all the values of these attributes, so they are strings: "+strings.Join(w.retyped, ", "))
	}
	return written, nil
}

// text notes whether the encoder will have to replace a character.
func (w *writer) text(text string) string {
	w.replaced = w.replaced || !xmltext.Holds(text)
	return text
}

// nodeIDs keeps apart ids that differ only in characters that XML forbids.
func (w *writer) nodeIDs(g *graph.Graph) []string {
	ids := make([]string, g.NumNodes())
	for v := range ids {
		ids[v] = w.text(g.ID(graph.Node(v)))
		if !xmltext.Holds(ids[v]) {
			ids[v] += "#" + strconv.Itoa(v)
		}
	}
	return ids
}

// edgeIDs gives parallel edges different ids, without which NetworkX keeps only the last.
func (w *writer) edgeIDs(view *flat.View, streets bool) []string {
	ids := make([]string, len(view.Arcs))
	own := view.Edges.Find(idAttr)
	switch {
	case streets:
		for arc, rank := range view.Ranks() {
			ids[arc] = strconv.Itoa(rank)
		}
	case view.TellsApart(own) && view.Edges.Every(own, func(_ int, id string) bool { return id != "" && xmltext.Holds(id) }):
		for arc := range ids {
			ids[arc], _ = own.Get(arc)
		}
		// Reading takes ids that only count for no attribute, so numbers are written as data too.
		if own.Type != graph.String || slices.Contains(ids, "0") {
			return ids
		}
		view.Edges.Remove(idAttr)
	default:
		for arc := range ids {
			ids[arc] = strconv.Itoa(arc)
		}
	}
	// NetworkX would overwrite this attribute with the ids.
	view.Edges.Rename(idAttr)
	return ids
}

// data declares a key for each field, and returns each row's data.
func (w *writer) data(d domain, fields *flat.Fields) [][]*gographml.Data {
	rows := make([][]*gographml.Data, fields.Rows)
	for _, field := range fields.List {
		typ := field.Type
		if !fields.Fits(&field, typ) {
			typ, w.retyped = graph.String, append(w.retyped, field.Name)
		}
		key := &gographml.Key{
			ID: "d" + strconv.Itoa(len(w.doc.Keys)), Target: gographml.KeyForElement(domainNames[d]),
			Name: w.text(field.Name), KeyType: gographml.DataType(typeNames[typ]),
		}
		if typ == graph.JSON {
			key.Description = jsonNote
		}
		w.doc.Keys = append(w.doc.Keys, key)
		for row := range rows {
			if value, ok := field.Get(row); ok {
				if typ == graph.Bool {
					value = strings.ToLower(value)
				}
				rows[row] = append(rows[row], &gographml.Data{Key: key.ID, Value: w.text(value)})
			}
		}
	}
	return rows
}
