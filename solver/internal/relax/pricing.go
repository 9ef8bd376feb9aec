package relax

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/cuts"
)

const (
	// columnsPerPricing is how many columns one visit may gain at a time, each way.
	columnsPerPricing = 2
	// leastGain, in cost units over a whole tour, is what makes a column worth adding.
	leastGain = 0.05
)

// priced is a leg from a known visit with its reduced cost.
type priced struct {
	to      int32
	cost    graph.Cost
	reduced int64
}

// legsBelow returns, in a buffer, the open legs from u whose reduced cost is
// below limit. Without a matrix it looks only at the near legs.
func (r *Relaxation) legsBelow(buffer []priced, u int32, limit int64) []priced {
	legs, quick := buffer[:0], r.quickLimit(u, limit)
	consider := func(v int32, cost graph.Cost) {
		if reduced := int64(cost)<<r.Shift - r.Head[v]; reduced < quick && cost < r.Upper {
			legs = append(legs, priced{v, cost, reduced - r.Tail[u]})
		}
	}
	if r.near != nil {
		for _, leg := range r.near.Legs[u] {
			consider(leg.To, leg.Cost)
		}
	} else {
		costs := r.matrix.Row(u)
		for _, v := range r.open.from(u) {
			consider(v, costs[v])
		}
	}
	return r.addCutTerms(legs, u, limit)
}

// quickLimit is what cost − Head must stay below for a reduced cost below limit, whatever the cuts add.
func (r *Relaxation) quickLimit(u int32, limit int64) int64 {
	for _, w := range r.lowering[u] {
		limit -= w.weight * int64(cuts.Inside(w.masks[u], ^cuts.Mask(0)))
	}
	return limit + r.Tail[u]
}

func (r *Relaxation) addCutTerms(legs []priced, u int32, limit int64) []priced {
	const rowsPerSweep = 16
	add := func(w weighted) {
		from := w.masks[u]
		for i := range legs {
			legs[i].reduced += w.weight * int64(cuts.Inside(from, w.masks[legs[i].to]))
		}
	}
	sweep := func() { legs = slices.DeleteFunc(legs, func(l priced) bool { return l.reduced >= limit }) }
	for _, w := range r.lowering[u] {
		add(w)
	}
	for i, w := range r.raising[u] {
		add(w)
		if i%rowsPerSweep == rowsPerSweep-1 {
			sweep()
		}
	}
	sweep()
	return legs
}

// price lists by tail the legs of negative reduced cost, and raises Lower if it has seen
// every leg. Without a matrix that takes searches, which only a thorough pricing makes.
func (r *Relaxation) price(ctx context.Context, thorough bool) [][]priced {
	r.roundDuals()
	negative := make([][]priced, len(r.Group))
	r.exact = r.matrix != nil || thorough
	if r.matrix == nil && thorough {
		r.exact = r.searchNegative(ctx, negative)
	} else {
		var buffer []priced
		for u := range negative {
			buffer = r.legsBelow(buffer, int32(u), 0)
			negative[u] = slices.Clone(buffer)
		}
	}
	if r.exact {
		r.raiseLower(negative)
	}
	return negative
}

// bestColumns picks a few legs at each tail and head, short ones first: a few
// wrong duals make very many long legs look good.
func (r *Relaxation) bestColumns(negative [][]priced) (picked []Arc) {
	worthwhile := -int64(leastGain * float64(int64(1)<<r.Shift) / float64(len(r.Members)))
	rank := func(l priced) float64 { return float64(l.reduced) / (float64(l.cost) + r.unit) }
	entering := make([]int, len(r.Group))
	for u, legs := range negative {
		for range columnsPerPricing {
			best := -1
			for i, leg := range legs {
				if leg.reduced < worthwhile && entering[leg.to] < columnsPerPricing &&
					(best < 0 || rank(leg) < rank(legs[best])) && r.columnOf(int32(u), leg.to) < 0 {
					best = i
				}
			}
			if best < 0 {
				break
			}
			picked = append(picked, Arc{int32(u), legs[best].to, legs[best].cost})
			entering[legs[best].to]++
			legs[best].reduced = 0
		}
	}
	return picked
}

func (r *Relaxation) searchNegative(ctx context.Context, negative [][]priced) bool {
	highestHead := slices.Max(r.Head)
	return parallel.Each(ctx, r.threads, len(negative), func() func(int) {
		search := r.near.NewSearch()
		var legs []priced
		return func(job int) {
			u := int32(job)
			quick := r.quickLimit(u, 0)
			reach := min(r.Upper, graph.Cost((quick+highestHead)>>r.Shift+1))
			if reach <= r.near.Radius[u] {
				legs = r.legsBelow(legs, u, 0)
			} else {
				legs = legs[:0]
				search(u, func(v int32, cost graph.Cost) bool {
					if reduced := int64(cost)<<r.Shift - r.Head[v]; cost < reach && reduced < quick {
						legs = append(legs, priced{v, cost, reduced - r.Tail[u]})
					}
					return cost < reach
				})
				legs = r.addCutTerms(legs, u, 0)
			}
			negative[u] = slices.Clone(legs)
		}
	})
}

// raiseLower computes the bound. A tour leaves each group once, and uses each edge at most once.
func (r *Relaxation) raiseLower(negative [][]priced) {
	clear(r.floor)
	r.bound = r.Base
	for u, legs := range negative {
		floor := &r.floor[r.Group[u]]
		for _, leg := range legs {
			if r.Symmetric {
				r.bound = max(r.bound+leg.reduced, -headroom)
			} else if leg.reduced < *floor {
				r.bound, *floor = max(r.bound+leg.reduced-*floor, -headroom), leg.reduced
			}
		}
	}
	// Once the sum has met its lower stop it is no bound, but it is also below 0.
	if bound := min(r.wholeBound(), r.Upper); bound > r.Lower {
		r.Lower = bound
		if r.Proof != nil {
			best := r.Duals
			r.Proof.Best, r.Proof.Lower = &best, bound
		}
		if r.Raised != nil {
			r.Raised()
		}
	}
}

// eachOpen visits by tail the legs that the last exact pricing leaves open, with reduced costs above their floors.
func (r *Relaxation) eachOpen(visit func(from int32, legs []priced)) {
	var legs []priced
	for u := range int32(len(r.Group)) {
		floor := r.floor[r.Group[u]]
		legs = r.legsBelow(legs, u, r.room()+floor+1)
		for i := range legs {
			legs[i].reduced -= floor
		}
		visit(u, legs)
	}
}

// FixByReducedCost closes the legs that are too dear for any tour below Upper, by the last duals.
func (r *Relaxation) FixByReducedCost() {
	if r.matrix == nil || !r.exact || r.bound <= 0 || r.Closed() {
		return
	}
	kept := &open{first: make([]int32, 1, len(r.Group)+1)}
	r.eachOpen(func(_ int32, legs []priced) {
		for _, leg := range legs {
			kept.heads = append(kept.heads, leg.to)
		}
		kept.first = append(kept.first, int32(len(kept.heads)))
	})
	if len(kept.heads) < len(r.open.heads) {
		if r.Proof != nil {
			r.Proof.RuledOut = append(r.Proof.RuledOut, r.Duals)
		}
		r.narrow(kept)
	}
}

func (r *Relaxation) narrow(kept *open) {
	r.open = kept
	for j := range r.columns {
		c := &r.columns[j]
		if _, found := slices.BinarySearch(kept.from(c.From), c.To); !found && !c.closed {
			c.closed = true
			r.lp.SetBounds(r.lp.Column(j), 0, 0)
		}
	}
}
