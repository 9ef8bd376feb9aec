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

const (
	// firstPopulation is the share of the full population that the first genetic search has.
	firstPopulation = 0.2
	// The cuts stop by the gap, so they go on once a better walk has shrunk it below this share.
	againShare = 0.8
)

// solveRoot finds a good walk and cuts the root, each helping the other.
func (s *search) solveRoot(ctx context.Context, r *relaxation) {
	r.raised = func() { s.standing.Raise(r.lower) }
	r.start(s.best, s.Seed)
	full := fullEffort
	full.round = func() { s.round(ctx, r) }
	stages := []func(){
		func() { s.cutAndRound(ctx, r, effort{}) },
		func() { s.cutAndRound(ctx, r, earlyEffort) },
		func() { s.crossover(ctx, r, firstPopulation, nil) },
		func() { s.cutAndRound(ctx, r, full) },
		func() {
			before := float64(r.upper) - r.objective()
			s.crossover(ctx, r, 1, &full)
			if float64(r.upper)-r.objective() < againShare*before && !r.closed() {
				s.cutAndRound(ctx, r, full)
			}
		},
	}
	for _, stage := range stages {
		if !r.closed() && ctx.Err() == nil {
			stage()
		}
	}
}

func (s *search) cutAndRound(ctx context.Context, r *relaxation, e effort) {
	if r.cut(ctx, e) && !r.closed() {
		s.round(ctx, r)
	}
}

func (s *search) round(ctx context.Context, r *relaxation) {
	s.update(r.asWalk())
	if r.lower < s.best.upper() {
		s.update(s.guide(r, r.rng.Uint64()).Rounded(ctx))
	}
	r.upper = s.best.upper()
}

func (s *search) guide(r *relaxation, seed uint64) *serving.Guide {
	return s.planner.NewGuide(r.point, r.guideWeights(), seed)
}

// crossover runs the genetic search. With a spare thread the cuts go on
// beside it, and its walk is taken only when both are done, so timing changes nothing.
func (s *search) crossover(ctx context.Context, r *relaxation, population float64, meanwhile *effort) {
	guide, given := s.guide(r, r.rng.Uint64()), s.best.passes
	searching, stop := context.WithCancel(ctx)
	defer stop()
	var found walk.Passes
	evolve := func() {
		found = guide.Evolve(searching, given, population, func(cost graph.Cost) { s.standing.Lower(cost / s.costUnit) })
	}
	if meanwhile == nil || s.Threads == 1 || s.planner.Tasks() < parallelTasks {
		evolve()
	} else {
		var beside parallel.Group
		beside.Go(evolve)
		r.cut(ctx, *meanwhile)
		if r.closed() {
			stop()
		}
		beside.Wait()
	}
	if !r.closed() {
		s.update(found)
		r.upper = s.best.upper()
		r.fixByReducedCost()
	}
}
