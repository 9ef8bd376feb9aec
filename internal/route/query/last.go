package query

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// isLast reports whether a stop is the one that a closed tour must visit last.
func (r Request) isLast(stop graph.Stop) bool { return !r.Open && r.Last != "" && stop.ID == r.Last }

// keepingLast makes the last stop's group the only way back to the start, and the start its only way on.
func (p *Plan) keepingLast(search legSearch) legSearch {
	it := p.itinerary
	last := int32(slices.IndexFunc(it.groups, func(g group) bool {
		return slices.ContainsFunc(g.stops, func(i int) bool { return it.isLast(it.stops[i].Stop) })
	}))
	if last <= 0 {
		return search
	}
	return func(from int32, yield func(int32, graph.Cost) bool) {
		search(from, func(to int32, cost graph.Cost) bool {
			return (p.Group[from] == last) != (p.Group[to] == 0) || yield(to, cost)
		})
	}
}

// putLast moves the last stop behind those that share its place. If that is the start, it moves to the tour's end.
func (it *itinerary) putLast(tour *graph.Tour) {
	i := slices.IndexFunc(tour.Stops, it.isLast)
	if i <= 0 {
		return
	}
	stop := tour.Stops[i]
	tour.Stops = append(slices.Delete(tour.Stops, i, i+1), stop)
	if i < len(it.groups[0].stops) {
		tour.Legs = append(slices.Delete(tour.Legs, i-1, i), graph.Leg{})
	}
}
