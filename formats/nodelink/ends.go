package nodelink

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/fields"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

func given(v jsonscan.Value) bool { return v.Kind != jsonscan.Invalid && v.Kind != jsonscan.Null }

// idText spells an id. A list, which is how a Python tuple is saved, loses its white space.
func idText(v jsonscan.Value) string {
	if v.Kind == jsonscan.Array {
		var compact bytes.Buffer
		if json.Compact(&compact, []byte(v.Raw)) == nil {
			return compact.String()
		}
	}
	return v.Text()
}

// addNodes names the nodes by their ids. In a file without any, the edges show whether names or positions stand in.
func (r *reader) addNodes() {
	hasIDs := slices.ContainsFunc(r.ids, given)
	for row, value := range r.ids {
		id, ok := idText(value), given(value)
		switch {
		case hasIDs:
		case len(r.ends) > 0 && r.ends[0][0].Kind == jsonscan.String:
			id, ok = r.g.NodeAttrs.Column("name").Get(row)
		default:
			id, ok = strconv.Itoa(row), true
		}
		if !ok {
			r.s.Failf(r.nodeStarts[row], `this node has no "id"; give each node one`)
		} else if _, fresh := r.g.AddNode(id); !fresh {
			r.s.Failf(r.nodeStarts[row], "the node %q is listed twice; give each node its own id", id)
		}
	}
}

// chooseEndNames looks ahead at the first edge, for what the file calls its ends.
func (r *reader) chooseEndNames() {
	start := r.s.Offset()
	var names []string
	r.s.Object(func(name string) { names = append(names, name) })
	r.s.Seek(start)
	r.endNames = [2]string{"source", "target"}
	if found := fields.NewNames(names).Ends(); len(found) > 0 && !slices.Contains(names, "source") {
		r.endNames = found[0]
	}
}

// findEnds returns the two nodes of each listed edge.
func (r *reader) findEnds() [][2]graph.Node {
	all := make([][2]graph.Node, len(r.ends))
	find := func(end jsonscan.Value) (graph.Node, bool) {
		if v, found := r.g.Lookup(idText(end)); found || end.Kind != jsonscan.Number {
			return v, found
		}
		return r.g.Lookup(strings.TrimSuffix(end.Raw, ".0"))
	}
	if r.endsArePositions() {
		find = r.position
	}
	for e, ends := range r.ends {
		for side, end := range ends {
			var found bool
			all[e][side], found = find(end)
			if !given(end) {
				r.s.Failf(r.file.edgeStarts[e], "this edge lacks a %q or a %q; give it both", r.endNames[0], r.endNames[1])
			} else if !found {
				r.s.Failf(r.file.edgeStarts[e], "this edge ends at %q, but no node has that id; add the node or correct the id", idText(end))
			}
		}
	}
	return all
}

// endsArePositions recognises the style of NetworkX 1, whose edges give places
// in the list of nodes. It says yes only if they cannot be meant as ids.
func (r *reader) endsArePositions() bool {
	for _, id := range r.ids {
		if _, err := strconv.Atoi(id.Text()); err == nil {
			return false
		}
	}
	return !slices.ContainsFunc(r.ends, func(ends [2]jsonscan.Value) bool {
		return ends[0].Kind != jsonscan.Number || ends[1].Kind != jsonscan.Number
	})
}

func (r *reader) position(end jsonscan.Value) (graph.Node, bool) {
	place, err := strconv.Atoi(end.Raw)
	return graph.Node(place), err == nil && 0 <= place && place < r.g.NumNodes()
}
