package layered

import (
	"context"
	"math"
	"slices"
)

// Probe returns for each choice the product of what a few sweeps on its two sides add to the bound, in heats.
// It returns fewer if ctx ends.
func (r *Relaxation) Probe(ctx context.Context, choices []Choice) (gains []float64) {
	const sweeps = 20
	trial := r.clone()
	defer func() { r.Work += trial.Work }()
	// Each region has a row that rests until its choice is tried.
	rowOf := map[Choice]int{}
	for _, c := range choices {
		if c.kind == inRegion {
			rowOf[c], trial.now.rows = len(trial.now.rows), append(trial.now.rows, entering(r.askedNodes(c)))
		}
	}
	a := &ascent{Relaxation: trial}
	a.reduced = trial.reduce(nil, r.arcs)
	a.activate(r.arcs, false)
	a.index(trial)
	for _, i := range rowOf {
		a.cuts[i].rest = math.MaxInt
	}
	a.sweep(trial, sweeps)
	flows, cuts, spans, prizes := slices.Clone(a.flows), slices.Clone(a.cuts), slices.Clone(a.spans), slices.Clone(a.prizes)
	// The objective also rises by itself.
	a.sweep(trial, sweeps)
	idle := a.objective()
	try := func(c Choice, yes bool) float64 {
		copy(a.flows, flows)
		copy(a.cuts, cuts)
		copy(a.spans, spans)
		copy(a.prizes, prizes)
		if i, has := rowOf[c]; has && yes {
			a.cuts[i].rest, a.cuts[i].most = 0, math.Inf(1)
		}
		for j, arc := range a.active {
			if r.excludes(c, yes, arc) {
				a.flows[j] = 0
			}
		}
		a.sweep(trial, sweeps)
		return max(0, a.objective()-idle)
	}
	var most float64
	for _, c := range choices {
		if ctx.Err() != nil && gains != nil {
			break
		}
		// The side with more of the solution gains less. If that is little, the other is not tried.
		gain := try(c, c.yes > 0.5)
		if gain > most/3 {
			most = max(most, gain)
			gain *= min(try(c, c.yes <= 0.5), 4*gain)
		} else {
			gain *= gain
		}
		gains = append(gains, gain)
	}
	return gains
}

// Side returns the relaxation of the tours that give one answer to a choice.
func (r *Relaxation) Side(c Choice, yes bool) *Relaxation {
	side := r.clone()
	side.arcs = slices.DeleteFunc(slices.Clone(r.arcs), func(a Arc) bool { return r.excludes(c, yes, a) })
	if c.kind == inRegion && yes {
		set := r.askedNodes(c)
		side.required, side.now.rows = append(slices.Clip(r.required), set), append(side.now.rows, entering(set))
	}
	return side
}

// Copy returns a relaxation that changes apart from this one.
func (r *Relaxation) Copy() *Relaxation {
	twin := r.clone()
	twin.arcs, twin.support = slices.Clone(r.arcs), r.support
	return twin
}

// clone has duals of its own, and no solution.
func (r *Relaxation) clone() *Relaxation {
	twin := *r
	twin.now, twin.support, twin.Work = r.now.clone(), nil, 0
	return &twin
}
