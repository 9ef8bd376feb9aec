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

// Listed returns the cost of a leg that is in Legs, and otherwise graph.NoCost.
func (n *Near) Listed(from, to Visit) graph.Cost {
	for _, leg := range n.Legs[from] {
		if leg.To == to {
			return leg.Cost
		}
	}
	return graph.NoCost
}

// CostBy searches for one leg, and returns graph.NoCost if it is missing.
func CostBy(search Search, from, to Visit) graph.Cost {
	found := graph.NoCost
	search(from, func(v Visit, cost graph.Cost) bool {
		if v == to {
			found = cost
		}
		return v != to
	})
	return found
}

// Cost looks a leg up, and searches for it if it is not listed.
func (n *Near) Cost(search Search, from, to Visit) graph.Cost {
	if cost := n.Listed(from, to); cost < graph.NoCost {
		return cost
	}
	return CostBy(search, from, to)
}
