package matrix

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/complete"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// table is a matrix as it stands in its file. Each row is the node of the same number.
type table struct {
	*sheet.Sheet
	name string
	g    *graph.Graph
	// columns give each node its column.
	columns []int
}

// noWay are the spellings of a missing cost, in lower case.
var noWay = []string{"", "-", "–", "—", "inf", "+inf", "infinity", "∞", "na", "n/a", "#n/a", "nan", "null", "none"}

func (t *table) document(ctx context.Context) (*formats.Document, error) {
	for _, step := range []func() error{t.readLabels, t.unifyNumbers, t.checkCosts} {
		if err := cmp.Or(step(), ctx.Err()); err != nil {
			return nil, err
		}
	}
	complete.JoinByCost(t.g, t.cost)
	doc := &formats.Document{Graph: t.g, Warnings: t.warnings(), EdgeLine: func(e graph.Edge) int {
		from, _ := t.g.Ends(e)
		return t.Rows[from].Line
	}}
	t.readAnnotations(&doc.Annotations)
	return doc, nil
}

func (t *table) cost(from, to graph.Node) string { return t.Rows[from].Text(t.columns[to]) }

// readLabels matches rows and columns by name, so they may be in different orders.
func (t *table) readLabels() (err error) {
	ids := make([]string, len(t.Rows))
	for i, row := range t.Rows {
		ids[i] = sheet.Restore(row.Text(0))
	}
	t.g, err = complete.Stops(t.name, ids)
	if err != nil {
		return err
	}
	t.columns = make([]int, len(ids))
	alike := map[string]graph.Node{}
	for v, id := range ids {
		alike[folded(id)] = graph.Node(v)
	}
	for _, column := range labelColumns(t.Header) {
		label := sheet.Restore(t.Header.Text(column))
		v, found := t.g.Lookup(label)
		if !found {
			v, found = alike[folded(label)]
		}
		switch {
		case !found:
			return fault.At(t.name, t.Header.Line, "the column %q has no row; %s, so add the row or remove the column", label, shapeAdvice)
		case t.columns[v] != 0:
			return fault.At(t.name, t.Header.Line, "two columns are called %q; rename one", label)
		}
		t.columns[v] = column
	}
	if v := slices.Index(t.columns, 0); v >= 0 {
		return fault.At(t.name, t.Rows[v].Line, "the row %q has no column; %s, so add the column or remove the row", ids[v], shapeAdvice)
	}
	return nil
}

// eachCost visits the cells that are not on the diagonal.
func (t *table) eachCost(visit func(row *sheet.Row, column int)) {
	for from := range t.Rows {
		for to, column := range t.columns {
			if from != to && column < len(t.Rows[from].Cells) {
				visit(&t.Rows[from], column)
			}
		}
	}
}

// unifyNumbers reads all the costs as one column, so that any of them can tell what a point or a comma means.
func (t *table) unifyNumbers() error {
	// A point between commas is a decimal point, which spares a large matrix the work.
	harmless := "0123456789"
	if t.Separator == ',' {
		harmless += "."
	}
	plain := true
	t.eachCost(func(row *sheet.Row, column int) { plain = plain && strings.Trim(row.Text(column), harmless) == "" })
	if plain {
		return nil
	}
	all := *t.Sheet
	all.Header, all.Rows = sheet.Row{Cells: []sheet.Cell{{Text: "cost"}}}, nil
	t.eachCost(func(row *sheet.Row, column int) {
		all.Rows = append(all.Rows, sheet.Row{Line: row.Line, Cells: row.Cells[column : column+1]})
	})
	numbers, err := all.Numbers(0)
	for i, number := range numbers {
		all.Rows[i].Cells[0].Text = number
	}
	return err
}

// checkCosts empties the cells that stand for no way.
func (t *table) checkCosts() (err error) {
	t.eachCost(func(row *sheet.Row, column int) {
		cell := &row.Cells[column]
		_, isNumber := numeral.Parse(cell.Text)
		switch {
		case isNumber || err != nil:
		case slices.Contains(noWay, strings.ToLower(cell.Text)):
			cell.Text = ""
		default:
			err = fault.At(t.name, row.Line, "the cost from %q to %q is %.40q; give a number, or leave the cell empty if there is no way", row.Text(0), t.Header.Text(column), cell.Text)
		}
	})
	return err
}

// warnings speak of a matrix of which only one half is filled in. To mirror it would be to guess costs.
func (t *table) warnings() []string {
	var filled, positive [2]bool
	for from := range graph.Node(len(t.Rows)) {
		for to := range from {
			for half, cost := range [2]string{t.cost(from, to), t.cost(to, from)} {
				filled[half], positive[half] = filled[half] || cost != "", positive[half] || strings.Trim(cost, "0.") != ""
			}
		}
	}
	switch {
	case filled[0] != filled[1]:
		return []string{"half of the matrix is empty, which means that there is no way; if each cost holds both ways, use Travel.Undirected"}
	case positive[0] != positive[1]:
		return []string{"half of the matrix is 0, so those legs cost nothing; if each cost holds both ways, empty that half and use Travel.Undirected"}
	}
	return nil
}
