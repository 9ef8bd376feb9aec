package graphtsp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/solver/proof"
)

// provedBound is a lower bound that a proof was seen to give, with its question.
type provedBound struct {
	proof.Bound
	n       *network
	request query.Request
	plan    *query.Plan
	header  proofHeader
	body    []byte
}

// checkProof checks a proof on a tour's network or, if n is nil, on the one that the proof names.
func (m *Map) checkProof(ctx context.Context, src formats.Source, n *network, opts VerifyOptions) (*provedBound, error) {
	header, body, err := parseProof(src)
	if err == nil && n == nil {
		n, err = m.claimedNetwork(ctx, record.Claim{CostAttribute: header.CostAttribute, Rules: header.Rules}, opts)
	}
	if err != nil {
		return nil, err
	}
	p := &provedBound{n: n, header: header, body: body}
	err = p.restate(ctx, header)
	if err != nil && ctx.Err() == nil {
		return p, fault.New(ErrRejected, "the proof is not for this graph: %v", err)
	}
	if err == nil {
		err = p.check(ctx, body, header.Scale == nil)
	}
	if errors.Is(err, ErrInput) {
		return nil, fault.At(src.Name, 2, "%v", err)
	}
	return p, stopped(err)
}

// restate finds the legs of a proof's question afresh.
func (p *provedBound) restate(ctx context.Context, header proofHeader) (err error) {
	if err := header.renumber(p.n.m); err != nil {
		return err
	}
	p.request, err = header.request(p.n)
	if err != nil {
		return err
	}
	p.plan, err = query.NewPlan(ctx, p.n.Metric, p.request)
	if err != nil || header.Scale == nil {
		return err
	}
	if *header.Scale < p.plan.ScaleFor(0) || *header.Scale > p.plan.Scale {
		return fmt.Errorf("its scale of %d does not suit these costs", *header.Scale)
	}
	p.plan, err = p.plan.Rescaled(ctx, *header.Scale)
	return err
}

// check finds the bound that a proof gives. One that names no scale may be in any of a few. Its bound
// holds at each where it passes, since legs are always rounded down, so the best counts.
func (p *provedBound) check(ctx context.Context, body []byte, anyScale bool) error {
	safe := p.plan
	err := p.checkAt(ctx, body, safe)
	for _, scale := range safe.OutlierScales() {
		if !anyScale || errors.Is(err, ErrInput) {
			break
		}
		other := *p
		plan, failure := safe.Rescaled(ctx, scale)
		if failure == nil && other.checkAt(ctx, body, plan) == nil && (err != nil || other.lowerBound() > p.lowerBound()) {
			*p, err = other, nil
		}
	}
	return err
}

func (p *provedBound) checkAt(ctx context.Context, body []byte, plan *query.Plan) (err error) {
	p.plan = plan
	if c := plan.Covering(); c != nil {
		p.Bound, err = proof.CheckWalk(ctx, body, c.Problem)
	} else {
		p.Bound, err = proof.Check(ctx, body, plan.Group, plan.NewSearch())
	}
	p.Lower = plan.Bound(p.Lower)
	return err
}

func (p *provedBound) lowerBound() float64 { return p.plan.Scale.Value(p.Lower) }

// ends returns the ids that an open tour must start and end at, if any, and whether the tour is closed.
func (p *provedBound) ends() (start, end string, closed bool) {
	r := p.request
	if r.FixedStart {
		start = r.Stops[0].ID
	}
	if r.FixedEnd {
		end = r.Stops[len(r.Stops)-1].ID
	}
	if !r.Open && !r.FixedEnd || r.FixedEnd && start == end {
		return "", "", true
	}
	return start, end, false
}

// covers checks that a tour is one of those that the bound speaks of.
func (p *provedBound) covers(tour *graph.Tour) error {
	start, end, closed := p.ends()
	if tour.Closed != closed || start != "" && tour.Stops[0].ID != start || end != "" && tour.Stops[len(tour.Stops)-1].ID != end {
		return errors.New("it starts or ends elsewhere")
	}
	stops, waiting := p.plan.Listed(), map[string][]graph.Stop{}
	own := p.n.ownStops(tour)
	if len(stops) != len(own) {
		return fmt.Errorf("it has %d stops, and the proof %d", len(own), len(stops))
	}
	if tour.Coverage != nil && slices.ContainsFunc(tour.Coverage.Missed, func(e graph.Edge) bool {
		return !slices.ContainsFunc(p.plan.Uncovered, func(s route.Street) bool { return s.Edge == e })
	}) {
		return errors.New("it covers other streets")
	}
	if p.request.KeepOrder && !slices.Equal(stopIDs(stops), stopIDs(tour.Stops)) {
		return errors.New("it does not keep the order of the proof's stops")
	}
	if p.request.KeepOrder != p.n.rules.KeepOrder {
		return errors.New("only one of the two keeps the order of the stops")
	}
	for _, stop := range stops {
		waiting[stop.ID] = append(waiting[stop.ID], stop)
	}
	// The walk must pass the places that the proof gives its stops.
	same := &graph.Tour{Stops: slices.Clone(tour.Stops), Legs: tour.Legs, Closed: tour.Closed}
	own = p.n.ownStops(same)
	for j, stop := range own {
		named := waiting[stop.ID]
		i := slices.IndexFunc(named, func(s graph.Stop) bool { return s.Node == stop.Node })
		if i < 0 {
			return fmt.Errorf("the proof has no such stop as %q", stop.ID)
		}
		own[j] = named[i]
		waiting[stop.ID] = slices.Delete(named, i, i+1)
	}
	_, err := p.n.check(same, p.request.Facing)
	return err
}

// reaches reports whether the bound meets a tour whose legs are rounded down as the proof's were.
func (p *provedBound) reaches(tour *graph.Tour, cost float64) bool {
	// The router cuts an edge at each stop, also one that a leg only passes, and may round down at each cut.
	var rounded, cuts graph.Cost
	for _, stop := range tour.Stops {
		if p.plan.Rounded && stop.Node == graph.NoNode {
			cuts += 2 // once in each direction
		}
	}
	for _, leg := range tour.Legs {
		rounded = min(rounded+max(p.units(leg)-cuts, 0)/p.Unit*p.Unit, graph.NoCost)
	}
	if tour.Coverage != nil { // there each pass is rounded by itself
		rounded -= (p.Unit - 1) * graph.Cost(roundings(tour))
	}
	// A proof chooses its own unit, and a coarse one must not pass for optimal.
	return rounded <= p.Lower && closeEnough(p.lowerBound(), cost, roundings(tour))
}

// units is at most what the router charged for a leg, and equal to it if the leg has whole edges only.
func (p *provedBound) units(leg graph.Leg) (sum graph.Cost) {
	for _, step := range leg.Steps {
		length := exact.Position(step.To) - exact.Position(step.From)
		units := p.n.Costs.Part(step.Dart.Edge(), length, p.plan.Scale)
		if length < exact.WholeEdge {
			units = max(units-1, 0)
		}
		sum = min(sum+units, graph.NoCost)
	}
	return sum
}

// judge says what the proof shows, and holds a stored tour of this cost, if there is one, to its claims.
func (p *provedBound) judge(stored *storedTour, cost float64) (*ProofVerdict, error) {
	v := &ProofVerdict{LowerBound: p.lowerBound()}
	v.Start, v.End, _ = p.ends()
	if stored == nil {
		return v, nil
	}
	if err := p.covers(stored.tour); err != nil {
		return nil, fault.New(ErrRejected, "the proof holds, but not for this tour: %v", err)
	}
	v.Optimal = p.reaches(stored.tour, cost)
	if v.Optimal && v.LowerBound < cost {
		v.Resolution = p.plan.Scale.Value(p.Unit)
	}
	if !v.Optimal && (stored.claim.Status == Optimal || stored.claim.LowerBound > v.LowerBound) {
		return nil, fault.New(ErrRejected, "the tour claims the lower bound %s, but the proof shows only %s",
			record.Number(stored.claim.LowerBound), record.Number(v.LowerBound))
	}
	return v, nil
}
