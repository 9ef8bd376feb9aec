package flat

import (
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
)

// parseLine reads a LINESTRING, or a MULTILINESTRING of one part, in well-known
// text. It ignores heights, and returns nil for anything else.
func parseLine(text string) []graph.Point {
	shape, _, ok := feature.ParseWKT(text)
	if !ok || len(shape.Lines) != 1 || shape.Kind() != feature.Lines {
		return nil
	}
	return feature.Plan(shape.Lines[0])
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
