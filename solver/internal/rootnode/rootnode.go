package rootnode

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/relax"
)

const (
	// lpVisits is the size above which the LP is too large, and the bound is that of the cheapest legs.
	lpVisits = 8000
	// parallelStops is the size from which local search is worth a thread of its own.
	parallelStops = 300
	// The kicks for each stop while the first LP is solved, and where there is no LP.
	earlyKicks, loneKicks = 5, 100
)

// The root is cut in stages, since a better tour or the Shortcut may make the rest needless.
var (
	earlyEffort = relax.Effort{Rounds: 6}
	lightEffort = relax.Effort{Rounds: 100, Window: 3, Share: 0.2}
	fullEffort  = relax.Effort{Rounds: 100, Window: 5, Share: 0.03}
)

// Options tune Solve.
type Options struct {
	instance.Settings
	// Proof, if not nil, collects the root's duals.
	Proof *relax.Steps
	// Shortcut, if not nil, is tried once before the costliest cuts. It may
	// improve the tour, and reports whether it has closed the root.
	Shortcut func(ctx context.Context, root *relax.Relaxation, best *Incumbent) bool
}

// Result is the state after the root.
type Result struct {
	Incumbent
	Root *relax.Relaxation
	// Stopped means that the run is to end: by ctx, by memory, or because the gap is small enough.
	Stopped bool

	problem  *Problem
	options  Options
	standing *instance.Standing
}

// Solve finds a tour and cuts the root.
func Solve(ctx context.Context, p *Problem, opts Options) *Result {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	o := &Result{Incumbent: Incumbent{Cost: p.Ceiling}, Root: relax.New(p.Model), problem: p, options: opts}
	o.standing = instance.NewStanding(opts.Settings, stop)
	o.Root.Proof, o.Root.Raised = opts.Proof, func() { o.standing.Raise(o.Root.Lower) }
	defer func() { o.Root.Raised = nil }()

	first := p.space.Improve(ctx, p.space.Nearest(), p.stops())
	o.updateIncumbent(opts.First, first)
	o.Root.BoundByCheapestLegs()
	stages := []func(){
		func() { o.cutSubtours(ctx, first) },
		func() { o.cut(ctx, earlyEffort) },
		func() { o.crossover(ctx) },
		func() { o.tryShortcut(ctx) },
		func() { o.cut(ctx, fullEffort) },
	}
	if len(p.Model.Group) > lpVisits {
		stages = []func(){func() { o.updateIncumbent(o.kick(ctx, first, loneKicks)) }}
	}
	for _, stage := range stages {
		if !o.Root.Closed() && ctx.Err() == nil {
			stage()
		}
	}
	o.Stopped = ctx.Err() != nil
	return o
}

func (o *Result) hasSpareThread() bool {
	return o.options.Threads > 1 && o.problem.stops() >= parallelStops
}

func (o *Result) cutSubtours(ctx context.Context, first []instance.Visit) {
	o.Root.Start(o.problem.arcs(o.Order), o.options.Seed)
	if o.hasSpareThread() {
		o.cutBeside(ctx, relax.Effort{}, func(ctx context.Context) []instance.Visit { return o.kick(ctx, first, earlyKicks) })
	} else {
		o.cut(ctx, relax.Effort{})
	}
}

func (o *Result) crossover(ctx context.Context) {
	guide := o.problem.NewGuide(o.Root, o.options.Seed)
	evolve := func(ctx context.Context) []instance.Visit { return guide.Evolve(ctx, nil, o.show) }
	if o.hasSpareThread() {
		o.cutBeside(ctx, fullEffort, evolve)
	} else {
		o.updateIncumbent(evolve(ctx))
	}
	o.Root.FixByReducedCost()
}

func (o *Result) tryShortcut(ctx context.Context) {
	if o.options.Shortcut == nil {
		return
	}
	o.cut(ctx, lightEffort)
	if o.Root.Closed() || ctx.Err() != nil {
		return
	}
	closed := o.options.Shortcut(ctx, o.Root, &o.Incumbent)
	o.updateIncumbent()
	if closed {
		o.Root.Lower = o.Cost
	}
}

// updateIncumbent keeps the best of some orders, and tells the relaxation of the best so far.
func (o *Result) updateIncumbent(orders ...[]instance.Visit) {
	o.problem.UpdateIncumbent(&o.Incumbent, orders...)
	o.Root.Upper = o.Cost
	if o.Order != nil {
		o.standing.Lower(o.Cost)
	}
}

// show passes on the cost of an order without keeping it. Any goroutine may call it.
func (o *Result) show(order []instance.Visit) {
	if o.options.Progress != nil || o.options.Gap > 0 {
		seen := Incumbent{Cost: graph.NoCost}
		o.problem.UpdateIncumbent(&seen, order)
		o.standing.Lower(seen.Cost)
	}
}

func (o *Result) kick(ctx context.Context, order []instance.Visit, perStop int) []instance.Visit {
	const perRound = 5
	for ; perStop > 0 && ctx.Err() == nil; perStop -= perRound {
		kicked := o.problem.space.Improve(ctx, order, perRound*o.problem.stops())
		if instance.IsTour(kicked, o.problem.Model.Group, o.problem.stops()) {
			order = kicked
		}
		o.show(order)
	}
	return order
}

// cuttingLoop allows fewer rounds on very large problems, where each takes seconds.
func (o *Result) cuttingLoop(ctx context.Context, e relax.Effort) {
	const roundsTimesPairs = 100_000_000
	visits := len(o.problem.Model.Group)
	e.Rounds = min(e.Rounds, 1+roundsTimesPairs/(visits*visits))
	if o.Root.CuttingLoop(ctx, e) {
		o.Root.Certify(ctx)
	}
}

func (o *Result) round(ctx context.Context) {
	if ctx.Err() == nil && !o.Root.Closed() {
		o.problem.merge(ctx, &o.Incumbent, o.problem.NewGuide(o.Root, o.options.Seed).Rounded(ctx)...)
		o.updateIncumbent()
	}
}

func (o *Result) cut(ctx context.Context, e relax.Effort) {
	o.cuttingLoop(ctx, e)
	o.round(ctx)
}

// cutBeside cuts while a search for a tour runs. Its tour is taken only when both are done, so timing changes nothing.
func (o *Result) cutBeside(ctx context.Context, e relax.Effort, search func(context.Context) []instance.Visit) {
	searching, stop := context.WithCancel(ctx)
	defer stop()
	var found []instance.Visit
	var beside parallel.Group
	beside.Go(func() { found = search(searching) })
	o.cuttingLoop(ctx, e)
	if o.Root.Closed() {
		stop()
		beside.Wait()
		return
	}
	beside.Wait()
	o.updateIncumbent(found)
	o.round(ctx)
}
