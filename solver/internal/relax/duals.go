package relax

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/cuts"
)

const (
	// headroom bounds every sum of duals, so that integer arithmetic cannot overflow.
	headroom = 1 << 59
	maxShift = 32
)

// Duals are integers in units of 2^−Shift of a cost. They give a leg the reduced cost
//
//	cost − Tail[from] − Head[to] + 2 Σ Dual × Inside
//
// and any values at all prove a bound, so long as each cut's Dual has the sign of its sense.
type Duals struct {
	Shift      uint
	Tail, Head []int64
	Cuts       []CutDual
	// Base is what a tour costs beyond its reduced costs, at least.
	Base int64
}

// CutDual is the multiplier of one cut.
type CutDual struct {
	Cut  *cuts.Cut
	Dual int64
}

// Steps are the duals that a proof needs from one node.
type Steps struct {
	// RuledOut each ruled legs out, in this order.
	RuledOut []Duals
	// Best gave the node's bound. It is nil if an earlier node's did.
	Best  *Duals
	Lower graph.Cost
}

// duals are the LP's last duals in integers, laid out for pricing.
type duals struct {
	Duals
	// raising and lowering list by visit the rows that raise and lower reduced costs from it.
	raising, lowering [][]weighted
	// floor is by group the least reduced cost that leaves it, if negative.
	floor []int64
	// bound is Base plus all that reduced costs can take off it.
	bound int64
	// exact is false until the floors and the bound are those of all open legs.
	exact bool
}

type weighted struct {
	masks  []cuts.Mask
	weight int64
}

// rowDual is a cut's dual in cost units, or 0 if rounding gave it the wrong sign.
func (r *Relaxation) rowDual(i int) float64 {
	dual := r.lp.Reduced(r.rowVar(i)) * r.unit
	if (dual < 0) != r.rows[i].cut.AtMost {
		return 0
	}
	return dual
}

// chooseShift finds the finest unit in which nothing overflows. It reports false if there is none.
func (r *Relaxation) chooseShift() bool {
	size := float64(r.Upper) + float64(len(r.Members))*r.unit
	for i := range r.equations() {
		size += 2 * math.Abs(r.lp.Reduced(r.lp.Row(i))) * r.unit
	}
	for i, w := range r.rows {
		if dual := r.rowDual(i); dual != 0 {
			terms := w.cut.Side + 1
			for _, g := range w.groups {
				for _, v := range r.Members[g] {
					terms += w.masks[v].Count() + int(max(w.tail[v], -w.tail[v])+max(w.head[v], -w.head[v]))
				}
			}
			size += math.Abs(dual) * float64(terms)
		}
	}
	if !(size < headroom) {
		return false
	}
	r.Shift = uint(min(maxShift, math.Ilogb(headroom/size)))
	return true
}

// roundDuals turns the LP's duals into integers. Wild ones become zeros, which prove the bound 0.
func (r *Relaxation) roundDuals() {
	n := len(r.Group)
	if r.raising == nil {
		r.raising, r.lowering, r.floor = make([][]weighted, n), make([][]weighted, n), make([]int64, len(r.Members))
	}
	for v := range n {
		r.raising[v], r.lowering[v] = r.raising[v][:0], r.lowering[v][:0]
	}
	r.Duals, r.exact = Duals{Tail: make([]int64, n), Head: make([]int64, n)}, false
	if !r.chooseShift() {
		return
	}
	scale := float64(int64(1) << r.Shift)
	equation := func(i int) int64 { return int64(math.Round(r.lp.Reduced(r.lp.Row(i)) * r.unit * scale)) }
	for v, g := range r.Group {
		r.Tail[v], r.Head[v] = equation(int(g)), equation(int(g))
		if !r.Symmetric {
			r.Head[v] = equation(len(r.Members) + v)
			if !r.single(int32(v)) {
				r.Tail[v] -= r.Head[v]
			}
		}
	}
	inCuts := make([]int64, n)
	for i, w := range r.rows {
		if dual := int64(math.Round(r.rowDual(i) * scale / 2)); dual != 0 {
			r.spreadDual(w, dual, inCuts)
		}
	}
	for _, members := range r.Members {
		least := int64(math.MaxInt64)
		for _, v := range members {
			least = min(least, r.Tail[v]+r.Head[v]-inCuts[v])
		}
		r.Base += least
	}
}

func (r *Relaxation) spreadDual(w *row, dual int64, inCuts []int64) {
	r.Cuts = append(r.Cuts, CutDual{w.cut, dual})
	r.Base += dual * int64(w.cut.Side)
	for _, g := range w.groups {
		for _, v := range r.Members[g] {
			r.Tail[v] += 2 * dual * int64(w.tail[v])
			r.Head[v] += 2 * dual * int64(w.head[v])
		}
	}
	lists := r.raising
	if dual < 0 {
		lists = r.lowering
	}
	for _, m := range w.cut.Members {
		inCuts[m.Visit] += dual * int64(m.Mask.Count())
		lists[m.Visit] = append(lists[m.Visit], weighted{w.masks, 2 * dual})
	}
}

// wholeBound rounds the bound up to a cost, as every tour's cost is whole.
func (d *duals) wholeBound() graph.Cost { return graph.Cost(-(-d.bound >> d.Shift)) }

// room is how far above the bound a tour can lie and still cost less than Upper.
func (r *Relaxation) room() int64 { return int64(r.Upper-1)<<r.Shift - r.bound }
