package graph

import "slices"

// Reserve makes room for about this many more nodes and edges, which spares a reader the copying as they come.
func (g *Graph) Reserve(nodes, edges int) {
	if g.nodes == nil {
		g.nodes = make(map[string]Node, nodes)
	}
	g.ids, g.tails, g.dirs = slices.Grow(g.ids, nodes), slices.Grow(g.tails, 2*edges), slices.Grow(g.dirs, edges)
}

// makeRoom doubles a full column, which leaves far less garbage than append's smaller steps.
func (c *Column) makeRoom() {
	if n := len(c.dense); n == cap(c.dense) {
		c.dense, c.present = append(make([]string, 0, 2*n+1), c.dense...), append(make([]bool, 0, 2*n+1), c.present...)
	}
}
