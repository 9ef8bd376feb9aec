package remarks

import (
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// remark is one value, with the lines that continue it. Its forms are
//
//	graph NAME "value"      node N NAME "value"      edge N NAME "value"
//	id N "id"               name "name"              type graph|node|edge NAME "type"
//	edges "count"           weights "NAME"           + "more of the last value"
//
// Nodes count from 1, as the formats do, and edges from 0, as reports do.
type remark struct {
	keys       []string
	value      string
	start, end int
}

// keyCounts gives the number of words before the value in each form.
var keyCounts = map[string]int{"graph": 2, "node": 3, "edge": 3, "id": 2, "name": 1, "type": 3, "edges": 1, "weights": 1, "+": 1}

var subjects = []string{"graph", "node", "edge"}

func (r remark) name() string { return r.keys[len(r.keys)-1] }

func (r remark) isAnnotation() bool {
	return slices.Contains(subjects, r.keys[0]) && strings.HasPrefix(r.name(), formats.Prefix)
}

// row returns the number, from 0, of what the remark is about. It is negative if that is no number.
func (r remark) row() int {
	if r.keys[0] == "graph" {
		return 0
	}
	number, err := strconv.Atoi(r.keys[1])
	switch {
	case err != nil || number < 0:
		return -1
	case r.keys[0] == "edge":
		return number
	}
	return number - 1
}

// scan finds the remarks. A comment that has none of their forms is just a comment.
func (f *File) scan() {
	var value []byte
	for at, line := range Lines(f.Text) {
		rest, ours := strings.CutPrefix(line, f.lead)
		if !ours {
			continue
		}
		words := split(rest)
		if len(words) < 2 || len(words) != keyCounts[words[0]]+1 {
			continue
		}
		last, end := len(f.remarks)-1, nextLine(f.Text, at)
		if words[0] != "+" {
			f.settle(value)
			f.remarks = append(f.remarks, remark{words[:len(words)-1], words[len(words)-1], at, end})
			value = value[:0]
		} else if last >= 0 && f.remarks[last].end == at {
			value, f.remarks[last].end = append(value, words[1]...), end
		}
	}
	f.settle(value)
}

func (f *File) settle(continued []byte) {
	if len(continued) > 0 {
		f.remarks[len(f.remarks)-1].value += string(continued)
	}
}

// split cuts a line into bare and quoted words, of which the last must be quoted.
func split(line string) (words []string) {
	if !strings.HasSuffix(line, `"`) {
		return nil
	}
	for ; line != ""; line = strings.TrimLeft(line, " ") {
		word, rest, _ := strings.Cut(line, " ")
		if line[0] == '"' {
			quoted, err := strconv.QuotedPrefix(line)
			if err != nil {
				return nil
			}
			word, _ = strconv.Unquote(quoted)
			rest = line[len(quoted):]
		}
		words, line = append(words, word), rest
	}
	return words
}

// NewGraph returns a graph of so many nodes. Their ids are their numbers, from 1, unless remarks give others.
func (f *File) NewGraph(nodes int) (*graph.Graph, error) {
	ids := map[int]remark{}
	for _, r := range f.remarks {
		if r.keys[0] == "id" {
			ids[r.row()] = r
		}
	}
	g := &graph.Graph{}
	for v := range nodes {
		r, given := ids[v]
		if !given {
			r.value = strconv.Itoa(v + 1)
		}
		if _, added := g.AddNode(r.value); !added {
			return nil, f.Errorf(r.start, "the comments give two nodes the id %q; correct or remove them", r.value)
		}
	}
	return g, nil
}

// Weights returns the column of g that the file's own numbers go to. It is nil when they stand for nothing.
func (f *File) Weights(g *graph.Graph) *graph.Column {
	name := "cost"
	for _, r := range f.remarks {
		if r.keys[0] == "weights" {
			name = r.value
		}
	}
	if name == "" {
		return nil
	}
	return g.EdgeAttrs.Add(name, graph.Int)
}

// SetWeight gives an edge its number, and reports whether text is one.
func SetWeight(weights *graph.Column, e graph.Edge, text string) bool {
	if _, err := strconv.ParseInt(text, 10, 64); err != nil {
		if !IsNumber(text) {
			return false
		}
		if weights != nil {
			weights.Type = graph.Float
		}
	}
	if weights != nil {
		weights.Set(int(e), text)
	}
	return true
}

// IsNumber reports whether text is a finite decimal number.
func IsNumber(text string) bool {
	_, ok := numeral.Parse(text)
	return ok
}

// Document completes a graph with what the remarks say. Annotations will go before the line that starts at offset.
func (f *File) Document(g *graph.Graph, offset int) (*formats.Document, error) {
	doc := &formats.Document{Graph: g, Annotate: func(a *formats.Annotations) ([]byte, error) { return f.annotate(offset, a), nil }}
	own := []*graph.Table{&g.Attrs, &g.NodeAttrs, &g.EdgeAttrs}
	notes := []*graph.Table{&doc.Annotations.Graph, &doc.Annotations.Nodes, &doc.Annotations.Edges}
	rows := []int{1, g.NumNodes(), g.NumEdges()}
	for _, r := range f.remarks {
		switch subject := slices.Index(subjects, r.keys[0]); {
		case subject >= 0 && r.row() >= 0 && r.row() < rows[subject]:
			table := own[subject]
			if r.isAnnotation() {
				table = notes[subject]
			}
			table.Add(r.name(), graph.String).Set(r.row(), r.value)
		case r.keys[0] == "type" && slices.Contains(subjects, r.keys[1]):
			own[slices.Index(subjects, r.keys[1])].Add(r.name(), graph.String).Type = flat.TypeNamed(r.value)
		case r.keys[0] == "name":
			g.Name = r.value
		case r.keys[0] == "edges" && r.value != strconv.Itoa(g.NumEdges()):
			return nil, f.Errorf(r.start, "the comments describe %s edges, but the file has %d; remove the lines that start with %q, or convert the graph again",
				r.value, g.NumEdges(), f.lead)
		}
	}
	if g.Space == graph.NoSpace {
		flat.Locate(g)
	}
	return doc, nil
}
