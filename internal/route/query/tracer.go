package query

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/legs"
)

// tracer finds the steps of legs. The leg network's path gives a corridor, within which the overlay
// itself is searched, since only there do arcs that cost nothing never lead to a U-turn.
type tracer struct {
	*overlay
	network *legNetwork
	tree    *legs.Tree
	// above finds that path, and corridor holds the places on it, numbered as the overlay's vertices.
	above    legs.Tree
	corridor digraph.Set[vertex]
	// tail is that of the shortcut which is being followed.
	tail vertex
	// passed lists the corridor's places. The rest is scratch.
	passed             []vertex
	backwards, choices []graph.Step
	out                []legs.Arc
}

func (p *Plan) newTracer() *tracer {
	t := &tracer{overlay: p.itinerary.overlay, network: p.network, tree: new(legs.Tree)}
	if t.Base != nil {
		t.tree, t.corridor = t.Base.Trees.Get().(*legs.Tree), digraph.NewSet[vertex](t.vertices())
	}
	return t
}

func (t *tracer) release() {
	if t.Base != nil {
		t.Base.Trees.Put(t.tree)
	}
}

// restart begins a tree from which any legs of a state can be read.
func (t *tracer) restart(from vertex) {
	if t.Base == nil {
		t.network.restart(t.tree, from)
	} else {
		t.tree.Restart(t.vertices(), t.arcs, from)
	}
}

// leg returns the steps between two states, or false if there is no way.
func (t *tracer) leg(from, to vertex) ([]graph.Step, bool) {
	for _, place := range t.passed {
		t.corridor.Remove(place)
	}
	t.passed = t.passed[:0]
	switch {
	case t.Base == nil:
		t.restart(from)
		return t.stepsTo(to)
	case t.network.space == nil:
		t.followShortcuts(from, to)
	default:
		t.network.space.Trace(from, to, func(inBase vertex) { t.pass(vertex(t.Size()) + inBase) })
	}
	t.tree.Restart(t.vertices(), t.arcsInCorridor, from)
	return t.stepsTo(to)
}

func (t *tracer) place(v vertex) vertex {
	if offset := vertex(t.Size()); v >= offset {
		return offset + t.Base.Place(v-offset)
	}
	return t.Place(v)
}

func (t *tracer) pass(v vertex) {
	if place := t.place(v); t.corridor.Add(place) {
		t.passed = append(t.passed, place)
	}
}

// followShortcuts searches for each arc's own path, which takes far less than searching for the whole leg.
func (t *tracer) followShortcuts(from, to vertex) {
	n := t.network
	n.restart(&t.above, from)
	if t.above.Reach(n.vertex(to)).Cost == graph.NoCost {
		return
	}
	for head := n.vertex(to); head != n.vertex(from); head = t.above.Parent(head) {
		t.tail = n.original(t.above.Parent(head))
		t.tree.Restart(t.vertices(), t.arcsInShortcut, t.tail)
		t.tree.Reach(n.original(head))
		for v := n.original(head); v != digraph.None; v = t.tree.Parent(v) {
			t.pass(v)
		}
	}
}

// arcsInShortcut ends the search at the network's other vertices, since a shortcut stands for a path between them.
func (t *tracer) arcsInShortcut(arcs []legs.Arc, v vertex) []legs.Arc {
	if v != t.tail && t.network.kept.Has(v) {
		return arcs
	}
	return t.arcs(arcs, v)
}

// arcsInCorridor takes in the whole patch where the path comes from a hierarchy, which tells only its part in the base.
func (t *tracer) arcsInCorridor(arcs []legs.Arc, v vertex) []legs.Arc {
	return slices.DeleteFunc(t.arcs(arcs, v), func(a legs.Arc) bool {
		return !t.corridor.Has(t.place(a.Head)) && (t.network.space == nil || int(a.Head) >= t.Size())
	})
}

// stepsTo returns the tree's path to a state, with the pieces of each dart joined.
func (t *tracer) stepsTo(target vertex) ([]graph.Step, bool) {
	if t.tree.Reach(target).Cost == graph.NoCost {
		return nil, false
	}
	steps := t.backwards[:0]
	for v := target; t.tree.Parent(v) != digraph.None; v = t.tree.Parent(v) {
		t.choices = t.choices[:0]
		t.out = t.appendArcs(t.out[:0], t.tree.Parent(v), &t.choices)
		step, last := t.choices[bestArcTo(t.out, v)], len(steps)-1
		if last >= 0 && steps[last].Dart == step.Dart && steps[last].From == step.To {
			steps[last].From = step.From
		} else if step.Dart != graph.NoDart {
			steps = append(steps, step)
		}
	}
	t.backwards, steps = steps, append([]graph.Step(nil), steps...)
	slices.Reverse(steps)
	return steps, true
}

func bestArcTo(arcs []legs.Arc, head vertex) int {
	best := -1
	for i, a := range arcs {
		if a.Head == head && (best < 0 || a.Beats(arcs[best])) {
			best = i
		}
	}
	return best
}
