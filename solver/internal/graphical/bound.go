package graphical

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

// Bound cuts the root and looks for no walk. It takes the cost of one that is
// known, and tells raised of each better bound.
func Bound(ctx context.Context, p covering.Problem, upper graph.Cost, raised func(graph.Cost)) {
	g := walk.Reduce(p)
	raised(g.Offset)
	if g.Standstill() >= 0 {
		return
	}
	costs := g.Costs()
	unit := instance.UnitFor(upper-g.Offset, instance.CommonStep(costs))
	for a := range costs {
		costs[a] /= unit
	}
	known := incumbent{cost: (upper-g.Offset)/unit + 1}
	r := newRelaxation(newModel(g.Graph, costs, known))
	r.raised = func() { raised(g.Offset + r.lower*unit) }
	r.start(known, 0)
	for _, e := range []effort{earlyEffort, r.fullEffort()} {
		if ctx.Err() == nil && !r.closed() {
			r.cut(ctx, e)
		}
	}
}
