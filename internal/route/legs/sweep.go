package legs

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// due says which of a vertex's arcs are yet to be followed, since the path to it got better.
type due uint8

const (
	dueLocal due = 1 << iota
	dueUp
	dueDown
)

// sweeper is one search in a Space.
type sweeper struct {
	*Space
	best  []Arc
	due   []due
	queue []vertex
}

func (s *Space) sweep(source vertex) []Arc {
	size := s.local.Size()
	w := sweeper{s, slices.Repeat([]Arc{{Head: digraph.None, Cost: graph.NoCost}}, size), make([]due, size), make([]vertex, 0, 2*len(s.ofLocal))}
	w.best[source].Cost, w.due[source] = 0, dueLocal|dueUp|dueDown
	// The local digraph may know a better way between two ports than the hierarchy does. The passes then go on from there.
	for w.spread(source); slices.ContainsFunc(s.ports, func(v vertex) bool { return w.due[v]&dueUp != 0 }); w.spread(s.ports...) {
		for v := range s.ranks {
			if w.due[v]&dueUp != 0 {
				w.follow(s.up, vertex(v), dueUp, dueLocal|dueUp|dueDown)
			}
		}
		for v := range slices.Backward(s.ranks) {
			if w.due[v]&dueDown != 0 {
				w.follow(s.down, vertex(v), dueDown, dueLocal|dueDown)
			}
		}
	}
	return w.best
}

// follow takes a vertex's arcs of one kind.
func (w *sweeper) follow(g *Graph, tail vertex, kind, next due) {
	w.due[tail] &^= kind
	best, before := w.best, w.best[tail]
	for _, a := range g.Of(tail) {
		if before.Cost+a.Cost <= best[a.Head].Cost && w.improve(tail, before.Then(a)) {
			w.due[a.Head] |= next
		}
	}
}

// spread follows local arcs from some vertices for as long as paths get better.
func (w *sweeper) spread(from ...vertex) {
	w.queue = append(w.queue[:0], from...)
	for i := 0; i < len(w.queue); i++ {
		tail := w.queue[i]
		if w.due[tail]&dueLocal == 0 {
			continue
		}
		w.due[tail] &^= dueLocal
		for _, a := range w.local.Of(tail) {
			if w.improve(tail, w.best[tail].Then(a)) {
				w.queue, w.due[a.Head] = append(w.queue, a.Head), dueLocal|dueUp|dueDown
			}
		}
	}
}

func (w *sweeper) improve(parent vertex, path Arc) bool {
	better := path.Beats(w.best[path.Head])
	if better {
		w.best[path.Head] = Arc{parent, path.Measure, path.Cost}
	}
	return better
}
