package query

import (
	"context"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/internal/route/legs"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

// Matrix has a row for each source and a column for each target.
type Matrix struct {
	// Costs are in the input's unit, and +Inf where there is no way.
	Costs [][]float64
	// Measures is nil unless the request has a measure.
	Measures [][]uint32
}

// NewMatrix finds the best way from some of a request's stops to others, which are given by their positions; nil means all.
// Every leg may start facing either way. A cost is exact, or keeps at least twelve digits however dear the others are.
func NewMatrix(ctx context.Context, m *metric.Metric, request Request, sources, targets []int) (*Matrix, error) {
	request = Request{Stops: request.Stops, Facing: request.Facing, Measure: request.Measure, Threads: request.Threads, Apart: true}
	stops, err := request.place(m)
	if err != nil {
		return nil, err
	}
	all := make([]int, len(stops))
	for i := range all {
		all[i] = i
	}
	if sources == nil {
		sources = all
	}
	if targets == nil {
		targets = all
	}
	if slices.ContainsFunc(slices.Concat(sources, targets), func(i int) bool { return i < 0 || i >= len(stops) }) || len(sources)*len(targets) == 0 {
		return nil, fault.New(fault.ErrUsage, "a table needs sources and targets, which are numbered from 0 to %d", len(stops)-1)
	}
	weights := metric.Weights{Scale: m.SafeScale(1, cuts(m, stops)), Measure: request.Measure}
	zones := ownZones(m, stops, nil)
	if len(m.Graph.NoThrough) > 0 {
		r, err := lay(m, request, stops, weights)
		if err != nil {
			return nil, err
		}
		zones = r.zones
	}
	x := newMatrix(len(sources), len(targets), request.Measure != nil)
	const enough, step = 1e12, 6 // units, and digits: a cost below the first still fits after a step
	for first := true; ; first = false {
		it, err := newItinerary(m, request, stops, zones, weights)
		if err != nil {
			return nil, err
		}
		arcs, err := it.legsBetween(ctx, sources, targets, first)
		if err != nil {
			return nil, err
		}
		cheapest := x.update(arcs, weights.Scale, func(from, to int) bool { return stops[sources[from]].spot == stops[targets[to]].spot })
		// Parts of edges have nine more decimals, of which a few are plenty.
		if cheapest >= enough || weights.Scale <= max(m.ExactScale(cuts(m, stops)), m.Costs.Finest()-step) {
			return x, nil
		}
		weights.Scale = max(weights.Scale-step, m.ExactScale(cuts(m, stops)))
	}
}

func newMatrix(rows, columns int, measured bool) *Matrix {
	x := &Matrix{}
	for range rows {
		x.Costs = append(x.Costs, slices.Repeat([]float64{math.Inf(1)}, columns))
		if measured {
			x.Measures = append(x.Measures, make([]uint32, columns))
		}
	}
	return x
}

// update takes the legs that fit at a scale, and returns the cheapest between different places.
func (x *Matrix) update(arcs [][]legs.Arc, scale exact.Scale, samePlace func(from, to int) bool) graph.Cost {
	cheapest := graph.NoCost
	for from, row := range arcs {
		for to, a := range row {
			if a.Cost == graph.NoCost {
				continue
			}
			x.Costs[from][to] = scale.Value(a.Cost)
			if x.Measures != nil {
				x.Measures[from][to] = a.Measure
			}
			if !samePlace(from, to) {
				cheapest = min(cheapest, a.Cost)
			}
		}
	}
	return cheapest
}

func (it *itinerary) legsBetween(ctx context.Context, sources, targets []int, mayUseHierarchy bool) ([][]legs.Arc, error) {
	from, sets := make([]vertex, len(sources)), make([][]vertex, len(targets))
	for i, stop := range sources {
		from[i] = it.groups[stop].states[0]
	}
	for i, stop := range targets {
		sets[i] = it.groups[stop].states
	}
	to := it.AddArrivals(sets...)
	network, err := it.newLegNetwork(ctx, from, to, mayUseHierarchy)
	if err != nil {
		return nil, err
	}
	return network.table(ctx, it.Threads, from, to)
}

// table returns the best path from each of some states to each of others.
func (n *legNetwork) table(ctx context.Context, threads int, from, to []vertex) ([][]legs.Arc, error) {
	targets, rows := make([]vertex, len(to)), make([][]legs.Arc, len(from))
	for i, state := range to {
		targets[i] = n.vertex(state)
	}
	complete := parallel.Each(ctx, threads, len(from), func() func(int) {
		var tree legs.Tree
		return func(i int) {
			n.restart(&tree, from[i])
			rows[i] = make([]legs.Arc, len(targets))
			for j, target := range targets {
				rows[i][j] = tree.Reach(target)
			}
		}
	})
	if !complete {
		return nil, ctx.Err()
	}
	return rows, nil
}

// Measures returns the request's measure of the leg between each two visits. It is 0 for
// the visit that closes an open tour, and means nothing where NewSearch yields no leg.
func (p *Plan) Measures(ctx context.Context) ([][]uint32, error) {
	rows, err := p.network.table(ctx, p.itinerary.Threads, p.state, p.state)
	if err != nil {
		return nil, err
	}
	measures := newMatrix(len(p.Group), len(p.Group), true).Measures
	for from, row := range rows {
		for to, a := range row {
			measures[from][to] = a.Measure
		}
	}
	return measures, nil
}
