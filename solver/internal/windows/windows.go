// Package windows finds the cheapest tour that keeps time windows, and proves it.
// It puts the parts in order: the tour without windows, annealing, tightening,
// and a search tree whose branches are bounded by layered and finished by labels.
package windows

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/anneal"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
	"github.com/graphtsp/graphtsp/solver/internal/windows/layered"
)

const (
	// exactVisits is the size above which no proof is tried.
	exactVisits = 1200
	// stepsPerGroup is the length of one run of annealing.
	stepsPerGroup = 36
	// fewGroups is the size of a conflict that people can take in.
	fewGroups = 8
)

// Options tune Solve. Settings.First must be a tour, but need not keep the windows.
type Options struct {
	instance.Settings
	// Lower is a bound that is already known.
	Lower graph.Cost
	// Heuristic asks for a tour and no proof.
	Heuristic bool
	// Shortest returns a lower bound on the tours of an instance without windows.
	Shortest func(context.Context, *instance.Instance) graph.Cost
}

// Result is the best tour found: the cheapest on time, or else the least late.
type Result struct {
	day.Tour
	// Lower bounds the cost of any tour on time. It is graph.NoCost when there is proved to be none.
	Lower    graph.Cost
	ClosedBy string
	// Conflict may say why there is none.
	Conflict Conflict
	// Branches and Labels count the work.
	Branches, Labels int64
}

type search struct {
	*day.Day
	Options
	best   day.Tour
	result Result
	tight  *day.Tight
	// ceiling is above the cost of any tour, once it has been needed.
	ceiling graph.Cost

	annealer *anneal.Search
	runs     int
}

// Solve searches a day of two or more groups until it has a proof, or ctx ends.
func Solve(ctx context.Context, d *day.Day, opts Options) Result {
	s := &search{Day: d, Options: opts, best: d.Measure(opts.First)}
	s.result.ClosedBy = instance.ByBound
	s.solve(ctx)
	s.result.Tour, s.result.Lower = s.best, s.Lower
	return s.result
}

func (s *search) solve(ctx context.Context) {
	if s.done(ctx) {
		return
	}
	s.annealer = anneal.New(s.Day, s.Seed)
	s.offer(s.annealer.Run(ctx, s.First, stepsPerGroup*s.Groups()/4))
	if s.best.Late > 0 {
		s.offer(s.anneal(ctx, 1, s.best, nil))
	}
	exact := !s.Heuristic && s.Visits() <= exactVisits
	if !s.done(ctx) && (exact || s.best.Late > 0) {
		s.tighten(ctx)
	}
	if exact && !s.done(ctx) {
		s.prove(ctx)
	}
	if s.best.Late > 0 || !exact && !s.done(ctx) {
		s.offer(s.anneal(ctx, 8, s.best, nil))
	}
}

// tighten may already show that no tour is on time.
func (s *search) tighten(ctx context.Context) {
	least := s.LeastTimes(ctx)
	if ctx.Err() != nil {
		return
	}
	s.tight = s.Tighten(ctx, least)
	if s.best.Late > 0 {
		s.result.Conflict = findConflict(ctx, s.Day, least)
	}
	// A large conflict has come from a rough count of the work, and the quickest order tells better by how much.
	if c := s.result.Conflict; s.best.Late > 0 && (c.Groups == nil || len(c.Groups) > fewGroups) {
		if overload := s.findOverload(ctx, least); overload.Groups != nil {
			s.result.Conflict = overload
		}
	}
	if s.tight == nil || s.result.Conflict.Groups != nil {
		s.Lower = graph.NoCost
	}
}

// cost is that of the best tour on time.
func (s *search) cost() graph.Cost {
	if s.best.Late > 0 {
		return graph.NoCost
	}
	return s.best.Cost
}

func (s *search) done(ctx context.Context) bool {
	return s.Enough(s.cost(), s.Lower) || ctx.Err() != nil || s.best.Late == 0 && s.OutOfMemory()
}

func (s *search) offer(t day.Tour) {
	if t.Beats(s.best) {
		s.best = t
		s.raise(0)
	}
}

func (s *search) raise(lower graph.Cost) {
	s.Lower = max(s.Lower, min(lower, s.cost()))
	if s.best.Late == 0 {
		s.Report(s.best.Cost, s.Lower)
	}
}

// anneal makes so many runs. Most start from a sketch of a relaxation's solution, if there is one,
// and the others from scratch or from the best tour. It changes nothing but the annealer.
func (s *search) anneal(ctx context.Context, runs int, best day.Tour, guide *layered.Relaxation) day.Tour {
	for ; runs > 0 && ctx.Err() == nil; runs-- {
		var start []instance.Visit
		switch s.runs++; {
		case s.runs%4 == 0:
			start = best.Order
		case guide != nil:
			start = guide.Sketch(s.Seed + uint64(s.runs))
		}
		t := s.annealer.Run(ctx, start, stepsPerGroup*s.Groups())
		if t.Beats(best) {
			best = t
		}
	}
	return best
}

// together runs jobs on all threads, and in their order if there is one.
func (s *search) together(ctx context.Context, jobs ...func()) {
	parallel.Each(context.WithoutCancel(ctx), max(1, s.Threads), len(jobs), func() func(int) {
		return func(job int) { jobs[job]() }
	})
}
