package branchcut

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/relax"
	"github.com/graphtsp/graphtsp/solver/internal/rootnode"
)

// A node is cut for so many rounds, or until one closes less than this share of its gap.
const nodeRounds, nodeShare = 10, 0.04

// node is a part of the search that is still open.
type node struct {
	parent   *relax.State
	decision relax.Decision
	lower    graph.Cost
	estimate float64
	depth    int
	proof    *Tree
}

// task is the work on one node. Its result depends on nothing but its fields.
type task struct {
	*node
	best    rootnode.Incumbent
	pool    []*cuts.Cut
	history relax.History
	seed    uint64
	// crossover asks for a genetic search from the node's point.
	crossover bool

	reached  graph.Cost // the node's bound afterwards
	halves   []*node
	binding  []*cuts.Cut
	probed   []relax.Probed
	finished instance.Finished
	pivots   int64
}

func (s *search) run(ctx context.Context, r *relax.Relaxation, t *task) {
	r.Proof = nil
	if t.proof != nil {
		r.Proof = &t.proof.Steps
	}
	before := r.Pivots()
	r.Load(t.parent, t.decision, t.best.Cost, t.seed)
	solved := r.CuttingLoop(ctx, relax.Effort{Rounds: nodeRounds, Window: 1, Share: nodeShare, Pool: t.pool})
	t.reached = r.Lower
	if solved {
		s.conclude(ctx, r, t)
	}
	t.pivots = r.Pivots() - before
}

// conclude closes or splits a node whose relaxation is solved.
func (s *search) conclude(ctx context.Context, r *relax.Relaxation, t *task) {
	t.reached, t.binding = r.Lower, r.Binding()
	if r.Closed() {
		return
	}
	guide := s.problem.NewGuide(r, t.seed)
	s.problem.UpdateIncumbent(&t.best, guide.Rounded(ctx)...)
	if t.crossover {
		s.problem.UpdateIncumbent(&t.best, guide.Evolve(ctx, t.best.Order, nil))
	}
	r.Upper = t.best.Cost
	if r.Closed() {
		return
	}
	r.FixByReducedCost()
	t.finished = s.finish(ctx, r, &t.best, s.finisherBudget(r, t.depth))
	if t.finished.Closed {
		t.reached = t.best.Cost
		return
	}
	branch, ok := r.ChooseBranch(ctx, t.history)
	if !ok {
		return
	}
	state := r.Save()
	t.probed = branch.Probed
	for i, decision := range branch.Halves {
		half := &node{depth: t.depth + 1, parent: state, decision: decision, lower: r.Lower, estimate: branch.Estimates[i]}
		if t.proof != nil {
			half.proof = &Tree{Decision: decision}
			t.proof.Halves[i] = half.proof
		}
		t.halves = append(t.halves, half)
	}
}
