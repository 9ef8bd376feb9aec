package walk

import (
	"iter"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// Paths is Dijkstra's search, for one goroutine. It passes through no node that is marked Once.
type Paths struct {
	graph    *Graph
	weights  []graph.Cost
	distance []graph.Cost
	through  []int32
	reached  []int32
	heap     []queued
}

type queued struct {
	distance graph.Cost
	node     int32
}

// NewPaths returns a search under these weights of the arcs.
func (g *Graph) NewPaths(weights []graph.Cost) *Paths {
	return &Paths{graph: g, weights: weights, distance: slices.Repeat([]graph.Cost{graph.NoCost}, g.Nodes), through: make([]int32, g.Nodes)}
}

// From yields the nodes that can be reached from one, nearest first, with their distances.
func (p *Paths) From(source int32) iter.Seq2[int32, graph.Cost] {
	return func(yield func(int32, graph.Cost) bool) {
		for _, v := range p.reached {
			p.distance[v] = graph.NoCost
		}
		p.reached, p.heap = p.reached[:0], p.heap[:0]
		p.push(source, 0, -1)
		for len(p.heap) > 0 {
			at := p.pop()
			if at.distance > p.distance[at.node] {
				continue
			}
			if !yield(at.node, at.distance) {
				return
			}
			if p.graph.Once[at.node] && at.node != source {
				continue
			}
			for _, a := range p.graph.Out[at.node] {
				head, distance := p.graph.Arcs[a].Head, at.distance+p.weights[a]
				if distance < p.distance[head] {
					p.push(head, distance, a)
				}
			}
		}
	}
}

// AppendPath appends the arcs that lead to a node that the last search has yielded.
func (p *Paths) AppendPath(arcs []int32, to int32) []int32 {
	first := len(arcs)
	for a := p.through[to]; a >= 0; a = p.through[p.graph.Arcs[a].Tail] {
		arcs = append(arcs, a)
	}
	slices.Reverse(arcs[first:])
	return arcs
}

func (p *Paths) push(v int32, distance graph.Cost, through int32) {
	if p.distance[v] == graph.NoCost {
		p.reached = append(p.reached, v)
	}
	p.distance[v], p.through[v] = distance, through
	i := len(p.heap)
	p.heap = append(p.heap, queued{})
	for ; i > 0 && p.heap[(i-1)/2].distance > distance; i = (i - 1) / 2 {
		p.heap[i] = p.heap[(i-1)/2]
	}
	p.heap[i] = queued{distance, v}
}

func (p *Paths) pop() queued {
	n := len(p.heap) - 1
	top, last, i := p.heap[0], p.heap[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if p.heap[child+1].distance < p.heap[child].distance {
			child++
		}
		if p.heap[child].distance >= last.distance {
			break
		}
		p.heap[i] = p.heap[child]
	}
	p.heap[i], p.heap = last, p.heap[:n]
	return top
}
