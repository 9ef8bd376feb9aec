package solver

import (
	"context"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// matrixOf finds the legs between all visits. It returns nil if ctx ends first.
func matrixOf(ctx context.Context, p Problem, threads int) *instance.Instance {
	n := len(p.Group)
	costs := make([]graph.Cost, n*n)
	complete := parallel.Each(ctx, threads, n, func() func(int) {
		var row []graph.Cost
		search := p.NewSearch()
		record := func(to int32, cost graph.Cost) bool {
			row[to] = min(row[to], cost)
			return true
		}
		return func(from int) {
			row = costs[from*n:][:n]
			for to := range row {
				row[to] = graph.NoCost
			}
			search(int32(from), record)
		}
	})
	if !complete {
		return nil
	}
	in := instance.New(p.Group, costs)
	if p.Drawing != nil {
		in.Drawing = sync.OnceValues(p.Drawing)
	}
	return in
}
