package legs

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// Hierarchy is a contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008):
// between any two vertices, a best path leads up and then down. Goroutines may share it.
type Hierarchy struct {
	// up has each vertex's arcs to higher ones, and down those from higher ones, turned round.
	up, down *digraph.Lists[shortcut]
}

// shortcut stands for the two arcs that meet at via, or for itself if that is None.
type shortcut struct {
	Arc
	via vertex
}

// SearchSpace returns the arcs that lead up from some vertices and down to them, with their costs times
// a factor, and the vertices that these join. It holds a best path between any two of the given ones.
func (h *Hierarchy) SearchSpace(ends []digraph.Vertex, factor graph.Cost) (*digraph.Numbering[vertex], func(add func(tail digraph.Vertex, a Arc))) {
	all := digraph.NewSet[vertex](h.up.Size())
	climb := func(arcs *digraph.Lists[shortcut]) (found []vertex) {
		seen := digraph.NewSet[vertex](h.up.Size())
		visit := func(v vertex) {
			if seen.Add(v) {
				all.Add(v)
				found = append(found, v)
			}
		}
		for _, v := range ends {
			visit(v)
		}
		for i := 0; i < len(found); i++ {
			for _, a := range arcs.Of(found[i]) {
				visit(a.Head)
			}
		}
		return found
	}
	upward, downward := climb(h.up), climb(h.down)
	return digraph.Number(all), func(add func(vertex, Arc)) {
		for _, v := range upward {
			for _, a := range h.up.Of(v) {
				add(v, Arc{a.Head, a.Measure, a.Cost * factor})
			}
		}
		for _, v := range downward {
			for _, a := range h.down.Of(v) {
				add(a.Head, Arc{v, a.Measure, a.Cost * factor})
			}
		}
	}
}

// Unpack visits the inner vertices of the path that an arc of the hierarchy stands for.
func (h *Hierarchy) Unpack(tail, head digraph.Vertex, visit func(digraph.Vertex)) {
	a := h.find(tail, head)
	if a != nil && a.via != digraph.None {
		h.Unpack(tail, a.via, visit)
		visit(a.via)
		h.Unpack(a.via, head, visit)
	}
}

func (h *Hierarchy) find(tail, head vertex) *shortcut {
	for i, a := range h.up.Of(tail) {
		if a.Head == head {
			return &h.up.Of(tail)[i]
		}
	}
	for i, a := range h.down.Of(head) {
		if a.Head == tail {
			return &h.down.Of(head)[i]
		}
	}
	return nil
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
