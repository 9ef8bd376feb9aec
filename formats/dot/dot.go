// Package dot reads, writes and annotates the DOT language of Graphviz, with
// the meaning that Graphviz gives it. A graph with coordinates is written as a
// map for neato -n2.
package dot

import (
	"context"
	"fmt"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// Format returns the DOT format.
func Format() formats.Format {
	return formats.Format{Name: "dot", Extensions: []string{".gv", ".dot"}, Detect: detect, Read: read, Write: write}
}

func detect(data []byte) bool {
	const headBytes = 1 << 16
	head := text.Head(data, headBytes)
	p := parser{lexer: lexer{src: formats.Source{Data: head}, text: string(head)}}
	p.next()
	p.accept(strictWord)
	if !p.accept(graphWord) && !p.accept(digraphWord) {
		return false
	}
	p.accept(atom)
	return p.tok.kind == '{'
}

// document is a file without the chosen graph's annotations, ready to take new ones.
type document struct {
	*file
	text     []byte
	encoding text.Encoding
	// graph is the file's graph with what its header restores.
	graph *graph.Graph
	// page is the same graph at its positions on the page. It is nil unless the file is a map of ours.
	page *graph.Graph
}

func read(ctx context.Context, src formats.Source, opts formats.ReadOptions) (*formats.Document, error) {
	d := &document{}
	var err error
	if src.Data, d.encoding, err = text.Decode(src); err != nil {
		return nil, err
	}
	whole, err := parse(ctx, src, opts.Graph)
	if err != nil {
		return nil, err
	}
	if whole.builder == nil {
		return nil, fault.At(src.Name, 0, "has no graph %d: LoadOptions.Graph goes from 1 to %d", opts.Graph+1, whole.graphs)
	}
	d.file, d.text = whole, src.Data
	if len(whole.ours) > 0 {
		// Colours and keys of ours must not pass for the file's own, so the graph comes from the stripped text.
		d.text = without(src.Data, whole.ours)
		if d.file, err = parse(ctx, formats.Source{Name: src.Name, Data: d.text}, opts.Graph); err != nil {
			return nil, err
		}
		if d.builder == nil || len(d.ours) > 0 {
			return nil, src.Errorf(whole.ours[0].start, "the comments that mark annotations are out of place; remove them")
		}
	}
	doc := &formats.Document{
		Costs:       []string{"cost", "length", "distance"},
		Warnings:    append(whole.warnings, d.orient()...),
		Annotations: d.earlierAnnotations(whole.builder),
		Annotate:    d.annotate,
		EdgeLine:    d.edgeLine,
	}
	if d.graphs > 1 {
		doc.Graphs = d.graphs
	}
	if d.subgraphs > 0 {
		doc.Counts = map[string]int{"subgraphs": d.subgraphs}
		doc.Extras = []string{"the grouping into subgraphs and clusters"}
	}
	if err := d.restore(); err != nil {
		return nil, fault.At(src.Name, 0, "%v", err)
	}
	doc.Graph = d.graph
	d.known, d.mentions = nil, nil
	return doc, nil
}

func (d *document) edgeLine(e graph.Edge) int {
	return formats.Source{Data: d.text}.Line(d.stmts[d.lastStmt[e]].start)
}

var directions = map[string]graph.Direction{
	"forward": graph.Forward, "back": graph.Backward, "both": graph.Both, "none": graph.Both,
}

// orient makes each edge run as its arrowheads point.
func (d *document) orient() (warnings []string) {
	usual, dirs := graph.Both, d.g.EdgeAttrs.Column("dir")
	if d.g.Directed {
		usual = graph.Forward
	}
	for e := range graph.Edge(d.g.NumEdges()) {
		d.g.SetDirection(e, usual)
		value, _ := dirs.Get(int(e))
		if dir, known := directions[value]; known {
			d.g.SetDirection(e, dir)
		} else if value != "" && warnings == nil {
			warnings = []string{fmt.Sprintf(
				"line %d: dir=%q is ignored, as it is by Graphviz; write forward, back, both or none", d.edgeLine(e), value)}
		}
	}
	return warnings
}

// earlierAnnotations takes those of the unstripped text whose node or edge is there without them too.
func (d *document) earlierAnnotations(whole *builder) formats.Annotations {
	var found formats.Annotations
	if whole == d.builder {
		return found
	}
	sameNode := func(v graph.Node) graph.Node {
		if same, ok := d.g.Lookup(whole.g.ID(v)); ok {
			return same
		}
		return graph.NoNode
	}
	d.copyAnnotations(&found.Graph, &whole.found.Graph, func(int) int { return 0 })
	d.copyAnnotations(&found.Nodes, &whole.found.Nodes, func(v int) int { return int(sameNode(graph.Node(v))) })
	d.copyAnnotations(&found.Edges, &whole.found.Edges, func(e int) int {
		if e >= d.g.NumEdges() {
			return -1
		}
		source, target := whole.g.Ends(graph.Edge(e))
		if s, t := d.g.Ends(graph.Edge(e)); s != sameNode(source) || t != sameNode(target) {
			return -1
		}
		return e
	})
	return found
}

func (d *document) copyAnnotations(to, from *graph.Table, place func(row int) int) {
	for _, column := range from.Columns() {
		for row, value := range column.All() {
			if at := place(row); at >= 0 {
				to.Add(column.Name, graph.String).Set(at, d.unescape(value))
			}
		}
	}
}
