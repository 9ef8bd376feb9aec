package instance

import "github.com/graphtsp/graphtsp/graph"

// Symmetric reports whether the instance is plain and each leg costs the same both ways.
func (in *Instance) Symmetric() bool {
	if !in.Plain() {
		return false
	}
	for u := range Visit(in.Visits()) {
		for v, cost := range in.Row(u)[:u] {
			if cost != in.Cost(Visit(v), u) {
				return false
			}
		}
	}
	return true
}

// Ceiling returns a cost above that of the best tour, if there is a tour.
func (in *Instance) Ceiling() graph.Cost {
	if greedy := in.greedyCost(); greedy < graph.NoCost {
		return greedy + 1
	}
	var total graph.Cost
	for _, members := range in.Members {
		var dearest graph.Cost
		for _, u := range members {
			for _, cost := range in.Row(u) {
				if cost < graph.NoCost {
					dearest = max(dearest, cost)
				}
			}
		}
		total = min(total+dearest, graph.NoCost-1)
	}
	return total + 1
}

func (in *Instance) greedyCost() graph.Cost {
	done := make([]bool, in.Groups())
	order := []Visit{0}
	for len(order) < in.Groups() {
		u := order[len(order)-1]
		done[in.Group[u]] = true
		next, least := Visit(0), graph.NoCost
		for v, cost := range in.Row(u) {
			if cost < least && !done[in.Group[v]] {
				next, least = Visit(v), cost
			}
		}
		if least == graph.NoCost {
			return graph.NoCost
		}
		order = append(order, next)
	}
	return in.Price(order)
}

// IsTour reports whether an order has exactly one visit of each of so many groups.
func IsTour(order []Visit, group []int32, groups int) bool {
	seen := make([]bool, groups)
	for _, v := range order {
		if seen[group[v]] {
			return false
		}
		seen[group[v]] = true
	}
	return len(order) == groups
}
