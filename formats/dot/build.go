package dot

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// builder holds one graph, and where each part of it stands in the text.
type builder struct {
	source string
	g      *graph.Graph
	found  formats.Annotations
	strict bool

	graphValues, nodeValues, edgeValues values

	names     []span // by node: its first spelling
	stmts     []statement
	lastStmt  []int32 // by edge: the last statement that names it
	compounds map[int32]*compound
	closing   int // the offset of the graph's closing brace
	subgraphs int

	mentions []graph.Node // every node named inside a subgraph, in the order of the text
	known    map[identity]graph.Edge
}

func newBuilder(source string) *builder {
	b := &builder{source: source, g: &graph.Graph{}, known: map[identity]graph.Edge{}, compounds: map[int32]*compound{}}
	b.graphValues = values{&b.g.Attrs, &b.found.Graph}
	b.nodeValues = values{&b.g.NodeAttrs, &b.found.Nodes}
	b.edgeValues = values{&b.g.EdgeAttrs, &b.found.Edges}
	return b
}

// values keeps annotations apart from the file's own attributes.
type values struct{ own, annotations *graph.Table }

func (v values) set(row int, a pair) {
	table := v.own
	if strings.HasPrefix(a.name, formats.Prefix) {
		table = v.annotations
	}
	table.Add(a.name, graph.String).Set(row, a.value)
}

// inherit gives a new row its defaults. An empty default only cancels an earlier one.
func (v values) inherit(row int, defaults []pair) {
	for _, a := range defaults {
		if a.value != "" {
			v.set(row, a)
		}
	}
}

// end is a node as one end of an edge.
type end struct {
	node graph.Node
	port string
}

// operand is what stands on one side of an edge operator.
type operand struct {
	subgraph *subgraph
	ends     span // in parser.ends, if there is no subgraph
	operator int  // the offset after the operator that follows, if any
}

// statement is an edge statement.
type statement struct {
	span
	lists int // the offset of its attribute lists, or its end
}

// compound is what is known of a statement that names several edges.
type compound struct {
	operators []int // the offset after each
	first     graph.Edge
	count     int // of the edges that it made
}

// identity is what makes a repeated edge the same edge.
type identity struct {
	tail, head graph.Node
	key        string
}

func (p *parser) setGraphAttributes(s *scope, pairs []pair) {
	for _, a := range pairs {
		if s.depth == 0 {
			p.graphValues.set(0, a)
		}
	}
}

func (p *parser) setNodeAttributes(nodes []end, pairs []pair) {
	if !p.spend(len(nodes)*len(pairs)) || p.rehearsing {
		return
	}
	for _, e := range nodes {
		for _, a := range pairs {
			p.nodeValues.set(int(e.node), a)
		}
	}
}

func (p *parser) endsOf(o operand) []end {
	if o.subgraph != nil {
		return p.members(o.subgraph)
	}
	return p.ends[o.ends.start:o.ends.end]
}

// connect makes the edges of a statement whose attributes are in p.pairs.
func (p *parser) connect(s *scope, where statement, operands []operand) {
	p.stmts = append(p.stmts, where)
	first, named := p.g.NumEdges(), 0
	for i := 1; i < len(operands); i++ {
		tails, heads := p.endsOf(operands[i-1]), p.endsOf(operands[i])
		count := len(tails) * len(heads)
		if !p.spendOnEdges(where, count, len(p.pairs)+len(s.defaults[forEdges])) {
			return
		}
		for j := 0; j < count && !p.rehearsing; j++ {
			p.edge(s, tails[j/len(heads)], heads[j%len(heads)])
		}
		named += count
	}
	if named > 1 {
		c := &compound{first: graph.Edge(first), count: p.g.NumEdges() - first}
		for _, o := range operands[:len(operands)-1] {
			c.operators = append(c.operators, o.operator)
		}
		p.compounds[int32(len(p.stmts)-1)] = c
	}
}

// edge makes an edge or finds the one that it repeats, and gives it the statement's attributes.
func (p *parser) edge(s *scope, tail, head end) {
	key, keyed := lastKey(p.pairs)
	id := p.identify(tail.node, head.node, key)
	e, repeated := graph.NoEdge, false
	if keyed || p.strict {
		e, repeated = p.known[id]
	}
	if !repeated {
		e = p.g.AddEdge(tail.node, head.node, graph.Both)
		p.lastStmt = append(p.lastStmt, 0)
		p.edgeValues.inherit(int(e), s.defaults[forEdges])
		if keyed || p.strict {
			p.known[id] = e
		}
	} else if keyed {
		if old, had := p.key(e); !had || old != key {
			p.warnf(p.stmts[len(p.stmts)-1].start, "a strict graph has one edge between two nodes, so a repeat with another key is ignored; remove the word strict to keep both")
			return
		}
	}
	p.lastStmt[e] = int32(len(p.stmts) - 1)
	if source, _ := p.g.Ends(e); source != tail.node {
		tail, head = head, tail
	}
	p.setPort(e, "tailport", tail)
	p.setPort(e, "headport", head)
	for _, a := range p.pairs {
		p.edgeValues.set(int(e), a)
	}
}

func (b *builder) setPort(e graph.Edge, name string, at end) {
	if at.port != "" {
		b.edgeValues.set(int(e), pair{name, at.port})
	}
}

func (b *builder) identify(tail, head graph.Node, key string) identity {
	if !b.g.Directed && head < tail {
		tail, head = head, tail
	}
	if b.strict {
		key = ""
	}
	return identity{tail, head, key}
}

func (b *builder) key(e graph.Edge) (string, bool) { return b.g.EdgeAttrs.Column("key").Get(int(e)) }

func lastKey(pairs []pair) (string, bool) {
	for _, a := range slices.Backward(pairs) {
		if isKey(a) {
			return a.value, true
		}
	}
	return "", false
}
