package dot

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding"
	gonumdot "gonum.org/v1/gonum/graph/encoding/dot"
	"gonum.org/v1/gonum/graph/iterator"

	"github.com/graphtsp/graphtsp/graph"
)

// marshal writes a fresh file through gonum's encoder, whose faults are fenced in:
//
//   - It quotes as Go does, not as DOT does, and takes any text in <> for HTML.
//     So we spell all text ourselves, and pass it through in a fence.
//   - It sorts edges by their ends, but an edge's number is its place in the file.
//   - It may turn an undirected edge round, so the view lists each at its source only.
//   - Marshal writes "strict", which merges parallel edges; MarshalMulti does not.
func marshal(w *writer, header string) ([]byte, error) {
	v := newView(w, header)
	var g gonum.Multigraph = v
	if w.g.Directed {
		g = directedView{view: v}
	}
	name := w.text(w.g.Name)
	if name != "" {
		name = fence(quoteName(name))
	}
	encoded, err := gonumdot.MarshalMulti(g, name, "", "\t")
	if err != nil {
		return nil, err
	}
	unfenced, ends := unfence(encoded)
	ends = ends[len(ends)-len(v.sorted)-1:] // a statement, the header's at least, comes before the edges
	edges := make([][]byte, len(v.sorted))
	for i, e := range v.sorted {
		edges[e] = unfenced[ends[i]:ends[i+1]]
	}
	return slices.Concat(unfenced[:ends[0]], bytes.Join(edges, nil), unfenced[ends[len(ends)-1]:]), nil
}

// fence makes gonum take text for HTML, which it leaves alone. DOT text never has a NUL.
func fence(spelling string) string { return "<\x00" + spelling + "\x00>" }

// oneLine puts each of gonum's statements on a line of its own.
var oneLine = strings.NewReplacer(
	"[\n\t\t", "[", "\n\t\t", ", ", "\n\t]", "]", "\n\t// Node definitions.", "", "\n\n\t// Edge definitions.", "")

// unfence removes the fences, and returns the offset after each statement.
func unfence(encoded []byte) (out []byte, ends []int) {
	out = make([]byte, 0, len(encoded))
	folded := map[string]string{} // gonum's own text comes in only a few shapes
	for len(encoded) > 0 {
		var own, spelling []byte
		own, encoded, _ = bytes.Cut(encoded, []byte("<\x00"))
		spelling, encoded, _ = bytes.Cut(encoded, []byte("\x00>"))
		short, known := folded[string(own)]
		if !known {
			short = oneLine.Replace(string(own))
			folded[string(own)] = short
		}
		if i := strings.IndexByte(short, ';'); i >= 0 {
			ends = append(ends, len(out)+i+1)
		}
		out = append(append(out, short...), spelling...)
	}
	return append(out, '\n'), ends
}

// view shows gonum as much of a graph as its encoder asks for.
type view struct {
	gonum.Multigraph
	*writer
	header string
	sorted []graph.Edge // by source, target and number
}

type directedView struct {
	*view
	directedMethods
}

// directedMethods makes the encoder write a digraph. It calls none of them.
type directedMethods interface {
	Edge(uid, vid int64) gonum.Edge
	HasEdgeFromTo(uid, vid int64) bool
	To(id int64) gonum.Nodes
}

func newView(w *writer, header string) *view {
	v := &view{writer: w, header: header, sorted: make([]graph.Edge, w.g.NumEdges())}
	for e := range v.sorted {
		v.sorted[e] = graph.Edge(e)
	}
	slices.SortFunc(v.sorted, func(a, b graph.Edge) int { return cmp.Or(cmp.Compare(v.rank(a), v.rank(b)), cmp.Compare(a, b)) })
	return v
}

func rank(source, target int64) int64 { return source<<32 + target }

func (v *view) rank(e graph.Edge) int64 {
	source, target := v.g.Ends(e)
	return rank(int64(source), int64(target))
}

// ranked lists the edges whose rank is from low up to high.
func (v *view) ranked(low, high int64) []graph.Edge {
	compare := func(e graph.Edge, r int64) int { return cmp.Compare(v.rank(e), r) }
	start, _ := slices.BinarySearchFunc(v.sorted, low, compare)
	end, _ := slices.BinarySearchFunc(v.sorted, high, compare)
	return v.sorted[start:end]
}

func (v *view) Nodes() gonum.Nodes {
	return iterator.NewImplicitNodes(0, v.g.NumNodes(), func(id int) gonum.Node { return viewNode{v, graph.Node(id)} })
}

func (v *view) From(id int64) gonum.Nodes {
	var targets []gonum.Node
	for _, e := range v.ranked(rank(id, 0), rank(id+1, 0)) {
		targets = append(targets, viewNode{v, v.g.Head(e.Dart())})
	}
	return iterator.NewOrderedNodes(slices.Compact(targets))
}

func (v *view) Lines(source, target int64) gonum.Lines {
	var lines []gonum.Line
	for _, e := range v.ranked(rank(source, target), rank(source, target+1)) {
		lines = append(lines, viewLine{view: v, e: e})
	}
	return iterator.NewOrderedLines(lines)
}

func (v *view) DOTAttributers() (own, nodes, edges encoding.Attributer) {
	ownPairs, nodePairs, edgePairs := v.defaults(v.header)
	return attributes(ownPairs), attributes(nodePairs), attributes(edgePairs)
}

type attributes []pair

func (pairs attributes) Attributes() []encoding.Attribute {
	list := make([]encoding.Attribute, len(pairs))
	for i, a := range pairs {
		list[i] = encoding.Attribute{Key: fence(quoteName(a.name)), Value: fence(quote(a.value))}
	}
	return list
}

type viewNode struct {
	view *view
	v    graph.Node
}

func (n viewNode) ID() int64                        { return int64(n.v) }
func (n viewNode) DOTID() string                    { return fence(quoteName(n.view.g.ID(n.v))) }
func (n viewNode) Attributes() []encoding.Attribute { return attributes(n.view.node(n.v)).Attributes() }

type viewLine struct {
	gonum.Line // the encoder does not reverse lines
	view       *view
	e          graph.Edge
}

func (l viewLine) ID() int64                        { return int64(l.e) }
func (l viewLine) From() gonum.Node                 { return viewNode{l.view, l.view.g.Tail(l.e.Dart())} }
func (l viewLine) To() gonum.Node                   { return viewNode{l.view, l.view.g.Head(l.e.Dart())} }
func (l viewLine) Attributes() []encoding.Attribute { return attributes(l.view.edge(l.e)).Attributes() }
