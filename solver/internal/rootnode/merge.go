package rootnode

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/noose"
)

// mergeStates is what merging may spend for each stop. A few tours seldom take a tenth of it.
const mergeStates = 200

// merge offers orders, and then the best tour that their legs and those of the best so far allow.
func (p *Problem) merge(ctx context.Context, best *Incumbent, orders ...[]instance.Visit) {
	tours := slices.DeleteFunc(append([][]instance.Visit{best.Order}, orders...), func(order []instance.Visit) bool {
		return !instance.IsTour(order, p.Model.Group, len(p.Model.Members))
	})
	p.UpdateIncumbent(best, orders...)
	if len(tours) > 1 {
		all := noose.Tours{Group: p.Model.Group, Orders: tours, Cost: p.leg, Symmetric: p.Model.Symmetric}
		p.UpdateIncumbent(best, noose.Merge(ctx, all, int64(mergeStates*len(p.Model.Members))).Order)
	}
}
