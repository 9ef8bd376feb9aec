package tourfile

import (
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

func writeCSV(t *tour) (*formats.Written, error) {
	visits := t.visits()
	columns := visits.filled()
	values := make([]string, len(columns))
	for i, c := range columns {
		values[i] = c.Name
	}
	out := sheet.AppendRow(nil, values...)
	for row := range visits.rows() {
		for i, c := range columns {
			values[i], _ = c.Get(row)
		}
		out = sheet.AppendRow(out, values...)
	}
	return &formats.Written{Data: out}, nil
}
