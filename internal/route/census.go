package route

import "github.com/graphtsp/graphtsp/graph"

// ComponentSizes returns the number of nodes in each strong component of g, or
// in each connected one when undirected. It ignores turn rules.
func ComponentSizes(g *graph.Graph, undirected bool) []int {
	c := findComponents(newDigraph(g.NumNodes(), func(add func(vertex, arc)) {
		for d := range graph.Dart(2 * g.NumEdges()) {
			if undirected || g.Open(d) {
				add(vertex(g.Tail(d)), arc{head: vertex(g.Head(d))})
			}
		}
	}))
	sizes := make([]int, c.count)
	for _, component := range c.of {
		sizes[component]++
	}
	return sizes
}
