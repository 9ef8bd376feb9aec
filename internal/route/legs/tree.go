package legs

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// Tree grows shortest paths from one vertex at a time, no further than asked.
// A vertex keeps the first of equally good paths, so even arcs that cost nothing
// never tempt a path into a detour.
type Tree struct {
	queue   *digraph.Dijkstra
	parent  []vertex
	measure []uint32
	arcs    Arcs
	out     []Arc
}

// Restart begins a tree in a digraph of so many vertices.
func (t *Tree) Restart(vertices int, arcs Arcs, source digraph.Vertex) {
	if len(t.parent) < vertices {
		room := vertices + vertices/16 // the next request's digraph may be a little larger
		t.queue, t.parent, t.measure = digraph.NewDijkstra(room), make([]vertex, room), make([]uint32, room)
	}
	t.queue.Restart(source)
	t.arcs, t.parent[source], t.measure[source] = arcs, digraph.None, 0
}

// Reach returns the best path to a target as one arc, whose cost is NoCost if there is none.
func (t *Tree) Reach(target digraph.Vertex) Arc {
	for {
		// A vertex at the target's own distance may yet lower its measure.
		limit := t.queue.Distance(target)
		if t.measure[target] > 0 {
			limit++
		}
		v, distance := t.queue.Settle(limit)
		if v == digraph.None {
			return Arc{target, t.measure[target], t.queue.Distance(target)}
		}
		t.out = t.arcs(t.out[:0], v)
		for _, a := range t.out {
			if distance+a.Cost <= t.queue.Distance(a.Head) {
				t.relax(v, Arc{v, t.measure[v], distance}.Then(a))
			}
		}
	}
}

func (t *Tree) relax(parent vertex, path Arc) {
	v := path.Head
	if !t.queue.Offer(v, path.Cost) {
		if path.Cost >= graph.NoCost || !path.Beats(Arc{v, t.measure[v], t.queue.Distance(v)}) {
			return
		}
		t.queue.Reopen(v)
	}
	t.parent[v], t.measure[v] = parent, path.Measure
}

// Parent returns the vertex before one that was reached, or None for the source.
func (t *Tree) Parent(v digraph.Vertex) digraph.Vertex { return t.parent[v] }
