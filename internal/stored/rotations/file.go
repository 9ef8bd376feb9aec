package rotations

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// File is a rotation as a JSON file gives it: a list for each node id.
type File struct {
	lists map[string][]string
	// darts is true for darts, counter-clockwise, and false for neighbours, clockwise.
	darts bool
}

const expected = `give a report of embed, {"rotation": {"a": [0, 5, 3], ...}}, or neighbour lists, {"a": ["b", "c"], ...}`

// Read parses a file. Its error is bad input.
func Read(src formats.Source) (*File, error) {
	var err error
	if src.Data, err = text.Read(src); err != nil {
		return nil, err
	}
	var fields map[string]json.RawMessage
	err = json.Unmarshal(src.Data, &fields)
	if syntax := (*json.SyntaxError)(nil); errors.As(err, &syntax) {
		return nil, src.Errorf(int(syntax.Offset), "is not JSON (%v); %s", err, expected)
	}
	f := &File{lists: map[string][]string{}}
	if inner := fields["rotation"]; bytes.HasPrefix(inner, []byte("{")) {
		fields, f.darts = nil, true
		err = json.Unmarshal(inner, &fields)
	}
	if err != nil || fields == nil {
		return nil, fault.At(src.Name, 0, "holds no rotation; %s", expected)
	}
	for _, id := range slices.Sorted(maps.Keys(fields)) {
		if !f.addList(id, fields[id]) {
			return nil, fault.At(src.Name, 0, "holds no rotation, as %q is not a list of darts or ids; %s", id, expected)
		}
	}
	return f, nil
}

// addList takes the lists for neighbours as soon as one holds a string.
func (f *File) addList(id string, data []byte) bool {
	var items []json.RawMessage
	if json.Unmarshal(data, &items) != nil {
		return false
	}
	words := make([]string, len(items))
	for i, item := range items {
		switch words[i] = string(item); {
		case item[0] == '"':
			f.darts = false
			_ = json.Unmarshal(item, &words[i]) // It was parsed once already.
		case item[0] != '-' && (item[0] < '0' || item[0] > '9'):
			return false
		}
	}
	f.lists[id] = words
	return true
}

// On returns the file's rotation of g. The error says why it is not a planar one.
func (f *File) On(g *graph.Graph) (*embed.Rotation, error) {
	around := make([][]graph.Dart, g.NumNodes())
	for d := range graph.Dart(2 * g.NumEdges()) {
		around[g.Tail(d)] = append(around[g.Tail(d)], d)
	}
	for _, id := range slices.Sorted(maps.Keys(f.lists)) {
		if _, ok := g.Lookup(id); !ok {
			return nil, fmt.Errorf("the graph has no node %q", id)
		}
	}
	for v := range graph.Node(len(around)) {
		var err error
		if list := f.lists[g.ID(v)]; f.darts {
			around[v], err = numbered(list)
		} else {
			around[v], err = byNeighbour(g, around[v], list)
		}
		if err != nil {
			return nil, fmt.Errorf("at node %q, %w", g.ID(v), err)
		}
	}
	return Planar(g, around)
}

func numbered(words []string) ([]graph.Dart, error) {
	darts := make([]graph.Dart, len(words))
	for i, word := range words {
		d, err := strconv.ParseInt(word, 10, 32)
		if err != nil {
			return nil, fmt.Errorf("%q is not the number of a dart", word)
		}
		darts[i] = graph.Dart(d)
	}
	return darts, nil
}

// byNeighbour orders one node's darts, given in ascending order. Lists of
// neighbours cannot tell parallel edges apart, so those lie side by side, and loops lie empty.
func byNeighbour(g *graph.Graph, darts []graph.Dart, clockwise []string) (ordered []graph.Dart, err error) {
	towards := map[string][]graph.Dart{}
	for _, d := range darts {
		if id := g.ID(g.Head(d)); g.Head(d) == g.Tail(d) {
			ordered, towards[id] = append(ordered, d), []graph.Dart{}
		} else {
			towards[id] = append(towards[id], d)
		}
	}
	for _, id := range slices.Backward(clockwise) {
		parallel, ok := towards[id]
		if !ok {
			return nil, fmt.Errorf("%q is not a neighbour, or is listed twice", id)
		}
		if len(parallel) > 0 && g.Tail(parallel[0]) > g.Head(parallel[0]) {
			slices.Reverse(parallel)
		}
		ordered = append(ordered, parallel...)
		delete(towards, id)
	}
	for _, d := range darts {
		if id := g.ID(g.Head(d)); len(towards[id]) > 0 {
			return nil, fmt.Errorf("the neighbour %q is missing", id)
		}
	}
	return ordered, nil
}
