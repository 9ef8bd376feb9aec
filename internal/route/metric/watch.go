package metric

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// A shortest leg has no reason to turn back, except to come upon a junction
// from another side, and that matters only at an anchor: a place inside a rule,
// or a stop at which turning is forbidden or that must be faced. Such a detour leaves
// the anchor and comes back the same way. Once it is dearer than the cheapest legal way
// of turning round, no shortest leg takes it. So the ban on U-turns has to be
// enforced only near anchors, and every other place keeps a single state.

// watcher finds the places at which a U-turn must be ruled out.
type watcher struct {
	*turns
	scale            exact.Scale
	anchors, watched digraph.Set[vertex]
	// detours measures the way to a place and back, and loops the legal walks from the same start.
	detours, loops *digraph.Dijkstra
}

// newWatcher begins with the anchors inside rules.
func newWatcher(t *turns, scale exact.Scale) *watcher {
	w := &watcher{turns: t, scale: scale, anchors: digraph.NewSet[vertex](t.size()), watched: digraph.NewSet[vertex](t.size())}
	for _, p := range t.prefixes {
		if p.live {
			w.anchors.Add(t.links.Items[p.last].Head)
			w.watched.Add(t.links.Items[p.last].Head)
		}
	}
	return w
}

// watchAround watches some places, which become anchors, and those that a detour from them may turn at.
func (w *watcher) watchAround(places digraph.Set[vertex]) {
	for place := range places.All() {
		w.anchors.Add(place)
		w.watched.Add(place)
	}
	for place := range places.All() {
		for link := w.links.First[place]; link < w.links.First[place+1]; link++ {
			out := w.links.Items[link]
			if !w.anchors.Has(out.Head) && w.bansUTurn(out) {
				w.watchBeyond(link)
			}
		}
	}
}

// watchBeyond marks the places past a link where turning back would be no dearer than a legal loop.
func (w *watcher) watchBeyond(link int32) {
	if w.detours == nil {
		w.detours, w.loops = digraph.NewDijkstra(w.size()), digraph.NewDijkstra(w.cursors())
	}
	exit := w.links.Items[link]
	w.detours.Restart(exit.Head)
	w.loops.Restart(link)
	for {
		at, distance := w.detours.Settle(graph.NoCost)
		if at == digraph.None || w.loopsBack(exit, distance) {
			return
		}
		w.watched.Add(at)
		for _, out := range w.links.Of(at) {
			if w.anchors.Has(out.Head) {
				continue
			}
			for _, back := range w.links.Of(out.Head) {
				if back.Head == at && w.metric.TurnsBack(out.Dart, back.Dart) {
					w.detours.Offer(out.Head, distance+min(w.cost(out.Dart, at, out.Head, w.scale)+w.cost(back.Dart, out.Head, at, w.scale), graph.NoCost))
				}
			}
		}
	}
}

// loopsBack goes on with the search for a legal walk, cheaper than limit, from the head of
// exit to the same place from another side. It takes only darts that are open whenever exit is.
func (w *watcher) loopsBack(exit Link, limit graph.Cost) bool {
	m := w.metric
	for {
		at, distance := w.loops.Settle(limit)
		if at == digraph.None {
			return false
		}
		in := w.arrival(at)
		if in.Head == exit.Head && m.Side(in.Dart) != m.Side(exit.Dart) {
			return true
		}
		w.eachExit(at, func(link Link, next cursor) {
			zone := m.Zone(link.Dart)
			if zone == Public || zone == m.Zone(exit.Dart) {
				w.loops.Offer(next, distance+w.cost(link.Dart, in.Head, link.Head, w.scale))
			}
		})
	}
}
