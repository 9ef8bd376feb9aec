package route

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
)

// A shortest leg has no reason to turn back, except to come upon a junction
// from another side, and that matters only at an anchor: a place inside a rule,
// or a stop at which turning is forbidden. Such a detour leaves the anchor and
// comes back the same way. Once it is dearer than the cheapest legal way of
// turning round, no shortest leg takes it. So the ban on U-turns has to be
// enforced only near anchors, and every other place keeps a single state.

// watcher finds the places at which a U-turn must be ruled out.
type watcher struct {
	*turns
	anchor, watched []bool // by place
	// detours measures the way to a place and back, and loops the legal walks from the same start.
	detours, loops *frontier
}

// watchedPlaces marks the places where a walk must remember how it arrived.
func (t *turns) watchedPlaces(ctx context.Context) ([]bool, error) {
	w := &watcher{turns: t, anchor: make([]bool, t.size()), watched: make([]bool, t.size())}
	if t.network.uTurns == Anywhere {
		return w.watched, nil
	}
	if t.network.uTurns == AtDeadEnds {
		copy(w.anchor, t.isStop)
	}
	for _, p := range t.prefixes {
		if p.live {
			w.anchor[t.arcs[p.last].head] = true
		}
	}
	copy(w.watched, w.anchor)
	w.detours, w.loops = newFrontier(t.size()), newFrontier(t.cursors())
	for place, isAnchor := range w.anchor {
		for link := t.first[place]; isAnchor && link < t.first[place+1]; link++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if out := t.arcs[link]; !w.anchor[out.head] && t.bansUTurn(out) {
				w.watchBeyond(link)
			}
		}
	}
	return w.watched, nil
}

// watchBeyond marks the places past a link where turning back would be no dearer than a legal loop.
func (w *watcher) watchBeyond(link int32) {
	exit := w.arcs[link]
	w.detours.restart(exit.head)
	w.loops.restart(link)
	for {
		at, ok := w.detours.settle(graph.NoCost)
		if !ok || w.loopsBack(exit, at.distance) {
			return
		}
		w.watched[at.vertex] = true
		for _, out := range w.out(at.vertex) {
			if w.anchor[out.head] {
				continue
			}
			for _, back := range w.out(out.head) {
				if w.streets.turnsBack(out.dart, back.dart) {
					w.detours.offer(out.head, at.distance+out.cost+back.cost)
				}
			}
		}
	}
}

// loopsBack goes on with the search for a legal walk, cheaper than limit, from
// the head of exit to the same place from another side.
func (w *watcher) loopsBack(exit arc, limit graph.Cost) bool {
	for {
		at, ok := w.loops.settle(limit)
		if !ok {
			return false
		}
		if in := w.arrival(at.vertex); in.head == exit.head && w.streets.side(in.dart) != w.streets.side(exit.dart) {
			return true
		}
		w.eachExit(at.vertex, func(link arc, next cursor) { w.loops.offer(next, at.distance+link.cost) })
	}
}
