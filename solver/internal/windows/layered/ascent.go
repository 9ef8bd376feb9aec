package layered

import (
	"context"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

const (
	// A sweep moves a dual by about one heat, and those round far-off districts must move by many legs. So an ascent
	// begins at some times the gap of each group, or if that is less at heatPerLayer mean legs a layer.
	firstHeat, laterHeat, heatPerLayer = 4.0, 2.0, 0.25
	// A thorough ascent cools more slowly than one in the tree. Each ends when the heat times depth is below the gap of each group.
	firstCooling, laterCooling, depth = 0.9, 0.8, 10
	sweepsPerRound                    = 16
	// reach is the reduced cost, in heats, above which an arc is left out of the sweeps.
	reach = 7
	// mostCrossings limits the arcs in the sweeps times the rows, and so the time and memory of a round.
	mostCrossings = 100_000_000
	// roundsPerPricing is how seldom all arcs are priced.
	roundsPerPricing = 4
	// patience is for how many rounds a row's dual may be 0 before it is dropped.
	patience = 3
	// leastFlow is the flow below which an arc is not part of the solution.
	leastFlow = 3e-4
	// widestGap is the share of the mean leg beyond which a wider gap ends the cooling no sooner.
	widestGap = 0.03
)

// ascent is one run of Ascend.
type ascent struct {
	*Relaxation
	scaling
	// near holds the arcs whose reduced costs were low when all were last priced.
	near    []Arc
	reduced []int64
}

// Ascend raises the bound. It gives each arc the flow exp(−reduced cost / heat)
// and scales the flows to meet one row after another, which is coordinate ascent
// on the dual of the program smoothed by entropy (Bregman, 1967). Round by round it
// adds violated rows and cools, until the smoothing is a small part of the gap.
//
// The simplex method does badly here. Most stops can be served in several layers at
// the same cost, so it wanders among equal solutions and each violates new cuts.
// The smoothed solution is the mean of them all.
//
// The callback is told each new bound, and ends the ascent by returning false.
func (r *Relaxation) Ascend(ctx context.Context, thorough bool, rose func(graph.Cost) bool) {
	heat, cooling := firstHeat, firstCooling
	if !thorough {
		heat, cooling = laterHeat, laterCooling
	}
	r.heat = max(min(heat*r.wholeGap(), heatPerLayer*float64(r.layers())*r.meanLeg), 1)
	a := &ascent{Relaxation: r}
	// The flows lag behind when it is cold, so branching goes on from a warmer round.
	var warm Relaxation
	defer func() {
		if warm.support != nil {
			r.now, r.heat, r.support = warm.now, warm.heat, warm.support
		}
	}()
	for round := 0; ctx.Err() == nil; round++ {
		// Below a hundredth of a unit of cost in all, cooling cannot change the bound.
		last := round > 2 && r.heat*depth < r.gap() || r.heat*float64(r.Groups()) < float64(r.scale)/100
		if all := last || round < 2 || round%roundsPerPricing == 0; !all {
			a.reduced = r.reduce(a.reduced[:0], a.near)
			a.activate(a.near, false)
		} else {
			a.reduced = r.priceAll(a.reduced[:0])
			a.activate(r.arcs, true)
			r.Beat(r.upper)
			if !rose(r.Lower()) || last || r.Lower() == r.upper {
				return
			}
		}
		a.index(r)
		a.sweep(r, sweepsPerRound)
		a.settle(r)
		a.renewRows(ctx, thorough || round%2 == 0)
		if 2*r.heat >= r.gap() || round < 3 {
			warm.now, warm.heat, warm.support = r.now.clone(), r.heat, r.support
		}
		r.heat *= cooling
	}
}

// wholeGap is what the bound lacks for each group, scaled.
func (r *Relaxation) wholeGap() float64 {
	return (float64(r.upper)*float64(r.scale) - float64(r.bound)) / float64(r.Groups())
}

// gap is the part of that by which the cooling goes.
func (r *Relaxation) gap() float64 { return min(r.wholeGap(), widestGap*r.meanLeg) }

// activate picks the arcs for the sweeps: those of low reduced cost, and the best into and out of each node.
func (a *ascent) activate(arcs []Arc, renewNear bool) {
	leastIn := slices.Repeat([]int64{math.MaxInt64 / 2}, len(a.nodes))
	leastOut := slices.Clone(leastIn)
	for j, arc := range arcs {
		leastIn[arc.Head], leastOut[arc.Tail] = min(leastIn[arc.Head], a.reduced[j]), min(leastOut[arc.Tail], a.reduced[j])
	}
	if renewNear {
		a.near = a.near[:0]
	}
	a.active, a.flows = a.active[:0], a.flows[:0]
	low := a.lowEnough()
	for j, arc := range arcs {
		rest, least := float64(a.reduced[j]), float64(max(leastIn[arc.Head], leastOut[arc.Tail]))
		if renewNear && rest < max(least, 0)+reach*a.heat+a.meanLeg/2 {
			a.near = append(a.near, arc)
		}
		if rest < max(low, least+2*a.heat) {
			a.active, a.flows = append(a.active, arc), append(a.flows, math.Exp(min(max(-rest/a.heat, -200), 20)))
		}
	}
}

// lowEnough is the reduced cost below which an arc is swept. After a round that overshot, nearly all could be within reach.
func (a *ascent) lowEnough() float64 {
	low, most := reach*a.heat, mostCrossings/(len(a.now.rows)+1)
	if len(a.reduced) <= most {
		return low
	}
	within := slices.DeleteFunc(slices.Clone(a.reduced), func(rest int64) bool { return float64(rest) >= low })
	if len(within) <= most {
		return low
	}
	slices.Sort(within)
	return float64(within[most])
}

// renewRows notes the solution, drops the rows that it does not need and adds some that it violates.
// Seeking cuts takes as long as the rest of a round, and a branch has most of its own from its parent.
func (a *ascent) renewRows(ctx context.Context, withCuts bool) {
	a.support = nil
	for j, value := range a.flows {
		if value > leastFlow {
			a.support = append(a.support, flow{a.active[j], min(value, 1)})
		}
	}
	rows := a.now.rows[:0]
	for _, c := range a.now.rows {
		c.idle++
		if c.dual != 0 {
			c.idle = 0
		}
		if c.idle < patience {
			rows = append(rows, c)
		}
	}
	violated := a.fullSpans()
	if withCuts {
		violated = append(violated, a.subtours(ctx)...)
	}
	for _, c := range violated {
		known := slices.ContainsFunc(rows, func(old row) bool { return old.span == c.span && slices.Equal(old.set, c.set) })
		if !known && len(rows) < mostRows {
			rows = append(rows, c)
		}
	}
	a.now.rows = rows
}
