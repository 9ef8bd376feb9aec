package edgelist

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// place is one thing that a row can hold annotations for. A suffix on the column's name tells which.
type place struct {
	suffix string
	table  func(*formats.Annotations) *graph.Table
	// index returns the thing's number, or -1, and whether this is the first row that names it.
	index func(f *file, row int) (index int, first bool)
}

// places starts with the one that has no suffix.
var places = []place{edgePlace("", 0), edgePlace(".reverse", 1), nodePlace(".source", 0), nodePlace(".target", 1), {
	".graph",
	func(a *formats.Annotations) *graph.Table { return &a.Graph },
	func(_ *file, row int) (int, bool) { return 0, row == 0 },
}}

func edgePlace(suffix string, back int) place {
	return place{
		suffix,
		func(a *formats.Annotations) *graph.Table { return &a.Edges },
		func(f *file, row int) (int, bool) { return int(f.records[row].edges[back]), true },
	}
}

func nodePlace(suffix string, side int) place {
	return place{
		suffix,
		func(a *formats.Annotations) *graph.Table { return &a.Nodes },
		func(f *file, row int) (int, bool) {
			v := f.records[row].nodes[side]
			return int(v), f.nodeRows[v] == row
		},
	}
}

func (f *file) ours(column int) bool {
	return column < len(f.Header.Cells) && strings.HasPrefix(f.name(column), formats.Prefix)
}

func (r *reader) readAnnotations() error {
	for column := range r.Header.Cells {
		if !r.ours(column) {
			continue
		}
		name := r.name(column)
		p := places[1+slices.IndexFunc(places[1:], func(p place) bool { return strings.HasSuffix(name, p.suffix) })]
		for i, row := range r.Rows {
			if index, _ := p.index(r.file, i); index >= 0 && row.Text(column) != "" {
				p.table(&r.doc.Annotations).Add(strings.TrimSuffix(name, p.suffix), graph.String).Set(index, sheet.Restore(row.Text(column)))
			}
		}
	}
	return nil
}

func (f *file) annotate(a *formats.Annotations) ([]byte, error) {
	return f.withColumns(f.columnsFor(a)), nil
}

// withColumns returns the file with these columns in place of its annotations.
func (f *file) withColumns(columns []sheet.Column) []byte {
	return f.encoding.Encode(f.Replace(f.src.Data, f.ours, columns), nil)
}

func (f *file) columnsFor(a *formats.Annotations) (columns []sheet.Column) {
	if a == nil {
		return nil
	}
	for _, p := range places {
		for _, column := range p.table(a).Columns() {
			value := func(row int) (text string) {
				if index, first := p.index(f, row); index >= 0 && first {
					text, _ = column.Get(index)
				}
				return text
			}
			for row := range f.Rows {
				if value(row) != "" {
					columns = append(columns, sheet.Column{Name: column.Name + p.suffix, Value: value})
					break
				}
			}
		}
	}
	return columns
}
