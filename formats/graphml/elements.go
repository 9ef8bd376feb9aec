package graphml

import (
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

type edgeRecord struct {
	// ends are looked up last, since an edge may stand before its nodes.
	ends      [2]string
	direction graph.Direction
	// stated means that the edge itself says whether it is directed.
	stated bool
}

// elements reads a node or an edge, and those after it that are spelled like earlier ones, as nearly all are.
func (r *reader) elements(d domain, direction graph.Direction) {
	if !r.chosen {
		r.content(d, noRow, direction)
		return
	}
	start, stencils := r.s.Start, &r.stencils[d]
	row := r.addRow(d, direction)
	slot := r.content(d, row, direction)
	r.file.slots[d][row] = slot
	stencils.Learn(r.s, start, func(child *xmlscan.Scanner) (*key, bool) { return r.plainKey(d, child) })
	for slot, fits := stencils.Match(r.s); fits; slot, fits = stencils.Match(r.s) {
		row = r.addRow(d, direction)
		r.file.slots[d][row] = slot
		for _, child := range stencils.Children {
			r.store(d, row, child.Meaning, child.Text)
		}
	}
}

// addRow adds the node or the edge whose attributes the scanner has.
func (r *reader) addRow(d domain, direction graph.Direction) int {
	const rowsPerCheck = 4096
	row := len(r.file.slots[d])
	if row%rowsPerCheck == 0 && r.ctx.Err() != nil {
		r.s.Failf(r.s.Start, "reading was stopped")
	}
	// A nested graph adds rows before this one's slot is known.
	r.file.slots[d] = append(r.file.slots[d], 0)
	if d == onNode {
		r.addNode()
	} else {
		r.addEdge(row, direction)
	}
	return row
}

func (r *reader) addNode() {
	id := r.required("id")
	_, fresh := r.g.AddNode(strings.Clone(id)) // Copies lie close together, where edges find them faster than in the file.
	if !fresh {
		r.s.Failf(r.s.Start, "the node %q is declared twice; give each node its own id", id)
	}
}

func (r *reader) addEdge(row int, direction graph.Direction) {
	record := edgeRecord{[2]string{r.required("source"), r.required("target")}, direction, false}
	var id string
	for _, attr := range r.s.Attrs {
		switch attr.Name {
		case "id":
			id = attr.Value
		case "directed":
			record.direction, record.stated = r.directed(attr.Value), true
		case "sourceport", "targetport", "label":
			r.g.EdgeAttrs.Add(attr.Name, graph.String).Set(row, attr.Value)
		}
	}
	r.edges, r.edgeIDs = append(r.edges, record), append(r.edgeIDs, id)
	r.file.edgeStarts = append(r.file.edgeStarts, r.s.Start)
}

func (r *reader) directed(value string) graph.Direction {
	switch strings.ToLower(strings.TrimSpace(value)) {
	case "true", "1":
		return graph.Forward
	case "false", "0":
	default:
		r.s.Failf(r.s.Start, `directed is %q; write "true" or "false"`, value)
	}
	return graph.Both
}
