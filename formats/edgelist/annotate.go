package edgelist

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/splice"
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
	return f.withCells(f.newCells(a)), nil
}

// withCells returns the file with these cells in place of its annotations.
func (f *file) withCells(header []byte, cells [][]byte) []byte {
	var edits splice.Edits
	last := f.lastFullColumn()
	edit := func(row sheet.Row, added []byte) {
		f.cutAnnotations(&edits, row)
		edits.Insert(row.Cells[last].End, string(added))
	}
	edit(f.Header, header)
	for i, row := range f.Rows {
		edit(row, cells[i])
	}
	return f.encoding.Encode(edits.Apply(f.src.Data), nil)
}

// newCells returns what the header and each row gain, with a separator before each cell.
func (f *file) newCells(a *formats.Annotations) (header []byte, rows [][]byte) {
	rows = make([][]byte, len(f.Rows))
	if a == nil {
		return nil, rows
	}
	values := make([]string, len(f.Rows))
	for _, p := range places {
		for _, column := range p.table(a).Columns() {
			clear(values)
			for row := range values {
				if index, first := p.index(f, row); index >= 0 && first {
					values[row], _ = column.Get(index)
				}
			}
			if !slices.ContainsFunc(values, func(value string) bool { return value != "" }) {
				continue
			}
			header = f.appendCell(header, column.Name+p.suffix)
			for row, value := range values {
				rows[row] = f.appendCell(rows[row], value)
			}
		}
	}
	return header, rows
}

func (f *file) appendCell(cells []byte, value string) []byte {
	return append(append(cells, f.Separator), sheet.Quote(sheet.Defuse(value))...)
}

// lastFullColumn returns the last of the file's own columns that every row has. Inserting after it needs no padding to undo.
func (f *file) lastFullColumn() int {
	last := len(f.Header.Cells) - 1
	for _, row := range f.Rows {
		last = min(last, len(row.Cells)-1)
	}
	for last > 0 && f.ours(last) {
		last--
	}
	return last
}

// cutAnnotations removes each of our cells with the separator before it, or at the row's start the one after.
func (f *file) cutAnnotations(edits *splice.Edits, row sheet.Row) {
	leading := true
	for column, cell := range row.Cells {
		switch {
		case !f.ours(column):
			leading = false
		case leading:
			edits.Delete(cell.Start, cell.End+1)
		default:
			edits.Delete(cell.Start-1, cell.End)
		}
	}
}
