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
	best []Arc
	due  []due
}

func (s *Space) sweep(source vertex) []Arc {
	w := sweeper{s, slices.Repeat([]Arc{{Head: digraph.None, Cost: graph.NoCost}}, len(s.above)), make([]due, len(s.above))}
	w.best[source].Cost, w.due[source] = 0, dueLocal|dueUp|dueDown
	// The local digraph may know a better way between two ports than the hierarchy does. The passes then go on from there.
	for w.spread(source); slices.ContainsFunc(s.ports, func(v vertex) bool { return w.due[v]&dueUp != 0 }); w.spread(s.ports...) {
		w.pass(s.up, s.rising, dueUp, dueLocal|dueUp|dueDown)
		w.pass(s.down, s.falling, dueDown, dueLocal|dueDown)
	}
	return w.best
}

// pass follows the arcs of a kind that are due, in an order in which each tail comes before its heads.
func (w *sweeper) pass(g *Graph, order []vertex, kind, next due) {
	for _, tail := range order {
		if w.due[tail]&kind == 0 {
			continue
		}
		w.due[tail] &^= kind
		best, before := w.best, w.best[tail]
		for _, a := range g.Of(tail) {
			if before.Cost+a.Cost <= best[a.Head].Cost && w.improve(tail, before.Then(a)) {
				w.due[a.Head] |= next
			}
		}
	}
}

// spread follows local arcs from some vertices for as long as paths get better.
func (w *sweeper) spread(from ...vertex) {
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		tail := queue[0]
		if w.due[tail]&dueLocal == 0 {
			continue
		}
		w.due[tail] &^= dueLocal
		for _, a := range w.local.Of(tail) {
			if w.improve(tail, w.best[tail].Then(a)) {
				queue, w.due[a.Head] = append(queue, a.Head), dueLocal|dueUp|dueDown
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
