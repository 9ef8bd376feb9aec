package topology

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
)

// Ground says what an edge is like to stop on.
type Ground string

// The kinds of ground. One may stop on the first two.
const (
	Street   Ground = ""
	Bridge   Ground = "bridge"
	Tunnel   Ground = "tunnel"
	Motorway Ground = "motorway"
	Ferry    Ground = "ferry"
)

// groundRule gives the edges that have one of some values their ground. With no values, any true one counts.
type groundRule struct {
	ground         Ground
	attributes     []string
	values, except []string
}

// groundRules are tried in order. The names are those of OpenStreetMap, of Geofabrik's layers and of Overture.
var groundRules = []groundRule{
	{ground: Ferry, attributes: []string{"route"}, values: []string{"ferry", "shuttle_train"}},
	{ground: Motorway, attributes: []string{"highway", "fclass", "class"}, values: []string{"motorway", "motorway_link"}},
	{ground: Motorway, attributes: []string{"motorroad"}},
	{ground: Tunnel, attributes: []string{"tunnel"}, except: []string{"building_passage", "passage"}},
	{ground: Bridge, attributes: []string{"bridge"}},
}

var untrue = []string{"no", "false", "f", "n", "0", "none", "nan", "null"}

// Grounds returns what tells each edge's ground from its attributes.
func (t *Topology) Grounds() func(graph.Edge) Ground {
	type reading struct {
		*groundRule
		column *graph.Column
	}
	var readings []reading
	for i, rule := range groundRules {
		for _, column := range t.Graph.EdgeAttrs.Columns() {
			if slices.ContainsFunc(rule.attributes, func(name string) bool { return strings.EqualFold(name, column.Name) }) {
				readings = append(readings, reading{&groundRules[i], column})
			}
		}
	}
	return func(e graph.Edge) Ground {
		for _, r := range readings {
			value, ok := r.column.Get(int(e))
			if ok && r.matches(value) {
				return r.ground
			}
		}
		return Street
	}
}

// matches also reads a list, such as OSMnx writes for an edge that is made of several ways.
func (r *groundRule) matches(text string) bool {
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(c rune) bool { return strings.ContainsRune(`[]'",; `, c) }) {
		if slices.Contains(r.values, word) || r.values == nil && !slices.Contains(untrue, word) && !slices.Contains(r.except, word) {
			return true
		}
	}
	return false
}
