package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Promising lists for each visit the heads of so many legs of least reduced cost.
func (r *Relaxation) Promising(count int) [][]instance.Visit {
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
			if keep(u, leg); r.Symmetric {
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

// Residual describes what the last duals leave open, for a Finisher. It is nil
// for edges, and when a branch's row has a dual: the Finisher exchanges parts
// of tours, which keeps them among the open legs but not on one side of such a row.
func (r *Relaxation) Residual() *instance.Residual {
	if r.Symmetric || !r.exact || r.bound <= -headroom || r.Closed() ||
		slices.ContainsFunc(r.Cuts, func(c CutDual) bool { return c.Cut.Branch }) {
		return nil
	}
	res := &instance.Residual{Room: r.room(), Upper: r.Upper}
	r.eachOpen(func(from int32, legs []priced) {
		for _, leg := range legs {
			res.Arcs = append(res.Arcs, instance.ResidualArc{From: from, To: leg.to, Cost: leg.cost, Reduced: leg.reduced})
		}
	})
	for _, a := range r.point {
		if i, found := slices.BinarySearchFunc(res.Arcs, a, func(b instance.ResidualArc, a cuts.Arc) int {
			return cmp.Or(cmp.Compare(b.From, a.From), cmp.Compare(b.To, a.To))
		}); found {
			res.Arcs[i].Value = a.Value
		}
	}
	masks := make([]cuts.Mask, len(r.Group))
	for _, c := range r.Cuts {
		c.Cut.Spread(masks)
		row := instance.ResidualRow{Least: int32(c.Cut.Side), Dual: c.Dual}
		for i, a := range res.Arcs {
			if coefficient := cuts.Coefficient(masks[a.From], masks[a.To]); coefficient > 0 {
				row.Arcs, row.Coefs = append(row.Arcs, int32(i)), append(row.Coefs, int32(coefficient))
			}
		}
		c.Cut.Wipe(masks)
		res.Rows = append(res.Rows, row)
	}
	return res
}
