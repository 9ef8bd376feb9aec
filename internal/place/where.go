package place

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
)

func (p *placement) addWhere() error {
	condition, g := p.Choice.Where, p.Graph
	if condition == "" {
		return nil
	}
	name, wanted, hasValue := strings.Cut(condition, "=")
	before := len(p.stops)
	for row, value := range g.NodeAttrs.Column(name).All() {
		if !hasValue && isTrue(value) || hasValue && (value == wanted || isOneOf(value, "true", "false") && strings.EqualFold(value, wanted)) {
			p.addNodes(graph.Node(row))
		}
	}
	switch {
	case len(p.stops) > before:
		return nil
	case g.BendIDs != nil:
		return fault.At(p.File, 0, "no node of a road matches Stops.Where %q, and places beside the roads go in a Stops.List; the nodes' attributes are: %s", condition, AttributeNames(&g.NodeAttrs))
	}
	return fault.At(p.File, 0, "no node matches Stops.Where %q; the nodes' attributes are: %s", condition, AttributeNames(&g.NodeAttrs))
}

// EdgesWhere lists the edges that meet a condition: ATTR=VALUE, or ATTR for any value but empty, false, no and 0.
// Letter case does not count, and an edge that has several values, as in a;b or ['a', 'b'], meets it with any one.
func EdgesWhere(g *graph.Graph, condition string) (edges []graph.Edge) {
	name, wanted, hasValue := strings.Cut(condition, "=")
	name, wanted = strings.TrimSpace(name), strings.TrimSpace(wanted)
	meets := func(value string) bool {
		if !hasValue {
			return isTrue(value)
		}
		return strings.EqualFold(value, wanted) || isYes(value) && isYes(wanted) && (isOneOf(value, "true") || isOneOf(wanted, "true"))
	}
	for _, column := range g.EdgeAttrs.Columns() {
		if !strings.EqualFold(column.Name, name) && column.Name != "osm:"+name {
			continue
		}
		for row, value := range column.All() {
			if hasValue && strings.EqualFold(strings.TrimSpace(value), wanted) || slices.ContainsFunc(itemsOf(value), meets) {
				edges = append(edges, graph.Edge(row))
			}
		}
	}
	return edges
}

// itemsOf splits a value that may be a list, as in a;b or ['a', 'b'].
func itemsOf(value string) []string {
	separator := ";"
	if strings.HasPrefix(value, "[") {
		separator = ","
	}
	return mapped(strings.Split(value, separator), func(item string) string { return strings.Trim(item, ` []'"`) })
}

func isTrue(value string) bool { return !isOneOf(value, "", "false", "no", "0") }

func isYes(value string) bool { return isOneOf(value, "true", "yes", "1") }

func isOneOf(value string, words ...string) bool {
	return slices.Contains(words, strings.ToLower(strings.TrimSpace(value)))
}

// AttributeNames lists a table's first attributes for a message.
func AttributeNames(table *graph.Table) string {
	const mostNames = 20
	var names []string
	for _, column := range table.Columns() {
		if len(names) == mostNames {
			names = append(names, "...")
			break
		}
		names = append(names, column.Name)
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}
