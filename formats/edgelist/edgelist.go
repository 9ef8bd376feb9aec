// Package edgelist reads, writes and annotates edge lists in CSV: a header, and one row for each edge.
// A table that has lines in well-known text instead of the edges' ends is a road layer.
package edgelist

import (
	"bytes"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/fields"
	"github.com/graphtsp/graphtsp/internal/gis/csvlayer"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// Format returns the CSV edge list format.
func Format() formats.Format {
	return formats.Format{Name: "csv", Extensions: []string{".csv", ".tsv"}, Detect: detect, Read: read, Write: write}
}

func detect(data []byte) bool {
	const longestTitle = 16 << 10
	head := text.Head(data, longestTitle)
	return sheet.HasHeader(head, isHeader) || sheet.HasHeader(head, csvlayer.IsHeader) && bytes.Contains(bytes.ToUpper(head), []byte("LINESTRING"))
}

func namesOf(header sheet.Row) fields.Names {
	names := make([]string, len(header.Cells))
	for i, cell := range header.Cells {
		names[i] = cell.Text
	}
	return fields.NewNames(names)
}

// isHeader reports whether a row names the ends of the edges.
func isHeader(row sheet.Row) bool { return len(row.Cells) > 1 && len(namesOf(row).Ends()) > 0 }
