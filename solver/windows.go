package solver

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// Never is the latest time of a group that has none. No tour may last so long.
const Never = day.Never

// Windows give a Problem a clock, in any unit of time. The tour leaves the group
// Depot at its earliest time and must be back by its latest. The service of any
// other group must begin inside its window, and the vehicle waits if it is early.
type Windows struct {
	Depot int32
	// Duration is the time from the beginning of service at one visit to the arrival at another.
	Duration func(from, to int32) int64
	// Earliest and Latest are by group.
	Earliest, Latest []int64
}

// WindowsResult is the cheapest tour found that keeps the windows, or else the least late.
type WindowsResult struct {
	// Result.Order starts with the depot. The Lower of a late tour holds for all tours, on time or not.
	Result
	// Late is the sum over all groups of the time by which each misses its window.
	Late int64
	// Impossible means that no tour is on time, as has been proved.
	Impossible bool
	// Conflict may then name some groups that cannot all be on time, even if the tour leaves out the others.
	// One of them is late by at least By, whatever the order.
	Conflict []int32
	By       int64
}

// SolveWindows returns the best tour found before ctx ends. It fails as Solve does, and writes no proof.
// Options.Engine chooses how the tour without windows is found, and Heuristic also tries no proof.
func SolveWindows(ctx context.Context, p Problem, w Windows, opts Options) (WindowsResult, error) {
	if opts.Proof {
		return WindowsResult{}, fault.New(fault.ErrUsage, "a proof file cannot cover time windows; leave out Search.Proof")
	}
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	in := matrixOf(ctx, p, opts.Threads)
	if in == nil {
		return WindowsResult{}, errTooLate
	}
	d, relabel := w.dayOf(in)
	plain, err := solvePlain(ctx, p, d, opts)
	if err != nil {
		return WindowsResult{}, err
	}
	first := max(0, slices.IndexFunc(plain.Order, func(v int32) bool { return d.Group[v] == 0 }))
	plain.Order = slices.Concat(plain.Order[first:], plain.Order[:first])
	if d.Groups() < 2 || plain.Optimal && d.Measure(plain.Order).Late == 0 {
		return WindowsResult{Result: plain}, nil
	}
	res := searchDay(ctx, d, plain, opts)
	for i, g := range res.Conflict {
		res.Conflict[i] = relabel(g)
	}
	return res, nil
}

// dayOf exchanges the numbers of the depot and of group 0, which relabel does and undoes.
func (w Windows) dayOf(in *instance.Instance) (d *day.Day, relabel func(int32) int32) {
	relabel = func(g int32) int32 {
		if g == 0 || g == w.Depot {
			return w.Depot - g
		}
		return g
	}
	d = &day.Day{Durations: make([]day.Time, 0, len(in.Costs))}
	group := make([]int32, in.Visits())
	for u, g := range in.Group {
		group[u] = relabel(g)
		for v := range in.Group {
			d.Durations = append(d.Durations, w.Duration(int32(u), int32(v)))
		}
	}
	for g := range int32(in.Groups()) {
		d.Earliest, d.Latest = append(d.Earliest, w.Earliest[relabel(g)]), append(d.Latest, min(w.Latest[relabel(g)], Never))
	}
	d.Instance = instance.New(group, in.Costs)
	return d, relabel
}

// solvePlain spends a part of the time on the tour without windows. Where the windows settle
// much of the order that tour is of no use, and it only finds out whether there is any.
func solvePlain(ctx context.Context, p Problem, d *day.Day, opts Options) (Result, error) {
	opts.Progress, opts.Gap = nil, 0
	if d.Ordered() > 0.25 {
		if order := firstTour(ctx, d.Instance, opts.Seed); order != nil {
			return Result{Order: order, Cost: d.Price(order)}, nil
		}
		opts.Gap = 1
	}
	part, cancel := partOfTime(ctx)
	defer cancel()
	res, err := Solve(part, p, opts)
	if errors.Is(err, fault.ErrLimit) && ctx.Err() == nil {
		opts.Gap = 1
		return Solve(ctx, p, opts)
	}
	return res, err
}

// partOfTime ends after a sixth of the time that is left.
func partOfTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Until(deadline)/6)
	}
	return context.WithCancel(ctx)
}

// shortest returns the bound that a part of the time gives for an instance that has all its legs, and one visit to a group.
func (o Options) shortest(ctx context.Context, in *instance.Instance) graph.Cost {
	search := func(from int32, yield func(int32, graph.Cost) bool) {
		heads := slices.DeleteFunc(slices.Clone(in.Group), func(to int32) bool { return to == from })
		slices.SortFunc(heads, func(a, b int32) int { return cmp.Compare(in.Cost(from, a), in.Cost(from, b)) })
		for _, to := range heads {
			if !yield(to, in.Cost(from, to)) {
				return
			}
		}
	}
	part, cancel := partOfTime(ctx)
	defer cancel()
	res, err := Solve(part, Problem{Group: in.Group, NewSearch: func() Search { return search }}, Options{Threads: o.Threads, MaxMemory: o.MaxMemory})
	if err != nil {
		return 0
	}
	return res.Lower
}

// searchDay runs the engine, on legs that are rounded down if the tour has too many units.
func searchDay(ctx context.Context, d *day.Day, plain Result, opts Options) WindowsResult {
	step := instance.CommonStep(d.Costs)
	unit := instance.UnitFor(plain.Cost, step)
	coarse := *d
	coarse.Instance = inUnits(d.Instance, unit)
	// Rounding takes less than a unit from each leg.
	lower := plain.Lower / unit
	if unit > step {
		lower = max(0, lower-graph.Cost(d.Groups()))
	}
	found := windows.Solve(ctx, &coarse, windows.Options{
		Settings: opts.settings(unit, plain.Order), Lower: lower, Heuristic: opts.Engine == Heuristic, Shortest: opts.shortest,
	})
	res := WindowsResult{Late: found.Late, Impossible: found.Lower == graph.NoCost, Conflict: found.Conflict.Groups, By: found.Conflict.By}
	res.Result = Result{Order: found.Order, Cost: d.Price(found.Order), Lower: plain.Lower, Resolution: 1, Engine: "time-windows", Nodes: found.Branches}
	if found.Late > 0 {
		return res
	}
	res.Lower, res.Optimal = max(plain.Lower, found.Lower*unit), found.Lower == found.Cost
	if res.Optimal {
		res.ClosedBy = found.ClosedBy
	}
	if res.Optimal && res.Lower < res.Cost {
		res.Resolution = unit
	}
	return res
}
