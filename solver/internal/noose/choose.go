package noose

import (
	"context"
	"math/rand/v2"
)

const (
	// statesPerTry is how many foreseen states, for each group, make another try at a plan worth its time.
	statesPerTry = 400
	maxTries     = 30
	// doubt is by what factor a forecast may well be wrong, and reach by what factor more tries may shrink it.
	doubt, reach = 2, 4
	// fewStates take so little time that saving them is no reason to pass over nooses.
	fewStates = 50_000
)

// choosePlan returns nil if no plan that it finds promises to stay within maxStates. The atlas may be nil.
func choosePlan(ctx context.Context, n *legSet, a *atlas, maxStates int64) *plan {
	neighbours, g, limit := n.neighbours(), newGauge(n), float64(maxStates)/doubt
	best := g.bestPlan(ctx, 1, limit, func(rng *rand.Rand) []int32 { return leastFillOrder(neighbours, maxSlots-1, rng) })
	if a == nil {
		return best
	}
	if best != nil {
		limit = min(limit, doubt*best.work+fewStates)
	}
	// Plans by nooses differ much more from try to try.
	const minTries = 8
	borders := a.borders(ctx, n)
	drawn := g.bestPlan(ctx, minTries, limit, func(rng *rand.Rand) []int32 { return nooseOrder(neighbours, borders, rng) })
	if drawn == nil {
		return best
	}
	drawn.nooses = true
	return drawn
}

// bestPlan tries orders, the first without chance, for as long as that pays. It returns nil if all are past the limit.
func (g *gauge) bestPlan(ctx context.Context, minTries int, limit float64, newOrder func(*rand.Rand) []int32) (best *plan) {
	var rng *rand.Rand
	for try := 1; try <= maxTries && ctx.Err() == nil; try++ {
		if pl := newPlan(g.legSet, newOrder(rng)); pl != nil {
			pl.work = g.work(pl)
			if best == nil || pl.work < best.work {
				best = pl
			}
		}
		if try >= minTries && (best == nil || best.work > reach*limit || best.work < float64(try*statesPerTry*g.groups)) {
			break
		}
		rng = rand.New(rand.NewPCG(uint64(try), 0))
	}
	if best == nil || best.work > limit {
		return nil
	}
	return best
}
