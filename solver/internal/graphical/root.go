package graphical

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/serving"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

// parallelTasks is the size from which the genetic search is worth a thread of its own.
const parallelTasks = 150

// The root is cut in stages, since a better walk may make the rest needless.
var (
	earlyEffort = effort{rounds: 6}
	fullEffort  = effort{rounds: 200, window: 5, share: 0.03, local: true}
)

// solveRoot finds a good walk and cuts the root, each helping the other.
func (s *search) solveRoot(ctx context.Context, r *relaxation) {
	r.raised = func() { s.standing.Raise(r.lower) }
	r.start(s.best, s.Seed)
	for _, stage := range []func(){
		func() { s.cutAndRound(ctx, r, effort{}) },
		func() { s.cutAndRound(ctx, r, earlyEffort) },
		func() { s.crossover(ctx, r) },
		func() { s.cutAndRound(ctx, r, fullEffort) },
	} {
		if !r.closed() && ctx.Err() == nil {
			stage()
			r.upper = s.best.cost
		}
	}
}

func (s *search) cutAndRound(ctx context.Context, r *relaxation, e effort) {
	if r.cut(ctx, e) && !r.closed() {
		s.update(r.asWalk())
		if r.lower < s.best.cost {
			s.update(s.guide(r, s.Seed).Rounded(ctx))
		}
	}
}

func (s *search) guide(r *relaxation, seed uint64) *serving.Guide {
	return s.planner.NewGuide(r.point, r.guideWeights(), seed)
}

// crossover runs the genetic search. With a spare thread the cuts go on
// beside it, and its walk is taken only when both are done, so timing changes nothing.
func (s *search) crossover(ctx context.Context, r *relaxation) {
	guide := s.guide(r, s.Seed)
	searching, stop := context.WithCancel(ctx)
	defer stop()
	var found walk.Passes
	evolve := func() {
		found = guide.Evolve(searching, nil, func(cost graph.Cost) { s.standing.Lower(cost / s.costUnit) })
	}
	if s.Threads == 1 || s.planner.Tasks() < parallelTasks {
		evolve()
	} else {
		var beside parallel.Group
		beside.Go(evolve)
		r.cut(ctx, fullEffort)
		if r.closed() {
			stop()
		}
		beside.Wait()
	}
	if !r.closed() {
		s.update(found)
		r.upper = s.best.cost
		r.fixByReducedCost()
	}
}
