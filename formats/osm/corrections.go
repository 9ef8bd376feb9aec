package osm

import (
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

func (m *roadMap) stretch(e graph.Edge) formats.Stretch {
	c := m.course(e)
	return formats.Stretch{Way: c.way, First: c.first, Last: c.last}
}

// corrections names the rules by which release 1 read an edge's way, or one of its ends, otherwise.
func (m *roadMap) corrections(e graph.Edge, aboutSpeed bool) []string {
	c, _ := m.stored(int(e))
	rules := m.profile.WayCorrections(m.kinds[c.kind].tags, aboutSpeed)
	if aboutSpeed {
		return rules
	}
	source, target := m.graph.Ends(e)
	for _, v := range slices.Compact([]graph.Node{source, target}) {
		var t tags
		for _, column := range m.graph.NodeAttrs.Columns() {
			if value, ok := column.Get(int(v)); ok {
				t = append(t, tag{Key: column.Name, Value: value})
			}
		}
		for _, rule := range m.profile.NodeCorrections(t) {
			rules = append(rules, "at node "+m.graph.ID(v)+", "+rule)
		}
	}
	return rules
}
