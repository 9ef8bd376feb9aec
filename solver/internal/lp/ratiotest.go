package lp

import (
	"math"

	"github.com/graphtsp/graphtsp/solver/internal/scratch"
)

const (
	pivotTolerance = 1e-8
	// soundPivot is the size below which a shorter step with a larger pivot is better.
	soundPivot = 1e-3
)

// candidate is a variable whose reduced cost falls at the rate alpha as the duals move.
type candidate struct {
	variable       int32
	alpha, reduced float64
}

// ratioTest picks the entering variable, or -1 if the duals can move for ever,
// and lists in flips those that the step passes. It also returns the slope that is left.
func (p *LP) ratioTest(excess float64) (entering int32, slope float64) {
	slope = math.Abs(excess)
	rest := p.gatherCandidates(math.Copysign(1, excess), slope)
	entering, p.flips = -1, p.flips[:0]
	var pivot float64
	var flipsBefore int
	for len(rest) > 0 {
		limit := math.MaxFloat64
		for _, c := range rest {
			if c.reduced+dualTolerance < limit*c.alpha {
				limit = (c.reduced + dualTolerance) / c.alpha
			}
		}
		passed, best, later := len(p.flips), candidate{}, rest[:0]
		for _, c := range rest {
			if c.reduced > limit*c.alpha*(1+1e-15) {
				later = append(later, c)
				continue
			}
			v := &p.vars[c.variable]
			slope -= c.alpha * (v.high - v.low)
			p.flips = append(p.flips, c.variable)
			if c.alpha > best.alpha {
				best = c
			}
		}
		if best.alpha >= min(pivot, soundPivot) {
			entering, pivot, flipsBefore = best.variable, best.alpha, passed
		}
		rest = later
		if slope <= primalTolerance {
			p.flips = p.flips[:flipsBefore]
			return entering, slope
		}
	}
	return -1, slope
}

// gatherCandidates lists the entries of the pivot row in touched, and returns
// those that can end the step: none lies beyond one that uses up the slope alone.
func (p *LP) gatherCandidates(sign, slope float64) []candidate {
	row := p.pivotRow
	direction, reduced := p.direction[:len(row)], p.reduced[:len(row)]
	touched, n := scratch.Stale(p.touched, len(row)), 0
	for j, alpha := range row {
		touched[n] = term{int32(j), alpha}
		moving := alpha * direction[j]
		n += one(moving*moving > tiny*tiny)
	}
	p.touched = touched[:n]
	found, limit := p.candidates[:0], math.MaxFloat64
	for _, t := range p.touched {
		alpha, cost := sign*t.value*direction[t.index], reduced[t.index]*direction[t.index]
		if one(cost > limit*alpha)|one(alpha <= pivotTolerance) != 0 {
			continue
		}
		cost = max(cost, 0)
		found = append(found, candidate{t.index, alpha, cost})
		if v := &p.vars[t.index]; alpha*(v.high-v.low) >= slope {
			limit = min(limit, (cost+dualTolerance)/alpha)
		}
	}
	p.candidates = found
	return found
}
