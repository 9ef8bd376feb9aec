package noose

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

const (
	// statesPerReplan is how many foreseen states, for each group, make another try at a plan worth its time.
	statesPerReplan = 400
	maxReplans      = 30
	// reach is by what factor further tries may hope to shrink a plan.
	reach = 4
)

// NewFinisher returns a Finisher for the residuals of an instance of two or
// more groups. It decomposes the stop-to-stop graph, and needs no drawing.
func NewFinisher(in *instance.Instance) instance.Finisher { return finisher(in.Group, nil) }

// NewDrawnFinisher is like NewFinisher, but decomposes the drawing of the legs
// by nooses, unless the stop-to-stop graph promises fewer states.
func NewDrawnFinisher(in *instance.Instance, d *instance.Drawing) instance.Finisher {
	return finisher(in.Group, &atlas{Drawing: d, group: in.Group, paths: map[[2]instance.Visit][]graph.Dart{}})
}

func finisher(group []int32, a *atlas) instance.Finisher {
	groups := len(instance.MembersOf(group))
	return func(ctx context.Context, r *instance.Residual, maxStates int64) instance.Finished {
		if len(r.Arcs) > MostArcs(groups, len(group), maxStates) {
			return instance.Finished{}
		}
		n := fromResidual(group, r)
		if !n.seal() {
			return instance.Finished{}
		}
		pl := choosePlan(ctx, n, a, maxStates)
		if pl == nil {
			return instance.Finished{}
		}
		return follow(ctx, n, pl, r.Upper, maxStates)
	}
}

// MostArcs is the size of residual above which a Finisher gives up at once, so that it need not be built.
func MostArcs(groups, visits int, maxStates int64) int {
	const arcsPerDoubling = 0.75
	perVisit := arcsPerDoubling * math.Log2(float64(maxStates+1)) * float64(visits) / float64(groups)
	return int(perVisit * float64(visits))
}

// choosePlan returns nil if no plan that it finds promises to stay within maxStates. The atlas may be nil.
func choosePlan(ctx context.Context, n *network, a *atlas, maxStates int64) *plan {
	neighbours, g := n.neighbours(), newGauge(n)
	var best *plan
	consider := func(order []int32, nooses bool) {
		if pl := newPlan(n, order); pl != nil {
			if pl.work, pl.nooses = g.work(pl), nooses; best == nil || pl.work < best.work {
				best = pl
			}
		}
	}
	var borders [][2]int32
	if a != nil {
		borders = a.borders(ctx, n)
	}
	var rng *rand.Rand
	for try := 1; try <= maxReplans && ctx.Err() == nil; try++ {
		if a != nil {
			consider(nooseOrder(neighbours, borders, rng), true)
		}
		if order := leastFillOrder(neighbours, maxSlots-1, rng); order != nil {
			consider(order, false)
		}
		if best == nil || best.work > reach*float64(maxStates) || best.work < float64(try*statesPerReplan*n.groups) {
			break
		}
		rng = rand.New(rand.NewPCG(uint64(try), 0))
	}
	if best == nil || best.work > float64(maxStates) {
		return nil
	}
	return best
}
