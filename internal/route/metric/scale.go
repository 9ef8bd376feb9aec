package metric

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
)

// ExactScale is the scale at which every link is exact, with streets cut inside or not.
func (m *Metric) ExactScale(cut bool) exact.Scale {
	if cut {
		return m.Costs.Finest() - exact.FractionDigits
	}
	return m.Costs.Finest()
}

// SafeScale is the exact scale, or else the finest at which so many legs of any length cannot overflow.
func (m *Metric) SafeScale(legs int, cut bool) exact.Scale {
	return m.ScaleFor(m.dearestLeg, legs, cut)
}

// ScaleFor is as SafeScale, for legs that cost no more than dearest.
func (m *Metric) ScaleFor(dearest float64, legs int, cut bool) exact.Scale {
	const margin = 1.001 // covers the roundoff in dearest
	if dearest == 0 {
		return m.ExactScale(cut)
	}
	unit := math.Log10(dearest) + math.Log10(margin*float64(legs)/float64(graph.NoCost))
	return max(exact.Scale(math.Ceil(unit)), m.ExactScale(cut))
}

// eachUse yields an edge's cost with how often a shortest leg may take it. Such a leg
// repeats no state, so it takes each dart at most once, and once more for each rule that names it.
func (m *Metric) eachUse(use func(cost, times float64)) {
	for e := range graph.Edge(m.Graph.NumEdges()) {
		use(m.Costs.Value(e), 2)
	}
	for _, rule := range m.Rules {
		for _, d := range rule.Darts {
			use(m.Costs.Value(d.Edge()), 1)
		}
	}
}

func (m *Metric) boundLegs() float64 {
	var sum, dearest float64
	m.eachUse(func(cost, times float64) { sum, dearest = sum+times*cost, max(dearest, cost) })
	if m.Graph.Direct {
		return dearest
	}
	return sum
}

// OutlierScales lists the scales that are safe without the edges of which one costs more than a
// whole tour on the rest. A proof of version 1 may be in one of them, and does not say so.
func (m *Metric) OutlierScales(legs int, cut bool) (scales []exact.Scale) {
	const lowest, highest = -1074, 1024 // the binary exponents of a float64
	var sums [highest - lowest]float64
	m.eachUse(func(cost, times float64) {
		if cost > 0 {
			sums[math.Ilogb(cost)-lowest] += times * cost
		}
	})
	leastShare, rest := 1.0, 0.0
	if cut {
		leastShare = exact.Fraction(1)
	}
	for i, sum := range sums {
		if sum > 0 && rest > 0 && math.Ldexp(1, i+lowest)*leastShare > 2*rest*float64(legs) {
			scales = append(scales, m.ScaleFor(rest, legs, cut))
		}
		rest += sum
	}
	return scales
}
