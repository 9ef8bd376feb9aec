package instance

import "github.com/graphtsp/graphtsp/graph"

// Search yields the legs that leave a visit, cheapest first, until yield returns false.
type Search = func(from Visit, yield func(to Visit, cost graph.Cost) bool)

// Leg is a way to a visit, from one that the context names.
type Leg struct {
	To   Visit
	Cost graph.Cost
}

// Near is a problem too large for a matrix: each visit's cheapest legs, and a
// search for the others. It is only read once built.
type Near struct {
	Group []int32
	// Legs lists each visit's cheapest legs to other groups, cheapest first.
	Legs [][]Leg
	// Radius is the least that a leg outside Legs can cost, or graph.NoCost if there is none.
	Radius []graph.Cost
	// Ceiling is above the cost of the best tour.
	Ceiling graph.Cost
	// Symmetric holds for the listed legs. It guides searches, and no proof rests on it.
	Symmetric bool
	// NewSearch returns a Search, for one goroutine, that leaves out legs inside a group.
	NewSearch func() Search
}

// Price returns the cost of a cyclic order by searching for each leg, or graph.NoCost if one is missing.
func Price(search Search, order []Visit) graph.Cost {
	var total graph.Cost
	for i, from := range order {
		leg, next := graph.NoCost, order[(i+1)%len(order)]
		search(from, func(to Visit, cost graph.Cost) bool {
			if to == next {
				leg = cost
			}
			return to != next
		})
		if total += leg; total >= graph.NoCost {
			return graph.NoCost
		}
	}
	return total
}
