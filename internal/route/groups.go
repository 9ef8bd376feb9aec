package route

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// group is the stops at one place, and the states in which they can be served.
type group struct {
	stops  []int // positions in the request
	states []vertex
}

// itinerary is a request laid on its states. The groups of a fixed start and a
// fixed end come first and last.
type itinerary struct {
	Request
	*states
	groups []group
}

func newItinerary(request Request, spots []spot, s *states) *itinerary {
	it := &itinerary{Request: request, states: s}
	at := s.atStops()
	byPlace := map[vertex]int{}
	last := len(spots) - 1
	end := group{}
	for i, where := range spots {
		place := s.layout.place(where)
		g, known := byPlace[place]
		switch {
		case it.FixedEnd && where == spots[last] && (i == last || !known && (i > 0 || !it.FixedStart)):
			end.stops = append(end.stops, i)
		case known:
			it.groups[g].stops = append(it.groups[g].stops, i)
		default:
			byPlace[place] = len(it.groups)
			it.groups = append(it.groups, group{[]int{i}, at[place]})
		}
	}
	if it.FixedEnd {
		end.states = s.addArrivals(at[s.layout.place(spots[last])])
		it.groups = append(it.groups, end)
	}
	if it.Open && it.FixedStart {
		it.groups[0].states = it.groups[0].states[:1] // a walk sets out with nothing to remember
	}
	return it
}

// dropNeedlessStarts drops a place's own state where no arc leads to it and the
// group's other states offer all its ways out. It serves only to begin an open tour.
func (it *itinerary) dropNeedlessStarts() {
	if len(it.extra) == 0 {
		return
	}
	entered := make([]bool, it.size())
	for _, a := range it.arcs {
		entered[a.head] = true
	}
	for i := range it.groups {
		g := &it.groups[i]
		if len(g.states) == 1 || entered[g.states[0]] {
			continue
		}
		offeredByNoOther := func(a arc) bool {
			return !slices.ContainsFunc(g.states[1:], func(other vertex) bool { return slices.Contains(it.out(other), a) })
		}
		if !it.Open || it.FixedStart || !slices.ContainsFunc(it.out(g.states[0]), offeredByNoOther) {
			g.states = g.states[1:]
		}
	}
}

// maxTrapSize limits the search for a state's way out. A larger trap only costs a visit.
const maxTrapSize = 200

// dropTrapped drops a state when every tour through it also comes to the same
// stop in another, as on the way into a blind alley and out again.
func (it *itinerary) dropTrapped() {
	if len(it.extra) == 0 || it.Open && !it.FixedEnd || it.Last != "" {
		return
	}
	groupAt := map[vertex]int{}
	for i, g := range it.groups {
		groupAt[it.place(g.states[0])] = i
	}
	search := newFrontier(it.size())
	for i := range it.groups {
		g := &it.groups[i]
		for j := len(g.states) - 1; j >= 0 && len(g.states) > 1; j-- {
			if trap := it.trap(search, g.states[j], g.states); trap != nil && !it.holdsTour(trap, groupAt) {
				g.states = slices.Delete(slices.Clone(g.states), j, j+1)
			}
		}
	}
}

// trap lists the states that can be reached from one without entering a fence, or nil if there are many.
func (it *itinerary) trap(search *frontier, from vertex, fence []vertex) []vertex {
	search.restart(from)
	for len(search.reached) < maxTrapSize {
		at, ok := search.settle(graph.NoCost)
		if !ok {
			return search.reached
		}
		for _, a := range it.out(at.vertex) {
			if !slices.Contains(fence, a.head) {
				search.offer(a.head, at.distance+1)
			}
		}
	}
	return nil
}

// holdsTour is false if a tour cannot be finished within these states.
func (it *itinerary) holdsTour(states []vertex, groupAt map[vertex]int) bool {
	if it.Open {
		return slices.Contains(states, it.groups[len(it.groups)-1].states[0])
	}
	met := map[int]bool{}
	for _, state := range states {
		if g, ok := groupAt[it.place(state)]; ok {
			met[g] = true
		}
	}
	return len(met) == len(it.groups)
}
