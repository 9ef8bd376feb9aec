// Package branchcut proves a tour optimal by branch and cut, best bound first.
// Nodes run in parallel and their results are taken in the order that they
// started, so the search is the same in every run.
package branchcut

import (
	"context"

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
	s := &search{Options: opts, problem: rootnode.Dense(in, opts.Seed), closedBy: instance.ByBound}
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
	s.best, s.unresolved, s.nodes = o.Incumbent, o.Root.Lower, 1
	if s.pivots = o.Root.Pivots(); !o.Stopped && !o.Root.Closed() {
		s.explore(ctx, root, o.Root)
	}
	out := s.best.Outcome(s.lower(), s.closedBy)
	out.Width, out.States = s.width, s.states
	return Result{Outcome: out, Nodes: s.nodes, Pivots: s.pivots, Tree: root.proof, Symmetric: s.problem.Model.Symmetric}
}
