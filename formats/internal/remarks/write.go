package remarks

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/splice"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// pieceBytes keeps lines short, since many readers of these formats have a small buffer.
const pieceBytes = 40

// lines collects remarks. They are ASCII, so they suit a file in any encoding.
type lines struct {
	lead, end string
	text      []byte
}

func (l *lines) add(value string, keys ...string) {
	for first := true; first || value != ""; first, keys = false, []string{"+"} {
		l.text = append(l.text, l.lead...)
		for _, key := range keys {
			if quoted := strconv.QuoteToASCII(key); key == "" || len(quoted) > len(key)+2 || strings.Contains(key, " ") {
				key = quoted
			}
			l.text = append(append(l.text, key...), ' ')
		}
		cut := min(len(value), pieceBytes)
		for cut < len(value) && !utf8.RuneStart(value[cut]) {
			cut++
		}
		l.text = append(strconv.AppendQuoteToASCII(l.text, value[:cut]), l.end...)
		value = value[cut:]
	}
}

func (l *lines) addAttribute(subject string, row int, name, value string) {
	switch subject {
	case "graph":
		l.add(value, subject, name)
	case "node":
		l.add(value, subject, strconv.Itoa(row+1), name)
	default:
		l.add(value, subject, strconv.Itoa(row), name)
	}
}

func (f *File) annotate(offset int, notes *formats.Annotations) []byte {
	var edits splice.Edits
	for _, r := range f.remarks {
		if r.isAnnotation() {
			edits.Delete(r.start, r.end)
		}
	}
	if notes != nil {
		l := lines{lead: f.lead, end: f.lineEnd()}
		for i, table := range []*graph.Table{&notes.Graph, &notes.Nodes, &notes.Edges} {
			for _, column := range table.Columns() {
				for row, value := range column.All() {
					l.addAttribute(subjects[i], row, column.Name, value)
				}
			}
		}
		edits.Insert(offset, string(l.text))
	}
	return f.encoding.Encode(edits.Apply(f.Data), nil)
}

// Description is what a fresh file says about a graph.
type Description struct {
	// Comments hold all that the format has no place for.
	Comments []byte
	// Weights are the numbers to write for the view's arcs.
	Weights  []string
	Warnings []string
}

// Describe divides a graph between a format's own numbers and its comments. It takes the weights out of the view.
func Describe(g *graph.Graph, view *flat.View, format, comment string) Description {
	var d Description
	l := lines{lead: comment + tag, end: "\n"}
	if name := d.chooseWeights(view, format); name != "cost" {
		l.add(name, "weights")
	}
	if g.Name != "" {
		l.add(g.Name, "name")
	}
	described := len(l.text)
	for v := range g.NumNodes() {
		if id, number := g.ID(graph.Node(v)), strconv.Itoa(v+1); id != number {
			l.add(id, "id", number)
		}
	}
	if len(view.Edges.List) > 0 {
		l.add(strconv.Itoa(len(view.Arcs)), "edges")
	}
	for i, fields := range []flat.Fields{view.Graph, view.Nodes, view.Edges} {
		for _, field := range fields.List {
			l.addField(subjects[i], field, fields.Rows)
		}
	}
	d.Comments = l.text
	if len(l.text) > described {
		d.Warnings = append(d.Warnings, format+" has no place for ids, attributes or geometry; they are kept in comments, which only graphtsp reads")
	}
	return d
}

func (l *lines) addField(subject string, field flat.Field, rows int) {
	if field.Type != graph.String {
		l.add(flat.TypeName(field.Type), "type", subject, field.Name)
	}
	for row := range rows {
		if value, ok := field.Get(row); ok {
			l.addAttribute(subject, row, field.Name, value)
		}
	}
}

// chooseWeights takes the attribute that would be the cost, and returns its name: "" if there is none.
func (d *Description) chooseWeights(view *flat.View, format string) string {
	d.Weights = make([]string, len(view.Arcs))
	for _, name := range usual.Costs {
		field := view.Edges.Find(name)
		complete, whole := field != nil, true
		for arc := 0; complete && arc < len(view.Arcs); arc++ {
			value, _ := field.Get(arc)
			d.Weights[arc] = strings.TrimSpace(value)
			complete, whole = IsNumber(d.Weights[arc]), whole && flat.Fits(d.Weights[arc], graph.Int)
		}
		if !complete {
			continue
		}
		view.Edges.Remove(name)
		if !whole {
			d.Warnings = append(d.Warnings, "the weights keep their decimals, but some programs that read "+format+" take whole numbers only")
		}
		return name
	}
	for arc := range d.Weights {
		d.Weights[arc] = "1"
	}
	if len(view.Arcs) > 0 {
		d.Warnings = append(d.Warnings, fmt.Sprintf(
			"%s needs a weight on each edge, but no cost, length, distance or weight is a number on all of them; each is written as 1, which graphtsp will not take for a cost", format))
	}
	return ""
}
