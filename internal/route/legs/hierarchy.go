package legs

import "github.com/graphtsp/graphtsp/internal/route/digraph"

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

// unpack visits the inner vertices of the path that an arc of the hierarchy stands for.
func (h *Hierarchy) unpack(tail, head vertex, visit func(vertex)) {
	a := h.find(tail, head)
	if a != nil && a.via != digraph.None {
		h.unpack(tail, a.via, visit)
		visit(a.via)
		h.unpack(a.via, head, visit)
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
