package query

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

// group is the stops that are served together, and the states in which they can be.
type group struct {
	stops  []int // positions in the itinerary's stops
	states []vertex
}

// itinerary is a request laid on its states. The groups of a fixed start and a
// fixed end come first and last.
type itinerary struct {
	Request
	*overlay
	stops  []placed
	groups []group
	// pieces are those of the streets, which the stops may cut.
	pieces []piece
	// passes lists those of all pieces, each once, and middles gives each its vertex in the connections.
	passes  []pass
	middles map[pass]vertex
}

func newItinerary(m *metric.Metric, request Request, stops []placed, zones digraph.Set[metric.Zone], weights metric.Weights) (*itinerary, error) {
	o, err := newOverlay(m, stops, request.Streets, zones, weights)
	if err != nil {
		return nil, err
	}
	it := &itinerary{Request: request, overlay: o, stops: stops}
	it.formGroups()
	it.findPieces()
	return it, nil
}

// formGroups joins the stops that lie at one place and face the same way.
func (it *itinerary) formGroups() {
	type key struct {
		spot   metric.Spot
		facing graph.Direction
		apart  int
	}
	keyOf := func(i int) key {
		k := key{spot: it.stops[i].spot, facing: it.stops[i].facing}
		if it.Apart {
			k.apart = i
		}
		return k
	}
	at, groupOf, last := it.AtStops(), map[key]int{}, len(it.stops)-1
	statesOf := func(stop placed) []vertex {
		return slices.DeleteFunc(slices.Clone(at[it.PlaceAt(stop.spot)]), func(state vertex) bool {
			return stop.facing != 0 && it.Heading(state)&^stop.facing != 0
		})
	}
	var end group
	for i, stop := range it.stops {
		g, known := groupOf[keyOf(i)]
		switch {
		case it.FixedEnd && keyOf(i) == keyOf(last) && (i == last || !known && (i > 0 || !it.FixedStart)):
			end.stops = append(end.stops, i)
		case known:
			it.groups[g].stops = append(it.groups[g].stops, i)
		default:
			groupOf[keyOf(i)] = len(it.groups)
			it.groups = append(it.groups, group{[]int{i}, statesOf(stop)})
		}
	}
	if it.FixedEnd {
		end.states = it.AddArrivals(statesOf(it.stops[last]))
		it.groups = append(it.groups, end)
	}
	if it.Open && it.FixedStart {
		start := &it.groups[0]
		if it.UnderWay && it.stops[0].facing != 0 && len(start.states) > 1 {
			start.states = start.states[1:]
		}
		start.states = start.states[:1] // otherwise the place's own: a walk sets out with nothing to remember
	}
}

// dropNeedlessStarts drops a place's own state where no link leads to it and the
// group's other states offer all its ways out. It serves only to begin an open tour.
func (it *itinerary) dropNeedlessStarts() {
	if !slices.ContainsFunc(it.groups, func(g group) bool { return len(g.states) > 1 }) {
		return
	}
	entered := it.entered()
	for i := range it.groups {
		g := &it.groups[i]
		// Stops that are kept apart from an open tour's start may be served in its state.
		besideStart := it.Apart && it.Open && (!it.FixedStart || g.states[0] == it.groups[0].states[0])
		if len(g.states) == 1 || entered.Has(g.states[0]) || besideStart {
			continue
		}
		offeredByNoOther := func(link metric.Link) bool {
			return !slices.ContainsFunc(g.states[1:], func(other vertex) bool { return slices.Contains(it.Of(other), link) })
		}
		if !it.Open || it.FixedStart || !slices.ContainsFunc(it.Of(g.states[0]), offeredByNoOther) {
			g.states = g.states[1:]
		}
	}
}

// entered holds the states that some link leads to.
func (it *itinerary) entered() digraph.Set[vertex] {
	entered := digraph.NewSet[vertex](it.Size())
	for _, link := range it.Items {
		entered.Add(link.Head)
	}
	return entered
}

// maxTrapSize limits the search for a state's way out. A larger trap only costs a visit.
const maxTrapSize = 200

// withoutTrapped returns the groups without each state through which every tour also
// comes to the same stop in another, as on the way into a blind alley and out again.
func (it *itinerary) withoutTrapped() []group {
	if it.Open && !it.FixedEnd || it.Last != "" || it.Apart || len(it.Streets) > 0 {
		return it.groups
	}
	groups := slices.Clone(it.groups)
	for i := range groups {
		g := &groups[i]
		for j := len(g.states) - 1; j >= 0 && len(g.states) > 1; j-- {
			trap := it.reachable(g.states[j:j+1], g.states, maxTrapSize)
			if trap != nil && !it.mayHoldTour(trap) {
				g.states = slices.Delete(slices.Clone(g.states), j, j+1)
			}
		}
	}
	return groups
}

// mayHoldTour is false if a tour cannot be finished within these states.
func (it *itinerary) mayHoldTour(states []vertex) bool {
	if it.Open {
		return slices.Contains(states, it.groups[len(it.groups)-1].states[0])
	}
	return !slices.ContainsFunc(it.groups, func(g group) bool {
		return !slices.ContainsFunc(states, func(state vertex) bool {
			return int(state) < it.Size() && it.Place(state) == it.Place(g.states[0])
		})
	})
}
