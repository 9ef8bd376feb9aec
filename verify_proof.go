package graphtsp

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/solver/proof"
)

// provedBound is a lower bound that a proof was seen to give, with its question.
type provedBound struct {
	proof.Bound
	n       *network
	request route.Request
	plan    *route.Plan
}

// checkProof checks a proof on a tour's network or, if n is nil, on the one that the proof names.
func (m *Map) checkProof(ctx context.Context, src formats.Source, n *network, opts VerifyOptions) (*provedBound, error) {
	header, body, err := parseProof(src)
	if err == nil && n == nil {
		n, err = m.networkUnder(ctx, record.Claim{CostAttribute: header.CostAttribute, Rules: header.Rules}, opts)
	}
	if err != nil {
		return nil, err
	}
	p := &provedBound{n: n}
	if p.request, err = header.request(n.m.doc.Graph); err == nil {
		p.plan, err = n.Plan(ctx, p.request)
	}
	if err != nil && ctx.Err() == nil {
		return nil, fault.New(ErrRejected, "the proof is not for this graph: %v", err)
	}
	if err == nil {
		p.Bound, err = proof.Check(ctx, body, p.plan.Group, p.plan.NewSearch())
	}
	if errors.Is(err, ErrInput) {
		return nil, fault.At(src.Name, 2, "%v", err)
	}
	return p, stopped(err)
}

func (p *provedBound) stops() []graph.Stop { return distinctStops(p.request.Stops, p.plan.Skipped) }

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
	stops, waiting := p.stops(), map[string][]graph.Stop{}
	if len(stops) != len(tour.Stops) {
		return fmt.Errorf("it has %d stops, and the proof %d", len(tour.Stops), len(stops))
	}
	for _, stop := range stops {
		waiting[stop.ID] = append(waiting[stop.ID], stop)
	}
	// The walk must pass the places that the proof gives its stops.
	same := graph.Tour{Legs: tour.Legs, Closed: tour.Closed}
	for _, stop := range tour.Stops {
		named := waiting[stop.ID]
		i := slices.IndexFunc(named, func(s graph.Stop) bool { return s.Node == stop.Node })
		if i < 0 {
			return fmt.Errorf("the proof has no such stop as %q", stop.ID)
		}
		same.Stops = append(same.Stops, named[i])
		waiting[stop.ID] = slices.Delete(named, i, i+1)
	}
	_, err := p.n.Check(&same)
	return err
}

// reaches reports whether the bound meets a tour whose legs are rounded down as the proof's were.
func (p *provedBound) reaches(tour *graph.Tour, cost float64) bool {
	var rounded graph.Cost
	for _, leg := range tour.Legs {
		rounded = min(rounded+p.units(leg)/p.Unit*p.Unit, graph.NoCost)
	}
	// A proof chooses its own unit, and a coarse one must not pass for optimal.
	const coarsestShare = 1e-9
	return rounded <= p.Lower && cost-p.plan.Scale.Value(p.Lower) <= coarsestShare*cost*float64(len(tour.Legs))
}

// units is at most what the router charged for a leg, and equal to it if the leg has whole edges only.
func (p *provedBound) units(leg graph.Leg) (sum graph.Cost) {
	for _, step := range leg.Steps {
		units := p.n.costs.Units(step.Dart.Edge(), p.plan.Scale)
		if share := exact.Position(step.To) - exact.Position(step.From); share < exact.WholeEdge {
			high, low := bits.Mul64(uint64(units), uint64(share))
			part, _ := bits.Div64(high, low, exact.WholeEdge)
			units = max(graph.Cost(part)-1, 0)
		}
		sum = min(sum+units, graph.NoCost)
	}
	return sum
}

// judge says what the proof shows, and holds a stored tour of this cost, if there is one, to its claims.
func (p *provedBound) judge(stored *storedTour, cost float64) (*ProofVerdict, error) {
	v := &ProofVerdict{LowerBound: p.plan.Scale.Value(p.Lower)}
	if v.Start, v.End, _ = p.ends(); stored == nil {
		return v, nil
	}
	if err := p.covers(stored.tour); err != nil {
		return nil, fault.New(ErrRejected, "the proof holds, but not for this tour: %v", err)
	}
	if v.Optimal = p.reaches(stored.tour, cost); v.Optimal && v.LowerBound < cost {
		v.Resolution = p.plan.Scale.Value(p.Unit)
	}
	if !v.Optimal && (stored.claim.Status == Optimal || stored.claim.LowerBound > v.LowerBound) {
		return nil, fault.New(ErrRejected, "the tour claims the lower bound %s, but the proof shows only %s",
			record.Number(stored.claim.LowerBound), record.Number(v.LowerBound))
	}
	return v, nil
}
