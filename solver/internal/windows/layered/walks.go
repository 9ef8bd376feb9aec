package layered

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// walks follows the last solution at random from the depot until it is back, so many times.
// It tells of each arc whether its head's group is new.
func (r *Relaxation) walks(count int, seed uint64, step func(walk int, from, to *Node, isNew bool)) {
	out, rng := make([][]flow, len(r.nodes)), rand.New(rand.NewPCG(seed, 0))
	var starts []flow
	for _, f := range r.support {
		out[f.Tail] = append(out[f.Tail], f)
		if r.nodes[f.Tail].Group == 0 {
			starts = append(starts, f)
		}
	}
	for walk := range count {
		served := day.NewSet(r.Groups())
		for steps, next := 0, starts; len(next) > 0 && steps < 2*r.Groups() && !served.Has(0); steps++ {
			var drawn Arc
			var total float64
			for _, f := range next {
				total += f.value
				if rng.Float64()*total <= f.value {
					drawn = f.Arc
				}
			}
			to := &r.nodes[drawn.Head]
			step(walk, &r.nodes[drawn.Tail], to, !served.Has(to.Group))
			served.Add(to.Group)
			next = out[drawn.Head]
		}
	}
}

// Sketch returns an order that resembles the last solution. It may lack some groups, and be late.
func (r *Relaxation) Sketch(seed uint64) []instance.Visit {
	const tries = 8
	orders := make([][]instance.Visit, tries)
	r.walks(len(orders), seed, func(walk int, from, to *Node, isNew bool) {
		if orders[walk] == nil {
			orders[walk] = append(orders[walk], from.Visit)
		}
		if isNew && to.Group != 0 {
			orders[walk] = append(orders[walk], to.Visit)
		}
	})
	return slices.MaxFunc(orders, func(a, b []instance.Visit) int { return len(a) - len(b) })
}

// Wanted returns up to so many moments whose lack lets the last solution miss windows, as in dynamic
// discretization discovery (Boland, Hewitt, Vu and Savelsbergh, 2017). Each window that a walk
// misses asks for its close, and for the opening of the last one that the walk waited for.
func (r *Relaxation) Wanted(most int) (moments []day.Time) {
	const walks, fewestMisses = 200, 10
	misses := map[day.Time]int{}
	var now, since day.Time
	r.walks(walks, 0, func(_ int, from, to *Node, isNew bool) {
		if from.Group == 0 {
			now, since = from.First, from.First
		}
		if isNew {
			now += r.Duration(from.Visit, to.Visit)
		}
		if now <= to.First {
			now, since = to.First, to.First
		}
		if latest := r.Latest[to.Group]; isNew && now > latest {
			misses[since]++
			misses[latest]++
			// The stops that follow are not late for the same reason.
			now = latest
		}
	})
	for moment, count := range misses {
		if count >= fewestMisses && moment < r.Latest[0] && !slices.Contains(r.moments, moment) {
			moments = append(moments, moment)
		}
	}
	slices.SortFunc(moments, func(a, b day.Time) int { return cmp.Or(cmp.Compare(misses[b], misses[a]), cmp.Compare(a, b)) })
	return moments[:min(most, len(moments))]
}
