package layer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/fields"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// The attributes that an edge gets beside its feature's fields.
const (
	featureAttr  = "feature"  // the feature's number
	reversedAttr = "reversed" // whether it runs against its line
	heightsAttr  = "geometry_z"
)

// role is what becomes of a field on the edges.
type role struct {
	// attribute is "" for a field that is left out.
	attribute string
	isCost    bool
	// reverse names the field that takes its place against the line.
	reverse string
}

func (n *Network) roleOf(name string) role {
	r, known := n.roles[name]
	if known {
		return r
	}
	reverses := func(cost string) bool { return strings.EqualFold(n.names.Reverse(cost), name) }
	switch lower := strings.ToLower(name); {
	case lower == onewayField, strings.HasPrefix(name, formats.Prefix):
	case n.idFields[0] == sourceField && (lower == sourceField || lower == targetField):
	case lower == featureAttr || lower == reversedAttr || lower == heightsAttr:
		r.attribute = name + "_"
	case n.isCost(name):
		r = role{name, true, n.names.Reverse(name)}
	case !reverses(n.cost) && !slices.ContainsFunc(fields.LineCosts, reverses):
		r.attribute = name
	}
	n.roles[name] = r
	return r
}

// describe gives its attributes to an edge that runs one way along a share of a road.
func (n *Network) describe(e graph.Edge, r *road, way graph.Direction, s share) {
	table, row := &n.graph.EdgeAttrs, int(e)
	table.Add(featureAttr, graph.Int).Set(row, strconv.Itoa(r.Number))
	table.Add(onewayField, graph.Bool).Set(row, strconv.FormatBool(!r.twoWay))
	table.Add(reversedAttr, graph.Bool).Set(row, strconv.FormatBool(way == graph.Backward))
	for _, field := range r.Fields {
		role, value := n.roleOf(field.Name), field.Value
		if role.reverse != "" {
			other := cmp.Or(r.Fields.Find(role.reverse).Value, value)
			if way == graph.Backward {
				value, other = other, value
			}
			n.noteProhibitive(e, value.Text(), other.Text())
		}
		if role.isCost {
			value = s.part(value)
		}
		if role.attribute != "" {
			jsonscan.Set(table, role.attribute, row, value)
		}
	}
}

func (n *Network) noteProhibitive(e graph.Edge, cost, other string) {
	if !fields.Prohibitive(cost, other) {
		return
	}
	if n.prohibitive == nil {
		n.prohibitive = map[graph.Edge]string{}
	}
	n.prohibitive[e] = cost
}

// setHeights carries a line's third values along, as a list.
func (n *Network) setHeights(e graph.Edge, line []vertex) {
	if len(line) == 0 || slices.ContainsFunc(line, func(v vertex) bool { return !numeral.Finite(v.Z) }) {
		return
	}
	heights := make([]string, len(line))
	for i, v := range line {
		heights[i] = numeral.Plain(v.Z)
	}
	n.graph.EdgeAttrs.Add(heightsAttr, graph.JSON).Set(int(e), formatList(heights))
}

func formatList(items []string) string { return "[" + strings.Join(items, ", ") + "]" }
