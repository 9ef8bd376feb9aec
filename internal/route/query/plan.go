package query

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

// Plan states a request as the solver's problem: groups of visits, and legs
// between visits. Stops at one place share a group, and an open tour has one
// more group, which joins its end to its start. Goroutines may share a Plan.
type Plan struct {
	// Group gives each visit's group.
	Group []int32
	// Scale is the unit of the legs' costs.
	Scale exact.Scale
	// Rounded means that the input has digits below that unit, and edges were rounded down.
	Rounded bool
	// Skipped are the stops that were left out.
	Skipped []Unreachable
	// Uncovered are the streets that were left out.
	Uncovered []route.Street

	itinerary *itinerary
	state     []vertex // by visit
	dummy     int32    // the visit that closes an open tour, or noVisit
	network   *legNetwork
	targets   *targets
	covering  *Covering
	// ceiling is the cost from which on legs are left out. At a safe scale there are none.
	ceiling graph.Cost
	safe    bool
}

const noVisit int32 = -1

// NewPlan lays stops on a metric. It fails with fault.ErrNoTour, naming every
// unreachable stop, unless the request allows skipping them.
func NewPlan(ctx context.Context, m *metric.Metric, request Request) (*Plan, error) {
	r, left, err := layReachable(ctx, m, request)
	if err != nil {
		return nil, err
	}
	if len(left.stops) > 0 && !request.SkipUnreachable {
		return nil, unreachableError(left.stops, "no tour visits every stop (Request.SkipUnreachable leaves these out):")
	}
	if err := left.refuseListed(m, request); err != nil {
		return nil, err
	}
	return newPlan(ctx, r, left, true)
}

// Lost returns the stops and the streets that NewPlan would leave out.
func Lost(ctx context.Context, m *metric.Metric, request Request) ([]Unreachable, []route.Street, error) {
	request.SkipUnreachable = true
	_, left, err := layReachable(ctx, m, request)
	return left.stops, left.streets, err
}

// leftOut is what no tour can take in.
type leftOut struct {
	stops   []Unreachable
	streets []route.Street
}

func layReachable(ctx context.Context, m *metric.Metric, request Request) (*reach, leftOut, error) {
	stops, err := request.normalize(m)
	var left leftOut
	request.Streets = left.withoutStreets(request.Streets, func(i int) bool { return len(request.Streets[i].Darts) == 0 })
	for err == nil {
		if len(stops)+len(request.Streets) == 0 {
			return nil, left, streetsError(m, left.streets, "no walk can cover any of the streets:")
		}
		var r *reach
		r, err = laySafely(ctx, m, request, stops)
		switch {
		case err != nil:
		case r.err != nil:
			err = r.err
		case len(r.lost) > 0:
			// A stop may have been the only place to turn, so the rest are judged afresh.
			stops, request.Streets = left.withoutLost(r)
		case request.KeepOrder && request.Open && len(stops) > 1 && (!request.FixedStart || !request.FixedEnd):
			request.FixedStart, request.FixedEnd = true, true
		default:
			return r, left, nil
		}
	}
	return nil, leftOut{}, err
}

// laySafely is lay, at a scale at which no tour can overflow.
func laySafely(ctx context.Context, m *metric.Metric, request Request, stops []placed) (*reach, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return lay(m, request, stops, metric.Weights{Scale: m.SafeScale(request.mostLegs(stops), cuts(m, stops)), Measure: request.Measure})
}

// cuts reports whether some street is cut.
func cuts(m *metric.Metric, stops []placed) bool {
	return m.TurnsAtBends() || slices.ContainsFunc(stops, func(stop placed) bool { return stop.spot.Node == graph.NoNode })
}

// mostLegs is at least the number of legs in a best tour, where a pass along a piece of a street counts as one too.
func (r Request) mostLegs(stops []placed) int {
	if len(r.Streets) == 0 {
		return len(stops) + 1
	}
	return 4*len(stops) + 2*len(r.Streets) + 1
}

// withoutLost returns the stops and the streets that remain.
func (l *leftOut) withoutLost(r *reach) (kept []placed, _ []route.Street) {
	for i, stop := range r.stops {
		if reason, lost := r.lost[i]; lost {
			l.stops = append(l.stops, Unreachable{stop.Stop, reason})
		} else {
			kept = append(kept, stop)
		}
	}
	lost := make([]bool, len(r.Streets))
	for i, piece := range r.pieces {
		_, isLost := r.lost[len(r.stops)+i]
		lost[piece.street] = lost[piece.street] || isLost
	}
	return kept, l.withoutStreets(r.Streets, func(i int) bool { return lost[i] })
}

// newPlan may use a hierarchy only at a safe scale.
func newPlan(ctx context.Context, r *reach, left leftOut, safe bool) (*Plan, error) {
	r.dropUnusable()
	it := r.itinerary
	p := &Plan{
		Scale: it.weights.Scale, Rounded: it.weights.Scale > it.metric.ExactScale(cuts(it.metric, it.stops)),
		safe: safe, ceiling: graph.NoCost / graph.Cost(it.mostLegs(it.stops)), Skipped: left.stops, Uncovered: left.streets, itinerary: it, dummy: noVisit,
	}
	if len(it.Streets) > 0 {
		return p, p.stateCovering(ctx, r)
	}
	for i, g := range it.withoutTrapped() {
		for _, state := range g.states {
			p.Group, p.state = append(p.Group, int32(i)), append(p.state, state)
		}
	}
	if it.Open {
		p.dummy, p.Group = int32(len(p.Group)), append(p.Group, int32(len(it.groups)))
	}
	var sources, targets []vertex
	for i, g := range it.groups {
		if i == 0 || i < len(it.groups)-1 || !it.FixedEnd {
			sources = append(sources, g.states...)
		}
		if i > 0 || !it.Open || !it.FixedStart {
			targets = append(targets, g.states...)
		}
	}
	var err error
	p.network, err = it.newLegNetwork(ctx, sources, targets, safe)
	if err != nil {
		return nil, err
	}
	p.targets = p.newTargets()
	return p, nil
}

// Stops returns those of a visit, in the order in which they are served.
func (p *Plan) Stops(visit int32) (stops []graph.Stop) {
	if visit == p.dummy {
		return nil
	}
	for _, i := range p.itinerary.groups[p.Group[visit]].stops {
		stops = append(stops, p.itinerary.stops[i].Stop)
	}
	return stops
}

// AnyOrder reports whether every shortest path between two visits is a leg.
func (p *Plan) AnyOrder() bool { return p.itinerary.Last == "" && !p.itinerary.KeepOrder }

// Facing returns that of the request.
func (p *Plan) Facing() func(graph.Stop) graph.Direction { return p.itinerary.Facing }

// Listed returns the stops that a tour visits, in the order given.
func (p *Plan) Listed() (stops []graph.Stop) {
	for _, stop := range p.itinerary.stops {
		stops = append(stops, stop.Stop)
	}
	return stops
}
