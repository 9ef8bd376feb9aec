package relax

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Residual describes what the last duals leave open, for a Finisher. It is nil
// if that is more than maxArcs. An edge becomes an arc in each direction.
func (r *Relaxation) Residual(maxArcs int) *instance.Residual {
	if !r.exact || r.bound <= -headroom || r.Closed() {
		return nil
	}
	res := &instance.Residual{Room: r.room(), Upper: r.Upper}
	r.eachOpen(func(from int32, legs []priced) {
		for _, leg := range legs {
			res.Arcs = append(res.Arcs, instance.ResidualArc{From: from, To: leg.to, Cost: leg.cost, Reduced: leg.reduced})
			if r.Symmetric {
				res.Arcs = append(res.Arcs, instance.ResidualArc{From: leg.to, To: from, Cost: leg.cost, Reduced: leg.reduced})
			}
		}
	})
	if len(res.Arcs) > maxArcs {
		return nil
	}
	byEnds := func(a, b instance.ResidualArc) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	}
	slices.SortFunc(res.Arcs, byEnds)
	for _, a := range r.point {
		if i, found := slices.BinarySearchFunc(res.Arcs, instance.ResidualArc{From: a.From, To: a.To}, byEnds); found {
			res.Arcs[i].Value = a.Value
		}
	}
	r.addFullEdges(res)
	masks := make([]cuts.Mask, len(r.Group))
	for _, c := range r.Cuts {
		// A row of the other sense has no place in a residual, and its term is not negative.
		if !c.Cut.AtMost {
			c.Cut.Spread(masks)
			res.Rows = append(res.Rows, r.residualRow(res.Arcs, c, masks))
			c.Cut.Wipe(masks)
		}
	}
	return res
}

// residualRow gives an edge the sum of its two directions, in a row of twice the size.
func (r *Relaxation) residualRow(arcs []instance.ResidualArc, c CutDual, masks []cuts.Mask) instance.ResidualRow {
	row := instance.ResidualRow{Least: int32(c.Cut.Side), Dual: c.Dual}
	if r.Symmetric {
		row.Least, row.Dual = 2*row.Least, row.Dual/2
	}
	for i, a := range arcs {
		coefficient := cuts.Coefficient(masks[a.From], masks[a.To])
		if r.Symmetric {
			coefficient += cuts.Coefficient(masks[a.To], masks[a.From])
		}
		if coefficient > 0 {
			row.Arcs, row.Coefs = append(row.Arcs, int32(i)), append(row.Coefs, int32(coefficient))
		}
	}
	return row
}

// addFullEdges turns each negative reduced cost, which only an edge can have, into
// a row: a tour pays for leaving the edge out by taking two others at its end.
func (r *Relaxation) addFullEdges(res *instance.Residual) {
	for i, a := range res.Arcs {
		if a.Reduced >= 0 {
			continue
		}
		res.Arcs[i].Reduced = 0
		if a.From > a.To {
			continue
		}
		row := instance.ResidualRow{Least: 1, Dual: -a.Reduced}
		for j, b := range res.Arcs {
			if b.From == a.From && b.To != a.To || b.To == a.From && b.From != a.To {
				row.Arcs, row.Coefs = append(row.Arcs, int32(j)), append(row.Coefs, 1)
			}
		}
		res.Rows = append(res.Rows, row)
	}
}
