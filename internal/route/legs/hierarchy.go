package legs

import "github.com/graphtsp/graphtsp/internal/route/digraph"

// Hierarchy is a contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008):
// between any two vertices, a best path leads up and then down. Goroutines may share it.
type Hierarchy struct {
	// order has the vertices from the lowest, and rank each one's place there. The arcs go by those ranks.
	order, rank []vertex
	// up has the arcs to higher ranks, and down those from higher ones, turned round.
	up, down *digraph.Lists[shortcut]
}

// shortcut stands for the two arcs that meet at via, or for itself if that is None.
type shortcut struct {
	Arc
	via vertex
}

// unpack visits the vertices, after the first, of the path that an arc between two ranks stands for.
func (h *Hierarchy) unpack(tail, head vertex, visit func(vertex)) {
	a := h.find(tail, head)
	if a == nil || a.via == digraph.None {
		visit(h.order[head])
		return
	}
	h.unpack(tail, a.via, visit)
	h.unpack(a.via, head, visit)
}

func (h *Hierarchy) find(tail, head vertex) *shortcut {
	arcs, higher := h.up.Of(tail), head
	if tail > head {
		arcs, higher = h.down.Of(head), tail
	}
	for i := range arcs {
		if arcs[i].Head == higher {
			return &arcs[i]
		}
	}
	return nil
}

// byRank stores each vertex's arcs.
func (h *Hierarchy) byRank(arcs [][]Arc) *digraph.Lists[shortcut] {
	return digraph.Collect(len(arcs), func(add func(vertex, shortcut)) {
		for rank, v := range h.order {
			for _, a := range arcs[v] {
				add(vertex(rank), shortcut{Arc{h.rank[a.Head], a.Measure, a.Cost}, digraph.None})
			}
		}
	})
}

// findMiddles gives each arc a lower vertex by way of which a path is as good, if there is one.
func (h *Hierarchy) findMiddles() {
	for v := range vertex(h.up.Size()) {
		for _, in := range h.down.Of(v) {
			for _, out := range h.up.Of(v) {
				a := h.find(in.Head, out.Head)
				if a != nil && !a.Beats(in.Then(out.Arc)) {
					a.via = v
				}
			}
		}
	}
}
