package edgelist

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/graphtsp/graphtsp/formats/internal/fields"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// closed is the direction of an edge that is left out.
const closed graph.Direction = 0

// expected says what to write in the columns in which a value that is not understood is an error.
var expected = map[string]string{directedColumn: "true or false", "type": "Directed or Undirected", "oneway": "yes, no or -1"}

// directions gives, for each row, the direction of its edge and of the one that runs back.
// A column "directed" outranks pgRouting's pair of costs, and that outranks any other column.
func (r *reader) directions() ([][2]graph.Direction, error) {
	compass, doubts := r.names.Direction(r.texts)
	stated := r.names.Find(directedColumn) != ""
	pair := r.names.CostPair(r.names.CostLike()...)
	if stated {
		pair = [2]string{}
	} else if sheet.Key(pair[0]) == "cost" {
		compass, doubts = fields.Compass{}, nil
	}
	open, err := r.byCompass(compass, doubts, pair[0] != "")
	if err != nil {
		return nil, err
	}
	directions := make([][2]graph.Direction, len(r.Rows))
	if pair[0] == "" {
		for i := range directions {
			directions[i][0] = open[i]
		}
		return directions, nil
	}
	for back, name := range pair {
		r.costs[back], err = r.Numbers(r.column(name))
		if err != nil {
			return nil, err
		}
	}
	for i := range directions {
		ways := open[i] & fields.OpenByCosts(r.costs[0][i], r.costs[1][i])
		directions[i] = [2]graph.Direction{ways & graph.Forward, (ways & graph.Backward) >> 1}
	}
	return directions, nil
}

func (r *reader) texts(name string) iter.Seq[string] {
	column := r.column(name)
	return func(yield func(string) bool) {
		for _, row := range r.Rows {
			if !yield(row.Text(column)) {
				return
			}
		}
	}
}

// byCompass gives each row the direction that a column tells. With none, a row runs from its source to its target, unless it has two costs.
func (r *reader) byCompass(c fields.Compass, doubts []fields.Doubt, twoCosts bool) ([]graph.Direction, error) {
	for _, doubt := range doubts {
		if err := r.raise(doubt); err != nil {
			return nil, err
		}
	}
	open, column := slices.Repeat([]graph.Direction{graph.Forward}, len(r.Rows)), r.column(c.Field)
	if c.Field == "" && !twoCosts {
		return open, nil
	}
	for i, row := range r.Rows {
		open[i] = cmp.Or(c.Meanings[row.Text(column)], graph.Both)
	}
	switch {
	case c.Field == "":
	case c.OfEdge:
		r.used[column] = true
	case sheet.Key(c.Field) == "dirflag":
		r.followGMNS(open)
	case fields.ListsEachDirection(r.names, len(r.Rows), func(i int) ([2]graph.Node, bool) { return r.records[i].nodes, open[i] == graph.Both }):
		open = slices.Repeat([]graph.Direction{graph.Forward}, len(r.Rows))
	case r.names.Find("key") != "" && r.names.Find("from") == "" && slices.Contains(open, graph.Forward) && slices.Contains(open, graph.Both):
		r.warn("the table lists each street once, but lacks OSMnx's columns from and to, so a one-way street may run the wrong way; export the directed graph")
	}
	return open, nil
}

func (r *reader) warn(message string) { r.doc.Warnings = append(r.doc.Warnings, message) }

// raise makes an error of a doubt about one of the usual columns, and a warning of any other.
func (r *reader) raise(doubt fields.Doubt) error {
	key, column := sheet.Key(doubt.Field), r.column(doubt.Field)
	// OSMnx makes a list of the values of the streets that it joins.
	if expected[key] == "" || key == "oneway" && r.names.Find("key") != "" {
		r.warn(fmt.Sprintf("%v; say which way the edges run in a column oneway, with yes, no or -1", doubt))
		return nil
	}
	first := slices.IndexFunc(r.Rows, func(row sheet.Row) bool { return row.Text(column) == doubt.Value })
	return r.errorf(r.Rows[first], "%s is %q; write %s", doubt.Field, doubt.Value, expected[key])
}

// followGMNS reads dir_flag as its standard does. 1 and -1 tell how a one-way link's shape is drawn, and 0 is also for a link without one.
func (r *reader) followGMNS(open []graph.Direction) {
	shapes, ids, shapeless := r.Header.Column("geometry", "wkt"), r.Header.Column("geometryid"), 0
	for i, row := range r.Rows {
		if open[i] == graph.Both && row.Text(shapes)+row.Text(ids) != "" {
			continue
		}
		if open[i] == graph.Both {
			shapeless++
		}
		open[i] = graph.Forward
	}
	if shapeless > 0 {
		r.warn(fmt.Sprintf("dir_flag does not tell whether a link without a shape is two-way, so %d such links run from their from-node only; add a column directed", shapeless))
	}
}

func (r *reader) noteProhibitive(e graph.Edge, row, back int) {
	if r.costs[0] == nil || !fields.Prohibitive(r.costs[back][row], r.costs[1-back][row]) {
		return
	}
	if r.doc.Prohibitive == nil {
		r.doc.Prohibitive = map[graph.Edge]string{}
	}
	r.doc.Prohibitive[e] = r.costs[back][row]
}
