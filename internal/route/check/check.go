// Package check follows a finished tour on the graph itself, with none of the states and searches that find one.
package check

import (
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

// Options say what else a tour must keep to. The zero value works.
type Options struct {
	// Facing gives the direction along its street in which a stop must be reached, or 0. It may be nil.
	Facing func(graph.Stop) graph.Direction
	// Repeats lets a tour come to a stop twice where legs are direct.
	Repeats bool
}

// Tour returns a tour's cost from the input's own numbers. It fails with
// fault.ErrRejected unless the legs join the stops in order, along open
// edges, and every turn obeys the rules and the U-turn policy.
func Tour(m *metric.Metric, tour *graph.Tour, opts Options) (float64, error) {
	c := &checker{Metric: m, opts: opts, tour: tour, isStop: map[spot]bool{}}
	for _, check := range []func() error{c.checkStops, c.checkLegs, c.checkRules, c.checkUTurns, c.checkArrivals} {
		if err := check(); err != nil {
			return 0, fault.New(fault.ErrRejected, "%v", err)
		}
	}
	return m.Costs.Price(tour.Legs...), nil
}

type spot = topology.Spot

type checker struct {
	*metric.Metric
	opts   Options
	tour   *graph.Tour
	spots  []spot // by stop
	isStop map[spot]bool
	// walk has a step that goes on where the last left off joined to it.
	walk []stretch
	// demanded marks the stretches that an "only" rule requires.
	demanded []bool
	// arrivals has, for each leg, the dart on which the walk last moved when it ends.
	arrivals []graph.Dart
}

// stretch is a step with exact positions.
type stretch struct {
	dart     graph.Dart
	from, to int32
}

func (c *checker) checkStops() error {
	legs := len(c.tour.Stops)
	if !c.tour.Closed {
		legs--
	}
	if len(c.tour.Stops) == 0 || len(c.tour.Legs) != legs {
		return fmt.Errorf("the tour has %d stops and %d legs", len(c.tour.Stops), len(c.tour.Legs))
	}
	for _, stop := range c.tour.Stops {
		where, ok := c.SpotOf(stop)
		if !ok {
			return fmt.Errorf("stop %q does not lie on the graph", stop.ID)
		}
		repeated := c.isStop[where] && where != c.spots[len(c.spots)-1]
		if c.Graph.Direct && repeated && !c.opts.Repeats && (c.tour.Closed || where != c.spots[0]) {
			return fmt.Errorf("stop %q is visited twice", stop.ID)
		}
		c.spots, c.isStop[where] = append(c.spots, where), true
	}
	return nil
}

func (c *checker) checkLegs() error {
	for i, leg := range c.tour.Legs {
		next := (i + 1) % len(c.spots)
		if err := c.follow(leg, c.spots[i], c.spots[next]); err != nil {
			return fmt.Errorf("the leg from %q to %q %w", c.tour.Stops[i].ID, c.tour.Stops[next].ID, err)
		}
		c.arrivals = append(c.arrivals, graph.NoDart)
		if len(c.walk) > 0 {
			c.arrivals[i] = c.walk[len(c.walk)-1].dart
		}
	}
	// A closed walk that starts inside a dart and comes back along it travels that dart in one go.
	if last := len(c.walk) - 1; c.tour.Closed && last > 0 && c.walk[last].leadsInto(c.walk[0]) {
		c.walk[0].from, c.walk = c.walk[last].from, c.walk[:last]
	}
	return nil
}

func (s stretch) leadsInto(next stretch) bool { return s.dart == next.dart && s.to == next.from }

func (c *checker) follow(leg graph.Leg, at, goal spot) error {
	if c.Graph.Direct && len(leg.Steps) > 1 {
		return fmt.Errorf("has %d edges, but in this graph a leg is one edge", len(leg.Steps))
	}
	for _, step := range leg.Steps {
		if step.Dart < 0 || int(step.Dart.Edge()) >= c.Graph.NumEdges() {
			return fmt.Errorf("uses edge %d, which the graph does not have", step.Dart.Edge())
		}
		if inOrder := 0 <= step.From && step.From <= step.To && step.To <= 1; !inOrder {
			return fmt.Errorf("uses edge %d from fraction %v to %v", step.Dart.Edge(), step.From, step.To)
		}
		s := stretch{step.Dart, exact.Position(step.From), exact.Position(step.To)}
		if begin := c.SpotOn(s.dart, s.from); begin != at {
			return fmt.Errorf("jumps from %s to %s", c.describe(at), c.describe(begin))
		}
		if s.from == s.to {
			continue
		}
		if c.Avoided.Has(s.dart.Edge()) {
			return fmt.Errorf("takes %s, which Travel.Avoid closes", c.Describe(s.dart))
		}
		if !c.Open(s.dart) {
			return fmt.Errorf("takes %s, which is closed in that direction", c.Describe(s.dart))
		}
		at = c.SpotOn(s.dart, s.to)
		if last := len(c.walk) - 1; last >= 0 && c.walk[last].leadsInto(s) {
			c.walk[last].to = s.to
		} else {
			c.walk = append(c.walk, s)
		}
	}
	if at != goal {
		return fmt.Errorf("ends at %s, not at its stop", c.describe(at))
	}
	return nil
}

// following returns the position in the walk so many stretches after i. A closed walk goes round again.
func (c *checker) following(i, ahead int) (int, bool) {
	return (i + ahead) % len(c.walk), c.tour.Closed || i+ahead < len(c.walk)
}

func (c *checker) checkRules() error {
	c.demanded = make([]bool, len(c.walk))
	for i, s := range c.walk {
		for _, number := range c.RulesAt(c.Graph.Head(s.dart)) {
			rule := c.Rules[number]
			if rule.Darts[0] == s.dart && s.to == exact.WholeEdge && !c.obeys(rule, i) {
				return fmt.Errorf("after %s the walk breaks a turn restriction (%s)", c.Describe(s.dart), rule.ID)
			}
		}
	}
	return nil
}

// obeys follows a rule whose first dart ends with stretch i.
func (c *checker) obeys(rule graph.TurnRule, i int) bool {
	reachedEnd := true
	for ahead, d := range rule.Darts[1:] {
		j, goesOn := c.following(i, ahead+1)
		if !goesOn {
			return true
		}
		if !reachedEnd || c.walk[j].dart != d {
			return !rule.Only
		}
		c.demanded[j] = c.demanded[j] || rule.Only
		reachedEnd = c.walk[j].to == exact.WholeEdge
	}
	return rule.Only
}

func (c *checker) checkUTurns() error {
	for i, in := range c.walk {
		j, goesOn := c.following(i, 1)
		if !goesOn || in.leadsInto(c.walk[j]) {
			continue
		}
		at := c.SpotOn(in.dart, in.to)
		if at.Node == graph.NoNode && !c.isStop[at] && !c.mayTurnAtBend(at) {
			return fmt.Errorf("the walk turns at %s, where there is no node and no stop", c.describe(at))
		}
		free := c.UTurns == route.Anywhere || c.UTurns == route.AtStops && c.isStop[at] || c.demanded[j]
		if !free && c.TurnsBack(in.dart, c.walk[j].dart) && (at.Node == graph.NoNode || !c.MayTurnAt(in.dart)) {
			return fmt.Errorf("the walk turns back at %s, which Travel.UTurns %s forbids", c.describe(at), c.UTurns)
		}
	}
	return nil
}

func (c *checker) mayTurnAtBend(at spot) bool {
	return c.UTurns == route.Anywhere && c.Graph.BendIDs != nil && slices.Contains(c.Bends(at.Street), at.Position)
}

// checkArrivals holds each stop to its side. An open tour need not face those that it serves before it first moves.
func (c *checker) checkArrivals() error {
	for i := 0; c.opts.Facing != nil && i < len(c.arrivals); i++ {
		stop, arrival := c.tour.Stops[(i+1)%len(c.tour.Stops)], c.arrivals[i]
		if arrival == graph.NoDart && c.tour.Closed {
			arrival = c.arrivals[len(c.arrivals)-1]
		}
		facing := c.opts.Facing(stop)
		if facing != 0 && arrival != graph.NoDart && c.Heading(arrival) != facing {
			return fmt.Errorf("the walk comes to stop %q with it on the wrong side for Travel.Curb", stop.ID)
		}
	}
	return nil
}

func (c *checker) describe(at spot) string {
	if at.Node != graph.NoNode {
		return fmt.Sprintf("node %q", c.Graph.ID(at.Node))
	}
	return fmt.Sprintf("fraction %v of edge %d", exact.Fraction(at.Position), at.Street)
}
