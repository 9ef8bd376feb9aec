// Package branchcut proves a tour optimal by branch and cut on the legs between all visits.
package branchcut

import (
	"context"

	"github.com/graphtsp/graphtsp/solver/internal/bestfirst"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/relax"
	"github.com/graphtsp/graphtsp/solver/internal/rootnode"
)

// Options tune Solve.
type Options struct {
	instance.Settings
	// Finisher, if not nil, is tried at each node with a budget of FinisherStates before branching.
	Finisher       instance.Finisher
	FinisherStates int64
	// Thrifty lowers that budget at nodes where branching looks cheaper.
	Thrifty bool
	// Proof asks for Result.Tree. The Finisher is then not used.
	Proof bool
}

// Result is a tour with its bound, and the work that it took.
type Result struct {
	instance.Outcome
	Nodes, Pivots int64
	// Tree proves Lower, over edges if Symmetric.
	Tree      *Tree
	Symmetric bool
}

// Tree is a node of the search as a proof needs it. The halves of a node that was not split are nil.
type Tree struct {
	Decision relax.Decision
	relax.Steps
	Halves [2]*Tree
}

// Solve needs an instance of two groups or more.
func Solve(ctx context.Context, in *instance.Instance, opts Options) Result {
	s := &search{Options: opts, problem: rootnode.Dense(in, opts.Seed), closedBy: instance.ByBound, tree: bestfirst.New[*task]()}
	s.Threads = max(1, s.Threads)
	root := &node{}
	first := rootnode.Options{Settings: s.Settings}
	if opts.Proof {
		s.Finisher, root.proof = nil, &Tree{}
		first.Proof = &root.proof.Steps
	} else if s.Finisher != nil {
		first.Shortcut = s.shortcut
	}
	o := rootnode.Solve(ctx, s.problem, first)
	s.best, s.nodes, s.pivots = o.Incumbent, 1, o.Root.Pivots()
	if o.Stopped || o.Root.Closed() {
		s.tree.Abandon(o.Root.Lower)
	} else {
		s.explore(ctx, root, o.Root)
	}
	out := s.best.Outcome(min(s.tree.Lower(), s.best.Cost), s.closedBy)
	out.Width, out.States = s.width, s.states
	return Result{Outcome: out, Nodes: s.nodes, Pivots: s.pivots, Tree: root.proof, Symmetric: s.problem.Model.Symmetric}
}
