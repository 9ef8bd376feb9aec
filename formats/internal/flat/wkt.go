package flat

import (
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
)

// parseLine reads a LINESTRING, or a MULTILINESTRING of one part, in well-known
// text. It ignores heights, and returns nil for anything else.
func parseLine(text string) []graph.Point {
	kind, body, _ := strings.Cut(text, "(")
	if !strings.Contains(strings.ToUpper(kind), "LINESTRING") {
		return nil
	}
	line := make([]graph.Point, 0, strings.Count(body, ",")+1)
	for position := range strings.SplitSeq(strings.Trim(body, "() \t\r\n"), ",") {
		x, rest, _ := strings.Cut(strings.TrimSpace(position), " ")
		y, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
		p, ok := ParsePoint(x, y)
		if !ok {
			return nil
		}
		line = append(line, p)
	}
	return line
}

// HoldsLines reports whether each value of the field of this name is a line in well-known text.
func (f *Fields) HoldsLines(name string) bool {
	return f.Every(f.Find(name), func(_ int, text string) bool { return parseLine(text) != nil })
}

func formatLine(line []graph.Point) string {
	text := []byte("LINESTRING (")
	for i, p := range line {
		if i > 0 {
			text = append(text, ", "...)
		}
		text = strconv.AppendFloat(text, p.X, 'f', -1, 64)
		text = strconv.AppendFloat(append(text, ' '), p.Y, 'f', -1, 64)
	}
	return string(append(text, ')'))
}
