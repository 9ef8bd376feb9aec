package query

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/legs"
)

// At returns the node at which each visit lies, or an end of its edge. It is
// graph.NoNode for the visit that closes an open tour.
func (p *Plan) At() []graph.Node {
	it, nodes := p.itinerary, slices.Repeat([]graph.Node{graph.NoNode}, len(p.Group))
	for visit, state := range p.state {
		where := it.SpotAt(it.Place(state))
		nodes[visit] = where.Node
		if where.Node == graph.NoNode {
			nodes[visit] = it.metric.Graph.Tail(where.Street.Dart())
		}
	}
	return nodes
}

// Paths returns a shortest path from one visit to each of several others, as
// whole darts between their nodes in At. It is empty where there is no leg.
func (p *Plan) Paths(from int32, to []int32) [][]graph.Dart {
	paths := make([][]graph.Dart, len(to))
	if from == p.dummy {
		return paths
	}
	t := p.newTracer()
	defer t.release()
	t.restart(p.state[from])
	for i, visit := range to {
		if visit == p.dummy {
			continue
		}
		steps, _ := t.stepsTo(p.state[visit])
		for _, step := range steps {
			if t.touchesFarEnd(step) {
				paths[i] = append(paths[i], step.Dart)
			}
		}
	}
	return paths
}

// touchesFarEnd reports whether a step counts in a drawing that moves each cut to its street's source.
func (o *overlay) touchesFarEnd(step graph.Step) bool {
	if step.From == 0 && step.To == 1 {
		return true
	}
	if o.metric.Side(step.Dart).Reversed() {
		return step.From == 0
	}
	return step.To == 1
}

// States returns the digraph whose shortest paths are the legs, and each visit's vertex in it, which
// is None for the visit that closes an open tour. It returns nil if the digraph has over so many
// vertices, or if not every path is a leg.
func (p *Plan) States(most int) (g *legs.Graph, at []digraph.Vertex) {
	it := p.itinerary
	if it.Base == nil || !p.AnyOrder() || it.vertices() > most {
		return nil, nil
	}
	reached := digraph.NewSet[vertex](it.vertices())
	for _, v := range it.reachable(p.state, nil, it.vertices()+len(p.state)+1) {
		reached.Add(v)
	}
	among := digraph.Number(reached)
	at = slices.Repeat([]vertex{digraph.None}, len(p.Group))
	for visit, state := range p.state {
		at[visit] = among.Vertex(state)
	}
	return legs.Subgraph(func(arcs []legs.Arc, v vertex) []legs.Arc {
		before := len(arcs)
		arcs = it.arcs(arcs, v)
		return arcs[:before+len(slices.DeleteFunc(arcs[before:], func(a legs.Arc) bool { return a.Cost >= p.ceiling }))]
	}, among), at
}
