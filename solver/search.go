package solver

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// search makes sure of a first tour, and falls back on that if the engine has no better one in time.
func (r *run) search(ctx context.Context, res *Result) (found, error) {
	r.streets = sync.OnceValue(r.reducedStreets)
	r.early = instance.Outcome{Cost: graph.NoCost}
	if r.groups >= earlyGroups {
		r.early = nearestNeighbour(ctx, r.Problem, r.groups)
	}
	if tell := r.Progress; tell != nil && r.early.Order != nil {
		r.Progress = func(cost, lower graph.Cost) { tell(min(cost, r.early.Cost), lower) }
		r.Progress(r.early.Cost, 0)
	}
	f, err := r.searchByEngine(ctx, res)
	if r.early.Order != nil && (errors.Is(err, errTooLate) || err == nil && f.Order == nil) {
		return exactly(r.early, res), nil
	}
	return f, err
}

// exactly wraps an outcome whose costs were not rounded.
func exactly(out instance.Outcome, res *Result) found {
	res.Cost = out.Cost
	return found{branchcut.Result{Outcome: out}, 1}
}

func (r *run) searchByEngine(ctx context.Context, res *Result) (found, error) {
	if r.Engine == Planar && !r.Nooses.All {
		if err := r.checkDrawable(); err != nil {
			return found{}, err
		}
	}
	if r.Engine == Planar && !r.Nooses.All || r.auto && r.groups >= streetGroups && !r.Proof {
		if out := r.overStreets(ctx); out.Order != nil {
			res.Engine = Planar
			r.settings(1, nil).Report(out.Cost, out.Lower)
			return exactly(out, res), nil
		}
	}
	switch {
	case r.Engine == Planar && !r.matrixFits(exactVisits):
		return found{}, errTooWide
	case r.Engine == Heuristic && !r.matrixFits(matrixVisits) && r.groups > 2:
		return r.withoutMatrixRefined(ctx, res)
	}
	return r.withMatrix(ctx, res)
}

// withShare returns a context that ends after a share of the time that is left.
func withShare(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}
