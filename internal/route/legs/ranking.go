package legs

import (
	"container/heap"
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// ranking builds a hierarchy. It removes next the vertex that adds fewest shortcuts
// for the arcs that it takes away, and lies lowest in the hierarchy so far.
type ranking struct {
	*contraction
	level    []int32
	down     [][]Arc
	witness  *digraph.Dijkstra
	measures []uint32 // of the witness search
	needed   []Arc
}

// witnessReach is how many vertices a search for a witness may settle. A missed witness only costs a shortcut.
const witnessReach = 60

// NewHierarchy contracts a whole digraph.
func NewHierarchy(ctx context.Context, vertices int, arcs Arcs) (*Hierarchy, error) {
	r := &ranking{
		contraction: new(contraction), level: make([]int32, vertices), down: make([][]Arc, vertices),
		witness: digraph.NewDijkstra(vertices), measures: make([]uint32, vertices),
	}
	r.load(vertices, arcs, usualRoom*vertices)
	queue := make(candidates, vertices)
	for v := range vertex(vertices) {
		queue[v] = candidate{v, 0} // each is judged when it first comes to the top
	}
	h := &Hierarchy{order: make([]vertex, 0, vertices), rank: make([]vertex, vertices)}
	for len(queue) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		top := &queue[0]
		if priority := r.priority(top.vertex); priority > top.priority {
			top.priority = priority
		} else {
			r.remove(top.vertex)
			h.rank[top.vertex], h.order = vertex(len(h.order)), append(h.order, top.vertex)
			*top, queue = queue[len(queue)-1], queue[:len(queue)-1]
		}
		if len(queue) > 0 {
			heap.Fix(&queue, 0)
		}
	}
	h.up, h.down = h.byRank(r.out), h.byRank(r.down)
	h.findMiddles()
	return h, nil
}

func (r *ranking) priority(v vertex) float32 {
	const growthWeight = 8
	removed, added := len(r.in[v])+len(r.out[v]), len(r.in[v])*len(r.out[v])
	if removed <= 2*hubDegree {
		added = 0
		for _, u := range r.in[v] {
			added += len(r.shortcutsFrom(u, v))
		}
	}
	return float32(r.level[v]) + growthWeight*float32(added)/float32(max(removed, 1))
}

// shortcutsFrom returns those of v's arcs that u needs a shortcut along once v is gone.
func (r *ranking) shortcutsFrom(u, v vertex) []Arc {
	r.needed = r.needed[:0]
	first, limit := r.out[u][indexOf(r.out[u], v)], graph.Cost(-1)
	for _, a := range r.out[v] {
		if a.Head != u {
			limit = max(limit, first.Cost+a.Cost)
		}
	}
	r.witness.Restart(u)
	r.measures[u] = 0
	for range min(witnessReach, len(r.in[v])*len(r.out[v])*len(r.out[v])) {
		w, distance := r.witness.Settle(limit + 1)
		if w == digraph.None {
			break
		}
		for _, a := range r.out[w] {
			path := Arc{w, r.measures[w], distance}.Then(a)
			if a.Head != v && path.Cost <= limit && r.witness.Offer(a.Head, path.Cost) {
				r.measures[a.Head] = path.Measure
			}
		}
	}
	for _, a := range r.out[v] {
		if first.Then(a).Beats(Arc{a.Head, r.measures[a.Head], r.witness.Distance(a.Head)}) {
			r.needed = append(r.needed, a)
		}
	}
	return r.needed
}

// remove leaves v's arcs out in r.out, and its arcs in in r.down.
func (r *ranking) remove(v vertex) {
	for _, u := range r.in[v] {
		first := r.bypass(u, v, r.shortcutsFrom(u, v))
		r.down[v] = push(r.down[v], Arc{u, first.Measure, first.Cost}, &r.spareArcs)
		r.level[u] = max(r.level[u], r.level[v]+1)
	}
	for _, a := range r.out[v] {
		r.forget(v, a.Head)
		r.level[a.Head] = max(r.level[a.Head], r.level[v]+1)
	}
}

type candidate struct {
	vertex   vertex
	priority float32
}

// candidates is a heap with the least priority on top.
type candidates []candidate

func (c candidates) Len() int           { return len(c) }
func (c candidates) Less(i, j int) bool { return c[i].priority < c[j].priority }
func (c candidates) Swap(i, j int)      { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)        { *c = append(*c, x.(candidate)) }

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
