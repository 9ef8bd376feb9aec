package gonum

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	gonumgraph "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/graph"
)

const costAttribute = "cost"

// Load copies a graph with its costs, so that later changes to it do not matter.
func Load(g Graph, opts Options) (*Map, error) {
	_, directed := g.(interface{ HasEdgeFromTo(uid, vid int64) bool })
	copied := &graph.Graph{Directed: directed}
	m := &Map{m: graphtsp.FromGraph(copied), nodes: sorted(g.Nodes()), index: map[int64]graph.Node{}}
	for _, node := range m.nodes {
		m.index[node.ID()] = addNode(copied, node)
	}
	for _, from := range m.nodes {
		for _, to := range sorted(g.From(from.ID())) {
			if !directed && to.ID() < from.ID() {
				continue
			}
			if err := m.addLinks(g, from.ID(), to.ID(), opts); err != nil {
				return nil, err
			}
		}
	}
	return m, nil
}

// addNode calls a node by its DOT id where it can, which makes messages clearer.
func addNode(g *graph.Graph, node gonumgraph.Node) graph.Node {
	id := strconv.FormatInt(node.ID(), 10)
	if named, ok := node.(interface{ DOTID() string }); ok {
		id = cmp.Or(named.DOTID(), id)
	}
	v, added := g.AddNode(id)
	for !added {
		id += "#" + strconv.FormatInt(node.ID(), 10)
		v, added = g.AddNode(id)
	}
	return v
}

func (m *Map) addLinks(g Graph, from, to int64, opts Options) error {
	copied, direction := m.m.Graph(), graph.Forward
	links, mirrored := linksOf(g, from, to), []Link(nil)
	if !copied.Directed {
		direction, mirrored = graph.Both, linksOf(g, to, from)
	}
	for i, link := range links {
		cost, ok := opts.cost(link)
		// gonum reverses an undirected link to suit the question, and a type that embeds one then loses its own fields.
		if i < len(mirrored) && !ok {
			link = mirrored[i]
			cost, ok = opts.cost(link)
		}
		if !ok {
			return inputError("the edge from %q to %q has no %s; see gonum.Options", copied.ID(m.index[from]), copied.ID(m.index[to]), opts.wanted())
		}
		if cost != absent {
			e := copied.AddEdge(m.index[from], m.index[to], direction)
			copied.EdgeAttrs.Add(costAttribute, graph.Float).Set(int(e), cost)
			m.links = append(m.links, link)
		}
	}
	return nil
}

// linksOf returns the links from one node to another, in an order that is the same in every run.
func linksOf(g Graph, from, to int64) (links []Link) {
	switch g := g.(type) {
	case gonumgraph.Multigraph:
		lines := gonumgraph.LinesOf(g.Lines(from, to))
		slices.SortFunc(lines, func(a, b gonumgraph.Line) int { return cmp.Compare(a.ID(), b.ID()) })
		for _, line := range lines {
			links = append(links, line)
		}
	case gonumgraph.Weighted:
		links = append(links, g.WeightedEdge(from, to))
	case gonumgraph.Graph:
		links = append(links, g.Edge(from, to))
	}
	return links
}

func sorted(it gonumgraph.Nodes) []gonumgraph.Node {
	nodes := slices.Clone(gonumgraph.NodesOf(it))
	slices.SortFunc(nodes, func(a, b gonumgraph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	return nodes
}

var absent = spell(math.Inf(1))

func spell(weight float64) string { return strconv.FormatFloat(weight, 'g', -1, 64) }

func (o Options) cost(link Link) (string, bool) {
	if o.UnitCost {
		return "1", true
	}
	if weighted, ok := link.(interface{ Weight() float64 }); ok && o.Attribute == "" {
		return spell(weighted.Weight()), true
	}
	if attributed, ok := link.(encoding.Attributer); ok {
		// In DOT, the last of two values counts.
		for _, a := range slices.Backward(attributed.Attributes()) {
			if a.Key == cmp.Or(o.Attribute, costAttribute) {
				return strings.Trim(a.Value, `"`), true
			}
		}
	}
	return "", false
}

func (o Options) wanted() string {
	if o.Attribute == "" {
		return "Weight and no attribute " + strconv.Quote(costAttribute)
	}
	return "attribute " + strconv.Quote(o.Attribute)
}
