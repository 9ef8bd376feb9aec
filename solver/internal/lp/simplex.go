package lp

import (
	"context"
	"math"

	"github.com/graphtsp/graphtsp/solver/internal/scratch"
)

const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-11
	// DualNoise is the largest reduced cost of the wrong sign that counts as zero.
	DualNoise = 1e-10
	// pivotDisagreement is how far a pivot from its row and from its column may differ.
	pivotDisagreement = 1e-7
	leastWeight       = 1e-4
	pivotsPerPoll     = 32
	// refactorPrice is the cost of factoring, in solves.
	refactorPrice = 12
)

// Status says why Solve stopped.
type Status int

// The statuses. At each one the duals are feasible, up to rounding.
const (
	Optimal Status = iota
	// CutOff means that the objective passed the cutoff, as it does when no solution exists.
	CutOff
	// Stopped means that the context ended, or that the search made no headway.
	Stopped

	pivoted
	unstable
)

// Solve runs the dual simplex from the present basis. The cutoff must be finite.
func (p *LP) Solve(ctx context.Context, cutoff float64) Status {
	if !p.factored {
		p.refactor()
	}
	p.refresh()
	fresh, carried := true, 0
	for pivots := range 20*(len(p.vars)+len(p.rows)) + 1000 {
		if pivots%pivotsPerPoll == pivotsPerPoll-1 && ctx.Err() != nil {
			break
		}
		switch status := p.iterate(cutoff); {
		case status == pivoted:
			fresh, carried = false, carried+p.lu.addedTerms()
			// Refactoring pays once the updates have cost as much as it does.
			if carried < refactorPrice*p.lu.firstTerms() && len(p.lu.retired) < maxUpdates {
				continue
			}
			fallthrough
		case status == unstable:
			p.refactor()
			carried = 0
		case fresh:
			return status
		}
		p.refresh()
		fresh = true
	}
	return Stopped
}

func (p *LP) iterate(cutoff float64) Status {
	leaving, excess := p.chooseLeaving()
	switch {
	case p.objective > cutoff:
		return CutOff
	case leaving < 0:
		return Optimal
	}
	weight := p.inverseRow(leaving)
	p.slots[leaving].weight = weight
	p.computePivotRow()
	entering, slope := p.ratioTest(excess)
	if entering < 0 {
		p.followRay(leaving, excess, slope, cutoff)
		return CutOff
	}
	pivot := p.solveColumns(entering)[leaving].column
	if gap := math.Abs(pivot - p.pivotRow[entering]); len(p.lu.retired) > 0 && gap > pivotDisagreement*math.Abs(pivot) {
		return unstable
	}
	step := p.reduced[entering] / p.pivotRow[entering]
	if step*excess < 0 {
		step = 0
	}
	p.moveDuals(leaving, step, excess)
	p.exchange(leaving, entering, excess > 0)
	p.Pivots++
	return pivoted
}

// chooseLeaving returns the slot that lies furthest outside its bounds by
// steepest edge, and by how much: positive above, negative below.
func (p *LP) chooseLeaving() (leaving int, excess float64) {
	leaving = -1
	var best float64
	slots := p.slots
	for t := range slots {
		s := &slots[t]
		// Twice the distance outside the bounds, or less than 0 inside them, with no branch to mispredict.
		out := math.Abs(2*s.value-s.low-s.high) - (s.high - s.low)
		if out*math.Abs(out) > best*s.weight && out > 2*primalTolerance {
			leaving, best = t, out*out/s.weight
		}
	}
	if leaving < 0 {
		return -1, 0
	}
	s := &slots[leaving]
	return leaving, s.value - min(max(s.value, s.low), s.high)
}

func (p *LP) computePivotRow() {
	row := p.pivotRow
	clear(row)
	for _, t := range p.lu.solution {
		addRow(row, p.rows[p.lu.rowAt[t.index]], t.value)
	}
}

// addRow stands alone so that its loop keeps everything in registers.
//
//go:noinline
func addRow(sum []float64, entries []Entry, times float64) {
	for _, e := range entries {
		sum[e.Index] += times * float64(e.Value)
	}
}

// solveColumns solves for the entering column, the steepest-edge update and the bound flips.
func (p *LP) solveColumns(entering int32) []lanes {
	p.lanes = scratch.Zeroed(p.lanes, p.lu.slots())
	for _, t := range p.lu.solution {
		p.lanes[t.index].edge = t.value
	}
	for _, e := range p.vars[entering].entries {
		p.lanes[p.lu.slotOfRow[e.Index]].column = float64(e.Value)
	}
	for _, j := range p.flips {
		v := &p.vars[j]
		p.addMove(v, p.direction[j]*(v.high-v.low))
	}
	p.lu.forward(p.lanes)
	return p.lanes
}

func (p *LP) moveDuals(leaving int, step, excess float64) {
	reduced := p.reduced
	for _, t := range p.touched {
		reduced[t.index] -= step * t.value
	}
	reduced[p.slots[leaving].variable] = -step
	p.objective += step * excess
	for _, j := range p.flips {
		v := &p.vars[j]
		p.objective += reduced[j] * p.direction[j] * (v.high - v.low)
		v.atHigh, p.direction[j] = !v.atHigh, -p.direction[j]
	}
}

// followRay raises the duals of an infeasible program well past the cutoff.
func (p *LP) followRay(leaving int, excess, slope, cutoff float64) {
	const overshoot = 1.001
	var step float64
	for _, j := range p.flips {
		step = max(step, math.Abs(p.reduced[j]/p.pivotRow[j]))
	}
	step += (overshoot*math.Abs(cutoff) + 1 - p.objective) / max(slope, primalTolerance)
	for j, alpha := range p.pivotRow {
		if p.slotOf[j] < 0 && p.direction[j] == 0 {
			p.touched = append(p.touched, term{int32(j), alpha})
		}
	}
	p.moveDuals(leaving, math.Copysign(step, excess), excess)
}

// exchange moves the values, the weights and the factors to the new basis.
func (p *LP) exchange(leaving int, entering int32, toHigh bool) {
	old, pivot := p.slots[leaving], p.lanes[leaving].column
	out, in := &p.vars[old.variable], &p.vars[entering]
	out.atHigh = toHigh
	step := (old.value - p.lanes[leaving].flips - out.bound()) / pivot
	weight := old.weight / (pivot * pivot)
	slots, twice := p.slots[:len(p.lanes)], 2/pivot
	for t, x := range p.lanes {
		s := &slots[t]
		s.value -= x.flips + step*x.column
		s.weight += x.column * (x.column*weight - twice*x.edge)
		if s.weight < leastWeight {
			s.weight = leastWeight
		}
	}
	p.slots[leaving] = slot{variable: -1}
	p.slotOf[old.variable], p.direction[old.variable] = -1, out.direction()
	p.slotOf[entering], p.direction[entering], p.reduced[entering] = int32(len(p.slots)), 0, 0
	p.slots = append(p.slots, slot{in.bound() + step, in.low, in.high, max(weight, leastWeight), entering})
	p.lu.update(leaving, pivot)
}
