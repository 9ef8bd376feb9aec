package route

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
)

var errBadOrder = errors.New("the order of visits is not a tour of this plan")

// Tour turns a cyclic order, with one visit of each group, into a walk. Legs are
// priced from the input's own numbers. It uses so many threads, or all if that is 0.
func (p *Plan) Tour(order []int32, threads int) (*graph.Tour, error) {
	order, ok := p.fromStart(order)
	if !ok {
		return nil, errBadOrder
	}
	it := p.itinerary
	tour := &graph.Tour{Closed: !it.Open}
	leaving := make([]int, len(order)) // the leg that leaves each visit; the others have no length
	for i, visit := range order {
		for _, stop := range it.groups[p.Group[visit]].stops {
			tour.Stops = append(tour.Stops, it.Stops[stop])
		}
		leaving[i] = len(tour.Stops) - 1
	}
	tour.Legs = make([]graph.Leg, len(tour.Stops))
	if it.Open {
		tour.Legs, leaving = tour.Legs[:len(tour.Legs)-1], leaving[:len(leaving)-1]
	}
	var broken atomic.Bool
	parallel.Each(context.Background(), threads, len(leaving), func() func(int) {
		t := newTracer(it.states)
		return func(i int) {
			to := p.state[order[(i+1)%len(order)]]
			if t.restart(p.state[order[i]]); !t.reach(to) {
				broken.Store(true)
				return
			}
			leg := &tour.Legs[leaving[i]]
			leg.Steps = t.steps(to)
			leg.Cost = it.layout.network.costs.Price(*leg)
		}
	})
	if broken.Load() {
		return nil, errBadOrder
	}
	it.putLast(tour)
	return tour, nil
}

// fromStart checks an order, and returns it from the tour's start, without the dummy.
func (p *Plan) fromStart(order []int32) ([]int32, bool) {
	met := make([]bool, p.Group[len(p.Group)-1]+1)
	start := 0
	for i, visit := range order {
		if visit < 0 || int(visit) >= len(p.Group) || met[p.Group[visit]] {
			return nil, false
		}
		met[p.Group[visit]] = true
		if visit == p.dummy || p.dummy == noVisit && p.Group[visit] == 0 {
			start = i
		}
	}
	if len(order) != len(met) {
		return nil, false
	}
	order = slices.Concat(order[start:], order[:start])
	if it := p.itinerary; it.Open {
		order = order[1:]
		return order, (!it.FixedStart || order[0] == 0) && (!it.FixedEnd || order[len(order)-1] == p.dummy-1)
	}
	return order, true
}

// At returns the node at which each visit lies, or an end of its edge. It is
// graph.NoNode for the visit that closes an open tour.
func (p *Plan) At() []graph.Node {
	nodes := slices.Repeat([]graph.Node{graph.NoNode}, len(p.Group))
	l := p.itinerary.layout
	for visit, state := range p.state {
		where := l.spot(p.itinerary.place(state))
		if nodes[visit] = where.node; where.node == graph.NoNode {
			nodes[visit] = l.network.graph.Tail(where.street.Dart())
		}
	}
	return nodes
}

// Paths returns a shortest path from one visit to each of several others, as
// whole darts between their nodes in At. It is empty where there is no leg.
func (p *Plan) Paths(from int32, to []int32) [][]graph.Dart {
	paths := make([][]graph.Dart, len(to))
	if from == p.dummy {
		return paths
	}
	t := p.tracers.Get().(*tracer)
	defer p.tracers.Put(t)
	t.restart(p.state[from])
	for i, visit := range to {
		if visit == p.dummy || !t.reach(p.state[visit]) {
			continue
		}
		for _, step := range t.steps(p.state[visit]) {
			if p.itinerary.layout.touchesFarEnd(step) {
				paths[i] = append(paths[i], step.Dart)
			}
		}
	}
	return paths
}

// touchesFarEnd reports whether a step counts in a drawing that moves each cut to its street's source.
func (l *layout) touchesFarEnd(step graph.Step) bool {
	if step.From == 0 && step.To == 1 {
		return true
	}
	if l.network.streets().side(step.Dart).Reversed() {
		return step.From == 0
	}
	return step.To == 1
}
