package query

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/smooth"
)

// Added says at which ends a walk was given a stop of its own, since none of the request's lies there.
type Added struct{ Start, End bool }

// Walk turns a closed walk in the Covering, from a node, into a tour that is easy to follow. Each stop is served when it is first passed.
func (p *Plan) Walk(start int32, arcs []int32) (*graph.Tour, Added, error) {
	it, c := p.itinerary, p.covering
	if it.Open {
		first := slices.IndexFunc(arcs, func(a int32) bool { return int(c.Arcs[a].Tail) == len(c.states) })
		arcs = slices.Concat(arcs[first:], arcs[:first])
		start, arcs = c.Arcs[arcs[0]].Head, arcs[1:len(arcs)-1]
	}
	steps, ok := p.stepsOf(arcs)
	if !ok {
		return nil, Added{}, errBadOrder
	}
	steps = smooth.Walk(it.metric, steps, !it.Open)
	if !it.Open {
		steps = it.fromFirstStop(steps)
	}
	at := it.SpotAt(it.Place(c.states[start]))
	if len(steps) > 0 {
		at = it.metric.SpotOn(steps[0].Dart, exact.Position(steps[0].From))
	}
	return it.serve(at, steps)
}

// stepsOf returns the steps along some arcs, which end at every stop that they pass.
func (p *Plan) stepsOf(arcs []int32) (steps []graph.Step, ok bool) {
	c, t := p.covering, p.newTracer()
	defer t.release()
	for _, a := range arcs {
		if int(a) < len(c.passes) {
			steps = append(steps, t.Step(c.passes[a].tail, c.passes[a].Link))
			continue
		}
		leg, found := t.leg(c.states[c.Arcs[a].Tail], c.states[c.Arcs[a].Head])
		if !found {
			return nil, false
		}
		steps = append(steps, leg...)
	}
	return steps, true
}

func (it *itinerary) endOf(step graph.Step) metric.Spot {
	return it.metric.SpotOn(step.Dart, exact.Position(step.To))
}

// arrives reports whether a step's direction suits a stop at its end.
func (it *itinerary) arrives(step graph.Step, stop placed) bool {
	return stop.facing == 0 || stop.facing == it.metric.Heading(step.Dart)
}

// fromFirstStop makes a closed walk begin at the first stop, or else at the first street.
func (it *itinerary) fromFirstStop(steps []graph.Step) []graph.Step {
	first := slices.IndexFunc(steps, func(s graph.Step) bool { return s.From == 0 && slices.Contains(it.Streets[0].Darts, s.Dart) })
	if len(it.stops) > 0 {
		first = 1 + slices.IndexFunc(steps, func(s graph.Step) bool { return it.endOf(s) == it.stops[0].spot && it.arrives(s, it.stops[0]) })
	}
	return slices.Concat(steps[max(first, 0):], steps[:max(first, 0)])
}

// serve cuts a walk from a spot into legs.
func (it *itinerary) serve(start metric.Spot, steps []graph.Step) (*graph.Tour, Added, error) {
	tour, waiting, stops := &graph.Tour{Closed: !it.Open}, map[metric.Spot][]placed{}, it.stops
	if it.FixedEnd {
		stops = stops[:len(stops)-1]
	}
	for _, stop := range stops {
		waiting[stop.spot] = append(waiting[stop.spot], stop)
	}
	var leg graph.Leg
	visit := func(stop graph.Stop) {
		if len(tour.Stops) > 0 {
			tour.Legs = append(tour.Legs, leg)
		}
		tour.Stops, leg = append(tour.Stops, stop), graph.Leg{}
	}
	visitAll := func(at metric.Spot, suits func(placed) bool) {
		waiting[at] = slices.DeleteFunc(waiting[at], func(stop placed) bool {
			if suits(stop) {
				visit(stop.Stop)
			}
			return suits(stop)
		})
	}
	visitAll(start, func(stop placed) bool { return it.Open || it.arrives(steps[len(steps)-1], stop) })
	added := Added{Start: len(tour.Stops) == 0}
	if added.Start {
		visit(it.stopAt(start))
	}
	for _, step := range steps {
		leg.Steps = appendStep(leg.Steps, step)
		visitAll(it.endOf(step), func(stop placed) bool { return it.arrives(step, stop) })
	}
	switch {
	case !it.Open:
		tour.Legs = append(tour.Legs, leg)
	case it.FixedEnd:
		visit(it.stops[len(stops)].Stop)
	case len(leg.Steps) > 0:
		added.End = true
		visit(it.stopAt(it.endOf(steps[len(steps)-1])))
	}
	for _, left := range waiting {
		if len(left) > 0 {
			return nil, added, errBadOrder
		}
	}
	for i, leg := range tour.Legs {
		tour.Legs[i].Cost = it.metric.Costs.Price(leg)
	}
	return tour, added, nil
}

func appendStep(steps []graph.Step, step graph.Step) []graph.Step {
	if last := len(steps) - 1; last >= 0 && steps[last].Dart == step.Dart && steps[last].To == step.From {
		steps[last].To = step.To
		return steps
	}
	return append(steps, step)
}

// stopAt makes a stop for an end of a walk.
func (it *itinerary) stopAt(at metric.Spot) graph.Stop {
	if at.Node != graph.NoNode {
		return graph.Stop{ID: it.metric.Graph.ID(at.Node), Node: at.Node, Edge: graph.NoEdge}
	}
	return graph.Stop{ID: "end of the walk", Node: graph.NoNode, Edge: at.Street, Fraction: exact.Fraction(at.Position)}
}
