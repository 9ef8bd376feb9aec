package workbook

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

// Place is what messages call a sheet, before the number of a row.
func (b *Book) Place(of Sheet) string { return fmt.Sprintf("%s[%s]", b.name, of.Name) }

// Rows returns the rows that hold a value, at most maxRows of them. A formula gives the value that was
// saved with it, a time reads as 08:30:00 and a date as 2026-03-01. A row's Line is its number.
func (b *Book) Rows(of Sheet, maxRows int) ([]sheet.Row, error) {
	var rows []sheet.Row
	var tooMuch error
	cells, textBytes := 0, 0
	err := b.scan(of.part, func(s *xmlscan.Scanner) {
		if s.Name != "sheetData" {
			return
		}
		for number := 0; len(rows) < maxRows && tooMuch == nil && s.Child(2); {
			stated, _ := strconv.Atoi(attr(s, "r"))
			number = max(number+1, stated)
			row := sheet.Row{Line: number, Cells: b.cells(s)}
			for _, cell := range row.Cells {
				cells, textBytes = cells+1, textBytes+len(cell.Text)
			}
			if cells > limits.StopListCells || textBytes > limits.StopListBytes {
				tooMuch = fault.At(b.Place(of), number, "the sheet has more than %d cells or %d MiB of text, which is the limit; remove the columns that are not needed",
					limits.StopListCells, limits.StopListBytes>>20)
			}
			if len(row.Cells) > 0 {
				rows = append(rows, row)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return rows, tooMuch
}

// cells reads a row up to its last value.
func (b *Book) cells(s *xmlscan.Scanner) []sheet.Cell {
	var cells []sheet.Cell
	for column := 0; s.Child(3); {
		column = max(column+1, columnNumber(attr(s, "r")))
		if column > limits.Columns {
			s.Failf(s.Start, "this row has too many columns: the limit is %d", limits.Columns)
			break
		}
		value := b.value(s)
		if value != "" {
			cells = append(cells, make([]sheet.Cell, column-len(cells))...)
			cells[column-1].Text = value
		}
	}
	return cells
}

// columnNumber gives 28 for AB7.
func columnNumber(reference string) int {
	number := 0
	for _, letter := range reference {
		if letter < 'A' || letter > 'Z' || number > limits.Columns {
			break
		}
		number = 26*number + int(letter-'A') + 1
	}
	return number
}

func (b *Book) value(s *xmlscan.Scanner) string {
	kind, start := attr(s, "t"), s.Start
	style, _ := strconv.Atoi(attr(s, "s"))
	var value string
	for s.Child(4) {
		switch s.Name {
		case "v":
			value, _ = s.Text()
			value = unescape(value)
		case "is":
			value = richText(s)
		}
	}
	switch {
	case value == "":
	case kind == "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(b.strings) {
			s.Failf(start, "a cell points to the text %q, which the workbook lacks; open it and save it again", value)
			break
		}
		value = b.strings[i]
	case kind == "b":
		value = strings.ToUpper(strconv.FormatBool(value != "0"))
	case kind == "d":
		value = strings.TrimSuffix(strings.Replace(strings.TrimPrefix(value, "T"), "T", " ", 1), "Z")
	case kind == "" || kind == "n":
		return b.number(value, style)
	}
	return strings.TrimSpace(value)
}

// richText joins the runs of a string, without the reading aids of East Asian text.
func richText(s *xmlscan.Scanner) string {
	var joined strings.Builder
	for depth := s.Depth(); s.Child(depth); {
		switch s.Name {
		case "t":
			run, _ := s.Text()
			joined.WriteString(unescape(run))
		case "r":
			joined.WriteString(richText(s))
		}
	}
	return joined.String()
}

// escapeLength is that of _x000D_, which is how a workbook spells a character that XML lacks.
const escapeLength = len("_x000D_")

// escaped returns the character whose spelling starts a text.
func escaped(text string) (rune, bool) {
	if len(text) < escapeLength || text[:2] != "_x" || text[escapeLength-1] != '_' {
		return 0, false
	}
	code, err := strconv.ParseUint(text[2:escapeLength-1], 16, 16)
	return rune(code), err == nil
}

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var plain strings.Builder
	for text != "" {
		if r, ok := escaped(text); ok {
			plain.WriteRune(r)
			text = text[escapeLength:]
		} else {
			plain.WriteByte(text[0])
			text = text[1:]
		}
	}
	return plain.String()
}
