package nodelink

import (
	"context"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

type reader struct {
	ctx  context.Context
	s    *jsonscan.Scanner
	file *file
	doc  *formats.Document
	g    *graph.Graph

	// ids and ends wait for the end of the file, which may list its edges first.
	ids        []jsonscan.Value
	ends       [][2]jsonscan.Value
	nodeStarts []int
	endNames   [2]string
	// seen holds the names of the lists that were read, and "directed".
	seen map[string]bool
}

func read(ctx context.Context, src formats.Source, _ formats.ReadOptions) (*formats.Document, error) {
	data, encoding, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	f, g := &file{src: formats.Source{Name: src.Name, Data: data}, encoding: encoding}, &graph.Graph{}
	r := &reader{ctx: ctx, s: jsonscan.New(f.src), file: f, g: g, seen: map[string]bool{}}
	r.doc = &formats.Document{Graph: g, Annotate: f.annotate, EdgeLine: f.edgeLine}
	f.root = r.s.Slot(r.member)
	if !r.seen["nodes"] || !r.seen["edges"] {
		r.s.Failf(0, `node-link JSON needs a list "nodes" and a list "edges" or "links"; check the file, or name its format with LoadOptions.Format`)
	}
	if r.s.Finish() == nil {
		r.addNodes()
		r.addEdges(r.findEnds())
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err := r.s.Err(); err != nil {
		return nil, err
	}
	flat.Locate(g)
	return r.doc, nil
}

// member reads one member of the outermost object.
func (r *reader) member(name string) {
	switch s := r.s; name {
	case "nodes":
		r.list("nodes", r.node)
	case "edges", "links":
		r.list("edges", r.edge)
	case "directed":
		if s.Peek() != jsonscan.Bool {
			s.Failf(s.Offset(), `"directed" is %v; write true or false, without quotes`, s.Peek())
		}
		r.g.Directed, r.seen[name] = s.Value().Raw == "true", true
	case "multigraph":
	case "graph":
		r.graph()
	default:
		r.graphAttribute(name)
	}
}

func (r *reader) list(name string, element func()) {
	if r.seen[name] {
		r.s.Failf(r.s.Offset(), "this is a second list of %s; keep one", name)
	}
	r.seen[name] = true
	r.s.Array(func() {
		if r.ctx.Err() != nil {
			r.s.Failf(r.s.Offset(), "reading was stopped")
		}
		element()
	})
}

// graph reads the graph's attributes: an object, or in old files a list of pairs.
func (r *reader) graph() {
	switch s := r.s; s.Peek() {
	case jsonscan.Object:
		r.file.graphs = append(r.file.graphs, s.Slot(r.graphAttribute))
	case jsonscan.Array:
		s.Array(func() {
			var pair []jsonscan.Value
			s.Array(func() { pair = append(pair, s.Value()) })
			if len(pair) == 2 && !strings.HasPrefix(pair[0].Text(), formats.Prefix) {
				jsonscan.Set(&r.g.Attrs, pair[0].Text(), 0, pair[1])
			}
		})
	default:
		r.graphAttribute("graph")
	}
}

func (r *reader) graphAttribute(name string) {
	r.attribute(name, 0, &r.g.Attrs, &r.doc.Annotations.Graph)
}

func (r *reader) attribute(name string, row int, table, annotations *graph.Table) {
	if strings.HasPrefix(name, formats.Prefix) {
		table = annotations
	}
	jsonscan.Set(table, name, row, r.s.Value())
}

func (r *reader) node() {
	row := len(r.ids)
	r.ids, r.nodeStarts = append(r.ids, jsonscan.Value{}), append(r.nodeStarts, r.s.Offset())
	r.file.nodes = append(r.file.nodes, r.s.Slot(func(name string) {
		if name == "id" {
			r.ids[row] = r.s.Value()
		} else {
			r.attribute(name, row, &r.g.NodeAttrs, &r.doc.Annotations.Nodes)
		}
	}))
}

func (r *reader) edge() {
	row := len(r.ends)
	if row == 0 {
		r.chooseEndNames()
	}
	r.ends, r.file.edgeStarts = append(r.ends, [2]jsonscan.Value{}), append(r.file.edgeStarts, r.s.Offset())
	r.file.edges = append(r.file.edges, r.s.Slot(func(name string) {
		switch name {
		case r.endNames[0]:
			r.ends[row][0] = r.s.Value()
		case r.endNames[1]:
			r.ends[row][1] = r.s.Value()
		default:
			r.attribute(name, row, &r.g.EdgeAttrs, &r.doc.Annotations.Edges)
		}
	}))
}
