package stoplist

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/workbook"
)

// grid is a table in text or in a workbook, whose header is still to be found.
type grid struct {
	name string
	read func(sheet.HeaderTest) (*sheet.Sheet, error)
	// startsBlock reports whether a row is the first, or follows an empty line or a remark.
	// Elsewhere in a list of ids, a line such as "node" is an id and not a header.
	startsBlock func(sheet.Row) bool
}

// placesHeader accepts a header that gives the stops' places, and has the columns that the user named.
func (g grid) placesHeader(chosen choice, loosely bool) sheet.HeaderTest {
	return func(row, below sheet.Row) bool {
		h := heading{names: row}
		if loosely {
			h.samples = below
		}
		c, _ := h.columns(chosen)
		givesPlace := c.hasPosition() || c.node >= 0
		return givesPlace && h.missing(chosen) == "" && (len(row.Cells) > 1 || g.startsBlock(row) || isPosition(h.samples.Text(c.first)))
	}
}

// otherHeader accepts one that lists nodes by their ids, or about which there is something to say.
func (g grid) otherHeader(chosen choice) sheet.HeaderTest {
	return func(row, _ sheet.Row) bool {
		h := heading{names: row}
		for _, name := range chosen {
			if h.named(name) >= 0 {
				return true
			}
		}
		// A first row without a position must be reported as that.
		h.samples.Cells = slices.Repeat([]sheet.Cell{{Text: "0"}}, len(row.Cells))
		c, _ := h.columns(nil)
		return c.hasPosition() && c.first != c.second || row.Column("id") >= 0 && g.startsBlock(row)
	}
}

// find returns the table under the first header that a test accepts, trying each test on all the rows in turn.
func (g grid) find(tests ...sheet.HeaderTest) (*sheet.Sheet, error) {
	for _, test := range tests {
		s, err := g.read(test)
		if !errors.Is(err, sheet.ErrNoHeader) {
			return s, err
		}
	}
	return nil, sheet.ErrNoHeader
}

func (g grid) withPlaces(chosen choice) (*sheet.Sheet, error) {
	return g.find(g.placesHeader(chosen, false), g.placesHeader(chosen, true))
}

func (g grid) table(chosen choice) (*table, error) {
	s, err := g.withPlaces(chosen)
	if errors.Is(err, sheet.ErrNoHeader) {
		s, err = g.find(g.otherHeader(chosen), func(row, _ sheet.Row) bool { return len(chosen) > 0 && len(row.Cells) > 1 })
	}
	if err != nil {
		return nil, err
	}
	return tableOf(g.name, s, chosen)
}

func tableOf(name string, s *sheet.Sheet, chosen choice) (*table, error) {
	c, _ := heading{s.Header, firstRow(s)}.columns(chosen)
	for _, used := range []int{c.node, c.first, c.second} {
		if used >= 0 && (sheet.Row{Cells: s.Header.Cells[used+1:]}).Column(sheet.Key(s.Header.Text(used))) >= 0 && s.Header.Text(used) != "" {
			return nil, fault.At(name, s.Header.Line, "two columns are called %q; rename the one that is not the stop's", s.Header.Text(used))
		}
	}
	// An angle has no thousands, so only other coordinates need their column to tell what a mark means.
	if c.hasPosition() && c.kind == "" && !c.degrees {
		for _, column := range []int{c.first, c.second} {
			if err := plainNumbers(s, column); err != nil {
				return nil, err
			}
		}
	}
	t := &table{name: name, headerLine: s.Header.Line, rows: make([]row, len(s.Rows))}
	for i, r := range s.Rows {
		t.rows[i] = row{line: r.Line, fields: fieldsOf(s.Header, r, max(c.node, c.first, c.second), s.Separator != 0)}
	}
	return t, nil
}

func firstRow(s *sheet.Sheet) sheet.Row {
	if len(s.Rows) == 0 {
		return sheet.Row{}
	}
	return s.Rows[0]
}

func plainNumbers(s *sheet.Sheet, column int) error {
	numbers, err := s.Numbers(column)
	for i, number := range numbers {
		if number != "" {
			s.Rows[i].Cells[column].Text = number
		}
	}
	return err
}

// fieldsOf gives a short row its fields up to the column last at least. Only text needs formulas defused.
func fieldsOf(header, r sheet.Row, last int, defused bool) []graph.Field {
	var fields []graph.Field
	for i := range max(len(r.Cells), last+1) {
		name, value := header.Text(i), r.Text(i)
		if defused {
			value = sheet.Restore(value)
		}
		switch {
		case name != "":
			fields = append(fields, graph.Field{Name: name, Value: value})
		case value != "":
			fields = append(fields, graph.Field{Name: fmt.Sprintf("column_%d", i+1), Value: value})
		}
	}
	return fields
}

func (r request) csv(src formats.Source) (*table, error) {
	t, err := grid{
		name: src.Name,
		read: func(isHeader sheet.HeaderTest) (*sheet.Sheet, error) {
			return sheet.ReadAtMost(limits.Stops+1, limits.StopListCells, src.Name, src.Data, isHeader)
		},
		startsBlock: func(row sheet.Row) bool {
			above := bytes.TrimSuffix(bytes.TrimSuffix(src.Data[:row.Start], []byte("\n")), []byte("\r"))
			line := strings.Trim(string(above[bytes.LastIndexAny(above, "\r\n")+1:]), " \t,;\"")
			return line == "" || isRemark(line)
		},
	}.table(r.chosen)
	if errors.Is(err, sheet.ErrNoHeader) {
		return readIDs(src)
	}
	return t, err
}

func gridOf(name string, rows []sheet.Row) grid {
	return grid{
		name: name,
		read: func(isHeader sheet.HeaderTest) (*sheet.Sheet, error) { return sheet.FromRows(name, rows, isHeader) },
		startsBlock: func(row sheet.Row) bool {
			return !slices.ContainsFunc(rows, func(above sheet.Row) bool { return above.Line == row.Line-1 })
		},
	}
}

// workbook reads the sheet that the user named, or else the only one that lists places, or else the first.
func (r request) workbook(name string, archive *unpack.Zip) (*table, error) {
	book, err := workbook.Open(name, archive)
	if err != nil {
		return nil, err
	}
	var all, withPlaces []string
	var best grid
	var bestRows []sheet.Row
	for _, s := range book.Sheets {
		all = append(all, s.Name)
		if !strings.EqualFold(s.Name, r.layer) && (r.layer != "" || s.Hidden) {
			continue
		}
		rows, err := book.Rows(s, mostRows)
		if err != nil {
			return nil, err
		}
		g := gridOf(book.Place(s), rows)
		_, err = g.withPlaces(r.chosen)
		if err == nil {
			withPlaces = append(withPlaces, s.Name)
		}
		if err == nil || len(bestRows) == 0 {
			best, bestRows = g, rows
		}
	}
	switch {
	case len(withPlaces) > 1:
		return nil, fault.At(name, 0, "the sheets %s all list stops; choose one with Options.Layer", quoted(withPlaces))
	case best.read == nil && r.layer == "":
		return nil, fault.At(name, 0, "has no visible sheet; Options.Layer may name %s", quoted(all))
	case best.read == nil:
		return nil, fault.At(name, 0, "has no sheet %q; Options.Layer may name %s", r.layer, quoted(all))
	}
	t, err := best.table(r.chosen)
	if errors.Is(err, sheet.ErrNoHeader) {
		return idsOf(best.name, bestRows)
	}
	return t, err
}

func quoted(names []string) string {
	const mostNames = 30
	var list []string
	for _, name := range names[:min(len(names), mostNames)] {
		list = append(list, fmt.Sprintf("%.60q", name))
	}
	if len(list) == 0 {
		return "none"
	}
	return strings.Join(list, ", ")
}
