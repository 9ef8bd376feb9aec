package osm

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/tally"
	"github.com/graphtsp/graphtsp/graph"
)

// turn is a restricted sequence of single segments.
type turn struct {
	relation *relation
	hops     []stretch
	only     bool
}

// flaw says why a restriction is ignored, to finish "turn restrictions are ignored when".
type flaw string

const (
	sound      flaw = ""
	unknown    flaw = "their value is neither no_* nor only_*"
	incomplete flaw = "a member is missing"
	apart      flaw = "their members do not touch"
	ambiguous  flaw = "their members leave the turn ambiguous"
	shut       flaw = "the only way on is closed"
	// moot is for a turn that cannot be made anyway, and needs no warning.
	moot flaw = "moot"
)

// restrictions resolves the relations that bind the profile, and keeps the
// nodes that they need. It also returns the warnings about those that it ignored.
func (net *openRoads) restrictions(relations []*relation) ([]turn, []string) {
	var all []turn
	var ignored tally.Warnings
	note := func(r *relation, why flaw) {
		if why != sound && why != moot {
			ignored.Add("turn restrictions are ignored when "+string(why), r.String())
		}
	}
	for _, r := range relations {
		value, doubts := net.profile.Restriction(r.tags)
		for _, doubt := range doubts {
			ignored.Add(doubt, r.String())
		}
		turns, why := net.resolve(r, value)
		note(r, why)
		all = append(all, turns...)
	}
	for _, t := range all {
		for i, hop := range t.hops {
			hop.road.restricted = true
			net.nodes.marks[hop.tail()] |= isKept
			if i > 0 {
				net.nodes.marks[hop.tail()] |= inRestriction
			}
		}
	}
	return all, ignored.List()
}

// members are those of a restriction. A way that is closed is nil.
type members struct {
	from, via, to []*road
	viaNodes      []int64
}

func (net *openRoads) members(r *relation) (m members, why flaw) {
	roles := map[string]*[]*road{"from": &m.from, "via": &m.via, "to": &m.to}
	for _, member := range r.members {
		road, exists := net.byID[member.ref]
		switch list := roles[member.role]; {
		case member.role == "via" && member.kind == nodeMember:
			m.viaNodes = append(m.viaNodes, member.ref)
		case list == nil:
		case member.kind != wayMember || !exists:
			return m, incomplete
		case !slices.Contains(*list, road):
			*list = append(*list, road)
		}
	}
	switch vias := len(m.via) + len(m.viaNodes); {
	case len(m.from) == 0 || len(m.to) == 0 || vias == 0:
		return m, incomplete
	case len(m.viaNodes) > 0 && vias > 1:
		return m, ambiguous
	}
	return m, sound
}

// resolve returns a relation's turns, or why it is ignored.
func (net *openRoads) resolve(r *relation, value string) (turns []turn, why flaw) {
	only := strings.HasPrefix(value, "only_")
	switch {
	case value == "":
		return nil, moot
	case !only && !strings.HasPrefix(value, "no_"):
		return nil, unknown
	}
	m, why := net.members(r)
	if why != sound {
		return nil, why
	}
	if only && len(m.to) > 1 {
		return nil, ambiguous
	}
	for _, from := range m.from {
		for _, to := range m.to {
			found, problem := net.sequences(from, m, to, from == to && value == "no_u_turn")
			if problem != sound && problem != moot && (only || problem != shut) {
				return nil, problem
			}
			if only && len(found) > 1 && len(m.via) > 0 {
				return nil, ambiguous
			}
			for _, hops := range found {
				turns = append(turns, turn{r, hops, only})
			}
		}
	}
	return turns, sound
}

// turnRules puts turns in terms of the graph, where each of their segments is one edge.
func (b *builder) turnRules(turns []turn) []graph.TurnRule {
	var rules []graph.TurnRule
	for _, t := range turns {
		rule := graph.TurnRule{ID: t.relation.String(), Only: t.only}
		for _, hop := range t.hops {
			rule.Darts = append(rule.Darts, b.darts[hop])
		}
		rules = append(rules, rule)
	}
	return rules
}
