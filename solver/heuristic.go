package solver

import (
	"context"
	"time"

	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/rootnode"
)

// heuristic stops after the root node: a tour from local search and the root's bound.
func (r *run) heuristic(ctx context.Context, p *rootnode.Problem, s instance.Settings) branchcut.Result {
	res := branchcut.Result{Symmetric: p.Model.Symmetric}
	opts := rootnode.Options{Settings: s}
	if r.Proof {
		res.Tree = &branchcut.Tree{}
		opts.Proof = &res.Tree.Steps
	}
	o := rootnode.Solve(ctx, p, opts)
	res.Outcome, res.Pivots = o.Outcome(o.Root.Lower, instance.ByBound), o.Root.Pivots()
	return res
}

func (r *run) withoutMatrix(ctx context.Context, res *Result) (found, error) {
	start := time.Now()
	near, unit := nearOf(ctx, r.Problem, r.Threads)
	if near == nil {
		return found{}, errTooLate
	}
	res.MatrixTime = time.Since(start)
	s := r.settings(unit, nil)
	f := found{r.heuristic(ctx, rootnode.Sparse(near, s), s), unit}
	if res.Cost = f.Cost; unit > 1 {
		search := r.NewSearch()
		res.Cost = 0
		for i, from := range f.Order {
			res.Cost += instance.CostBy(search, from, f.Order[(i+1)%len(f.Order)])
		}
	}
	return f, nil
}
