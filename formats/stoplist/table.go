package stoplist

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

var (
	nodeKeys = []string{"node", "nodeid"}
	lonKeys  = []string{"lon", "lng", "long", "longitude", "stoplon", "longitudedeg"}
	latKeys  = []string{"lat", "latitude", "stoplat", "latitudedeg"}
	xKeys    = slices.Concat(lonKeys, []string{"x", "easting", "xcoord", "pointx"})
	yKeys    = slices.Concat(latKeys, []string{"y", "northing", "ycoord", "pointy"})

	// pointKeys name a column of well-known text, as QGIS, GDAL and GeoPandas write it.
	pointKeys = []string{"wkt", "wktgeom", "geometry"}
	pointText = regexp.MustCompile(`(?i)^(?:multi)?point ?z?m? ?\(\(? ?([^\s(),]+) ([^\s(),]+)[^,]*\)$`)
)

const headerAdvice = "name the columns lat and lon (or x and y), or node"

// columns says where a table keeps each part of a stop; -1 is nowhere.
type columns struct{ id, node, x, y, point int }

func findColumns(header sheet.Row) columns {
	c := columns{header.Column(idKeys...), header.Column(nodeKeys...), header.Column(xKeys...), header.Column(yKeys...), -1}
	if c.x < 0 && c.y < 0 && c.node < 0 {
		c.point = header.Column(pointKeys...)
	}
	return c
}

func (c columns) hasPosition() bool { return c.x >= 0 && c.y >= 0 }

func readTable(src formats.Source) (*List, error) {
	table, err := sheet.ReadAtMost(limits.Stops+1, limits.StopListCells, src.Name, src.Data, func(row sheet.Row) bool {
		c := findColumns(row)
		return c.hasPosition() || (max(c.node, c.point) >= 0 && (len(row.Cells) > 1 || startsBlock(src.Data, row)))
	})
	if errors.Is(err, sheet.ErrNoHeader) {
		table, err = sheet.ReadAtMost(limits.Stops+1, limits.StopListCells, src.Name, src.Data, func(row sheet.Row) bool {
			return row.Column("id") >= 0 && startsBlock(src.Data, row)
		})
	}
	switch {
	case errors.Is(err, sheet.ErrNoHeader):
		return readIDs(src)
	case err != nil:
		return nil, err
	case len(table.Rows) > limits.Stops:
		return nil, fault.At(src.Name, table.Rows[limits.Stops].Line, tooManyStops, limits.Stops)
	}
	return readRows(src.Name, table)
}

// startsBlock reports whether a row is the first, or follows an empty line or a remark.
// Elsewhere in a list of ids, a line such as "node" is an id and not a header.
func startsBlock(data []byte, row sheet.Row) bool {
	above := bytes.TrimSuffix(bytes.TrimSuffix(data[:row.Start], []byte("\n")), []byte("\r"))
	line := strings.Trim(string(above[bytes.LastIndexAny(above, "\r\n")+1:]), " \t,;\"")
	return line == "" || isRemark(line)
}

func readRows(file string, table *sheet.Sheet) (*List, error) {
	list, c := &List{}, findColumns(table.Header)
	if err := c.check(file, table.Header); err != nil {
		return nil, err
	}
	var xs, ys []string
	if c.hasPosition() {
		var errX, errY error
		xs, errX = table.Numbers(c.x)
		ys, errY = table.Numbers(c.y)
		if err := cmp.Or(errX, errY); err != nil {
			return nil, err
		}
		list.Degrees = table.Header.Column(lonKeys...) >= 0 && table.Header.Column(latKeys...) >= 0
	} else if c.x, c.y = -1, -1; c.node < 0 && c.point < 0 {
		if c.node = c.id; len(table.Rows) > 0 && c.hidesPosition(table.Rows[0]) {
			return nil, fault.At(file, table.Header.Line, "two columns look like coordinates, but their names do not say which is which; %s", headerAdvice)
		}
		if len(table.Header.Cells) > 1 {
			list.Warnings = append(list.Warnings, file+" has no node, lat or lon column, so its ids are taken as node ids")
		}
	}
	for i, row := range table.Rows {
		stop := Stop{ID: cellText(row, c.id), Node: cellText(row, c.node), Fields: c.others(table.Header, row), Line: row.Line}
		var err error
		switch {
		case stop.Node != "":
		case c.point >= 0:
			stop.At, err = parsePoint(cellText(row, c.point))
		case c.hasPosition():
			stop.At, err = position(xs[i], ys[i], table.Header.Text(c.x), table.Header.Text(c.y))
		default:
			err = fmt.Errorf("this row has nothing in column %q; give a node id or remove the row", table.Header.Text(c.node))
		}
		if err != nil {
			return nil, fault.At(file, row.Line, "%v", err)
		}
		if err := list.add(file, stop); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// check refuses half a position, and a column whose name stands twice.
func (c columns) check(file string, header sheet.Row) error {
	if c.node < 0 && (c.x < 0) != (c.y < 0) {
		return fault.At(file, header.Line, "column %q is only half of a position; %s", header.Text(max(c.x, c.y)), headerAdvice)
	}
	for _, used := range []int{c.node, c.x, c.y} {
		if used >= 0 && (sheet.Row{Cells: header.Cells[used+1:]}).Column(sheet.Key(header.Text(used))) >= 0 {
			return fault.At(file, header.Line, "two columns are called %q; rename the one that is not the stop's", header.Text(used))
		}
	}
	return nil
}

// fineDecimal matches a number with the decimals of a coordinate, which a price or a weight seldom has.
var fineDecimal = regexp.MustCompile(`^-?\d+[.,]\d{4,}$`)

// hidesPosition keeps ids such as 1, 2, 3 from being taken for nodes when the stops have places of their own.
func (c columns) hidesPosition(row sheet.Row) bool {
	coordinates := 0
	for i, cell := range row.Cells {
		if i != c.id && fineDecimal.MatchString(cell.Text) {
			coordinates++
		}
	}
	return coordinates >= 2
}

// others returns the cells that are carried to the output.
func (c columns) others(header, row sheet.Row) []graph.Field {
	var fields []graph.Field
	for i := range row.Cells {
		name, value := header.Text(i), sheet.Restore(row.Text(i))
		if i == c.id || i == c.node || i == c.x || i == c.y || i == c.point || (name == "" && value == "") {
			continue
		}
		if name == "" {
			name = fmt.Sprintf("column_%d", i+1)
		}
		fields = append(fields, graph.Field{Name: name, Value: value})
	}
	return fields
}

func cellText(row sheet.Row, column int) string {
	return sheet.Restore(strings.TrimSpace(row.Text(column)))
}

// position parses two coordinates. Their names are for the message.
func position(x, y, xName, yName string) (*graph.Point, error) {
	const problem = "%s is %q, which is not a number; give the stop's position in decimals, or remove the stop"
	var p graph.Point
	var ok bool
	if p.Y, ok = numeral.Parse(y); !ok {
		return nil, fmt.Errorf(problem, yName, y)
	}
	if p.X, ok = numeral.Parse(x); !ok {
		return nil, fmt.Errorf(problem, xName, x)
	}
	return &p, nil
}

func parsePoint(text string) (*graph.Point, error) {
	parts := pointText.FindStringSubmatch(text)
	if parts == nil {
		return nil, fmt.Errorf("the geometry %.40q is not one point, such as POINT (11.25 46.5); give the stop's position, or remove the stop", text)
	}
	return position(parts[1], parts[2], "x", "y")
}
