// Package regions improves a large tour piece by piece. It takes the stops around
// one stop, shrinks each stretch of the tour outside them to a single stop, and
// has that small problem solved exactly.
package regions

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Options tune Improve.
type Options struct {
	// Size is the number of visits in a region.
	Size    int
	Threads int
	Seed    uint64
	// Solve returns an order that is no worse than the first. Goroutines call it side by side.
	Solve func(ctx context.Context, in *instance.Instance, first []instance.Visit) []instance.Visit
	// Improved is told of each better cost.
	Improved func(graph.Cost)
}

// Improve goes over the tour once, in regions that overlap, and returns a tour that is no worse with its cost.
// Regions that do not touch are solved in parallel. Their results are taken in
// the order that they started, so the outcome does not depend on timing.
func Improve(ctx context.Context, near *instance.Near, order []instance.Visit, opts Options) ([]instance.Visit, graph.Cost) {
	t := newTour(near, order)
	rng := rand.New(rand.NewPCG(opts.Seed, 5))
	centres := rng.Perm(len(t.members))
	covered, busy := make([]bool, len(t.members)), make([]bool, len(t.members))
	searches := make([]instance.Search, max(1, opts.Threads))
	for i := range searches {
		searches[i] = near.NewSearch()
	}
	var running []*region
	var workers parallel.Group
	defer workers.Wait()
	finishOldest := func() {
		r := running[0]
		running = running[1:]
		<-r.done
		searches = append(searches, r.search)
		for _, g := range r.groups {
			busy[g] = false
		}
		if t.adopt(r) {
			opts.Improved(t.cost)
		}
	}
	for _, centre := range centres {
		if ctx.Err() != nil {
			break
		}
		if covered[centre] {
			continue
		}
		groups := t.around(int32(centre), opts.Size)
		for len(searches) == 0 || slices.ContainsFunc(groups, func(g int32) bool { return busy[g] }) {
			finishOldest()
		}
		// The outer half needs a region of its own, in which it has room on all sides.
		for i, g := range groups {
			busy[g], covered[g] = true, covered[g] || 2*i < len(groups)
		}
		r := t.cut(groups)
		r.search, searches = searches[0], searches[1:]
		running = append(running, r)
		workers.Go(func() {
			defer close(r.done)
			r.solve(ctx, opts)
		})
	}
	for len(running) > 0 {
		finishOldest()
	}
	return t.order(), t.cost
}
