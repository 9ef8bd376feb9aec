// Package record stores a tour, in annotations or as the walk of a report, with
// all that is needed to check it later, and reads it back.
package record

import (
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
)

// Walk is a tour as one list of steps. Passing straight through a stop inside
// an edge is one step, where the tour's legs have two.
type Walk struct {
	Steps []graph.Step
	// Stops are in visiting order. One that a step passes through lies on that step's edge.
	Stops []graph.Stop
	// Arrivals count, for each stop, the steps that are finished when it is visited.
	Arrivals []int
	Closed   bool
}

// Flatten joins a tour's legs.
func Flatten(t *graph.Tour) Walk {
	w, count := Walk{Stops: slices.Clone(t.Stops), Closed: t.Closed}, 0
	for _, leg := range t.Legs {
		count += len(leg.Steps)
	}
	w.Steps = slices.Grow(w.Steps, count)
	waiting := 0 // the first stop that no step has left yet
	for i := range t.Stops {
		w.Arrivals = append(w.Arrivals, len(w.Steps))
		if i == len(t.Legs) || len(t.Legs[i].Steps) == 0 {
			continue
		}
		steps := t.Legs[i].Steps
		if last := len(w.Steps) - 1; last >= 0 && continues(w.Steps[last], steps[0]) {
			at, _ := Span(steps[0])
			for j := waiting; j <= i; j++ {
				w.Arrivals[j], w.Stops[j].Edge, w.Stops[j].Fraction = last, steps[0].Dart.Edge(), at
			}
			w.Steps[last].To, w.Steps[last].Serves, steps = steps[0].To, w.Steps[last].Serves || steps[0].Serves, steps[1:]
		}
		w.Steps, waiting = append(w.Steps, steps...), i+1
	}
	return w
}

func continues(a, b graph.Step) bool {
	return a.Dart == b.Dart && exact.Position(a.To) == exact.Position(b.From) && a.From < a.To && b.From < b.To
}

// Tour cuts the walk into legs, which have no cost yet. It does not check that they join.
func (w Walk) Tour() (*graph.Tour, error) {
	if len(w.Stops) == 0 || len(w.Arrivals) != len(w.Stops) {
		return nil, fmt.Errorf("it has %d stops, but tells when %d are reached", len(w.Stops), len(w.Arrivals))
	}
	last := w.Arrivals[len(w.Arrivals)-1]
	if w.Arrivals[0] != 0 || !slices.IsSorted(w.Arrivals) || last > len(w.Steps) || !w.Closed && last < len(w.Steps) {
		return nil, fmt.Errorf("its %d steps do not lead from the first stop through the others in order", len(w.Steps))
	}
	t := &graph.Tour{Stops: w.Stops, Closed: w.Closed}
	steps := slices.Clone(w.Steps)
	for i := 1; i < len(w.Stops); i++ {
		next := w.Arrivals[i]
		leg := slices.Clone(steps[w.Arrivals[i-1]:next])
		if next < len(steps) {
			if at, inside := passes(steps[next], w.Stops[i]); inside {
				leg = append(leg, graph.Step{Dart: steps[next].Dart, From: steps[next].From, To: at})
				steps[next].From = at
			}
		}
		t.Legs = append(t.Legs, graph.Leg{Steps: leg})
	}
	if w.Closed {
		t.Legs = append(t.Legs, graph.Leg{Steps: steps[last:]})
	}
	return t, nil
}

// passes returns the fraction of a step's dart at which a stop lies, if that is between the step's ends.
func passes(s graph.Step, stop graph.Stop) (float64, bool) {
	if stop.Node != graph.NoNode || stop.Edge != s.Dart.Edge() {
		return 0, false
	}
	at := stop.Fraction
	if s.Dart.Reversed() {
		at = Flip(at)
	}
	return at, exact.Position(s.From) < exact.Position(at) && exact.Position(at) < exact.Position(s.To)
}

// Flip counts a fraction from the edge's other end.
func Flip(fraction float64) float64 {
	return float64(exact.WholeEdge-exact.Position(fraction)) / exact.WholeEdge
}

// Span returns where a step starts and ends, as fractions counted from its edge's source.
func Span(s graph.Step) (from, to float64) {
	if s.Dart.Reversed() {
		return Flip(s.From), Flip(s.To)
	}
	return s.From, s.To
}

// NeedsSpan reports whether a step's edge, with the node that the walk is at, fails to tell the step.
func NeedsSpan(g *graph.Graph, s graph.Step) bool {
	return s.From > 0 || s.To < 1 || s.Dart.Reversed() && g.Tail(s.Dart) == g.Head(s.Dart)
}

// Steps makes steps along edges from a node, or from NoNode inside an edge.
// A step without a span takes its whole edge, away from where the walk is.
func Steps(g *graph.Graph, at graph.Node, edges []graph.Edge, spans map[int][2]float64) ([]graph.Step, error) {
	steps := make([]graph.Step, len(edges))
	for i, e := range edges {
		if e < 0 || int(e) >= g.NumEdges() {
			return nil, fmt.Errorf("step %d takes edge %d, which the graph does not have", i+1, e)
		}
		step := graph.Step{Dart: e.Dart(), From: 0, To: 1}
		switch span, partial := spans[i]; {
		case partial && (min(span[0], span[1]) < 0 || max(span[0], span[1]) > 1):
			return nil, fmt.Errorf("step %d has a fraction outside 0 to 1", i+1)
		case partial && span[0] > span[1]:
			step = graph.Step{Dart: e.Dart().Rev(), From: Flip(span[0]), To: Flip(span[1])}
		case partial:
			step.From, step.To = span[0], span[1]
		case g.Tail(step.Dart) != at && g.Head(step.Dart) == at:
			step.Dart = step.Dart.Rev()
		}
		steps[i], at = step, g.Head(step.Dart)
	}
	return steps, nil
}
