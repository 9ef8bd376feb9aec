package stoplist

import (
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

var (
	lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	// coordinatePair matches a line that holds two decimals, which is no node id.
	coordinatePair = pattern.Lazy(`(^|[,;\s])"?-?\d+[.,]\d+"?[,;\s]+"?-?\d+[.,]\d+"?($|[,;\s])|\d ?° ?\d.*\d ?° ?\d`)
	quotedID       = pattern.Lazy(`^"([^"]|"")+"$`)
)

// isRemark recognises a comment, and the line that tells Excel the separator.
func isRemark(line string) bool {
	return strings.HasPrefix(line, "# ") || strings.HasPrefix(line, "sep=")
}

// readIDs reads one node id a line.
func readIDs(src formats.Source) (*table, error) {
	t, number := &table{name: src.Name}, 0
	for line := range strings.Lines(lineEnds.Replace(string(src.Data))) {
		number++
		id := strings.TrimSpace(line)
		switch {
		case id == "" || isRemark(id):
			continue
		case id == "{" || strings.HasPrefix(id, `{"`):
			return nil, fault.At(src.Name, number, "JSON starts here, after other text; remove what stands above it")
		case quotedID().MatchString(id):
			id = strings.ReplaceAll(id[1:len(id)-1], `""`, `"`)
		case coordinatePair().MatchString(id):
			return nil, fault.At(src.Name, number, "this looks like coordinates, but no header says which is which; above them, %s", headerAdvice)
		}
		t.rows = keep(t.rows, nodeRow(id, number))
	}
	return t, nil
}

// idsOf reads one node id a row, from a sheet without a header.
func idsOf(name string, rows []sheet.Row) (*table, error) {
	t := &table{name: name}
	for _, r := range rows {
		if len(r.Cells) > 1 || coordinatePair().MatchString(r.Text(0)) {
			return nil, fault.At(name, r.Line, "no header says where the stops are; %s", headerAdvice)
		}
		t.rows = append(t.rows, nodeRow(r.Text(0), r.Line))
	}
	return t, nil
}

func nodeRow(id string, line int) row {
	return row{line: line, fields: []graph.Field{{Name: string(node), Value: id}}}
}
