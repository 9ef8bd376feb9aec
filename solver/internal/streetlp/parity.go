package streetlp

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/internal/disjoint"
)

// noise blurs the order in which sets grow, so that each round finds others.
const noise = 1

// parities finds sets whose border the tour seems to cross an odd number of times.
type parities struct {
	// odds has each link's share of odd uses, and doubt how far that is from 0 or 1.
	odds, doubt []float64
	yield       func(row)
}

// violatedParities grows sets along the links, those most in doubt first, and tries each.
func (a *ascent) violatedParities(yield func(row)) {
	n := len(a.links)
	p := parities{make([]float64, n), make([]float64, n), yield}
	order, blurred := make([]int32, n), make([]float64, n)
	for i := range int32(n) {
		p.odds[i] = a.mean(i, odd)
		p.doubt[i] = min(p.odds[i], 1-p.odds[i])
		order[i], blurred[i] = i, p.doubt[i]*(1+noise*a.rng.Float64())
	}
	slices.SortFunc(order, func(i, j int32) int { return cmp.Compare(blurred[j], blurred[i]) })
	sets, borders, violations := disjoint.New(len(a.at)), make([][]int32, len(a.at)), make([]float64, len(a.at))
	for v, links := range a.at {
		borders[v], violations[v] = slices.Clone(links), p.try(links, 0)
	}
	for _, i := range order {
		u, v := sets.Find(a.links[i].ends[0]), sets.Find(a.links[i].ends[1])
		if u == v || len(borders[u])+len(borders[v]) > longestRow {
			continue
		}
		sets.Union(u, v)
		border := slices.DeleteFunc(append(borders[u], borders[v]...), func(j int32) bool {
			return sets.Find(a.links[j].ends[0]) == sets.Find(a.links[j].ends[1])
		})
		borders[sets.Find(u)], violations[sets.Find(u)] = border, p.try(border, max(violations[u], violations[v]))
	}
}

// try yields a border's most violated row, if that beats those of its subsets, and returns the greater violation.
// The row takes an odd number of the links, and says that these are not just the ones with an odd number of passes.
func (p *parities) try(border []int32, ofSubsets float64) float64 {
	if len(border) == 0 {
		return ofSubsets
	}
	violation, even, switched := 1.0, true, border[0]
	for _, i := range border {
		violation, even = violation-p.doubt[i], even != (p.odds[i] > 0.5)
		if p.doubt[i] > p.doubt[switched] {
			switched = i
		}
	}
	if even {
		violation -= 1 - 2*p.doubt[switched]
	}
	if violation < ofSubsets+leastViolation {
		return ofSubsets
	}
	r := row{side: 1}
	for _, i := range border {
		if (p.odds[i] > 0.5) != (even && i == switched) {
			r.terms, r.side = append(r.terms, term{i, lessOdd}), r.side-1
		} else {
			r.terms = append(r.terms, term{i, odd})
		}
	}
	p.yield(r)
	return violation
}
