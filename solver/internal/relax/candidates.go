package relax

import (
	"math"

	"github.com/graphtsp/graphtsp/solver/internal/support"
)

const (
	triedSplits, untriedLegs, untriedSets = 6, 3, 4
	// blindFactor is how many times more untried splits are probed when history offers none.
	blindFactor = 3
)

// candidates picks the splits worth a probe: those that did best before, and some that were never tried.
func (r *Relaxation) candidates(history History) []candidate {
	known := make(map[uint64]bool, len(history))
	var tried []candidate
	for _, p := range history {
		known[p.key] = true
		c := candidate{split: p.split, value: r.valueOf(p.split)}
		if part := fraction(c.value); isFractional(part) {
			c.rank = p.rates[0] * part * p.rates[1] * (1 - part)
			tried = append(tried, c)
		}
	}
	picked := best(tried, triedSplits)
	scale := 1 + blindFactor*float64(triedSplits-len(picked))/triedSplits
	untried := func(all []candidate, count float64) {
		fresh := all[:0]
		for _, c := range all {
			if part := fraction(c.value); !known[c.key] && isFractional(part) {
				c.rank *= part * (1 - part)
				fresh = append(fresh, c)
			}
		}
		picked = append(picked, best(fresh, int(scale*count))...)
	}
	if !r.Symmetric {
		untried(r.legCandidates(), untriedLegs)
	}
	untried(r.setCandidates(), untriedSets)
	return picked
}

func fraction(value float64) float64 { return value - math.Floor(value) }

func (r *Relaxation) valueOf(s split) float64 {
	if s.set != nil {
		return r.separator.Leaving(s.set)
	}
	return r.separator.Value(s.from, s.to)
}

// legCandidates favours long legs, whose choice costs more.
func (r *Relaxation) legCandidates() []candidate {
	var all []candidate
	for _, a := range r.point {
		if j := r.columnOf(a.From, a.To); j >= 0 {
			leg := split{key: support.Scramble(^(uint64(a.From)<<32 | uint64(a.To))), from: a.From, to: a.To}
			all = append(all, candidate{leg, a.Value, math.Sqrt(float64(r.columns[j].Cost + 1))})
		}
	}
	return all
}

// setCandidates favours large sets. An edge is the set of its ends, and a visit a set of one.
func (r *Relaxation) setCandidates() []candidate {
	sets := r.separator.Clusters(mergeOrders, 2)
	for _, a := range r.point {
		if r.Symmetric {
			sets = r.separator.AppendSetsOf(sets, [][]int32{{a.From, a.To}}, 2)
		} else if !r.single(a.From) {
			sets = r.separator.AppendSetsOf(sets, [][]int32{{a.From}}, 2)
		}
	}
	all := make([]candidate, len(sets))
	for i, s := range sets {
		all[i] = candidate{split{key: support.SetKey(s.Visits), set: s.Visits}, s.Leaving, math.Cbrt(float64(len(s.Visits)))}
	}
	return all
}
