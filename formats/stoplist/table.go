package stoplist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// table is what any container supplies: rows whose fields have no meaning yet.
type table struct {
	// name is what messages call it, and headerLine where its names stand, if anywhere.
	name       string
	headerLine int
	rows       []row
	// crs and degrees describe the rows' shapes, as in List.
	crs      string
	degrees  bool
	warnings []string
}

type row struct {
	line   int
	fields []graph.Field
	// title is the container's own name for the row, which comes before any field.
	// Its address serves when no field names it.
	title, address string
	shape          feature.Shape
}

const tooManyStops = "the list has more than %d stops, which is the limit; split it"

// mostRows allows for a line beside each stop, as a tour file has.
const mostRows = 2 * limits.Stops

// keep appends until a list is one past the limit, which is enough to refuse it.
func keep[T any](list []T, item T) []T {
	if len(list) > mostRows {
		return list
	}
	return append(list, item)
}

// list makes stops of the rows.
func (t *table) list(chosen choice) (*List, error) {
	if len(t.rows) > mostRows {
		return nil, fault.At(t.name, t.rows[mostRows].line, tooManyStops, limits.Stops)
	}
	t.rows = slices.DeleteFunc(t.rows, row.isBlank)
	list := &List{CRS: t.crs, Degrees: t.degrees, Warnings: t.warnings}
	if len(t.rows) == 0 {
		return nil, fault.At(t.name, 0, "the file lists no stops")
	}
	read, err := t.reading(chosen, list)
	if err != nil {
		return nil, fault.At(t.name, t.headerLine, "%v", err)
	}
	lines, outlines := 0, 0
	for _, r := range t.rows {
		stop, shape, err := read.stop(r)
		points := placesIn(shape)
		switch {
		case err != nil:
			return nil, fault.At(t.name, r.line, "%v", err)
		case stop.Node != "":
			list.Stops = append(list.Stops, stop)
		case len(points) == 0:
			lines++
		case len(shape.Points) == 0:
			outlines++
		}
		for i := range min(len(points), limits.Stops+1) {
			stop.At = &points[i]
			list.Stops = append(list.Stops, stop)
		}
		if len(list.Stops) > limits.Stops {
			return nil, fault.At(t.name, r.line, tooManyStops, limits.Stops)
		}
	}
	if len(list.Stops) == 0 {
		return nil, fault.At(t.name, 0, "the file holds lines but no points; stops must be points or outlines")
	}
	if lines > 0 {
		list.Warnings = append(list.Warnings, fmt.Sprintf("%s: %d lines are not stops and were ignored", t.name, lines))
	}
	if outlines > 0 && outlines < len(list.Stops) {
		list.Warnings = append(list.Warnings, fmt.Sprintf("%s: besides the points, %d outlines are stops, each at its centre", t.name, outlines))
	}
	return list, list.checkPositions(t.name)
}

// isBlank recognises a spreadsheet's empty row, also after another tool has converted it.
func (r row) isBlank() bool {
	return r.shape.Kind() == 0 && r.title == "" && !slices.ContainsFunc(r.fields, func(f graph.Field) bool { return strings.TrimSpace(f.Value) != "" })
}

// heading lists the names of the rows' fields, each with its first value.
// Near the top a position is preferred, so that one bad cell does not hide what its column holds.
func (t *table) heading() heading {
	const topRows = 10
	var h heading
	at := map[string]int{}
	for i, r := range t.rows {
		for _, f := range r.fields {
			column, seen := at[f.Name]
			if !seen {
				column, at[f.Name] = len(at), len(at)
				h.names.Cells, h.samples.Cells = append(h.names.Cells, sheet.Cell{Text: f.Name}), append(h.samples.Cells, sheet.Cell{})
			}
			sample, value := &h.samples.Cells[column].Text, strings.TrimSpace(f.Value)
			if *sample == "" || i < topRows && !mayBePosition(*sample) && mayBePosition(value) {
				*sample = value
			}
		}
	}
	return h
}

func (l *List) checkPositions(file string) error {
	for _, s := range l.Stops {
		if !l.Degrees || s.At == nil || geo.OnEarth(*s.At) {
			continue
		}
		advice := "give degrees, or call the columns x and y for a projected map"
		if geo.OnEarth(graph.Point{X: s.At.Y, Y: s.At.X}) {
			advice = "lat and lon may be swapped, or this may be a row of totals"
		}
		return fault.At(file, s.Line, "latitude %v with longitude %v is no place on Earth; %s", s.At.Y, s.At.X, advice)
	}
	return nil
}

// lineCounter gives the lines of offsets that only grow, in one pass over the data.
type lineCounter struct {
	data           []byte
	offset, breaks int
}

func (c *lineCounter) at(offset int) int {
	c.breaks += text.LineBreaks(c.data[c.offset:offset])
	c.offset = offset
	return c.breaks + 1
}
