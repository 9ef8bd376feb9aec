package route

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// tracer grows one tree of shortest paths at a time, no further than asked. A
// state keeps the first of equally short paths, so even edges that cost nothing
// never tempt a path into a U-turn where none is watched for.
type tracer struct {
	*states
	frontier *frontier
	source   vertex
	parent   []vertex
	by       []graph.Dart
}

func newTracer(s *states) *tracer {
	return &tracer{states: s, frontier: newFrontier(s.size()), parent: make([]vertex, s.size()), by: make([]graph.Dart, s.size())}
}

func (t *tracer) restart(source vertex) {
	t.source = source
	t.frontier.restart(source)
}

// reach grows the tree until the path to target is final, and reports whether there is one.
func (t *tracer) reach(target vertex) bool {
	for {
		at, ok := t.frontier.settle(t.frontier.distance[target])
		if !ok {
			return t.frontier.distance[target] != graph.NoCost
		}
		if t.layout.network.graph.Direct && at.vertex != t.source {
			continue
		}
		for _, a := range t.out(at.vertex) {
			if t.frontier.offer(a.head, at.distance+a.cost) {
				t.parent[a.head], t.by[a.head] = at.vertex, a.dart
			}
		}
	}
}

// steps returns the path to a target that was reached, with the pieces of each dart joined.
func (t *tracer) steps(target vertex) []graph.Step {
	var steps []graph.Step
	for v := target; v != t.source; v = t.parent[v] {
		if t.by[v] == graph.NoDart {
			continue
		}
		step := t.layout.step(t.by[v], t.place(t.parent[v]), t.place(v))
		if last := len(steps) - 1; last >= 0 && steps[last].Dart == step.Dart && steps[last].From == step.To {
			steps[last].From = step.From
		} else {
			steps = append(steps, step)
		}
	}
	slices.Reverse(steps)
	return steps
}
