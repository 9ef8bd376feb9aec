package solver

import (
	"context"
	"runtime"
	"slices"
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver/internal/heldkarp"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/localsearch"
)

// subsetGroups is the size up to which the subset program is the fastest engine.
const subsetGroups = 12

// Solve returns the best tour found before ctx ends, with its bound. It fails
// when no tour exists, or when ctx ends before there is one.
func Solve(ctx context.Context, p Problem, opts Options) (Result, error) {
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	groups := len(instance.MembersOf(p.Group))
	res := Result{Engine: opts.Engine, Resolution: 1}
	if res.Engine == "" || res.Engine == Auto {
		if res.Engine = Heuristic; groups <= subsetGroups {
			res.Engine = HeldKarp
		}
	}
	start := time.Now()
	in := matrixOf(ctx, p, opts.Threads)
	if in == nil {
		return res, errTooLate
	}
	res.MatrixTime = time.Since(start)
	var out instance.Outcome
	if res.Engine == HeldKarp || groups <= subsetGroups {
		var err error
		if out, err = heldkarp.Solve(ctx, in); err != nil {
			return res, err
		}
	} else {
		out.Order = localsearch.New(in, opts.Seed).Evolve(ctx, localsearch.Evolution{Size: 30})
		if out.Cost = in.Price(out.Order); out.Cost == graph.NoCost {
			out.Order = nil
		}
	}
	if out.Order == nil {
		if out.Lower == graph.NoCost {
			return res, errNoTour
		}
		return res, errTooLate
	}
	first := max(0, slices.IndexFunc(out.Order, func(v int32) bool { return p.Group[v] == 0 }))
	res.Order = slices.Concat(out.Order[first:], out.Order[:first])
	res.Cost, res.Lower, res.Optimal, res.ClosedBy = out.Cost, out.Lower, out.Lower == out.Cost, out.ClosedBy
	return res, nil
}

var (
	errNoTour  = fault.New(fault.ErrNoTour, "no order of the stops has a way from each to the next")
	errTooLate = fault.New(fault.ErrLimit, "the run ended before any tour was found; allow it more time with --time-limit")
)
