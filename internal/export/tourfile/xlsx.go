package tourfile

import (
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/workbook"
)

// writeXLSX writes the table of the CSV file, and a second sheet with any stops that were left out.
func writeXLSX(t *tour) (*formats.Written, error) {
	visits := t.visits()
	sheets := []workbook.Table{{Name: "tour", Columns: visits.filled(), Rows: visits.rows()}}
	if len(t.Skipped) > 0 {
		ids := &graph.Column{Name: "id"}
		for row, id := range t.Skipped {
			ids.Set(row, id)
		}
		sheets = append(sheets, workbook.Table{Name: "skipped", Columns: []*graph.Column{ids}, Rows: len(t.Skipped)})
	}
	data, warnings := workbook.Write(sheets...)
	return &formats.Written{Data: data, Warnings: warnings}, nil
}
