package graphical

import (
	"context"

	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/serving"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

// parallelTasks is the size from which the genetic search is worth a thread of its own.
const parallelTasks = 150

// earlyEffort gives the first genetic search its point.
var earlyEffort = effort{rounds: 4}

const (
	// firstPopulation is the share of the usual population that the first genetic search has.
	firstPopulation = 0.2
	// The cuts stop by the gap, so they go on once a better walk has shrunk it below this share.
	againShare = 0.8
)

// fullEffort cuts a larger problem for longer, since each gain at its root spares a larger tree.
func (m *model) fullEffort() effort {
	return effort{rounds: 300, window: 5, share: min(0.04, 8/float64(m.size)), local: true}
}

// solveRoot finds a good walk and cuts the root, each helping the other. It goes
// in stages, since a better walk may make the rest needless.
func (s *search) solveRoot(ctx context.Context, r *relaxation) {
	r.raised = func() { s.standing.Raise(r.lower) }
	r.start(s.best, s.Seed)
	full := r.fullEffort()
	full.round = func() { s.round(ctx, r) }
	stages := []func(){
		func() { s.cutAndRound(ctx, r, effort{}) },
		func() { s.cutAndRound(ctx, r, earlyEffort) },
		func() { s.crossover(ctx, r, firstPopulation, nil) },
		func() {
			if s.hasSpareThread() {
				s.crossover(ctx, r, 1, &full)
			} else {
				s.cutAndRound(ctx, r, full)
			}
		},
		func() { s.lastCrossover(ctx, r, full) },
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

func (s *search) hasSpareThread() bool { return s.Threads > 1 && s.planner.Tasks() >= parallelTasks }

// crossover runs the genetic search. If meanwhile is not nil the cuts go on beside
// it, and its walk is taken only when both are done, so timing changes nothing.
func (s *search) crossover(ctx context.Context, r *relaxation, population float64, meanwhile *effort) {
	guide, parents := s.guide(r, r.rng.Uint64()), s.parents()
	searching, stop := context.WithCancel(ctx)
	defer stop()
	var bred, merged walk.Passes
	var beside parallel.Group
	beside.Go(func() { bred, merged = s.breed(searching, guide, population, parents) })
	if meanwhile != nil {
		s.cutAndRound(ctx, r, *meanwhile)
	}
	if r.closed() {
		stop()
	}
	beside.Wait()
	if !r.closed() {
		s.adopt(bred, merged)
		r.upper = s.best.upper()
		r.fixByReducedCost()
	}
}

// lastCrossover breeds from the point of a root that is fully cut.
func (s *search) lastCrossover(ctx context.Context, r *relaxation, full effort) {
	gap, population := float64(r.upper)-r.objective(), s.population(r.lower)
	switch {
	case s.merging || population <= firstPopulation:
	case s.hasSpareThread():
		s.crossover(ctx, r, population, &full)
	default:
		s.crossover(ctx, r, population, nil)
		if float64(r.upper)-r.objective() < againShare*gap && !r.closed() {
			s.cutAndRound(ctx, r, full)
		}
	}
}
