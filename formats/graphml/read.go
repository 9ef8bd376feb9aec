package graphml

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

// reader walks a file once. Graphs other than the chosen one are walked only to find their annotations.
type reader struct {
	ctx  context.Context
	s    *xmlscan.Scanner
	keys keyring
	file *file
	doc  *formats.Document
	g    *graph.Graph

	// chosen is true inside the graph that is being read.
	chosen   bool
	edges    []edgeRecord
	edgeIDs  []string
	drawing  drawing
	stencils [domains]xmlscan.Stencils[*key]
	// keyError is what the search for late keys ran into.
	keyError error
}

// noRow is the row of an element whose data is not stored.
const noRow = -1

func read(ctx context.Context, src formats.Source, opts formats.ReadOptions) (*formats.Document, error) {
	data, encoding, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	src.Data = data
	g, f := &graph.Graph{}, &file{src: src, encoding: encoding}
	r := &reader{ctx: ctx, s: xmlscan.New(src), keys: newKeyring(), file: f, g: g}
	r.doc = &formats.Document{Graph: g, Annotate: f.annotate, EdgeLine: f.edgeLine}
	r.reserve()
	graphs := r.root(opts.Graph)
	switch err := r.s.Finish(); {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, err
	case graphs == 0:
		return nil, fault.At(src.Name, 0, "the file has no <graph> element; export the graph again")
	case opts.Graph < 0 || opts.Graph >= graphs:
		return nil, fault.At(src.Name, 0, "has no graph %d: LoadOptions.Graph goes from 1 to %d", opts.Graph+1, graphs)
	case graphs > 1:
		r.doc.Graphs = graphs
	}
	if err := r.finish(); err != nil {
		return nil, err
	}
	return r.doc, nil
}

// reserve sizes the lists by a count of the tags in a sample of the file, which costs less than letting them grow.
func (r *reader) reserve() {
	const most = 1 << 20 // since text may hold the same words
	const stride, sampled = 4096, 512
	var nodes, edges int
	for part := range slices.Chunk(r.file.src.Data, stride) {
		part = part[:min(sampled, len(part))]
		nodes, edges = nodes+bytes.Count(part, []byte("node ")), edges+bytes.Count(part, []byte("source="))
	}
	const withMargin = stride/sampled + 1
	nodes, edges = min(nodes*withMargin, most), min(edges*withMargin, most)
	r.g.Reserve(nodes, edges)
	r.edges, r.edgeIDs, r.file.edgeStarts = make([]edgeRecord, 0, edges), make([]string, 0, edges), make([]int, 0, edges)
	r.file.slots[onNode], r.file.slots[onEdge] = make([]int, 0, nodes), make([]int, 0, edges)
}

// root reads the <graphml> element and counts its graphs.
func (r *reader) root(wanted int) (graphs int) {
	s := r.s
	if s.Child(0) && s.Name != "graphml" {
		s.Failf(s.Start, "the root element is <%s>, not <graphml>; check the file, or name its format with LoadOptions.Format", s.Name)
	}
	r.file.prefix = s.Prefix
	for s.Child(1) {
		if r.file.keySlot == 0 && (s.Name == "graph" || s.Name == "data") {
			r.file.keySlot = s.Start
		}
		switch s.Name {
		case "key":
			r.key()
		case "graph":
			r.chosen = graphs == wanted
			graphs++
			r.graph(nil)
		case "data", "desc":
			r.extra("the file's own description and resources")
		}
	}
	return graphs
}

func (r *reader) key() {
	start := r.s.Start
	k := parseKey(r.s)
	if !r.keys.complete {
		r.keys.declare(k, r.s, start)
	}
	if k.ours {
		r.file.cutElement(start, r.s.End)
	}
}

// graph reads a <graph>. A nested one adds to the graph around it, and inherits its default direction.
func (r *reader) graph(outer *graph.Direction) {
	s, row := r.s, noRow
	direction := r.edgeDefault(outer)
	if outer != nil {
		r.extra("the nesting of graphs inside nodes")
	} else if r.chosen {
		row, r.g.Directed = 0, direction == graph.Forward
		r.g.Name, _ = s.Attr("id")
	}
	if slot := r.content(onGraph, row, direction); row == 0 {
		r.file.slots[onGraph] = []int{slot}
	}
}

func (r *reader) edgeDefault(outer *graph.Direction) graph.Direction {
	switch value, given := r.s.Attr("edgedefault"); {
	case strings.EqualFold(strings.TrimSpace(value), "directed"):
		return graph.Forward
	case strings.EqualFold(strings.TrimSpace(value), "undirected") || !r.chosen:
	case given:
		r.s.Failf(r.s.Start, `edgedefault is %q; write "directed" or "undirected"`, value)
	case outer != nil:
		return *outer
	default:
		r.warn(`the <graph> has no edgedefault, so its edges are taken as two-way; add edgedefault="directed" if they are not`)
	}
	return graph.Both
}

// content reads what a graph, node or edge holds, and returns the offset at which annotations belong.
func (r *reader) content(d domain, row int, direction graph.Direction) (slot int) {
	s := r.s
	if s.SelfClosed {
		return s.End - len("/>")
	}
	opened, cuts := s.End, len(r.file.cuts)
	for depth := s.Depth(); s.Child(depth); {
		switch start := s.Start; {
		case s.Name == "data":
			r.data(d, row)
		case r.structure(d, row, direction) && slot == 0:
			slot = start
		}
	}
	if len(r.file.cuts) > cuts && r.file.closeAgain(cuts, opened, s.Start, s.End) {
		return opened - len(">")
	}
	if slot == 0 {
		return s.Start
	}
	return slot
}

// structure reads a child other than <data>, and reports whether data should stand before it.
func (r *reader) structure(d domain, row int, direction graph.Direction) bool {
	switch s := r.s; {
	case s.Name == "node" && d == onGraph:
		r.elements(onNode, direction)
	case s.Name == "edge" && d == onGraph:
		r.elements(onEdge, direction)
	case s.Name == "graph":
		outer := direction
		r.graph(&outer)
	case !r.chosen:
	case s.Name == "node" || s.Name == "edge":
		s.Failf(s.Start, "this <%s> stands inside a <%s>; move it into a <graph>", s.Name, domainNames[d])
	case s.Name == "hyperedge":
		s.Failf(s.Start, "the graph has hyperedges, which join any number of nodes and so cannot be travelled; replace each with ordinary edges")
	case s.Name == "locator":
		s.Failf(s.Start, "a <locator> points to a graph in another file, which is never opened; put that graph in its place")
	case s.Name == "desc":
		if text, _ := s.Text(); row != noRow && text != "" {
			r.table(d, false).Add("desc", graph.String).Set(row, text)
		}
		return false
	default:
		r.extra("ports and foreign elements")
		return false
	}
	return true
}

func (r *reader) required(name string) string {
	value, given := r.s.Attr(name)
	if !given {
		r.s.Failf(r.s.Start, `this <%s> has no %s; add %[2]s="..."`, r.s.Name, name)
	}
	return value
}

func (r *reader) warn(message string) {
	if !slices.Contains(r.doc.Warnings, message) {
		r.doc.Warnings = append(r.doc.Warnings, message)
	}
}

func (r *reader) extra(kind string) {
	if (r.chosen || r.s.Depth() <= 2) && !slices.Contains(r.doc.Extras, kind) {
		r.doc.Extras = append(r.doc.Extras, kind)
	}
}
