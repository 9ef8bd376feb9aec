package edgelist

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/usual"
)

var coordinateNames = []string{"x", "y", "lon", "lng", "long", "longitude", "lat", "latitude"}

func (r *reader) readAttributes() error {
	byName, values := map[string]int{}, make([][]string, len(r.used))
	for column, used := range r.used {
		if !used {
			var err error
			if values[column], err = r.values(column); err != nil {
				return err
			}
			byName[r.name(column)] = column
		}
	}
	r.readCRS(byName, values)
	r.readNodeAttributes(byName, values)
	opposites := r.opposites()
	for column, used := range r.used {
		back, paired := opposites[column]
		if !paired {
			back = column
		}
		if !used {
			r.addEdgeAttribute(r.name(column), [2][]string{values[column], values[back]})
		}
	}
	for _, name := range usual.Costs {
		if column := r.column(name); column >= 0 {
			r.doc.Costs = append(r.doc.Costs, r.name(column))
		}
	}
	return nil
}

// opposites gives each column the one that holds its values for an edge that runs back: reverse_X for X, and the other way round.
// Only a cost is paired under other names, since rid is no partner of id.
func (r *reader) opposites() map[int]int {
	opposites, costs := map[int]int{}, r.names.CostLike()
	for column, used := range r.used {
		name := r.name(column)
		reverse := r.names.Reverse(name)
		if reverse == "" || used || r.used[r.column(reverse)] {
			continue
		}
		if strings.EqualFold(reverse, "reverse_"+name) || slices.ContainsFunc(costs, func(cost string) bool { return strings.EqualFold(cost, name) }) {
			opposites[column], opposites[r.column(reverse)] = r.column(reverse), column
		}
	}
	return opposites
}

// values returns a column's cells. Decimal commas are read as such only if the whole column is then
// numbers; between commas, where "1,2" is more often a list, only in costs and coordinates.
func (r *reader) values(column int) ([]string, error) {
	_, suffix, _ := strings.Cut(strings.ToLower(r.name(column)), "_")
	isCost := slices.ContainsFunc(usual.Costs, func(cost string) bool {
		return strings.EqualFold(r.name(column), cost) || r.name(column) == r.names.Reverse(cost)
	})
	if isCoordinate := slices.Contains(coordinateNames, suffix); isCost || isCoordinate || r.Separator != ',' {
		numbers, err := r.Numbers(column)
		if err == nil && !isCoordinate {
			r.doc.Warnings, err = r.CheckThousands(r.doc.Warnings, column, isCost)
		}
		if err != nil && isCost {
			return nil, err
		}
		if err == nil && !slices.ContainsFunc(numbers, func(text string) bool { return text != "" && !flat.Fits(text, graph.Float) }) {
			return numbers, nil
		}
	}
	values := make([]string, len(r.Rows))
	for i, row := range r.Rows {
		values[i] = sheet.Restore(row.Text(column))
	}
	return values, nil
}

// readCRS takes a column "crs" for the graph's, if no row contradicts the first.
func (r *reader) readCRS(byName map[string]int, values [][]string) {
	column, ok := byName[flat.CRSAttr]
	if !ok || len(r.Rows) == 0 {
		return
	}
	if crs := values[column][0]; crs != "" && !slices.ContainsFunc(values[column], func(text string) bool { return text != "" && text != crs }) {
		r.g.Attrs.Add(flat.CRSAttr, graph.String).Set(0, crs)
		r.used[column] = true
	}
}

// readNodeAttributes takes columns such as source_x and target_x for one attribute of the nodes, if they agree on each node.
func (r *reader) readNodeAttributes(byName map[string]int, values [][]string) {
	for first := range r.used {
		name, ok := strings.CutPrefix(r.name(first), r.name(r.ends[0])+"_")
		second, paired := byName[r.name(r.ends[1])+"_"+name]
		if !ok || !paired || r.used[first] || r.used[second] {
			continue
		}
		if byNode, agree := r.perNode([2][]string{values[first], values[second]}); agree {
			r.used[first], r.used[second] = true, true
			fill(&r.g.NodeAttrs, name, byNode)
		}
	}
}

func (r *reader) perNode(sides [2][]string) ([]string, bool) {
	byNode := make([]string, r.g.NumNodes())
	for i, record := range r.records {
		for side, v := range record.nodes {
			switch value := sides[side][i]; {
			case byNode[v] == "":
				byNode[v] = value
			case value != "" && value != byNode[v]:
				return nil, false
			}
		}
	}
	return byNode, true
}

func (r *reader) addEdgeAttribute(name string, sides [2][]string) {
	byEdge := make([]string, r.g.NumEdges())
	for i, record := range r.records {
		for back, e := range record.edges {
			if e != graph.NoEdge {
				byEdge[e] = sides[back][i]
			}
		}
	}
	fill(&r.g.EdgeAttrs, name, byEdge)
}

// fill adds an attribute. An empty cell is no value.
func fill(table *graph.Table, name string, values []string) {
	column := table.Add(name, typeOf(values))
	for row, value := range values {
		if value != "" {
			column.Set(row, value)
		}
	}
}

// typeOf finds the narrowest type that changes no value: 007 is text.
func typeOf(values []string) graph.Type {
	all := func(test func(string) bool) bool {
		return !slices.ContainsFunc(values, func(text string) bool { return text != "" && !test(text) })
	}
	switch {
	case all(func(string) bool { return false }):
		return graph.String
	case all(flat.IsInteger):
		return graph.Int
	case all(jsonscan.IsNumber):
		return graph.Float
	case all(func(text string) bool { return strings.EqualFold(text, "true") || strings.EqualFold(text, "false") }):
		return graph.Bool
	}
	return graph.String
}
