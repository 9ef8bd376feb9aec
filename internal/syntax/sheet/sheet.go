// Package sheet reads and writes tables as spreadsheets save them: separated by
// commas, semicolons, tabs or bars, with any line ends, titles above the header,
// empty rows and decimal commas. It keeps the offsets that splicing needs.
package sheet

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// Cell is one value. Space around a value is not part of it, unless it is inside quotes.
type Cell struct {
	Text string
	// Start and End span all that lies between the separators, quotes included.
	Start, End int
}

// Row is one record, which may span several lines.
type Row struct {
	Cells []Cell
	// Line counts from 1. Start and End span the record without its line end.
	Line, Start, End int
}

// Text returns the value in a column: "" when the row is short or the column is -1.
func (r Row) Text(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column].Text
}

// Column returns the first of these keys that names a column in a header row, or -1.
// The keys are spelled as Key gives them.
func (r Row) Column(keys ...string) int {
	for _, key := range keys {
		if i := slices.IndexFunc(r.Cells, func(c Cell) bool { return hasKey(c.Text, key) }); i >= 0 {
			return i
		}
	}
	return -1
}

// Key reduces a column's name to its letters and digits in lower case, so that
// "Node ID" and "node_id" are both "nodeid".
func Key(name string) string { return strings.Map(keyRune, name) }

// hasKey stops at the first difference, since a search for a header tries each key on each cell.
func hasKey(name, key string) bool {
	for _, r := range name {
		r = keyRune(r)
		if r < 0 {
			continue
		}
		wanted, size := utf8.DecodeRuneInString(key)
		if r != wanted {
			return false
		}
		key = key[size:]
	}
	return key == ""
}

// keyRune is -1 for a character that a key leaves out.
func keyRune(r rune) rune {
	r = narrow(r)
	if unicode.IsLetter(r) || unicode.IsDigit(r) {
		return unicode.ToLower(r)
	}
	return -1
}

// Sheet is a table that was read.
type Sheet struct {
	Separator byte
	Header    Row
	// Rows follow the header, without the empty ones. A row may be shorter than
	// the header. In text it is longer only by empty cells.
	Rows []Row

	name string
}

// ErrNoHeader means that no row near the top was accepted as the header.
var ErrNoHeader = errors.New("no header row")

// maxTitleRows is how many rows may stand above the header.
const maxTitleRows = 50

// separators are in order of preference.
const separators = ",;\t|"

// Read parses UTF-8 text. The header is the first row that isHeader accepts, and
// the separator the one that splits it into most cells. The name is for messages.
// Any error but ErrNoHeader is bad input with its line.
func Read(name string, text []byte, isHeader func(Row) bool) (*Sheet, error) {
	return ReadAtMost(math.MaxInt, math.MaxInt, name, text, alone(isHeader))
}

// HeaderTest recognises a header, and may look at the first row below it, which is empty if there is none.
type HeaderTest func(row, below Row) bool

func alone(isHeader func(Row) bool) HeaderTest {
	return func(row, _ Row) bool { return isHeader(row) }
}

// ReadAtMost is Read for a table that is refused if it has more than so many cells.
// It ends after maxRows rows, and leaves it to the caller to refuse that many.
func ReadAtMost(maxRows, maxCells int, name string, text []byte, isHeader HeaderTest) (*Sheet, error) {
	header, rest, ok := findHeader(string(text), isHeader)
	if !ok {
		return nil, ErrNoHeader
	}
	s := &Sheet{Separator: rest.separator, Header: header, name: name}
	for cells := 0; !rest.done() && len(s.Rows) < maxRows; {
		row, err := rest.row()
		if err != nil {
			return nil, fault.At(name, rest.line, "%v", err)
		}
		used := usedCells(row)
		if used > len(header.Cells) {
			return nil, fault.At(name, row.Line, "this row has %d values but the header has %d; put quotes around a value that contains %q",
				used, len(header.Cells), rune(s.Separator))
		}
		if used == 0 {
			continue
		}
		cells += len(row.Cells)
		if cells > maxCells {
			return nil, fault.At(name, row.Line, "the table has more than %d cells, which is the limit; split it", maxCells)
		}
		s.Rows = append(s.Rows, row)
		if len(header.Cells)*len(s.Rows) > limits.MissingCells+len(text) {
			return nil, fault.At(name, header.Line, "the rows leave out more than %d of the header's cells, which is the limit; remove the unused columns", limits.MissingCells)
		}
	}
	return s, nil
}

// FromRows is Read for rows that are split already, and none of which is empty.
func FromRows(name string, rows []Row, isHeader HeaderTest) (*Sheet, error) {
	for i, row := range rows[:min(len(rows), maxTitleRows+1)] {
		var below Row
		if i+1 < len(rows) {
			below = rows[i+1]
		}
		if isHeader(row, below) {
			return &Sheet{Header: row, Rows: rows[i+1:], name: name}, nil
		}
	}
	return nil, ErrNoHeader
}

// HasHeader reports whether Read would find a header in the start of a file.
func HasHeader(head []byte, isHeader func(Row) bool) bool {
	_, _, ok := findHeader(string(head), alone(isHeader))
	return ok
}

// findHeader returns the header and a scanner that stands behind it.
func findHeader(text string, isHeader HeaderTest) (header Row, rest scanner, found bool) {
	for _, separator := range []byte(separators) {
		s := scanner{text: text, separator: separator, line: 1}
		row, ok := s.seek(isHeader)
		if ok && (!found || row.Line < header.Line || (row.Line == header.Line && len(row.Cells) > len(header.Cells))) {
			header, rest, found = row, s, true
		}
	}
	return header, rest, found
}

// usedCells counts a row's cells up to its last value.
func usedCells(row Row) int {
	n := len(row.Cells)
	for n > 0 && strings.TrimSpace(row.Cells[n-1].Text) == "" {
		n--
	}
	return n
}

// narrow maps a full-width form to ASCII.
func narrow(r rune) rune {
	if r >= '！' && r <= '～' {
		return r - '！' + '!'
	}
	return r
}
