package graphtsp

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/record"
)

// VerifyOptions say what to check. The zero value checks the tour that is annotated in the map.
type VerifyOptions struct {
	// Report is a JSON report, whose tour is checked in place of the annotated one.
	Report *formats.Source
	// Travel, like the options that the map was loaded with, comes before the rules that the tour recorded.
	Travel Travel
}

// Verdict is what [Map.Verify] confirmed.
type Verdict struct {
	Stops int `json:"stops"`
	// Cost is summed from the input's own numbers.
	Cost          float64 `json:"cost"`
	CostAttribute string  `json:"cost_attribute,omitempty"`
}

// storedTour is a tour that was read back, with the network that its rules make.
type storedTour struct {
	n     *network
	tour  *graph.Tour
	claim record.Claim
	// report is nil for an annotated tour.
	report *Report
}

// Verify follows a stored tour edge by edge, with none of the code that finds
// tours, and prices it afresh. A tour that is not legal, or that does not cost
// what it claims, is an [ErrRejected].
func (m *Map) Verify(ctx context.Context, opts VerifyOptions) (*Verdict, error) {
	var stored *storedTour
	var err error
	switch {
	case opts.Report != nil:
		stored, err = m.reportedTour(ctx, *opts.Report, opts.Travel)
	case record.HasTour(&m.doc.Annotations):
		stored, err = m.annotatedTour(ctx, opts.Travel)
	default:
		err = fault.At(m.source.Name, 0, "has no tour to check; annotate it with solve, or name a report with --tour-report")
	}
	if err != nil {
		return nil, err
	}
	cost, err := stored.check()
	if err != nil {
		return nil, err
	}
	return &Verdict{Stops: len(stored.tour.Stops), Cost: cost, CostAttribute: stored.n.travel.Cost}, nil
}

func (m *Map) annotatedTour(ctx context.Context, travel Travel) (*storedTour, error) {
	claim, err := record.DecodeClaim(&m.doc.Annotations)
	if errors.Is(err, record.ErrNewer) {
		return nil, fault.At(m.source.Name, 0, "the tour cannot be read: %v", err)
	} else if err != nil {
		return nil, rejectTour(err)
	}
	n, err := m.networkUnder(ctx, claim, travel)
	if err != nil {
		return nil, err
	}
	tour, err := record.DecodeTour(n.m.doc.Graph, &n.m.doc.Annotations)
	if err != nil {
		return nil, rejectTour(err)
	}
	return &storedTour{n: n, tour: tour, claim: claim}, nil
}

func rejectTour(why error) error { return fault.New(ErrRejected, "the tour is not valid: %v", why) }

// check returns the tour's true cost.
func (s *storedTour) check() (float64, error) {
	cost, err := s.n.Check(s.tour)
	if err == nil && s.report != nil {
		err = s.report.agreesWith(s.n.m.doc.Graph, s.tour, s.n.costs)
	}
	if err == nil {
		err = checkClaim(s.claim, cost)
	}
	if err != nil {
		return 0, rejectTour(err)
	}
	return cost, nil
}

func checkClaim(claim record.Claim, cost float64) error {
	number := record.Number
	switch {
	case !sameCost(claim.Cost, cost):
		return fmt.Errorf("it claims to cost %s, but its edges add up to %s", number(claim.Cost), number(cost))
	case claim.Status != "" && claim.Status != Optimal && claim.Status != Feasible:
		return fmt.Errorf("its status %q is neither %s nor %s", claim.Status, Optimal, Feasible)
	case claim.LowerBound > claim.Cost:
		return fmt.Errorf("its lower bound %s is above its cost %s", number(claim.LowerBound), number(cost))
	case claim.Status == Optimal && !sameCost(claim.LowerBound, cost):
		return fmt.Errorf("it is called optimal, but its lower bound %s is below its cost %s", number(claim.LowerBound), number(cost))
	}
	return nil
}

// sameCost allows only for another program having summed in floating point.
func sameCost(a, b float64) bool { return math.Abs(a-b) <= 1e-13*math.Max(a, b) }
