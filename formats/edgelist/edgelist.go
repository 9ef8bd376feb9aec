// Package edgelist reads, writes and annotates edge lists in CSV: a header, and one row for each edge.
package edgelist

import (
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// Format returns the CSV edge list format.
func Format() formats.Format {
	return formats.Format{Name: "csv", Extensions: []string{".csv", ".tsv"}, Detect: detect, Read: read, Write: write}
}

func detect(data []byte) bool {
	const longestTitle = 16 << 10
	return sheet.HasHeader(text.Head(data, longestTitle), isHeader)
}

// endNames are the names that the columns of an edge's two ends go by, best first.
var endNames = [][2]string{
	{"source", "target"}, {"from", "to"}, {"u", "v"}, {"src", "dst"}, {"src", "dest"}, {"source", "destination"},
	{"origin", "destination"}, {"tail", "head"}, {"node1", "node2"}, {"start", "end"},
}

// endColumns finds the columns of the source and the target.
func endColumns(header sheet.Row) (columns [2]int, found bool) {
	for _, suffix := range []string{"", "id", "node", "nodeid"} {
		for _, names := range endNames {
			columns = [2]int{header.Column(names[0] + suffix), header.Column(names[1] + suffix)}
			if min(columns[0], columns[1]) >= 0 {
				return columns, true
			}
		}
	}
	return columns, false
}

func isHeader(row sheet.Row) bool {
	if len(row.Cells) < 2 {
		return false
	}
	_, found := endColumns(row)
	return found
}
