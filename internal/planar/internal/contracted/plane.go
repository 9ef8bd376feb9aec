package contracted

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// plane is a plane multigraph under construction.
type plane struct {
	edges embed.EdgeList
	// rank orders the darts round a vertex until they are settled.
	rank    []int
	around  [][]graph.Dart
	removed []bool // by edge
}

// corner is a place for a dart: a vertex, and a rank that grows counter-clockwise.
type corner struct {
	vertex graph.Node
	rank   int
}

func (p *plane) addVertex() graph.Node {
	p.around = append(p.around, nil)
	return p.edges.AddNode()
}

func (p *plane) addEdge(from, to corner) graph.Edge {
	e := p.edges.AddEdge(from.vertex, to.vertex)
	p.rank, p.removed = append(p.rank, from.rank, to.rank), append(p.removed, false)
	p.around[from.vertex] = append(p.around[from.vertex], e.Dart())
	p.around[to.vertex] = append(p.around[to.vertex], e.Dart().Rev())
	return e
}

func (p *plane) settle() {
	for _, darts := range p.around {
		slices.SortFunc(darts, func(a, b graph.Dart) int { return cmp.Compare(p.rank[a], p.rank[b]) })
	}
}

// contract merges d's head into its tail. A loop is just removed.
func (p *plane) contract(d graph.Dart) {
	u, v := p.edges.Tail(d), p.edges.Head(d)
	p.removed[d.Edge()] = true
	if u == v {
		p.around[u] = slices.DeleteFunc(p.around[u], func(at graph.Dart) bool { return at.Edge() == d.Edge() })
		return
	}
	i, j := slices.Index(p.around[u], d), slices.Index(p.around[v], d.Rev())
	moved := slices.Concat(p.around[v][j+1:], p.around[v][:j])
	for _, at := range moved {
		p.edges.Tails[at] = u
	}
	p.around[u], p.around[v] = slices.Replace(p.around[u], i, i+1, moved...), nil
}

// smooth takes out a vertex of degree two, unless that would make a loop.
func (p *plane) smooth(v graph.Node) {
	if darts := p.around[v]; len(darts) == 2 && p.edges.Head(darts[0]) != p.edges.Head(darts[1]) {
		p.contract(darts[0].Rev())
	}
}

// freeze renumbers what is left, keeping its order, and returns the new number of each edge.
func (p *plane) freeze() (*embed.Rotation, []graph.Edge, error) {
	left := &embed.EdgeList{}
	var kept []graph.Node
	node, edge := make([]graph.Node, len(p.around)), make([]graph.Edge, len(p.removed))
	for v, darts := range p.around {
		if len(darts) > 0 {
			node[v], kept = left.AddNode(), append(kept, graph.Node(v))
		}
	}
	for e := range graph.Edge(len(edge)) {
		edge[e] = graph.NoEdge
		if !p.removed[e] {
			edge[e] = left.AddEdge(node[p.edges.Tail(e.Dart())], node[p.edges.Head(e.Dart())])
		}
	}
	r, err := embed.NewRotation(left, func(v graph.Node) []graph.Dart {
		darts := p.around[kept[v]]
		for i, d := range darts {
			darts[i] = edge[d.Edge()].Dart() | d&1
		}
		return darts
	})
	return r, edge, err
}
