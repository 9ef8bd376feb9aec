package relax

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/lp"
)

const (
	// Probes run in heats. Each keeps a share of the one before and gives it more pivots.
	firstPivots, pivotGrowth, heatShrink = 15, 3, 4
	// leastGapShare is added to each half's gain, so that a half with none does not hide the other.
	leastGapShare = 1e-3
)

// Branch splits a node in two.
type Branch struct {
	Halves [2]Decision
	// Estimates are the LP's likely values in the halves, in cost units.
	Estimates [2]float64
	// Probed is what choosing it found out.
	Probed []Probed
}

// trial is a candidate as a variable of the LP, with its bounds in each half.
type trial struct {
	candidate
	Branch
	variable lp.Var
	bounds   [2][2]float64
}

// ChooseBranch picks by strong branching among legs, and sets that
// the point leaves a fractional number of times. It reports false if there is nothing to split.
func (r *Relaxation) ChooseBranch(ctx context.Context, history History) (Branch, bool) {
	r.separator.SetPoint(r.point)
	r.trim()
	permanent := len(r.rows)
	var trials []trial
	for _, c := range r.candidates(history) {
		if t, ok := r.prepare(c); ok {
			trials = append(trials, t)
		}
	}
	if len(trials) == 0 {
		return r.anyBranch()
	}
	r.lp.BeginProbes()
	for heat, pivots := trials, firstPivots; len(heat) > 1; pivots *= pivotGrowth {
		for i := 0; i < len(heat) && ctx.Err() == nil; i++ {
			r.probe(&heat[i], pivots)
		}
		slices.SortStableFunc(heat, func(a, b trial) int { return cmp.Compare(b.rank, a.rank) })
		heat = heat[:len(heat)/heatShrink]
	}
	chosen, now := trials[0].Branch, r.Objective()
	for _, t := range trials {
		part := fraction(t.value)
		t.set = slices.Clone(t.set)
		chosen.Probed = append(chosen.Probed, Probed{t.split, [2]float64{
			max(0, t.Estimates[0]-now) / part, max(0, t.Estimates[1]-now) / (1 - part),
		}})
	}
	r.remove(func(i int) bool { return i >= permanent }, func(int) bool { return false })
	return chosen, true
}

// prepare gives a set a free row in the LP.
func (r *Relaxation) prepare(c candidate) (t trial, ok bool) {
	if c.set == nil {
		j := r.columnOf(c.from, c.to)
		if j < 0 {
			return t, false
		}
		return trial{c, legBranch(c.from, c.to), r.lp.Column(j), [2][2]float64{{0, 0}, {1, 1}}}, true
	}
	atMost, more := cuts.Split(c.set, int(c.value))
	r.addCut(more, basic)
	v := r.rowVar(len(r.rows) - 1)
	low, high := r.rows[len(r.rows)-1].bounds(len(r.Members))
	r.lp.SetBounds(v, 2*low-high, high)
	return trial{c, Branch{Halves: [2]Decision{{Row: atMost}, {Row: more}}}, v, [2][2]float64{{2*low - high, low - 1}, {low, high}}}, true
}

func (r *Relaxation) probe(t *trial, pivots int) {
	now, cutoff := r.lp.Objective(), r.cutoff()
	t.rank = 1
	for half, bounds := range t.bounds {
		reached := min(r.lp.Probe(t.variable, bounds[0], bounds[1], pivots, cutoff), cutoff)
		t.Estimates[half] = reached * r.unit
		t.rank *= max(reached-now, 0) + leastGapShare*(cutoff-now)
	}
}

func legBranch(from, to int32) Branch {
	return Branch{Halves: [2]Decision{{From: from, To: to}, {From: from, To: to, Take: true}}}
}

// anyBranch serves when rounding has kept a node open whose point is whole.
func (r *Relaxation) anyBranch() (Branch, bool) {
	for _, a := range r.point {
		if r.Symmetric {
			atMost, more := cuts.Split([]int32{a.From, a.To}, 1)
			if !r.inLP[atMost.Key] && !r.inLP[more.Key] {
				return Branch{Halves: [2]Decision{{Row: atMost}, {Row: more}}}, true
			}
		} else if heads := r.open.from(a.From); len(heads) > 1 && slices.Contains(heads, a.To) {
			return legBranch(a.From, a.To), true
		}
	}
	return Branch{}, false
}
