package normal

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// pathTree holds the shortest paths from one node. Of paths that cost the same
// it takes that of fewest darts, and then the one without the highest dart in
// which they differ. That is the order that the paper's huge weights give, so
// each pair of nodes has one shortest path whichever tree is asked.
type pathTree struct {
	in    Input
	cost  []graph.Cost
	darts []int32
	via   []graph.Dart
	queue labelQueue
}

type label struct {
	cost  graph.Cost
	darts int32
	node  graph.Node
}

func (a label) compare(b label) int {
	return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.darts, b.darts))
}

func newPathTree(in Input) *pathTree {
	n := in.Graph.NumNodes()
	return &pathTree{in: in, cost: make([]graph.Cost, n), darts: make([]int32, n), via: make([]graph.Dart, n)}
}

func (t *pathTree) label(v graph.Node) label { return label{t.cost[v], t.darts[v], v} }

func (t *pathTree) grow(source graph.Node) {
	g := t.in.Graph
	for v := range t.cost {
		t.cost[v], t.darts[v], t.via[v] = graph.NoCost, 0, graph.NoDart
	}
	t.cost[source] = 0
	for heap.Push(&t.queue, t.label(source)); len(t.queue) > 0; {
		top := heap.Pop(&t.queue).(label)
		if top != t.label(top.node) {
			continue
		}
		for d := range t.in.Rotation.Around(top.node) {
			if !g.Open(d) && (!t.in.Undirected || !g.Open(d.Rev())) {
				continue
			}
			next := label{top.cost + t.in.Cost(d.Edge()), top.darts + 1, g.Head(d)}
			switch order := next.compare(t.label(next.node)); {
			case order < 0:
				t.cost[next.node], t.darts[next.node], t.via[next.node] = next.cost, next.darts, d
				heap.Push(&t.queue, next)
			case order == 0 && t.winsTie(d, t.via[next.node]):
				t.via[next.node] = d
			}
		}
	}
}

// winsTie compares two paths of equally many darts, given by their last, back to where they part.
func (t *pathTree) winsTie(a, b graph.Dart) bool {
	highestA, highestB := a, b
	for ; a != b; a, b = t.via[t.in.Graph.Tail(a)], t.via[t.in.Graph.Tail(b)] {
		highestA, highestB = max(highestA, a), max(highestB, b)
	}
	return highestA < highestB
}

func (t *pathTree) pathTo(v graph.Node) []graph.Dart {
	path := make([]graph.Dart, t.darts[v])
	for i := range slices.Backward(path) {
		path[i] = t.via[v]
		v = t.in.Graph.Tail(path[i])
	}
	return path
}

type labelQueue []label

func (q labelQueue) Len() int           { return len(q) }
func (q labelQueue) Less(i, j int) bool { return q[i].compare(q[j]) < 0 }
func (q labelQueue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *labelQueue) Push(x any)        { *q = append(*q, x.(label)) }

func (q *labelQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
