package geojson

import (
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// The attributes that an edge gets beside its feature's properties.
const (
	featureAttr  = "feature"  // the feature's position in the file, from 0
	reversedAttr = "reversed" // whether it runs against its line
	heightsAttr  = "geometry_z"
)

// course is how an edge runs along its feature.
type course struct {
	open     graph.Direction
	reversed bool
	share    share
}

func (n *network) describe(e graph.Edge, f *feature, c course) {
	table, row := &n.graph.EdgeAttrs, int(e)
	table.Add(featureAttr, graph.Int).Set(row, strconv.Itoa(f.number))
	table.Add(onewayProperty, graph.Bool).Set(row, strconv.FormatBool(c.open != graph.Both))
	table.Add(reversedAttr, graph.Bool).Set(row, strconv.FormatBool(c.reversed))
	for _, p := range f.properties {
		switch name := strings.ToLower(p.name); {
		case name == onewayProperty, n.byIDs && (name == sourceProperty || name == targetProperty):
		case name == featureAttr || name == reversedAttr || name == heightsAttr:
			jsonscan.Set(table, p.name+"_", row, p.value)
		case strings.HasPrefix(name, reversePrefix) && n.isCost(name[len(reversePrefix):]):
		case n.isCost(name):
			jsonscan.Set(table, p.name, row, c.cost(f, p))
		default:
			jsonscan.Set(table, p.name, row, p.value)
		}
	}
}

// setHeights carries a line's third values along, as a list.
func (n *network) setHeights(e graph.Edge, line []vertex) {
	if len(line) == 0 || slices.ContainsFunc(line, func(v vertex) bool { return !numeral.Finite(v.z) }) {
		return
	}
	heights := make([]string, len(line))
	for i, v := range line {
		heights[i] = numeral.Plain(v.z)
	}
	n.graph.EdgeAttrs.Add(heightsAttr, graph.JSON).Set(int(e), formatList(heights))
}

func formatList(items []string) string { return "[" + strings.Join(items, ", ") + "]" }
