package graphical

import (
	"cmp"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/walkcuts"
)

const (
	// headroom bounds every sum of duals, so that integer arithmetic cannot overflow.
	headroom = 1 << 59
	maxShift = 30
	// columnsPerPricing is how many columns one node may gain at a time, each way.
	columnsPerPricing = 2
)

// duals are integers in units of 2^−shift of a cost. They give an edge the reduced cost
//
//	cost − potential[tail] + potential[head] − Σ dual × coefficient
//
// and any values at all prove a bound, so long as each cut's dual has the sign of its sense.
type duals struct {
	shift      uint
	potentials []int64
	cuts       []cutDual
}

type cutDual struct {
	*walkcuts.Cut
	dual int64
}

// pricing is the LP's last duals in integers, and what follows from them.
type pricing struct {
	duals
	reduced []int64 // by edge
	// bound is −headroom if the duals prove nothing.
	bound int64
}

// rowDual is a cut's dual in cost units, or 0 if rounding gave it the wrong sign.
func (r *relaxation) rowDual(i int) float64 {
	dual := r.lp.Reduced(r.rowVar(i)) * r.unit
	if sense := r.rows[i].Sense; sense == walkcuts.AtLeast && dual < 0 || sense == walkcuts.AtMost && dual > 0 {
		return 0
	}
	return dual
}

// roundDuals takes the finest unit in which nothing overflows. Wild duals become zeros, which prove the bound 0.
func (r *relaxation) roundDuals() {
	r.duals = duals{potentials: make([]int64, r.balances())}
	potential := func(v int) float64 { return r.lp.Reduced(r.lp.Row(v)) * r.unit }
	var size float64
	for v := range r.potentials {
		size = max(size, 2*math.Abs(potential(v)))
	}
	size += float64(r.ceiling) + 1
	for i, w := range r.rows {
		size += math.Abs(r.rowDual(i)) * float64(w.Side+w.Largest)
	}
	if !(size < headroom) {
		return
	}
	r.shift = uint(min(maxShift, math.Ilogb(headroom/size)))
	scale := float64(int64(1) << r.shift)
	for v := range r.potentials {
		r.potentials[v] = int64(math.Round(potential(v) * scale))
	}
	for i, w := range r.rows {
		if dual := int64(math.Round(r.rowDual(i) * scale)); dual != 0 {
			r.cuts = append(r.cuts, cutDual{w.Cut, dual})
		}
	}
}

// price raises lower by the last duals, and lists the open edges of negative reduced cost.
func (r *relaxation) price() (negative []int32) {
	r.roundDuals()
	for _, e := range r.edges {
		r.reduced[e] = int64(r.costs[e]) << r.shift
		if r.balances() > 0 {
			r.reduced[e] += r.potentials[r.Arcs[e].Head] - r.potentials[r.Arcs[e].Tail]
		}
	}
	r.bound = 0
	for _, c := range r.cuts {
		r.bound += c.dual * int64(c.Side)
		for _, t := range c.Terms {
			r.reduced[t.Arc] -= c.dual * int64(t.Coefficient)
		}
	}
	passes := r.mostPasses * int64(r.Scale)
	for _, e := range r.edges {
		if r.reduced[e] < 0 && r.open[e] {
			negative = append(negative, e)
			r.bound = max(r.bound+max(r.reduced[e], -2*headroom/passes)*passes, -headroom)
		}
	}
	// Every walk's cost is whole, so the bound rounds up.
	if bound := min(graph.Cost(-(-r.bound >> r.shift)), r.upper); bound > r.lower {
		r.lower = bound
		if r.proof != nil {
			r.proof.best, r.proof.lower = r.duals, bound
		}
		if r.raised != nil {
			r.raised()
		}
	}
	return negative
}

// missingEdges picks a few of the edges that the LP lacks at each tail and head, short ones first.
func (r *relaxation) missingEdges(negative []int32) []int32 {
	missing := slices.DeleteFunc(slices.Clone(negative), func(e int32) bool { return r.columnOf[e] >= 0 })
	rank := func(e int32) float64 { return float64(r.reduced[e]) / (float64(r.costs[e]) + r.unit) }
	slices.SortFunc(missing, func(a, b int32) int { return cmp.Compare(rank(a), rank(b)) })
	leaving, entering := make([]int8, r.Nodes), make([]int8, r.Nodes)
	return slices.DeleteFunc(missing, func(e int32) bool {
		a := r.Arcs[e]
		if leaving[a.Tail] == columnsPerPricing || entering[a.Head] == columnsPerPricing {
			return true
		}
		leaving[a.Tail]++
		entering[a.Head]++
		return false
	})
}

// raiseLimits lifts the upper bounds that bind, and reports whether there were any.
func (r *relaxation) raiseLimits(negative []int32) (raised bool) {
	const growth = 4
	noise := int64(r.perturbation * float64(int64(1)<<r.shift) / 100)
	for _, e := range negative {
		j := r.columnOf[e]
		if j >= 0 && r.reduced[e] < -noise && int64(r.columns[j].limit) <= r.mostPasses*int64(r.Scale) {
			r.columns[j].limit *= growth
			r.lp.SetBounds(r.lp.Column(int(j)), 0, float64(r.columns[j].limit))
			raised = true
		}
	}
	return raised
}

// fixByReducedCost closes the edges that are too dear for any walk below upper, by the last duals.
func (r *relaxation) fixByReducedCost() {
	if r.bound <= 0 || r.closed() {
		return
	}
	room := int64(r.upper-1)<<r.shift - r.bound
	var dear []int32
	for _, e := range r.edges {
		if r.open[e] && r.reduced[e] > room {
			dear = append(dear, e)
		}
	}
	if len(dear) == 0 {
		return
	}
	if r.proof != nil {
		r.proof.fixings = append(r.proof.fixings, r.duals)
	}
	r.close(dear)
	if r.isRoot {
		r.forgetClosedEdges()
	}
}

// forgetClosedEdges takes the edges that the root has closed out of the model and all cuts.
func (r *relaxation) forgetClosedEdges() {
	r.edges = slices.DeleteFunc(r.edges, func(e int32) bool { return !r.open[e] })
	r.Keep(r.open)
	for _, w := range r.rows {
		w.Keep(r.open)
	}
	for _, c := range slices.Concat(r.dropped, r.demands) {
		c.Keep(r.open)
	}
}

// guideWeights are arc weights under which the next task of a good walk is near.
func (r *relaxation) guideWeights() []graph.Cost {
	// By reduced costs alone all of the point would be equally near. So part of
	// the cost counts too, and for each stop that is passed part of an average leg.
	const costShare, stopShare = 0.15, 0.4
	perStop := stopShare * float64(r.upper) / float64(r.size)
	weights := make([]graph.Cost, len(r.Arcs))
	for a := range int32(len(r.Arcs)) {
		weights[a] = graph.NoCost
		if e := r.Edge(a); r.open[e] {
			weights[a] = graph.Cost(float64(r.costs[e])*costShare+perStop*float64(min(1, len(r.MetAt[r.Arcs[a].Head])))) + graph.Cost(max(0, r.reduced[e])>>r.shift)
		}
	}
	return weights
}
