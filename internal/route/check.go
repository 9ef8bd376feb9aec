package route

import (
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// Check follows a tour on the graph itself, with none of the states and searches
// that find one, and returns its cost from the input's own numbers. It fails
// with fault.ErrRejected unless the legs join the stops in order, along open
// edges, and every turn obeys the rules and the U-turn policy.
func (n *Network) Check(tour *graph.Tour) (float64, error) {
	c := &checker{Network: n, tour: tour, isStop: map[spot]bool{}}
	for _, check := range []func() error{c.checkStops, c.checkLegs, c.checkRules, c.checkUTurns} {
		if err := check(); err != nil {
			return 0, fault.New(fault.ErrRejected, "%v", err)
		}
	}
	return n.costs.Price(tour.Legs...), nil
}

type checker struct {
	*Network
	tour   *graph.Tour
	spots  []spot // by stop
	isStop map[spot]bool
	// walk has a step that goes on where the last left off joined to it.
	walk []stretch
	// demanded marks the stretches that an "only" rule requires.
	demanded []bool
	// exits holds the open darts by node, once a U-turn has to be judged.
	exits *digraph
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
		where, ok := c.spotOf(stop)
		if !ok {
			return fmt.Errorf("stop %q does not lie on the graph", stop.ID)
		}
		repeated := c.isStop[where] && where != c.spots[len(c.spots)-1]
		if c.graph.Direct && repeated && (c.tour.Closed || where != c.spots[0]) {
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
	}
	// A closed walk that starts inside a dart and comes back along it travels that dart in one go.
	if last := len(c.walk) - 1; c.tour.Closed && last > 0 && c.walk[last].leadsInto(c.walk[0]) {
		c.walk[0].from, c.walk = c.walk[last].from, c.walk[:last]
	}
	return nil
}

func (s stretch) leadsInto(next stretch) bool { return s.dart == next.dart && s.to == next.from }

func (c *checker) follow(leg graph.Leg, at, goal spot) error {
	if c.graph.Direct && len(leg.Steps) > 1 {
		return fmt.Errorf("has %d edges, but in this graph a leg is one edge", len(leg.Steps))
	}
	for _, step := range leg.Steps {
		if step.Dart < 0 || int(step.Dart.Edge()) >= c.graph.NumEdges() {
			return fmt.Errorf("uses edge %d, which the graph does not have", step.Dart.Edge())
		}
		if inOrder := 0 <= step.From && step.From <= step.To && step.To <= 1; !inOrder {
			return fmt.Errorf("uses edge %d from fraction %v to %v", step.Dart.Edge(), step.From, step.To)
		}
		s := stretch{step.Dart, exact.Position(step.From), exact.Position(step.To)}
		if begin := c.spotOn(s.dart, s.from); begin != at {
			return fmt.Errorf("jumps from %s to %s", c.describe(at), c.describe(begin))
		}
		if s.from == s.to {
			continue
		}
		if !c.open(s.dart) {
			return fmt.Errorf("takes %s, which is closed in that direction", c.describeDart(s.dart))
		}
		at = c.spotOn(s.dart, s.to)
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
	byFirstDart := map[graph.Dart][]graph.TurnRule{}
	for _, rule := range c.rules {
		if len(rule.Darts) >= 2 {
			byFirstDart[rule.Darts[0]] = append(byFirstDart[rule.Darts[0]], rule)
		}
	}
	c.demanded = make([]bool, len(c.walk))
	for i, s := range c.walk {
		for _, rule := range byFirstDart[s.dart] {
			if s.to == exact.WholeEdge && !c.obeys(rule, i) {
				return fmt.Errorf("after %s the walk breaks a turn restriction (%s)", c.describeDart(s.dart), rule.ID)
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
		at := c.spotOn(in.dart, in.to)
		if at.node == graph.NoNode && !c.isStop[at] && !c.mayTurnAtBend(at) {
			return fmt.Errorf("the walk turns at %s, where there is no node and no stop", c.describe(at))
		}
		free := c.uTurns == Anywhere || c.uTurns == AtStops && c.isStop[at] || c.demanded[j]
		if !free && c.streets().turnsBack(in.dart, c.walk[j].dart) && !c.isDeadEnd(in.dart, at) {
			return fmt.Errorf("the walk turns back at %s, which --u-turns %s forbids", c.describe(at), c.uTurns)
		}
	}
	return nil
}

func (c *checker) mayTurnAtBend(at spot) bool {
	if c.uTurns != Anywhere || c.graph.BendIDs == nil {
		return false
	}
	for bend := range c.graph.BendIDs(at.street) {
		if exact.Position(c.bendFraction(at.street, bend)) == at.position {
			return true
		}
	}
	return false
}

// isDeadEnd reports whether every open way out of a spot leads back along in's street.
func (c *checker) isDeadEnd(in graph.Dart, at spot) bool {
	if at.node == graph.NoNode {
		return false
	}
	if c.exits == nil {
		c.exits = newDigraph(c.graph.NumNodes(), func(add func(vertex, arc)) {
			for d := range graph.Dart(2 * c.graph.NumEdges()) {
				if c.open(d) {
					add(vertex(c.graph.Tail(d)), arc{dart: d})
				}
			}
		})
	}
	return !slices.ContainsFunc(c.exits.out(vertex(at.node)), func(a arc) bool { return !c.streets().turnsBack(in, a.dart) })
}

func (c *checker) describe(at spot) string {
	if at.node != graph.NoNode {
		return fmt.Sprintf("node %q", c.graph.ID(at.node))
	}
	return fmt.Sprintf("fraction %v of edge %d", fractionAt(at.position), at.street)
}

func (c *checker) describeDart(d graph.Dart) string {
	return fmt.Sprintf("edge %d from %q to %q", d.Edge(), c.graph.ID(c.graph.Tail(d)), c.graph.ID(c.graph.Head(d)))
}
