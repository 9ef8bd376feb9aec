package main

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/graph"
)

// gates are the nodes at which roads to an extract's neighbours begin: the two outermost of each strip across it.
type gates struct{ westEast, southNorth [][2]string }

func findGates(ctx context.Context, extract string) (gates, error) {
	m, err := graphtsp.LoadFile(ctx, extract, graphtsp.LoadOptions{})
	if err != nil {
		return gates{}, err
	}
	g := m.Graph()
	nodes, err := core(g)
	if err != nil {
		return gates{}, err
	}
	// The sides of a barrier have negative ids, which the file lacks.
	nodes = slices.DeleteFunc(nodes, func(v graph.Node) bool { return g.ID(v)[0] == '-' })
	byX := func(v, w graph.Node) int { return cmp.Compare(position(g, v).X, position(g, w).X) }
	byY := func(v, w graph.Node) int { return cmp.Compare(position(g, v).Y, position(g, w).Y) }
	outermost := func(along, across func(v, w graph.Node) int) (ends [][2]string) {
		const strips = 3
		slices.SortFunc(nodes, across)
		for strip := range slices.Chunk(nodes, len(nodes)/strips+1) {
			ends = append(ends, [2]string{g.ID(slices.MinFunc(strip, along)), g.ID(slices.MaxFunc(strip, along))})
		}
		return ends
	}
	return gates{westEast: outermost(byX, byY), southNorth: outermost(byY, byX)}, nil
}

func position(g *graph.Graph, v graph.Node) graph.Point {
	p, _ := g.Point(v)
	return p
}

// core returns the nodes of a strong component that holds a third of the graph or more.
func core(g *graph.Graph) ([]graph.Node, error) {
	onward, back := make([][]graph.Node, g.NumNodes()), make([][]graph.Node, g.NumNodes())
	for d := range graph.Dart(2 * g.NumEdges()) {
		if g.Open(d) {
			onward[g.Tail(d)] = append(onward[g.Tail(d)], g.Head(d))
			back[g.Head(d)] = append(back[g.Head(d)], g.Tail(d))
		}
	}
	const tries = 50
	for start := 0; start < g.NumNodes(); start += g.NumNodes()/tries + 1 {
		there, home := reach(onward, graph.Node(start)), reach(back, graph.Node(start))
		var nodes []graph.Node
		for v := range graph.Node(g.NumNodes()) {
			if there[v] && home[v] {
				nodes = append(nodes, v)
			}
		}
		if 3*len(nodes) >= g.NumNodes() {
			return nodes, nil
		}
	}
	return nil, errors.New("the extract's roads fall into small parts; choose another extract")
}

func reach(neighbours [][]graph.Node, start graph.Node) []bool {
	reached := make([]bool, len(neighbours))
	reached[start] = true
	for queue := []graph.Node{start}; len(queue) > 0; queue = queue[1:] {
		for _, v := range neighbours[queue[0]] {
			if !reached[v] {
				reached[v], queue = true, append(queue, v)
			}
		}
	}
	return reached
}
