package serving

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/minheap"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

// Once each street has its direction, the cheapest passes that balance every node are a
// minimum-cost flow (Edmonds and Johnson, 1973). It is found here by successive shortest paths.

// entry is a choice of how to meet a requirement: by any of some arcs, which all lead to one node.
type entry struct {
	head int32
	arcs []int32
}

// flowArc copies an arc of the graph. In the network, each entry has a node of its own that takes one unit, and its head gives one.
type flowArc struct {
	tail, head, arc int32
	flow            int32
}

type flowProblem struct {
	*Planner
	arcs      []flowArc
	at        [][]int32 // the arcs at each node, both ways
	excess    []int32
	potential []graph.Cost

	distance []graph.Cost
	through  []int32
	reached  []int32
	queue    minheap.Heap[graph.Cost, int32]
}

// balanced returns the cheapest passes that have these entries and as many into each node as out of it, or nil.
func (p *Planner) balanced(entries []entry) walk.Passes {
	n := p.newFlowProblem(entries)
	for v := range int32(p.graph.Nodes) {
		for n.excess[v] > 0 {
			if !n.augment(v) {
				return nil
			}
		}
	}
	passes := make(walk.Passes, len(p.graph.Arcs))
	for _, a := range n.arcs {
		passes[a.arc] += a.flow
	}
	return passes
}

func (p *Planner) newFlowProblem(entries []entry) *flowProblem {
	g, size := p.graph, p.graph.Nodes+len(entries)
	n := &flowProblem{
		Planner: p, at: make([][]int32, size), excess: make([]int32, size), potential: make([]graph.Cost, size),
		distance: slices.Repeat([]graph.Cost{graph.NoCost}, size), through: make([]int32, size),
	}
	add := func(arc, head int32, flow int32) {
		tail, i := g.Arcs[arc].Tail, int32(len(n.arcs))
		n.arcs, n.at[tail], n.at[head] = append(n.arcs, flowArc{tail, head, arc, flow}), append(n.at[tail], i), append(n.at[head], i)
		n.excess[tail], n.excess[head] = n.excess[tail]-flow, n.excess[head]+flow
	}
	for i, a := range g.Arcs {
		if !g.Once[a.Head] && a.Tail != a.Head {
			add(int32(i), a.Head, 0)
		}
	}
	for i, e := range entries {
		own := int32(g.Nodes + i)
		n.excess[e.head]++
		n.excess[own]--
		// The cheapest arc is taken at first, so that the searches need only mend what does not fit.
		cheapest := slices.MinFunc(e.arcs, func(a, b int32) int { return cmp.Compare(p.costs[a], p.costs[b]) })
		n.potential[own] = p.costs[cheapest]
		add(cheapest, own, 1)
		for _, a := range e.arcs {
			if a != cheapest {
				add(a, own, 0)
			}
		}
	}
	return n
}

// augment sends one unit from a node to the nearest that lacks one.
func (n *flowProblem) augment(source int32) bool {
	sink := n.nearestLack(source)
	if sink >= 0 {
		for _, v := range n.reached {
			n.potential[v] += min(n.distance[v]-n.distance[sink], 0)
		}
		for v := sink; v != source; {
			a := &n.arcs[n.through[v]]
			if a.head == v {
				a.flow, v = a.flow+1, a.tail
			} else {
				a.flow, v = a.flow-1, a.head
			}
		}
		n.excess[source]--
		n.excess[sink]++
	}
	for _, v := range n.reached {
		n.distance[v] = graph.NoCost
	}
	return sink >= 0
}

// nearestLack is Dijkstra's search on reduced costs. It returns -1 if it finds none.
func (n *flowProblem) nearestLack(source int32) int32 {
	n.reached, n.queue, n.distance[source] = append(n.reached[:0], source), n.queue[:0], 0
	n.queue.Push(0, source)
	for len(n.queue) > 0 {
		distance, v := n.queue.Pop()
		if distance > n.distance[v] {
			continue
		}
		if n.excess[v] < 0 {
			return v
		}
		for _, i := range n.at[v] {
			a := &n.arcs[i]
			next, cost := a.head, n.costs[a.arc]
			if a.head == v {
				if a.flow == 0 {
					continue
				}
				next, cost = a.tail, -cost
			}
			further := distance + cost + n.potential[v] - n.potential[next]
			if further >= n.distance[next] {
				continue
			}
			if n.distance[next] == graph.NoCost {
				n.reached = append(n.reached, next)
			}
			n.distance[next], n.through[next] = further, i
			n.queue.Push(further, next)
		}
	}
	return -1
}
