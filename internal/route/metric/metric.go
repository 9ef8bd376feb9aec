// Package metric holds what routing knows of a map under one set of rules: what
// each dart costs or that it is closed, the turn states, and their strong components.
//
// A junction gets several states where the way in decides the ways out, so that the
// shortest paths between states are the shortest legal walks. Turn rules are matched by
// an automaton after Aho and Corasick (1975). The Base has the states of the whole map.
// A Patch has them afresh for the few junctions that a request's stops change.
package metric

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/memo"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

type vertex = digraph.Vertex

// Options say how a graph may be travelled. The zero value works.
type Options struct {
	UTurns route.UTurns
	// Undirected opens every one-way edge in both directions.
	Undirected bool
	// Avoided edges count as if the map did not have them.
	Avoided digraph.Set[graph.Edge]
	// Bare leaves out the graph's turn rules and its bans on through traffic.
	Bare bool
}

// Metric is a map under one set of rules. Goroutines may share it.
type Metric struct {
	*topology.Topology
	Options
	Costs *exact.Costs
	// Rules are the turn rules that apply.
	Rules []graph.TurnRule

	// rulesAt lists the rules by the first junction inside each, and restricted holds all those junctions.
	rulesAt       map[graph.Node][]int32
	restricted    digraph.Set[graph.Node]
	turningPlaces digraph.Set[graph.Node]
	junctionBends map[graph.Node][]Spot
	zones
	// dearestLeg is at least the cost of any shortest leg, in the input's unit.
	dearestLeg float64
	bases      memo.Cache[exact.Scale, *Base]
}

// New prepares a map for routing. The costs must not change afterwards.
func New(t *topology.Topology, costs *exact.Costs, opts Options) (*Metric, error) {
	if err := opts.UTurns.Validate(); err != nil {
		return nil, err
	}
	g := t.Graph
	m := &Metric{Topology: t, Options: opts, Costs: costs, turningPlaces: digraph.NewSet[graph.Node](g.NumNodes())}
	if m.UTurns == "" || g.Direct {
		m.UTurns = route.Anywhere
	}
	for _, v := range g.TurningPlaces {
		m.turningPlaces.Add(v)
	}
	if !g.Direct && !opts.Bare {
		m.indexRules()
		m.findJunctionBends()
		m.findZones()
	}
	m.dearestLeg = m.boundLegs()
	return m, nil
}

func (m *Metric) indexRules() {
	g := m.Graph
	m.rulesAt, m.restricted = map[graph.Node][]int32{}, digraph.NewSet[graph.Node](g.NumNodes())
	for _, rule := range g.Turns {
		if len(rule.Darts) < 2 || slices.ContainsFunc(rule.Darts, func(d graph.Dart) bool { return m.Avoided.Has(d.Edge()) }) {
			continue
		}
		first := g.Head(rule.Darts[0])
		m.rulesAt[first], m.Rules = append(m.rulesAt[first], int32(len(m.Rules))), append(m.Rules, rule)
		for _, d := range rule.Darts[:len(rule.Darts)-1] {
			m.restricted.Add(g.Head(d))
		}
	}
}

// RulesAt returns the positions in Rules of those whose first dart ends at a node.
func (m *Metric) RulesAt(v graph.Node) []int32 {
	if !m.restricted.Has(v) {
		return nil
	}
	return m.rulesAt[v]
}

// Restricted reports whether a node lies inside a turn rule.
func (m *Metric) Restricted(v graph.Node) bool { return m.restricted.Has(v) }

// Open reports whether d may be travelled, if only to reach a stop.
func (m *Metric) Open(d graph.Dart) bool {
	return (m.Graph.Open(d) || m.Undirected && m.Graph.Open(d.Rev())) && !m.Avoided.Has(d.Edge())
}

// Directions returns those in which a street may be travelled.
func (m *Metric) Directions(street graph.Edge) (open graph.Direction) {
	for _, d := range m.Along(make([]graph.Dart, 0, 4), street) {
		if m.Open(d) {
			open |= m.Heading(d)
		}
	}
	return open
}

// MayTurnAt reports whether a walk that comes to a node by in may turn back under every policy: the
// node is a turning place, or it is a dead end. A way on that is not for through traffic does not count.
func (m *Metric) MayTurnAt(in graph.Dart) bool {
	v := m.Graph.Head(in)
	return m.turningPlaces.Has(v) || !slices.ContainsFunc(m.Darts(v), func(out graph.Dart) bool {
		return m.Open(out) && !m.TurnsBack(in, out) && (m.Zone(out) == Public || m.Zone(in) != Public)
	})
}
