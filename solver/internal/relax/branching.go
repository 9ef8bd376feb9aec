package relax

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/lp"
)

// Branch splits a node in two.
type Branch struct {
	Halves [2]Decision
	// Estimates are the LP's likely values in the halves, in cost units.
	Estimates [2]float64

	variable lp.Var
	bounds   [2][2]float64
	rank     float64
}

// ChooseBranch picks by strong branching among legs and, if asked, sets that
// the point leaves a fractional number of times. It reports false if there is nothing to split.
func (r *Relaxation) ChooseBranch(ctx context.Context, sets bool) (Branch, bool) {
	r.separator.SetPoint(r.point)
	r.trim()
	permanent := len(r.rows)
	var candidates []Branch
	if !r.Symmetric {
		candidates = r.legBranches(int(cuts.Knob("arcs", 10)))
	}
	if sets {
		candidates = append(candidates, r.setBranches(int(cuts.Knob("sets", 15)))...)
	}
	if len(candidates) == 0 {
		return r.anyBranch()
	}
	r.lp.BeginProbes()
	for pivots := int(cuts.Knob("pivots", 15)); len(candidates) > 1 && ctx.Err() == nil; pivots *= int(cuts.Knob("grow", 3)) {
		for i := 0; i < len(candidates) && ctx.Err() == nil; i++ {
			r.probe(&candidates[i], pivots)
		}
		slices.SortStableFunc(candidates, func(a, b Branch) int { return cmp.Compare(b.rank, a.rank) })
		candidates = candidates[:max(1, len(candidates)/int(cuts.Knob("shrink", 4)))]
	}
	r.remove(func(i int) bool { return i >= permanent }, func(int) bool { return false })
	return candidates[0], true
}

func (r *Relaxation) probe(b *Branch, pivots int) {
	now, cutoff := r.lp.Objective(), r.cutoff()
	b.rank = 1
	for half, bounds := range b.bounds {
		reached := min(r.lp.Probe(b.variable, bounds[0], bounds[1], pivots, cutoff), cutoff)
		b.Estimates[half] = reached * r.unit
		b.rank *= max(reached-now, 0) + 1e-3*(cutoff-now)
	}
}

func legBranch(from, to int32) Branch {
	return Branch{
		Halves: [2]Decision{{From: from, To: to}, {From: from, To: to, Take: true}},
		bounds: [2][2]float64{{0, 0}, {1, 1}},
	}
}

// promise ranks a fractional variable before any probe: near a half, and quick to cost something.
func (r *Relaxation) promise(fraction float64) float64 { return fraction * (1 - fraction) }

func (r *Relaxation) legBranches(limit int) []Branch {
	var all []Branch
	for _, a := range r.point {
		if j := r.columnOf(a.From, a.To); j >= 0 && isFractional(a.Value) {
			b := legBranch(a.From, a.To)
			b.variable, b.rank = r.lp.Column(j), r.promise(a.Value)*math.Pow(float64(r.columns[j].Cost+1), cuts.Knob("costpow", 0.5))
			all = append(all, b)
		}
	}
	slices.SortStableFunc(all, func(a, b Branch) int { return cmp.Compare(b.rank, a.rank) })
	return all[:min(limit, len(all))]
}

// setBranches adds a free row to the LP for each set that it returns.
func (r *Relaxation) setBranches(limit int) []Branch {
	sets := r.separator.Clusters(int(cuts.Knob("borders", 3)), 2)
	for _, a := range r.point {
		if r.Symmetric {
			sets = r.separator.AppendSetsOf(sets, [][]int32{{a.From, a.To}}, 2)
		} else if !r.single(a.From) {
			sets = r.separator.AppendSetsOf(sets, [][]int32{{a.From}}, 2)
		}
	}
	rank := func(s cuts.Set) float64 {
		return r.promise(s.Leaving-math.Floor(s.Leaving)) * math.Pow(float64(len(s.Visits)), cuts.Knob("sizepow", 0.1))
	}
	sets = slices.DeleteFunc(sets, func(s cuts.Set) bool { return !isFractional(s.Leaving - math.Floor(s.Leaving)) })
	slices.SortStableFunc(sets, func(a, b cuts.Set) int { return cmp.Compare(rank(b), rank(a)) })
	var all []Branch
	for _, set := range sets[:min(limit, len(sets))] {
		atMost, more := cuts.Split(set.Visits, int(set.Leaving))
		r.addCut(more, basic)
		v := r.rowVar(len(r.rows) - 1)
		low, high := r.rows[len(r.rows)-1].bounds(len(r.Members))
		r.lp.SetBounds(v, 2*low-high, high)
		all = append(all, Branch{
			Halves: [2]Decision{{Row: atMost}, {Row: more}}, variable: v,
			bounds: [2][2]float64{{2*low - high, low - 1}, {low, high}},
		})
	}
	return all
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
