package query

import (
	"errors"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

var errBadOrder = errors.New("the order of visits is not a tour of this plan")

// Tour turns a cyclic order, with one visit of each group, into a walk. Legs are
// priced from the input's own numbers.
func (p *Plan) Tour(order []int32) (*graph.Tour, error) {
	order, ok := p.fromStart(order)
	if !ok {
		return nil, errBadOrder
	}
	it := p.itinerary
	tour := &graph.Tour{Closed: !it.Open}
	leaving := make([]int, len(order)) // the leg that leaves each visit; the others have no length
	for i, visit := range order {
		tour.Stops = append(tour.Stops, p.Stops(visit)...)
		leaving[i] = len(tour.Stops) - 1
	}
	tour.Legs = make([]graph.Leg, len(tour.Stops))
	if it.Open {
		tour.Legs, leaving = tour.Legs[:len(tour.Legs)-1], leaving[:len(leaving)-1]
	}
	t := p.newTracer()
	defer t.release()
	for i, leaves := range leaving {
		leg := &tour.Legs[leaves]
		leg.Steps, ok = t.leg(p.state[order[i]], p.state[order[(i+1)%len(order)]])
		if !ok {
			return nil, errBadOrder
		}
		leg.Cost = it.metric.Costs.Price(*leg)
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
