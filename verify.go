package graphtsp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/clock"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/stored/record"
)

// VerifyOptions say what to check. The zero value checks the tour that is annotated in the map.
type VerifyOptions struct {
	// Report is a JSON report, whose tour is checked in place of the annotated one.
	Report *formats.Source
	// Proof is a proof of a lower bound, from Solution.Proof. It may be checked without a tour.
	Proof *formats.Source
	// Travel, like the options that the map was loaded with, comes before the rules that the tour recorded.
	Travel Travel
	// These hold the tour to a rule that it recorded as lifted.
	ObeyTurnRestrictions, ObeyPrivate, ObeyDirections bool
}

// Verdict is what [Map.Verify] confirmed.
type Verdict struct {
	Stops int `json:"stops"`
	// Streets counts those that the walk covers.
	Streets int `json:"streets,omitempty"`
	// Cost is summed from the input's own numbers. It is nil if a proof was checked without a tour.
	Cost          *float64 `json:"cost,omitempty"`
	CostAttribute string   `json:"cost_attribute,omitempty"`
	// Proof is nil if none was checked. The tour's status and bound are then only its own word.
	Proof *ProofVerdict `json:"proof,omitempty"`
}

// ProofVerdict is what a proof showed.
type ProofVerdict struct {
	// LowerBound holds for every tour through the stops and along the streets. Start and End are the fixed ends of an open one.
	LowerBound float64 `json:"lower_bound"`
	Start      string  `json:"start,omitempty"`
	End        string  `json:"end,omitempty"`
	// Optimal means that the bound meets the tour's cost, with costs rounded down to any Resolution.
	Optimal    bool    `json:"optimal"`
	Resolution float64 `json:"resolution,omitempty"`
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
// tours, and prices it afresh. A tour that is not legal or does not cost what it
// claims, and a proof that does not hold or does not show the tour's bound, are an [ErrRejected].
// A tour that release 1 found on OpenStreetMap is rejected only if a corrected road rule bears on it, and the error names that rule.
func (m *Map) Verify(ctx context.Context, opts VerifyOptions) (*Verdict, error) {
	v, err := m.verify(ctx, opts)
	if errors.Is(err, ErrRejected) && m.format.ReadEarlier != nil {
		return m.verifyEarlier(ctx, opts, err)
	} else if err != nil {
		return nil, err
	}
	return &v.Verdict, nil
}

// verified is a verdict with what it is about, as far as the check got.
type verified struct {
	Verdict
	n *network
	// stored is nil without a tour, and bound without a proof.
	stored *storedTour
	bound  *provedBound
}

func (m *Map) verify(ctx context.Context, opts VerifyOptions) (v *verified, err error) {
	v = &verified{}
	v.stored, err = m.storedTour(ctx, opts)
	if err != nil {
		return v, err
	}
	var cost float64
	if v.stored != nil {
		cost, err = v.stored.check()
		v.n, v.Verdict = v.stored.n, Verdict{Stops: len(v.stored.tour.Stops), Cost: &cost, CostAttribute: v.stored.n.costAttribute}
		if coverage := v.stored.tour.Coverage; coverage != nil {
			v.Streets = coverage.Streets
		}
	}
	if err != nil || opts.Proof == nil {
		return v, err
	}
	v.bound, err = m.checkProof(ctx, *opts.Proof, v.n, opts)
	if err != nil {
		return v, err
	}
	v.n, v.Stops, v.CostAttribute = v.bound.n, len(v.bound.plan.Listed()), v.bound.n.costAttribute
	v.Streets = len(v.bound.request.Streets) - len(v.bound.plan.Uncovered)
	v.Proof, err = v.bound.judge(v.stored, cost)
	return v, err
}

// storedTour returns nil if there is only a proof to check.
func (m *Map) storedTour(ctx context.Context, opts VerifyOptions) (*storedTour, error) {
	switch {
	case opts.Report != nil:
		return m.reportedTour(ctx, opts)
	case record.HasTour(&m.doc.Annotations):
		return m.annotatedTour(ctx, opts)
	case opts.Proof != nil:
		return nil, nil
	}
	return nil, fault.At(m.source.Name, 0, "has no tour to check; annotate it with solve, or name a report with VerifyOptions.Report")
}

func (m *Map) annotatedTour(ctx context.Context, opts VerifyOptions) (*storedTour, error) {
	claim, err := record.DecodeClaim(&m.doc.Annotations)
	if record.Unreadable(err) {
		return nil, fault.At(m.source.Name, 0, "the tour cannot be read: %v", err)
	} else if err != nil {
		return nil, rejectTour(err)
	}
	n, err := m.claimedNetwork(ctx, claim, opts)
	if err != nil {
		return nil, err
	}
	if err := n.m.lostStretch(); err != nil {
		return nil, rejectTour(err)
	}
	tour, err := record.DecodeTour(n.m.doc.Graph, &n.m.doc.Annotations)
	if err != nil {
		return nil, rejectTour(err)
	}
	return &storedTour{n: n, tour: tour, claim: claim}, nil
}

// claimedNetwork returns the network of a stored claim. What opts and the map's own options set comes first.
func (m *Map) claimedNetwork(ctx context.Context, claim record.Claim, opts VerifyOptions) (*network, error) {
	rules, cost := claim.Rules, cmp.Or(opts.Travel.Cost, claim.CostAttribute)
	rules.IgnoreTurnRestrictions = rules.IgnoreTurnRestrictions && !opts.ObeyTurnRestrictions
	rules.AllowPrivate = rules.AllowPrivate && !opts.ObeyPrivate
	rules.Undirected = rules.Undirected && !opts.ObeyDirections
	if opts.Travel.Cost != "" || opts.Travel.UnitCost {
		cost, rules.UnitCost = opts.Travel.Cost, false
	}
	return m.networkUnder(ctx, cost, m.rules(rules, opts.Travel))
}

func rejectTour(why error) error { return fault.New(ErrRejected, "the tour is not valid: %v", why) }

// check returns the tour's true cost.
func (s *storedTour) check() (float64, error) {
	cost, err := s.n.check(s.tour, s.n.facing())
	if err == nil && s.report != nil {
		err = s.report.agreesWith(s.n.m.doc.Graph, s.tour, s.n.Costs)
	}
	if err == nil {
		err = clock.Check(s.n.Graph, s.n.m.source.Name, s.tour, s.claim)
	}
	if err == nil {
		err = checkClaim(s.claim, cost, roundings(s.tour))
	}
	if err != nil {
		return 0, rejectTour(err)
	}
	return cost, nil
}

func checkClaim(claim record.Claim, cost float64, legs int) error {
	number := record.Number
	switch {
	case !sameCost(claim.Cost, cost):
		return fmt.Errorf("it claims to cost %s, but its edges add up to %s", number(claim.Cost), number(cost))
	case claim.Status != "" && claim.Status != Optimal && claim.Status != Feasible:
		return fmt.Errorf("its status %q is neither %s nor %s", claim.Status, Optimal, Feasible)
	case claim.LowerBound > claim.Cost:
		return fmt.Errorf("its lower bound %s is above its cost %s", number(claim.LowerBound), number(cost))
	case claim.Status == Optimal && !sameCost(claim.LowerBound, cost) && (claim.Resolution <= 0 || !closeEnough(claim.LowerBound, cost, legs)):
		return fmt.Errorf("it is called optimal, but its lower bound %s is below its cost %s", number(claim.LowerBound), number(cost))
	}
	return nil
}

// sameCost allows only for another program having summed in floating point.
func sameCost(a, b float64) bool { return math.Abs(a-b) <= 1e-13*math.Max(a, b) }
