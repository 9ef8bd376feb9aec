package graphtsp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/stored/relocate"
	"github.com/graphtsp/graphtsp/solver/proof"
)

// recutSlack is how far a leg's metres or seconds may differ between two readings
// of a map. Each edge is rounded to a thousandth, and they cut ways at other nodes.
const recutSlack = 0.01

// reproofTime bounds the search for a new proof of an old bound.
const reproofTime = time.Minute

// verifyEarlier checks what release 1 stored, exactly, on the map as release 1 read it.
// It then carries that over to today's reading. For files that are not release 1's, today's rejection stands.
func (m *Map) verifyEarlier(ctx context.Context, opts VerifyOptions, rejection error) (*Verdict, error) {
	format, options := m.format, m.options
	format.Read, format.ReadEarlier = format.ReadEarlier, nil
	options.Format, options.Formats = format.Name, options.Formats.With(format)
	earlier, err := parse(ctx, m.source, options)
	if errors.Is(err, ErrInput) {
		return nil, rejection
	} else if err != nil {
		return nil, err
	}
	old, err := earlier.verify(ctx, opts)
	switch {
	case err != nil && (ctx.Err() != nil || old.isFromRelease1() || m.isLayer() && old.stored != nil):
		return nil, err
	case err != nil || record.VersionFor(old.n.rules) > 1:
		return nil, rejection
	case m.doc.Stretch == nil:
		return &old.Verdict, nil
	}
	now, err := m.networkUnder(ctx, old.n.costAttribute, old.n.rules)
	if err != nil {
		return nil, err
	}
	c := correction{old.n, now, relocate.Carrier{From: relocate.NewIndex(old.n.m.doc), To: relocate.NewIndex(now.m.doc)}}
	if old.stored != nil {
		err = c.keepsTour(old.stored.tour)
	}
	if err == nil && old.bound != nil {
		err = c.keepsBound(ctx, old.bound)
	}
	if err != nil {
		return nil, stopped(err)
	}
	return &old.Verdict, nil
}

// isFromRelease1 reports whether a check got as far as a report or a proof that release 1 wrote.
func (v *verified) isFromRelease1() bool {
	if v.bound != nil {
		return v.bound.header.Numbering == ""
	}
	return v.stored != nil && v.stored.report != nil && v.stored.report.Version == 1 && v.stored.report.Walk.Numbering == ""
}

// correction is the step from one reading of a map to another.
type correction struct {
	from, to *network
	relocate.Carrier
}

func (c correction) reversed() correction {
	return correction{c.to, c.from, relocate.Carrier{From: c.To, To: c.From}}
}

// price returns what a tour costs in the other reading, or why it is not legal there.
func (c correction) price(tour *graph.Tour) (float64, error) {
	carried, err := c.Tour(tour)
	if err != nil {
		return 0, err
	}
	return c.to.check(carried, nil)
}

// blame names the ways and rules behind a complaint about a tour or, without one, behind a change in its cost.
func (c correction) blame(in *relocate.Index, tour *graph.Tour, complaint error) string {
	return c.Blame(in, tour, complaint, complaint == nil && c.to.costAttribute == "time")
}

func (c correction) keepsTour(tour *graph.Tour) error {
	was := c.from.Costs.Price(tour.Legs...)
	cost, err := c.price(tour)
	if err == nil && math.Abs(cost-was) <= recutSlack*float64(len(tour.Legs)) {
		return nil
	}
	blamed := c.blame(c.From, tour, err)
	if err == nil {
		err = fmt.Errorf("it costs %s, not %s", record.Number(cost), record.Number(was))
	}
	return fault.New(ErrRejected, "the tour was valid in release 1, but a road rule has been corrected since (%s), and now %v; solve it again", blamed, err)
}

// keepsBound tries a proof on today's legs. If they differ too much, it proves the bound afresh or finds a tour below it.
func (c correction) keepsBound(ctx context.Context, old *provedBound) error {
	plan, err := c.plan(ctx, old)
	if err != nil || c.proves(ctx, old, plan) {
		return err
	}
	limited, cancel := context.WithTimeout(ctx, reproofTime)
	defer cancel()
	found, err := c.to.search(limited, plan, Search{Proof: true})
	if err != nil {
		return err
	}
	wanted := old.lowerBound() - recutSlack*float64(len(found.tour.Legs))
	if found.cost < wanted {
		_, complaint := c.reversed().price(found.tour)
		return fault.New(ErrRejected, "the proof held in release 1, but a road rule has been corrected since (%s), and now a tour costs %s, below its bound of %s; solve it again",
			c.blame(c.To, found.tour, complaint), record.Number(found.cost), record.Number(old.lowerBound()))
	}
	fresh := provedBound{n: c.to}
	if err := fresh.checkAt(ctx, found.Proof, found.plan); err != nil || fresh.lowerBound() >= wanted {
		return err
	}
	return fault.New(ErrLimit, "the proof held in release 1, but road rules have been corrected since, and its bound was not proved again within %v; solve it again", reproofTime)
}

// plan restates a proof's question, for the stops that it served.
func (c correction) plan(ctx context.Context, old *provedBound) (plan *query.Plan, err error) {
	start, end, closed := old.ends()
	request := query.Request{Open: !closed, FixedStart: start != "", FixedEnd: end != ""}
	request.Stops, err = c.Stops(old.plan.Listed())
	if err == nil {
		plan, err = query.NewPlan(ctx, c.to.Metric, request)
	}
	if err == nil || ctx.Err() != nil {
		return plan, err
	}
	// Any of the old tours shows what now cuts a stop off.
	found, failure := c.from.search(ctx, old.plan, Search{Gap: 1})
	if failure != nil {
		return nil, failure
	}
	_, complaint := c.price(found.tour)
	return nil, fault.New(ErrRejected, "the proof held in release 1, but a road rule has been corrected since (%s), and now no tour visits its stops",
		c.blame(c.From, found.tour, complaint))
}

func (c correction) proves(ctx context.Context, old *provedBound, plan *query.Plan) bool {
	search, slack := plan.NewSearch(), graph.Cost(recutSlack/plan.Scale.Value(1))
	_, err := proof.Check(ctx, old.body, plan.Group, func(from int32, yield func(int32, graph.Cost) bool) {
		search(from, func(to int32, cost graph.Cost) bool { return yield(to, cost+slack) })
	})
	return err == nil && plan.Scale == old.plan.Scale
}
