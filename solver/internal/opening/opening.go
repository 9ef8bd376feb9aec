// Package opening is what the heuristic and the exact engines do first: a good
// tour and the root's bound, each helping the other.
package opening

import (
	"context"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/localsearch"
	"github.com/graphtsp/graphtsp/solver/internal/relax"
)

// Problem is an instance of two groups or more, with or without its matrix.
type Problem struct {
	Model *relax.Model
	// Ceiling is above the cost of the best tour, if there is a tour.
	Ceiling graph.Cost

	space *localsearch.Space
	leg   func(from, to instance.Visit) graph.Cost
}

// Dense returns the problem of an instance.
func Dense(in *instance.Instance, seed uint64) *Problem {
	return &Problem{Model: relax.NewModel(in), Ceiling: in.Ceiling(), space: localsearch.New(in, seed), leg: in.Cost}
}

// Sparse returns a problem that has no matrix.
func Sparse(near *instance.Near, s instance.Settings) *Problem {
	var searching sync.Mutex
	search := near.NewSearch()
	leg := func(from, to instance.Visit) graph.Cost {
		if cost := near.Listed(from, to); cost < graph.NoCost {
			return cost
		}
		searching.Lock()
		defer searching.Unlock()
		return instance.CostBy(search, from, to)
	}
	return &Problem{Model: relax.NewSparseModel(near, s.Threads), Ceiling: near.Ceiling, space: localsearch.NewSparse(near, s.Seed), leg: leg}
}

// Best is the cheapest tour so far. Without one, Cost is the problem's Ceiling.
type Best struct {
	Order []instance.Visit
	Cost  graph.Cost
}

// Offer keeps each order that is a tour and cheaper than the best.
func (p *Problem) Offer(best *Best, orders ...[]instance.Visit) {
	for _, order := range orders {
		if !instance.IsTour(order, p.Model.Group, len(p.Model.Members)) {
			continue
		}
		var cost graph.Cost
		for i, from := range order {
			cost = min(cost+p.leg(from, order[(i+1)%len(order)]), graph.NoCost)
		}
		if cost < best.Cost {
			*best = Best{order, cost}
		}
	}
}

// Outcome puts a tour and a bound together.
func (b Best) Outcome(lower graph.Cost, closedBy string) instance.Outcome {
	switch {
	case b.Order == nil && lower >= b.Cost:
		return instance.Outcome{Cost: graph.NoCost, Lower: graph.NoCost}
	case b.Order == nil:
		return instance.Outcome{Cost: graph.NoCost, Lower: lower}
	case lower < b.Cost:
		return instance.Outcome{Order: b.Order, Cost: b.Cost, Lower: lower}
	}
	return instance.Outcome{Order: b.Order, Cost: b.Cost, Lower: b.Cost, ClosedBy: closedBy}
}

// Opening is the state after the root.
type Opening struct {
	Best
	Root *relax.Relaxation
	// Finished is false if the run is to end: by ctx, by memory, or because the gap is small enough.
	Finished bool

	problem  *Problem
	settings instance.Settings
	standing *standing
}

// Log is temporary.
func Log(format string, args ...any) {
	if cuts.Knob("log", 0) > 0 {
		fmt.Fprintf(os.Stderr, "%7.3f %s\n", time.Since(start).Seconds(), fmt.Sprintf(format, args...))
	}
}

// Play finds a tour and cuts the root. proof may be nil.
func Play(ctx context.Context, p *Problem, s instance.Settings, proof *relax.Steps) *Opening {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	o := &Opening{Best: Best{Cost: p.Ceiling}, Root: relax.New(p.Model), problem: p, settings: s}
	o.standing = &standing{Settings: s, cost: graph.NoCost, stop: stop}
	Log("begin")
	first := p.space.Improve(ctx, p.space.Nearest(), p.stops())
	o.offer(s.First, first)
	Log("first %d", o.Cost)
	o.Root.Proof, o.Root.Raised = proof, func() { o.standing.raise(o.Root.Lower) }
	defer func() { o.Root.Raised = nil }()
	if o.Root.BoundByCheapestLegs(); len(p.Model.Group) > lpVisits {
		o.offer(o.kick(ctx, first, loneKicks))
		return o
	}
	o.Root.Start(o.arcs(), s.Seed)
	steps := []func(){
		func() {
			if o.parallel() {
				o.cutBeside(ctx, relax.Effort{}, func(ctx context.Context) []instance.Visit { return o.kick(ctx, first, earlyKicks) })
			} else {
				o.cut(ctx, relax.Effort{})
			}
		},
		func() { o.cut(ctx, earlyEffort) },
		func() { o.breed(ctx) },
		func() { o.cut(ctx, o.rootEffort()) },
	}
	for _, step := range steps {
		if !o.Root.Closed() && ctx.Err() == nil {
			step()
		}
	}
	o.Finished = ctx.Err() == nil
	return o
}

const (
	// lpVisits is the size above which the LP is too large, and the bound is that of the cheapest legs.
	lpVisits = 8000
	// parallelStops is the size from which local search is worth a thread of its own.
	parallelStops = 300
	// The kicks for each stop while the first LP is solved, and where there is no LP.
	earlyKicks, loneKicks = 5, 100
)

var earlyEffort = relax.Effort{Rounds: int(cuts.Knob("early", 5))}

// rootEffort has fewer rounds on very large problems, where each takes seconds.
func (o *Opening) rootEffort() relax.Effort {
	visits := len(o.problem.Model.Group)
	return relax.Effort{Rounds: min(int(cuts.Knob("rootrounds", 100)), 1+100_000_000/(visits*visits)), Window: int(cuts.Knob("rootwindow", 5)), Share: cuts.Knob("rootshare", 0.03)}
}

func (p *Problem) stops() int { return len(p.Model.Members) }

func (o *Opening) parallel() bool {
	return o.settings.Threads > 1 && o.problem.stops() >= parallelStops
}

func (o *Opening) offer(orders ...[]instance.Visit) {
	o.problem.Offer(&o.Best, orders...)
	if o.Root.Upper = o.Cost; o.Order != nil {
		o.standing.lower(o.Cost)
	}
}

// show passes on the cost of an order without keeping it. Any goroutine may call it.
func (o *Opening) show(order []instance.Visit) {
	if o.settings.Progress != nil || o.settings.Gap > 0 {
		seen := Best{Cost: graph.NoCost}
		o.problem.Offer(&seen, order)
		o.standing.lower(seen.Cost)
	}
}

func (o *Opening) kick(ctx context.Context, order []instance.Visit, perStop int) []instance.Visit {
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

func (o *Opening) arcs() []relax.Arc {
	arcs := make([]relax.Arc, len(o.Order))
	for i, from := range o.Order {
		to := o.Order[(i+1)%len(o.Order)]
		arcs[i] = relax.Arc{From: from, To: to, Cost: o.problem.leg(from, to)}
	}
	return arcs
}

func (o *Opening) tighten(ctx context.Context, e relax.Effort) {
	if o.Root.Tighten(ctx, e) {
		o.Root.Certify(ctx)
	}
	Log("cut %.0f lower %d pivots %d %s", o.Root.Objective(), o.Root.Lower, o.Root.Pivots(), o.Root.Stats())
}

func (o *Opening) round(ctx context.Context) {
	if ctx.Err() == nil && !o.Root.Closed() {
		o.problem.Merge(ctx, &o.Best, o.problem.NewGuide(o.Root, o.settings.Seed).Rounded(ctx)...)
		o.offer()
		Log("rounded %d", o.Cost)
	}
}

func (o *Opening) cut(ctx context.Context, e relax.Effort) {
	o.tighten(ctx, e)
	o.round(ctx)
}

// cutBeside cuts while a search for a tour runs. Its tour is taken only when both are done, so timing changes nothing.
func (o *Opening) cutBeside(ctx context.Context, e relax.Effort, search func(context.Context) []instance.Visit) {
	searching, stop := context.WithCancel(ctx)
	defer stop()
	found := make(chan []instance.Visit)
	go func() { found <- search(searching) }()
	if o.tighten(ctx, e); o.Root.Closed() {
		stop()
		<-found
		return
	}
	o.offer(<-found)
	Log("beside %d", o.Cost)
	o.round(ctx)
}

func (o *Opening) breed(ctx context.Context) {
	guide := o.problem.NewGuide(o.Root, o.settings.Seed)
	evolve := func(ctx context.Context) []instance.Visit {
		return guide.Evolve(ctx, o.problem.Population(), nil, o.show)
	}
	if o.parallel() {
		o.cutBeside(ctx, o.rootEffort(), evolve)
	} else {
		o.offer(evolve(ctx))
		Log("evolved %d", o.Cost)
	}
	o.Root.RuleOut()
}

// Population is the size of a genetic search that costs about as much as the root's cuts.
func (p *Problem) Population() int {
	return int(cuts.Knob("pop", float64(min(10+p.stops()/4, 100, 150_000/len(p.Model.Group)))))
}

// standing follows the best cost and bound across goroutines, and ends the run when they are close enough.
type standing struct {
	instance.Settings
	sync.Mutex
	cost, bound graph.Cost
	stop        context.CancelFunc
}

func (s *standing) raise(bound graph.Cost) { s.update(graph.NoCost, bound) }
func (s *standing) lower(cost graph.Cost)  { s.update(cost, 0) }

func (s *standing) update(cost, bound graph.Cost) {
	s.Lock()
	defer s.Unlock()
	if s.cost, s.bound = min(s.cost, cost), max(s.bound, bound); s.cost == graph.NoCost {
		return
	}
	s.Report(s.cost, s.bound)
	// A proof is left to end the run by itself, so that its tour does not depend on timing.
	if s.bound < s.cost && (s.Enough(s.cost, s.bound) || s.OutOfMemory()) {
		s.stop()
	}
}

var start = time.Now()
