package route

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
)

// chooseScale takes the scale at which every link is exact, or else the finest
// at which so many legs cannot overflow.
func (l *layout) chooseScale(legs int) {
	const margin = 1.001 // covers the roundoff in dearestLeg
	l.scale = l.network.costs.Finest()
	if len(l.cuts) > 0 {
		l.scale -= exact.FractionDigits
	}
	if l.network.dearestLeg == 0 {
		return
	}
	unit := math.Log10(l.network.dearestLeg) + math.Log10(margin*float64(legs)/float64(graph.NoCost))
	if finest := exact.Scale(math.Ceil(unit)); finest > l.scale {
		l.scale, l.rounded = finest, true
	}
}

// units returns an edge's cost at the layout's scale, or NoCost if it is set aside.
func (l *layout) units(e graph.Edge) graph.Cost {
	n := l.network
	if n.hasCeiling() && n.costs.Value(e) >= n.ceiling {
		return graph.NoCost
	}
	return n.costs.Units(e, l.scale)
}

func (n *Network) hasCeiling() bool { return !math.IsInf(n.ceiling, 1) }

// eachUse yields an edge's cost for each time that a shortest leg may take it.
// Such a leg repeats no state, so it takes each dart at most once, and once more
// for each rule that names it.
func (n *Network) eachUse(use func(cost, times float64)) {
	for e := range graph.Edge(n.graph.NumEdges()) {
		if cost := n.costs.Value(e); cost < n.ceiling {
			use(cost, 2)
		}
	}
	for _, rule := range n.rules {
		for _, d := range rule.Darts {
			if cost := n.costs.Value(d.Edge()); cost < n.ceiling {
				use(cost, 1)
			}
		}
	}
}

func (n *Network) boundLegs() float64 {
	var sum, dearest float64
	n.eachUse(func(cost, times float64) { sum, dearest = sum+times*cost, max(dearest, cost) })
	if n.graph.Direct {
		return dearest
	}
	return sum
}

// withoutOutliers sets aside the dearest edges, if any use of one costs more
// than a whole tour of so many legs on the rest. Otherwise it returns nil. This
// keeps a road that is priced at 1e30 to close it from blurring all the others.
func (l *layout) withoutOutliers(legs int) *Network {
	const lowest, highest = -1074, 1024 // the binary exponents of a float64
	var sums [highest - lowest]float64
	l.network.eachUse(func(cost, times float64) {
		if cost > 0 {
			sums[math.Ilogb(cost)-lowest] += times * cost
		}
	})
	leastShare := 1.0
	if len(l.cuts) > 0 {
		leastShare = fractionAt(1)
	}
	lighter, rest := *l.network, 0.0
	for i, sum := range sums {
		if floor := math.Ldexp(1, i+lowest); sum > 0 && floor*leastShare > 2*rest*float64(legs) && rest > 0 {
			lighter.ceiling, lighter.dearestLeg = floor, rest
		}
		rest += sum
	}
	// Where a leg is one edge, being connected does not show that the rest has a tour.
	if lighter.ceiling == l.network.ceiling || lighter.graph.Direct {
		return nil
	}
	return &lighter
}

// dropSetAside removes the arcs of edges that were set aside. They had to stay
// until now, since a junction that they leave is no dead end.
func (s *states) dropSetAside() {
	all := s.digraph
	s.digraph = newDigraph(all.size(), func(add func(vertex, arc)) {
		all.each(func(tail vertex, a arc) {
			if a.cost < graph.NoCost {
				add(tail, a)
			}
		})
	})
}
