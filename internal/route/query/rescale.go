package query

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

// A plan's first scale is safe for any tour, so one very dear edge may make it too coarse for all
// the others. Once a tour is known, no dearer leg is of use, and the scale can be chosen by the tour.

// Blurred reports whether the scale may be too coarse for a tour: the cheapest legs keep few digits.
func (p *Plan) Blurred() bool {
	const enough = 1e9
	if !p.Rounded {
		return false
	}
	if p.covering != nil {
		return p.covering.leastCost() < enough
	}
	search, sum := p.NewSearch(), graph.Cost(0)
	for visit := 0; visit < len(p.Group) && sum < enough; visit++ {
		search(int32(visit), func(to int32, cost graph.Cost) bool {
			sum += cost
			return to == p.dummy
		})
	}
	return sum < enough
}

// ScaleFor returns the finest scale that serves once there is a tour of this cost.
func (p *Plan) ScaleFor(cost float64) exact.Scale {
	it := p.itinerary
	return it.metric.ScaleFor(cost, it.mostLegs(it.stops), cuts(it.metric, it.stops))
}

// Bound turns a bound on the tours of the plan's legs into one on all tours, since a rescaled plan lacks the dearest legs.
func (p *Plan) Bound(lower graph.Cost) graph.Cost {
	if p.safe {
		return lower
	}
	return min(lower, p.ceiling)
}

// OutlierScales are the other scales that a proof of version 1 may be in.
func (p *Plan) OutlierScales() []exact.Scale {
	it := p.itinerary
	if !p.Rounded || it.metric.Graph.Direct || p.covering != nil {
		return nil
	}
	return slices.Compact(it.metric.OutlierScales(it.mostLegs(it.stops), cuts(it.metric, it.stops)))
}

// Rescaled returns the plan for the same stops at another scale.
func (p *Plan) Rescaled(ctx context.Context, scale exact.Scale) (*Plan, error) {
	it := p.itinerary
	r, _, err := layWith(it.metric, it.Request, it.stops, it.zones, metric.Weights{Scale: scale, Measure: it.Measure})
	if err != nil {
		return nil, err
	}
	if r.losses() > 0 {
		return nil, errBadOrder
	}
	return newPlan(ctx, r, leftOut{p.Skipped, p.Uncovered}, false)
}
