package sheet

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

var (
	errOpenQuote  = errors.New("a quote opens here and never closes; the file may be cut short")
	errTooWide    = fmt.Errorf("this row has too many columns: the limit is %d; remove those that are not needed", limits.Columns)
	errAfterQuote = errors.New(`text follows a closing quote; write a quote inside a value as ""`)
)

// scanner splits text into rows as RFC 4180 does, but allows space around
// quotes, and quotes inside a value that does not start with one.
type scanner struct {
	text      string
	separator byte
	at, line  int
	width     int // of the last row, as a guess at the next
}

func (s *scanner) done() bool { return s.at >= len(s.text) }

// seek returns the first row that accept likes. Titles are free text, so a line that does not parse is passed over.
func (s *scanner) seek(accept HeaderTest) (Row, bool) {
	for titles := 0; titles <= maxTitleRows && !s.done(); {
		s.skipEmptyLines()
		before := *s
		row, err := s.row()
		switch {
		case errors.Is(err, errTooWide) && accept(row, Row{}):
			*s = before // The caller reads it again, and gets the error.
			return row, true
		case err != nil:
			*s = before
			s.skipLine()
		case usedCells(row) == 0:
			continue
		case accept(row, s.peek()):
			return row, true
		}
		titles++
	}
	return Row{}, false
}

// peek returns the next row that is not empty, if it comes soon, and stays where it is.
func (s *scanner) peek() Row {
	ahead := *s
	for range maxTitleRows {
		row, err := ahead.row()
		if err != nil || usedCells(row) > 0 || ahead.done() {
			return row
		}
	}
	return Row{}
}

func (s *scanner) row() (Row, error) {
	s.skipEmptyLines()
	row := Row{Line: s.line, Start: s.at, Cells: make([]Cell, 0, s.width)}
	for {
		cell, err := s.cell()
		if err != nil {
			return Row{}, err
		}
		row.Cells = append(row.Cells, cell)
		if s.done() || s.text[s.at] != s.separator {
			break
		}
		if len(row.Cells) == limits.Columns {
			return row, errTooWide
		}
		s.at++
	}
	row.End, s.width = s.at, len(row.Cells)
	s.skipLine()
	return row, nil
}

func (s *scanner) cell() (Cell, error) {
	start := s.at
	bare := s.bare()
	if !strings.HasPrefix(bare, `"`) {
		return Cell{Text: bare, Start: start, End: s.at}, nil
	}
	s.at = start + strings.IndexByte(s.text[start:], '"') + 1
	value, err := s.quoted()
	if err == nil && s.bare() != "" {
		err = errAfterQuote
	}
	return Cell{Text: value, Start: start, End: s.at}, err
}

// bare reads up to the next separator or line end.
func (s *scanner) bare() string {
	start := s.at
	for ; !s.done(); s.at++ {
		if c := s.text[s.at]; c == s.separator || c == '\n' || c == '\r' {
			break
		}
	}
	return strings.TrimFunc(s.text[start:s.at], unicode.IsSpace)
}

// quoted reads from behind an opening quote to behind its closing one.
func (s *scanner) quoted() (string, error) {
	start := s.at
	for {
		i := strings.IndexByte(s.text[s.at:], '"')
		if i < 0 {
			return "", errOpenQuote
		}
		s.at += i + 1
		if s.done() || s.text[s.at] != '"' {
			break
		}
		s.at++
	}
	value := s.text[start : s.at-1]
	if strings.ContainsAny(value, "\r\n") {
		s.line += text.LineBreaks([]byte(value))
	}
	return strings.ReplaceAll(value, `""`, `"`), nil
}

func (s *scanner) skipEmptyLines() {
	for !s.done() && (s.text[s.at] == '\n' || s.text[s.at] == '\r') {
		s.endLine()
	}
}

func (s *scanner) skipLine() {
	i := strings.IndexAny(s.text[s.at:], "\r\n")
	if i < 0 {
		s.at = len(s.text)
		return
	}
	s.at += i
	s.endLine()
}

// endLine steps over the line end at which the scanner stands.
func (s *scanner) endLine() {
	if strings.HasPrefix(s.text[s.at:], "\r\n") {
		s.at++
	}
	s.at++
	s.line++
}
