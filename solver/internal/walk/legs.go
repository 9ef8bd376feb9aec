package walk

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// mostOnce is how many groups may break the triangle inequality. The ends of an open tour make three.
const mostOnce = 3

// FromLegs states a tour as a walk over the direct legs: those for which no path through
// another visit is as cheap. Every tour is such a walk. It reports false if the legs are not
// shortest paths, so that a walk may be cheaper than any tour, or if
// more than mostArcs for each visit are direct.
func FromLegs(in *instance.Instance, mostArcs int) (covering.Problem, bool) {
	once := make([]bool, in.Groups())
	for range mostOnce + 1 {
		arcs, shortcut := directLegs(in, once, mostArcs)
		if shortcut >= 0 {
			once[shortcut] = true
			continue
		}
		if arcs != nil && in.Symmetric() {
			arcs = withOpposites(arcs)
		}
		p := covering.Problem{Nodes: in.Visits(), Arcs: arcs}
		for g, members := range in.Members {
			p.Required = append(p.Required, covering.Requirement{Nodes: members, Once: once[g]})
		}
		return p, arcs != nil
	}
	return covering.Problem{}, false
}

// directLegs returns the direct legs, or nil if there are too many. It stops
// at the first group, outside once, through which a path is cheaper than a leg.
func directLegs(in *instance.Instance, once []bool, mostArcs int) (arcs []covering.Arc, shortcut int32) {
	within := turnsWithin(in, once)
	var open []int32
	for u := range int32(in.Visits()) {
		costs := in.Row(u)
		open = open[:0]
		for v, cost := range costs {
			if cost < graph.NoCost {
				open = append(open, int32(v))
			}
		}
		for len(open) > 0 {
			v := slices.MinFunc(open, func(a, b int32) int { return cmp.Compare(costs[a], costs[b]) })
			arcs = append(arcs, covering.Arc{Tail: u, Head: v, Cost: costs[v]})
			onward, passable := in.Row(v), !once[in.Group[v]]
			for w := 0; passable && w < len(costs); w++ {
				if costs[v]+onward[w] < costs[w] && in.Group[w] != in.Group[u] {
					return nil, in.Group[v]
				}
			}
			// A leg of cost 0 makes no other needless, since that one might be its own excuse.
			passable = passable && costs[v] > 0
			open = slices.DeleteFunc(open, func(w int32) bool {
				rest := onward[w]
				if in.Group[w] == in.Group[v] {
					rest = within[[2]int32{v, w}]
				}
				return w == v || passable && costs[v]+rest <= costs[w]
			})
		}
		if len(arcs) > mostArcs*min(in.Visits(), int(u)+in.Visits()/4+1) {
			return nil, -1
		}
	}
	return arcs, -1
}

// withOpposites adds the way back where it is missing, as it may be next to a leg of cost 0.
func withOpposites(arcs []covering.Arc) []covering.Arc {
	known := make(map[covering.Arc]bool, len(arcs))
	for _, a := range arcs {
		known[a] = true
	}
	for _, a := range arcs {
		if back := (covering.Arc{Tail: a.Head, Head: a.Tail, Cost: a.Cost}); !known[back] {
			arcs = append(arcs, back)
		}
	}
	return arcs
}

// turnsWithin gives the cheapest two legs from each visit to each other of its group, between which there is no leg.
func turnsWithin(in *instance.Instance, once []bool) map[[2]int32]graph.Cost {
	within := map[[2]int32]graph.Cost{}
	for _, members := range in.Members {
		for _, u := range members {
			for _, w := range members {
				least := graph.NoCost
				for v := int32(0); u != w && int(v) < in.Visits(); v++ {
					if !once[in.Group[v]] {
						least = min(least, in.Cost(u, v)+in.Cost(v, w))
					}
				}
				within[[2]int32{u, w}] = least
			}
		}
	}
	return within
}
