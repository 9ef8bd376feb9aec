package noose

import (
	"context"

	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// NewFinisher returns a Finisher for the residuals of an instance of two or
// more groups. It decomposes the stop-to-stop graph, and needs no drawing.
func NewFinisher(in *instance.Instance) instance.Finisher {
	return func(ctx context.Context, r *instance.Residual, maxStates int64) instance.Finished {
		n := fromResidual(in.Group, r)
		if !n.seal() {
			return instance.Finished{}
		}
		pl := choosePlan(n, maxStates)
		if pl == nil {
			return instance.Finished{}
		}
		return follow(ctx, n, pl, r.Upper, maxStates)
	}
}

func choosePlan(n *network, maxStates int64) *plan {
	order := leastFillOrder(n.neighbours(), maxSlots-1, nil)
	if order == nil {
		return nil
	}
	if pl := newPlan(n, order); pl != nil && pl.work <= 4*float64(maxStates) {
		return pl
	}
	return nil
}
