package graphical

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/lp"
	"github.com/graphtsp/graphtsp/solver/internal/walkcuts"
)

const (
	// Probes run in heats. Each keeps a share of the one before and gives it more pivots.
	pivotGrowth, heatShrink = 3, 4
	// leastGapShare is added to each half's gain, so that a half with none does not hide the other.
	leastGapShare = 1e-3
	// So many sums of each kind that was never tried are probed.
	untriedArcs, untriedPairs = 2, 1
	untriedSets               = 4
	// blindFactor is how many times more untried sums are probed when history offers none.
	blindFactor   = 3.0
	historyLength = 1000
)

// decision is one part of a branch: a row, or edges that are not used.
type decision struct {
	row    *walkcuts.Cut
	closed []int32
	// estimate is the LP's likely value there, in cost units.
	estimate float64
}

// branch splits a node.
type branch struct {
	parts []decision
	// apart is the set of a branch in three parts.
	apart []int32
	// probed is what choosing it found out.
	probed []candidate
}

// candidate is a sum of passes to branch on. rates are what moving its value down and up cost for each unit.
type candidate struct {
	sum         *walkcuts.Cut
	value, rank float64
	rates       [2]float64
}

func best(all []candidate, count int) []candidate {
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(b.rank, a.rank) })
	return all[:min(count, len(all))]
}

// withProbes returns a history that has newer probes first. The gap is a sum of local gaps, so the same sums serve all over the tree.
func withProbes(history, newer []candidate) []candidate {
	all := slices.Clone(newer)
	for _, c := range history {
		if len(all) < historyLength && !slices.ContainsFunc(newer, func(n candidate) bool { return n.sum.Key == c.sum.Key }) {
			all = append(all, c)
		}
	}
	return all
}

// candidates picks the sums worth a probe.
func (r *relaxation) candidates(history []candidate) []candidate {
	s, known := r.separator, make(map[uint64]bool, len(history))
	var tried []candidate
	for _, c := range history {
		known[c.sum.Key], c.value = true, s.Slack(c.sum)+1
		if part := fraction(c.value); isFractional(part) {
			c.rank = c.rates[0] * part * c.rates[1] * (1 - part)
			tried = append(tried, c)
		}
	}
	picked := best(tried, r.triedSums)
	scale := 1 + blindFactor*float64(r.triedSums-len(picked))/float64(r.triedSums)
	untried := func(all []newSum, count float64) {
		slices.SortStableFunc(all, func(a, b newSum) int { return cmp.Compare(b.rank, a.rank) })
		for wanted := len(picked) + int(scale*count); len(picked) < wanted && len(all) > 0; all = all[1:] {
			sum := s.Taking(all[0].arcs...)
			if all[0].set != nil {
				sum = s.Leaving(all[0].set)
			}
			if !known[sum.Key] {
				known[sum.Key], picked = true, append(picked, candidate{sum: sum, value: s.Slack(sum) + 1})
			}
		}
	}
	arcs, pairs := r.arcSums()
	untried(arcs, untriedArcs)
	untried(pairs, untriedPairs)
	untried(r.setSums(), untriedSets)
	return picked
}

// newSum is a candidate that has no row yet: the passes on some arcs, or those that leave a set.
type newSum struct {
	arcs, set []int32
	rank      float64
}

func appendFractional(all []newSum, sum newSum, value float64) []newSum {
	if !isFractional(value) {
		return all
	}
	sum.rank *= fraction(value) * (1 - fraction(value))
	return append(all, sum)
}

// arcSums lists single arcs and pairs of opposite ones. It favours long arcs, whose choice costs more.
func (r *relaxation) arcSums() (arcs, pairs []newSum) {
	for _, e := range r.positive {
		a, rank := r.Arcs[e], math.Sqrt(float64(r.costs[e]+1))
		if r.Reverse != nil {
			arcs = appendFractional(arcs, newSum{arcs: slices.Compact([]int32{e, r.Reverse[e]}), rank: rank}, r.point[e])
			continue
		}
		arcs = appendFractional(arcs, newSum{arcs: []int32{e}, rank: rank}, r.point[e])
		for _, back := range r.Out[a.Head] {
			if back > e && r.point[back] > 0 && r.Arcs[back].Head == a.Tail {
				pairs = appendFractional(pairs, newSum{arcs: []int32{e, back}, rank: rank}, r.point[e]+r.point[back])
			}
		}
	}
	return arcs, pairs
}

// setSums favours large sets. Single nodes come last, but in a symmetric graph nothing else may show an odd degree.
func (r *relaxation) setSums() (all []newSum) {
	for _, set := range r.separator.Sets(2, nil) {
		all = appendFractional(all, newSum{set: set.Visits, rank: math.Cbrt(float64(len(set.Visits)))}, set.Leaving)
	}
	for v := 0; v < r.Nodes && r.Reverse != nil; v++ {
		var degree float64
		for _, a := range r.Out[v] {
			if r.Arcs[a].Head != int32(v) {
				degree += r.point[r.Edge(a)]
			}
		}
		all = appendFractional(all, newSum{set: []int32{int32(v)}, rank: 1}, degree/2)
	}
	return all
}

// trial is a candidate with a free row in the LP.
type trial struct {
	candidate
	variable lp.Var
	reached  [2]float64
}

// chooseBranch picks a sum by strong branching. Its branch has no parts if there is nothing to split.
func (r *relaxation) chooseBranch(ctx context.Context, history []candidate) (b branch) {
	r.separator.SetPoint(r.point, r.positive)
	candidates := r.candidates(history)
	if len(candidates) == 0 {
		return r.branchApart()
	}
	r.trim()
	permanent, trials := len(r.rows), make([]trial, len(candidates))
	for i, c := range candidates {
		_, more := c.sum.Split(0)
		r.addCut(more, basic)
		trials[i] = trial{candidate: c, variable: r.rowVar(len(r.rows) - 1)}
		r.lp.SetBounds(trials[i].variable, -far, far)
	}
	r.lp.BeginProbes()
	for heat, pivots := trials, r.firstPivots; len(heat) > 1; pivots *= pivotGrowth {
		for i := 0; i < len(heat) && ctx.Err() == nil; i++ {
			r.probe(&heat[i], pivots)
		}
		slices.SortStableFunc(heat, func(a, b trial) int { return cmp.Compare(b.rank, a.rank) })
		heat = heat[:len(heat)/heatShrink]
	}
	for _, t := range trials {
		b.probed = append(b.probed, t.candidate)
	}
	r.remove(func(i int) bool { return i >= permanent }, func(int) bool { return false })
	atMost, more := trials[0].sum.Split(int32(trials[0].value))
	b.parts = []decision{{row: atMost, estimate: trials[0].reached[0]}, {row: more, estimate: trials[0].reached[1]}}
	return b
}

func (r *relaxation) probe(t *trial, pivots int) {
	now, cutoff, scale := r.lp.Objective(), r.cutoff(), float64(r.Scale)
	below := math.Floor(t.value)
	t.rank = 1
	for half, bounds := range [2][2]float64{{-far, scale * below}, {scale * (below + 1), far}} {
		gain := max(0, min(r.lp.Probe(t.variable, bounds[0], bounds[1], pivots, cutoff), cutoff)-now)
		t.reached[half], t.rates[half] = (now+gain)*r.unit, gain/math.Abs(below+float64(half)-t.value)
		t.rank *= gain + leastGapShare*(cutoff-now)
	}
}

// branchApart serves when a whole point falls into pieces that no cut joins, as it may when requirements can be
// met in several places. A walk leaves the nodes of one piece, or never comes to them, or stays among them.
func (r *relaxation) branchApart() (b branch) {
	b.apart = r.separator.Component(r.positive)
	if b.apart == nil || r.cutOff {
		return branch{}
	}
	inside := make([]bool, r.Nodes)
	for _, v := range b.apart {
		inside[v] = true
	}
	_, leaves := r.separator.Leaving(b.apart).Split(0)
	b.parts = []decision{{row: leaves}, {}, {}}
	for _, e := range r.edges {
		tail, head := inside[r.Arcs[e].Tail], inside[r.Arcs[e].Head]
		if tail || head {
			b.parts[1].closed = append(b.parts[1].closed, e)
		}
		if !tail || !head {
			b.parts[2].closed = append(b.parts[2].closed, e)
		}
	}
	return b
}
