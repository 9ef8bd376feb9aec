package branchcut

import (
	"context"
	"math"

	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/noose"
	"github.com/graphtsp/graphtsp/solver/internal/relax"
	"github.com/graphtsp/graphtsp/solver/internal/rootnode"
)

// statesPerNode is about how many states of the Finisher take as long as the work on one node.
const statesPerNode = 60_000

// finisherBudget foresees the subtree of a node from how fast the bound has risen on the way to it.
func (s *search) finisherBudget(r *relax.Relaxation, depth int) int64 {
	if !s.Thrifty || depth == 0 {
		return s.FinisherStates
	}
	levels := float64(depth) * float64(r.Upper-r.Lower) / float64(r.Lower-s.rootLower+1)
	return int64(min(statesPerNode*math.Exp2(levels), float64(s.FinisherStates)))
}

// finish tries to close a node with the Finisher, which may also improve the tour.
func (s *search) finish(ctx context.Context, r *relax.Relaxation, best *rootnode.Incumbent, budget int64) (f instance.Finished) {
	if s.Finisher == nil {
		return f
	}
	if residual := r.Residual(noose.MostArcs(len(r.Members), len(r.Group), budget)); residual != nil {
		f = s.Finisher(ctx, residual, budget)
		s.problem.UpdateIncumbent(best, f.Order)
	}
	return f
}

// shortcut tries the Finisher on a root that is not fully cut, for as long as the remaining cuts would take.
func (s *search) shortcut(ctx context.Context, root *relax.Relaxation, best *rootnode.Incumbent) bool {
	f := s.finish(ctx, root, best, min(s.FinisherStates, statesPerNode))
	s.count(f)
	return f.Closed
}

func (s *search) count(f instance.Finished) {
	s.states, s.width = s.states+f.States, max(s.width, f.Width)
	if f.Closed && s.closedBy == instance.ByBound {
		s.closedBy = instance.ByDynamicProgram
	}
}
