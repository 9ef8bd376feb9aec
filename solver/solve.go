package solver

import (
	"context"
	"runtime"
	"slices"
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/heldkarp"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/noose"
	"github.com/graphtsp/graphtsp/solver/internal/rootnode"
	"github.com/graphtsp/graphtsp/solver/internal/streets"
)

const (
	// subsetGroups is the size up to which the subset program is the fastest engine.
	subsetGroups = 12
	// matrixVisits is the size up to which Auto and Heuristic keep a matrix of all legs.
	matrixVisits = 1500
	// bytesPerLeg is about what an exact engine needs for each entry of the matrix.
	bytesPerLeg = 32
	// exactVisits is the size above which no exact engine is tried.
	exactVisits = 8000
	// finisherStates is the most that the noose program may spend on a node of branch and cut.
	finisherStates = 1 << 18
)

var (
	errNoTour  = fault.New(fault.ErrNoTour, "no order of the stops has a way from each to the next")
	errTooLate = fault.New(fault.ErrLimit, "the search ended before it found any tour; allow it more with Context.Deadline, or use Search.Engine branch-cut")
)

// run is one call of Solve. Its Engine is never Auto.
type run struct {
	Problem
	Options
	groups     int
	planarWork PlanarWork
	// auto means that the caller left the engine open.
	auto bool
	// early is a tour that was found before any engine ran. It may have no Order.
	early instance.Outcome
	// streets returns nil if the problem has none.
	streets func() *streets.Graph
}

// found is an engine's answer in a unit of its own.
type found struct {
	branchcut.Result
	unit graph.Cost
}

// Solve returns the best tour found before ctx ends, with its bound. It fails
// when no tour exists, or when ctx ends before there is one.
func Solve(ctx context.Context, p Problem, opts Options) (Result, error) {
	r := &run{Problem: p, Options: opts, groups: len(instance.MembersOf(p.Group))}
	if r.Threads <= 0 {
		r.Threads = runtime.GOMAXPROCS(0)
	}
	if err := r.checkNooses(); err != nil {
		return Result{}, err
	}
	if err := r.chooseEngine(); err != nil {
		return Result{}, err
	}
	res := Result{Engine: r.Engine, Resolution: 1}
	f, err := r.search(ctx, &res)
	switch {
	case err != nil:
		return res, err
	case f.Order == nil && f.Lower == graph.NoCost:
		return res, errNoTour
	case f.Order == nil:
		return res, errTooLate
	}
	first := max(0, slices.IndexFunc(f.Order, func(v int32) bool { return p.Group[v] == 0 }))
	res.Order = slices.Concat(f.Order[first:], f.Order[:first])
	res.Lower = f.Lower * f.unit
	if f.Lower == f.Cost && (res.Lower == res.Cost || !tooCoarse(f.unit, res.Cost)) {
		res.Optimal, res.ClosedBy = true, f.ClosedBy
	}
	res.Width, res.States, res.Nodes, res.Pivots = f.Width, f.States, f.Nodes, f.Pivots
	res.PlanarWork = r.planarWork
	if res.Lower < res.Cost && res.Optimal {
		res.Resolution *= f.unit
	}
	if r.Proof && res.Proof == nil {
		res.Proof, err = encodeProof(p.Group, f)
	}
	return res, err
}

func (r *run) chooseEngine() error {
	switch r.Engine {
	case "", Auto:
		r.auto = true
		switch {
		case r.groups <= subsetGroups && !r.Proof && heldkarp.Check(r.groups, len(r.Group), r.MaxMemory) == nil:
			r.Engine = HeldKarp
		case r.matrixFits(matrixVisits):
			r.Engine = BranchCut
		default:
			r.Engine = Heuristic
		}
	case HeldKarp, Planar:
		if r.Proof {
			return fault.New(fault.ErrUsage, "the %s engine writes no proof; with Search.Proof use auto, branch-cut or heuristic", r.Engine)
		}
		if err := heldkarp.Check(r.groups, len(r.Group), r.MaxMemory); err != nil && r.Engine == HeldKarp {
			return err
		}
		fallthrough
	case BranchCut:
		if !r.matrixFits(exactVisits) && (r.Engine != Planar || r.Nooses.All) {
			return fault.New(fault.ErrUsage, "the legs between %d stops do not fit the memory of the %s engine; use Search.Engine heuristic", r.groups, r.Engine)
		}
	case Heuristic:
	default:
		return fault.New(fault.ErrUsage, "there is no engine %q; use auto, held-karp, branch-cut, planar or heuristic", r.Engine)
	}
	return nil
}

func (r *run) matrixFits(visits int) bool {
	// A matrix of a few megabytes is less than the map that it comes from.
	const small = 400
	n := len(r.Group)
	return n <= visits && (n <= small || r.MaxMemory == 0 || int64(n*n)*bytesPerLeg <= r.MaxMemory)
}

// settings are those of a search whose costs are in a coarser unit.
func (o Options) settings(unit graph.Cost, first []instance.Visit) instance.Settings {
	return instance.Settings{First: first, Gap: o.Gap, Threads: o.Threads, Seed: o.Seed, MaxMemory: o.MaxMemory, Progress: o.Progress}.InUnits(unit, 0)
}

func (r *run) withMatrix(ctx context.Context, res *Result) (found, error) {
	start := time.Now()
	in := matrixOf(ctx, r.Problem, r.Threads)
	if in == nil {
		return found{}, errTooLate
	}
	res.MatrixTime = time.Since(start)
	f, err := r.runEngine(ctx, in, res)
	if f.Order != nil && r.groups > 1 {
		res.Cost = in.Price(f.Order)
	}
	return f, err
}

func (r *run) runEngine(ctx context.Context, in *instance.Instance, res *Result) (found, error) {
	switch {
	case r.Engine == HeldKarp || r.groups < 2:
		return r.subsets(ctx, in)
	case r.Engine == Planar:
		return r.planar(ctx, in)
	case r.Engine == Heuristic:
		return r.rounded(ctx, in, func(in *instance.Instance, s instance.Settings) branchcut.Result {
			return r.heuristic(ctx, rootnode.Dense(in, r.Seed), s)
		}), nil
	}
	if f, suits, err := r.asWalk(ctx, in, res); suits {
		return f, err
	}
	return r.rounded(ctx, in, func(in *instance.Instance, s instance.Settings) branchcut.Result {
		return branchcut.Solve(ctx, in, branchcut.Options{
			Settings: s, Proof: r.Proof, Finisher: noose.NewFinisher(in), FinisherStates: r.statesThatFit(finisherStates, r.Threads*bytesPerState), Thrifty: true,
		})
	}), nil
}

// subsets runs the subset program, and falls back on local search if that is cut short.
func (r *run) subsets(ctx context.Context, in *instance.Instance) (found, error) {
	out, err := heldkarp.Solve(ctx, in)
	if err == nil && out.Order == nil && out.Lower != graph.NoCost {
		if order := firstTour(context.WithoutCancel(ctx), in, r.Seed); order != nil {
			out.Order, out.Cost = order, in.Price(order)
		}
	}
	return found{Result: branchcut.Result{Outcome: out}, unit: 1}, err
}
