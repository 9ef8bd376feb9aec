package solver

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/graphical"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/localsearch"
	"github.com/graphtsp/graphtsp/solver/internal/noose"
	"github.com/graphtsp/graphtsp/solver/internal/regions"
	"github.com/graphtsp/graphtsp/solver/internal/rootnode"
	"github.com/graphtsp/graphtsp/solver/internal/streetlp"
)

const (
	// simplexVisits is the size up to which the simplex method gets to a bound within a minute.
	simplexVisits = 8000
	// With more vertices of the streets or more visits for each stop than these, a program over legs does better, if one can be solved.
	verticesPerStop, visitsPerStop = 5, 1.25
	// Regions have so many visits at first. Larger ones gain more but take longer, so they wait until small ones gain little.
	smallRegion, largeRegion, regionGrowth = 100, 200, 50
	// A region's search ends after regionReports of a better tour or bound, and its noose program after regionStates.
	regionReports, regionStates = 30, 1 << 16
	// leastGain is the share of its cost by which a round of regions must shorten the tour for one of the same size to follow.
	leastGain = 2e-4
	// searchShare of the time goes to the search. The rest is for finding the legs of so long a tour once more.
	searchShare = 0.95
	// earlyRounds of regions come before the simplex method, if there is one thread for both.
	earlyRounds = 2
)

// large is a run of the heuristic on a problem that has no matrix.
type large struct {
	*run
	near *instance.Near
	// unit is that of near and of cost.
	unit     graph.Cost
	order    []instance.Visit
	cost     graph.Cost
	standing *instance.Standing
	// regionSize is that of the next round.
	regionSize int

	mutex sync.Mutex
	// lower is in the problem's own unit.
	lower graph.Cost
}

func (r *run) withoutMatrix(ctx context.Context, res *Result) (found, error) {
	start := time.Now()
	near, unit := nearOf(ctx, r.Problem, r.early, r.Threads)
	if near == nil {
		return found{}, errTooLate
	}
	res.MatrixTime = time.Since(start)
	ctx, stop := withShare(ctx, searchShare)
	defer stop()
	l := &large{run: r, near: near, unit: unit, order: r.early.Order, cost: r.early.Cost / unit, regionSize: smallRegion}
	l.standing = instance.NewStanding(r.settings(1, nil), stop)
	if program := l.streetProgram(); program != nil {
		l.byStreets(ctx, program)
		out := instance.Outcome{Order: l.order, Cost: l.exactCost(), Lower: l.lower, ClosedBy: instance.ByBound}
		return exactly(out, res), nil
	}
	s := r.settings(unit, r.early.Order)
	f := found{r.heuristic(ctx, rootnode.Sparse(near, s), s), unit}
	if f.Order == nil {
		return f, nil
	}
	l.order, l.cost = f.Order, f.Cost
	l.raise(f.Lower * unit)
	l.standing.Lower(l.cost * unit)
	l.improveRegions(ctx, r.Threads, math.MaxInt)
	f.Order, f.Cost, f.ClosedBy, res.Cost = l.order, l.cost, instance.ByBound, l.exactCost()
	return f, nil
}

// streetProgram returns nil where the bound must come from the legs.
func (l *large) streetProgram() *streetlp.Program {
	if l.Proof || l.order == nil || l.streets() == nil {
		return nil
	}
	g := l.streets()
	suitsLegs := g.Vertices() > verticesPerStop*l.groups || float64(len(l.Group)) > visitsPerStop*float64(l.groups)
	if suitsLegs && len(l.Group) <= simplexVisits {
		return nil
	}
	return streetlp.New(g, l.stopsOn(g), l.early.Cost)
}

// byStreets takes a bound and a tour from the program on the streets, and improves both.
func (l *large) byStreets(ctx context.Context, program *streetlp.Program) {
	l.standing.Lower(l.early.Cost)
	bySimplex := func() {
		if g := l.streets(); ctx.Err() == nil && len(l.Group) <= simplexVisits {
			graphical.Bound(ctx, g.DirectLegs(l.stopsOn(g)), l.early.Cost, l.raise)
		}
	}
	threads := l.Threads
	var beside parallel.Group
	defer beside.Wait()
	if threads > 1 && len(l.Group) <= simplexVisits {
		threads--
		beside.Go(bySimplex)
	}
	space := localsearch.NewSparse(l.near, l.Seed)
	if len(l.Group) <= simplexVisits {
		l.polish(ctx, space, nil) // it takes a moment, and an interrupted run keeps it
	}
	program.Bound(ctx, l.raise)
	l.polish(ctx, space, program.Tour(ctx))
	l.improveRegions(ctx, threads, earlyRounds)
	if l.Threads == 1 {
		bySimplex()
	}
	l.improveRegions(ctx, threads, math.MaxInt)
}

// polish offers an order of the groups, which may be nil, and then what local search makes of the best tour.
func (l *large) polish(ctx context.Context, space *localsearch.Space, groups []int32) {
	if ctx.Err() != nil {
		return
	}
	if groups != nil {
		order, members := make([]instance.Visit, len(groups)), instance.MembersOf(l.Group)
		for i, g := range groups {
			order[i] = members[g][0]
		}
		space.ChooseVisits(ctx, order)
		l.offer(ctx, order)
	}
	// Some time must be left to price the result.
	searching, stop := withShare(ctx, 0.5)
	defer stop()
	l.offer(ctx, space.Improve(searching, l.order, l.groups))
}

func (l *large) raise(lower graph.Cost) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.lower = max(l.lower, lower)
	l.standing.Raise(lower)
}

// offer keeps an order if it is a better tour.
func (l *large) offer(ctx context.Context, order []instance.Visit) {
	if ctx.Err() != nil || !instance.IsTour(order, l.Group, l.groups) {
		return
	}
	var cost graph.Cost
	search := l.near.NewSearch()
	for i, from := range order {
		cost = min(cost+l.near.Cost(search, from, order[(i+1)%len(order)]), graph.NoCost)
	}
	if cost < l.cost {
		l.order, l.cost = order, cost
		l.standing.Lower(cost * l.unit)
	}
}

func (l *large) exactCost() graph.Cost {
	switch {
	case slices.Equal(l.order, l.early.Order):
		return l.early.Cost
	case l.unit == 1:
		return l.cost
	}
	return price(l.NewSearch(), l.order)
}

// improveRegions goes over the tour so many times, or until even large regions gain little.
func (l *large) improveRegions(ctx context.Context, threads, rounds int) {
	for ; rounds > 0 && l.regionSize <= largeRegion && ctx.Err() == nil && !l.proved(); rounds-- {
		before := l.cost
		l.order, l.cost = regions.Improve(ctx, l.near, l.order, regions.Options{
			Size: l.regionSize, Threads: threads, Seed: l.Seed + uint64(before), Solve: solveRegion,
			Improved: func(cost graph.Cost) { l.standing.Lower(cost * l.unit) },
		})
		if float64(before-l.cost) <= leastGain*float64(before) {
			l.regionSize += regionGrowth
		}
	}
}

func (l *large) proved() bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.lower >= l.cost*l.unit
}

// solveRegion limits its work by a count and not by the clock, so that each run is the same.
func solveRegion(ctx context.Context, in *instance.Instance, first []instance.Visit) []instance.Visit {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	reports := 0
	count := func(_, _ graph.Cost) {
		reports++
		if reports > regionReports {
			stop()
		}
	}
	return branchcut.Solve(ctx, in, branchcut.Options{
		Settings: instance.Settings{First: first, Threads: 1, Progress: count},
		Finisher: noose.NewFinisher(in), FinisherStates: regionStates, Thrifty: true,
	}).Order
}
