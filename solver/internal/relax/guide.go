package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// CandidateArcs lists for each visit the heads of so many legs of least reduced cost.
func (r *Relaxation) CandidateArcs(count int) [][]instance.Visit {
	// Legs dearer than this by reduced cost are seldom in a good tour.
	const reach = 3
	lists := make([][]priced, len(r.Group))
	limit := int64(min(reach*r.unit*math.Exp2(float64(r.Shift)), headroom))
	keep := func(u int32, leg priced) {
		at, _ := slices.BinarySearchFunc(lists[u], leg, func(a, b priced) int {
			return cmp.Or(cmp.Compare(a.reduced, b.reduced), cmp.Compare(a.cost, b.cost))
		})
		if at < count {
			lists[u] = slices.Insert(lists[u], at, leg)[:min(count, len(lists[u])+1)]
		}
	}
	var legs []priced
	for u := range int32(len(r.Group)) {
		legs = r.legsBelow(legs, u, limit)
		for _, leg := range legs {
			keep(u, leg)
			if r.Symmetric {
				keep(leg.to, priced{u, leg.cost, leg.reduced})
			}
		}
	}
	heads := make([][]instance.Visit, len(lists))
	for u, list := range lists {
		for _, leg := range list {
			heads[u] = append(heads[u], leg.to)
		}
	}
	return heads
}
