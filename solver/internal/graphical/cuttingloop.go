package graphical

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/walkcuts"
)

const (
	// roundsPerFixing spaces out the root's passes of reduced-cost fixing.
	roundsPerFixing = 4
	// roundsPerRounding spaces out its searches for a better walk.
	roundsPerRounding = 4
	// Other cuts wait until fewer connectivity cuts are violated than one for so many requirements.
	requirementsPerSubtour = 30
	// A round adds one cut of each kind for so many requirements.
	requirementsPerCut = 8
	// Where streets are covered, dearer cuts wait until fewer parity cuts are violated than one for so many requirements.
	requirementsPerParityCut = 100
	// Above these sizes they take too long altogether, and then elimination modulo 2 does too.
	mostForStrongCuts, mostForElimination = 4000, 20_000
	// nearlyTight is how often the point may leave a set that a {0,½}-cut is made of.
	nearlyTight = 1.45
	// This share of the binding connectivity cuts is refined in a round.
	refinedSetShare = 0.1
)

// effort says how long the cutting loop goes on. The zero value adds only connectivity cuts.
type effort struct {
	// rounds limits the rounds that look for other cuts.
	rounds int
	// They also stop once the last window rounds have closed less than this share of the gap.
	window int
	share  float64
	// local asks for local cuts too.
	local bool
	// pool holds cuts from elsewhere to try first.
	pool []*walkcuts.Cut
	// round, if not nil, looks for a better walk now and then.
	round func()
}

// cuttingLoop is the state of one call of cut.
type cuttingLoop struct {
	*relaxation
	effort
	// objectives has the LP's value at each round that counts.
	objectives []float64
	spent      bool
}

// cut adds cuts and columns and raises lower, until the node is closed, the
// effort is spent or ctx ends. It reports false in the last case.
func (r *relaxation) cut(ctx context.Context, e effort) bool {
	l := &cuttingLoop{relaxation: r, effort: e}
	for round := 1; ; round++ {
		solved := r.solve(ctx)
		negative := r.price()
		if !solved || r.closed() {
			return solved
		}
		if e.round != nil && round%roundsPerRounding == 0 {
			e.round()
			if r.closed() {
				return true
			}
		}
		missing := r.missingEdges(negative)
		found := l.separate(ctx, len(missing))
		if len(found) > 0 {
			r.trim()
		}
		if !r.raiseLimits(negative) && len(found)+len(missing) == 0 {
			return ctx.Err() == nil
		}
		r.addEdges(missing)
		for _, c := range found {
			r.addCut(c, basic)
		}
		if r.isRoot && round%roundsPerFixing == 0 {
			r.fixByReducedCost()
		}
	}
}

// separate returns violated cuts that the LP lacks.
func (l *cuttingLoop) separate(ctx context.Context, missing int) []*walkcuts.Cut {
	if l.cutOff {
		return nil
	}
	// Missing columns make the objective swing.
	l.spent = l.spent || len(l.objectives) >= l.rounds || missing <= l.size/20 && l.stalled()
	if l.spent && l.rounds > 0 && l.fractional() {
		return nil
	}
	s := l.separator
	s.SetPoint(l.point, l.positive)
	found := append(s.Violated(l.size, l.demands), s.Connectivity()...)
	tooLarge := l.Streets && l.size > mostForStrongCuts
	parity := l.parityCuts()
	if len(parity) > l.size/requirementsPerParityCut || len(parity) > 0 && tooLarge {
		l.objectives, found = append(l.objectives, l.objective()), slices.Concat(found, s.Violated(l.size, l.dropped))
	} else if !l.spent && !tooLarge && (len(l.objectives) > 0 || !l.isRoot || len(found) <= l.size/requirementsPerSubtour) {
		l.objectives = append(l.objectives, l.objective())
		found = l.appendStrongCuts(ctx, found)
	} else if len(found) > 0 {
		found = append(s.AppendViolatedSets(found, s.Sets(1, nil)), s.Violated(l.size, l.dropped)...)
	}
	return slices.DeleteFunc(append(found, parity...), func(c *walkcuts.Cut) bool { return l.inLP[c.Key] })
}

// parityCuts returns odd cuts and, once those are few, the {0,½}-cuts that need no sets. Both are for streets alone.
func (l *cuttingLoop) parityCuts() []*walkcuts.Cut {
	if !l.Streets || l.spent {
		return nil
	}
	found := l.separator.Odd()
	if len(found) <= l.size/requirementsPerParityCut && l.size <= mostForElimination {
		found = append(found, l.separator.ZeroHalf(nil, l.size/requirementsPerCut)...)
	}
	return found
}

func (l *cuttingLoop) stalled() bool {
	now, rounds := l.objective(), len(l.objectives)
	return l.window > 0 && rounds >= l.window && now-l.objectives[rounds-l.window] < l.share*(float64(l.upper)-now)
}

func (l *cuttingLoop) appendStrongCuts(ctx context.Context, found []*walkcuts.Cut) []*walkcuts.Cut {
	s, limit := l.separator, l.size/requirementsPerCut+5
	var global []*walkcuts.Cut
	for _, w := range l.rows {
		if !w.Branch {
			global = append(global, w.Cut)
		}
	}
	// Local cuts are stronger than {0,½}-cuts, but grow out of them.
	zeroHalves := 3 * limit / 2
	if l.local {
		zeroHalves = 2 * limit / 3
	}
	sets := s.Sets(nearlyTight, global)
	found = append(s.AppendViolatedSets(found, sets), s.Violated(limit, l.pool, l.dropped)...)
	found = append(found, s.ZeroHalf(sets, zeroHalves)...)
	for _, c := range slices.Concat(l.pool, l.dropped) {
		if l.rng.Float64() < l.tightenedShare && !l.inLP[c.Key] {
			global = append(global, c)
		}
	}
	found = append(found, s.Violated(2*limit, s.Tightened(global))...)
	if !l.local {
		return found
	}
	refined := slices.DeleteFunc(l.binding(), func(c *walkcuts.Cut) bool {
		if c.Classes == nil {
			return l.rng.Float64() >= refinedSetShare
		}
		return l.rng.Float64() >= l.refinedShare
	})
	return append(found, s.Local(ctx, refined, sets, l.classes)...)
}

// binding lists the cuts that hold everywhere and bind in the last solution, but for the demands.
func (r *relaxation) binding() (binding []*walkcuts.Cut) {
	for _, c := range r.cuts {
		if !c.Branch && !isDemand(c.Cut) {
			binding = append(binding, c.Cut)
		}
	}
	return binding
}
