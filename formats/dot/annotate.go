package dot

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/splice"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// annotator splices one set of annotations into a document. It only ever inserts.
type annotator struct {
	*document
	nodes map[graph.Node][]pair
	edges map[graph.Edge][]pair
	edits splice.Edits
	// block is the statements that go before the graph's closing brace.
	block   []byte
	lineEnd string

	usedKeys map[string]bool
	lastKey  int
}

func (d *document) annotate(notes *formats.Annotations) ([]byte, error) {
	if notes == nil {
		return d.encoding.Encode(without(d.text, d.allOurs), text.XMLEscape), nil
	}
	a := &annotator{
		document: d, lineEnd: "\n",
		nodes: byRow[graph.Node](d, &notes.Nodes), edges: byRow[graph.Edge](d, &notes.Edges),
	}
	if i := strings.IndexAny(d.source, "\r\n"); i >= 0 {
		a.lineEnd = d.source[i : i+lineEndLength(d.source[i:])]
	}
	if pairs := byRow[int](d, &notes.Graph)[0]; len(pairs) > 0 {
		a.addStatement("graph", pairs)
	}
	if !notes.Plain {
		a.style(notes)
	}
	a.placeNodes(notes.Nodes.Column(formats.PositionAttr))
	for _, v := range slices.Sorted(maps.Keys(a.nodes)) {
		a.addStatement(a.nodeName(v), a.nodes[v])
	}
	a.addEdges()
	if len(a.block) > 0 {
		a.edits.Insert(d.closing, openBlock+a.lineEnd+string(a.block)+closeBlock+a.lineEnd)
	}
	return d.encoding.Encode(a.edits.Apply(d.text), text.XMLEscape), nil
}

func byRow[Row ~int | ~int32](d *document, table *graph.Table) map[Row][]pair {
	rows := map[Row][]pair{}
	for _, column := range table.Columns() {
		for row, value := range column.All() {
			rows[Row(row)] = append(rows[Row(row)], pair{column.Name, d.escape(value)})
		}
	}
	return rows
}

func (a *annotator) addStatement(subject string, pairs []pair) {
	a.block = appendList(append(append(a.block, "  "...), subject...), pairs)
	a.block = append(append(a.block, ';'), a.lineEnd...)
}

func (a *annotator) insert(offset int, inserted string) {
	a.edits.Insert(offset, openInline+inserted+closeInline)
}

// nodeName repeats the file's own spelling, which every version of Graphviz takes for the same node.
func (a *annotator) nodeName(v graph.Node) string {
	if spelling := a.source[a.names[v].start:a.names[v].end]; !strings.Contains(spelling, "/*") {
		return spelling
	}
	return quoteName(a.g.ID(v))
}

func (a *annotator) operator() string {
	if a.g.Directed {
		return " -> "
	}
	return " -- "
}

func (a *annotator) edgeName(e graph.Edge) string {
	source, target := a.g.Ends(e)
	return a.nodeName(source) + a.operator() + a.nodeName(target)
}

// addEdges annotates an edge where it stands if it has a statement to itself.
// Otherwise the edge is repeated further down, in a way that makes it the same edge.
func (a *annotator) addEdges() {
	done := map[int32]bool{}
	for _, e := range slices.Sorted(maps.Keys(a.edges)) {
		i := a.lastStmt[e]
		key, keyed := a.key(e)
		switch c := a.compounds[i]; {
		case c == nil:
			a.insert(a.stmts[i].end, string(appendList(nil, a.edges[e])))
		case a.strict:
			a.addStatement(a.edgeName(e), a.edges[e])
		case keyed:
			a.repeat(e, key)
		case done[i]:
		case a.hasParallelEdges(c):
			a.spellOut(a.stmts[i], c)
			done[i] = true
		default:
			a.giveKey(a.stmts[i], c)
			done[i] = true
		}
	}
}

func (a *annotator) repeat(e graph.Edge, key string) {
	a.addStatement(a.edgeName(e), append([]pair{{"key", key}}, a.edges[e]...))
}

func (a *annotator) hasParallelEdges(c *compound) bool {
	seen := make(map[[2]graph.Node]bool, c.count)
	for e := range graph.Edge(c.count) {
		source, target := a.g.Ends(c.first + e)
		id := a.identify(source, target, "")
		seen[[2]graph.Node{id.tail, id.head}] = true
	}
	return len(seen) < c.count
}

// giveKey names the edges of a chain or fan, so that some of them can be repeated.
func (a *annotator) giveKey(s statement, c *compound) {
	key := a.freshKey()
	a.insert(s.end, string(appendList(nil, []pair{{"key", key}})))
	for e := c.first; e < c.first+graph.Edge(c.count); e++ {
		if a.edges[e] != nil {
			a.repeat(e, key)
		}
	}
}

func (a *annotator) freshKey() string {
	if a.usedKeys == nil {
		a.usedKeys = map[string]bool{}
		for _, key := range a.g.EdgeAttrs.Column("key").All() {
			a.usedKeys[key] = true
		}
	}
	for {
		a.lastKey++
		if key := "tsp" + strconv.Itoa(a.lastKey); !a.usedKeys[key] {
			return key
		}
	}
}

// spellOut handles a statement such as a -- b -- a, whose edges one key would
// merge. An empty subgraph after each operator keeps it from making edges, and
// they follow one by one.
func (a *annotator) spellOut(s statement, c *compound) {
	for _, offset := range c.operators {
		a.insert(offset, " {}"+a.operator())
	}
	out := []byte("; {")
	if s.lists < s.end {
		out = append(out, "edge "+a.source[s.lists:s.end]+"; "...)
	}
	for e := c.first; e < c.first+graph.Edge(c.count); e++ {
		var pairs []pair
		for _, name := range []string{"tailport", "headport"} {
			if port, ok := a.g.EdgeAttrs.Column(name).Get(int(e)); ok {
				pairs = append(pairs, pair{name, port})
			}
		}
		out = append(appendList(append(out, a.edgeName(e)...), append(pairs, a.edges[e]...)), "; "...)
	}
	a.insert(s.end, string(out)+"}")
}
