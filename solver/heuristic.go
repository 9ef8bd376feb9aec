package solver

import (
	"context"
	"time"

	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/opening"
)

// heuristic stops after the opening: a tour from local search and the root's bound.
func (r *run) heuristic(ctx context.Context, p *opening.Problem, s instance.Settings) branchcut.Result {
	res := branchcut.Result{Symmetric: p.Model.Symmetric}
	opts := opening.Options{Settings: s}
	if r.Proof {
		res.Tree = &branchcut.Tree{}
		opts.Proof = &res.Tree.Steps
	}
	o := opening.Play(ctx, p, opts)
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
	f := found{r.heuristic(ctx, opening.Sparse(near, s), s), unit}
	if res.Cost = f.Cost; unit > 1 {
		search := r.NewSearch()
		res.Cost = 0
		for i, from := range f.Order {
			res.Cost += instance.CostBy(search, from, f.Order[(i+1)%len(f.Order)])
		}
	}
	return f, nil
}
