package streetprogram

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// walk is a solution of the relaxation.
type walk struct {
	*program
	passes  []int32 // by dart
	surplus []int   // by vertex, and in truth
	// first and last are the visits at which an open tour starts and ends. A closed one has only a first.
	first, last instance.Visit
}

// trace follows the best state down to the leaves.
func (p *program) trace(best state) *walk {
	g, regions := p.streets, p.tree.Regions
	w := &walk{program: p, passes: make([]int32, len(g.Tail)), surplus: make([]int, g.Vertices()), last: -1}
	taken := make([]int32, len(regions))
	taken[len(regions)-1] = best.from[0]
	for i, r := range slices.Backward(regions) {
		switch from := p.tables[i].states[taken[i]].from; {
		case r.Left >= 0:
			taken[r.Left], taken[r.Right] = from[0], from[1]
		case i < g.Edges():
			w.add(graph.Dart(2*i), from[0])
			w.add(graph.Dart(2*i+1), from[1])
		case from[0] == 1:
			w.take(p.options[i-g.Edges()])
		}
	}
	return w
}

func (w *walk) add(d graph.Dart, passes int32) {
	w.passes[d] += passes
	w.surplus[w.streets.Tail[d]] += int(passes)
	w.surplus[w.streets.Head(d)] -= int(passes)
}

func (w *walk) take(o option) {
	w.surplus[w.streets.At[o.visit]] += o.surplus
	switch {
	case o.surplus > 0:
		w.last = o.visit
	case o.surplus < 0, len(w.Starts) == 0 && w.Group[o.visit] == w.Group[0]:
		w.first = o.visit
	}
}

// orient turns passes round, where both directions cost the same, to bring
// vertices into balance. It returns those that it cannot help.
func (w *walk) orient() (unbalanced []int32) {
	for v := range int32(len(w.surplus)) {
		for w.surplus[v] > 0 && w.reversePath(v) {
		}
	}
	for v, surplus := range w.surplus {
		if surplus != 0 {
			unbalanced = append(unbalanced, int32(v))
		}
	}
	return unbalanced
}

// reversePath turns round a path from a vertex with too many exits to one with too few. All surpluses are even.
func (w *walk) reversePath(source int32) bool {
	g := w.streets
	by := map[int32]graph.Dart{source: graph.NoDart}
	for queue := []int32{source}; len(queue) > 0; queue = queue[1:] {
		if v := queue[0]; w.surplus[v] < 0 {
			for ; v != source; v = g.Tail[by[v]] {
				w.add(by[v], -1)
				w.add(by[v].Rev(), 1)
			}
			return true
		}
		for _, d := range g.Out[queue[0]] {
			if _, seen := by[g.Head(d)]; !seen && w.passes[d] > 0 && g.Cost[d] == g.Cost[d.Rev()] {
				by[g.Head(d)], queue = d, append(queue, g.Head(d))
			}
		}
	}
	return false
}

// circlesForFree reports whether passes that cost nothing make up the modulus of a
// vertex that is out of balance. They would do so again for any greater one.
func (w *walk) circlesForFree() bool {
	for d, passes := range w.passes {
		if w.streets.Cost[d] == 0 && passes >= 1<<wideBits-1 && (w.surplus[w.streets.Tail[d]] != 0 || w.surplus[w.streets.Tail[d^1]] != 0) {
			return true
		}
	}
	return false
}

// order serves each stop when the walk first comes to it, but the end of an open tour last.
func (w *walk) order() []instance.Visit {
	order, served := []instance.Visit{w.first}, map[int32]bool{w.Group[w.first]: true}
	serve := func(visit instance.Visit) {
		if !served[w.Group[visit]] {
			order, served[w.Group[visit]] = append(order, visit), true
		}
	}
	for _, visit := range w.streets.Euler(w.streets.At[w.first], w.passes) {
		if w.last < 0 || w.Group[visit] != w.Group[w.last] {
			serve(visit)
		}
	}
	if w.last >= 0 {
		serve(w.last)
		serve(instance.Visit(slices.Index(w.streets.At, -1)))
	}
	return order
}
