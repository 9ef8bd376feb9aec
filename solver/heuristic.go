package solver

import (
	"context"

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
