// Package matrix reads and annotates a labelled square table of costs, in CSV or
// in a workbook. Each cell is the cost from its row to its column.
package matrix

import (
	"context"
	"errors"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
	"github.com/graphtsp/graphtsp/internal/syntax/workbook"
)

// Format returns the format of a labelled matrix. It has no extension of its own, since .csv is an edge list's.
func Format() formats.Format { return formats.Format{Name: "matrix", Detect: detect, Read: read} }

func detect(data []byte) bool {
	if unpack.IsZip(data) {
		archive, err := unpack.OpenZip("", data, 0)
		return err == nil && workbook.Is(archive)
	}
	const headBytes = 1 << 20
	head := text.Head(data, headBytes)
	s, err := sheet.ReadAtMost(2, headBytes, "", head, isHeader)
	if err != nil || len(s.Rows) == 0 {
		return false
	}
	// Rows in the middle of an edge list can look like a matrix, but then more than a title stands above them.
	labels := len(labelColumns(s.Header))
	// Its annotations count there, since the rows below fill their columns too.
	isWide := func(row sheet.Row) bool {
		filled := slices.DeleteFunc(slices.Clone(row.Cells[min(1, len(row.Cells)):]), func(c sheet.Cell) bool { return c.Text == "" })
		return len(filled) >= min(labels, 2) // A title may hold a comma.
	}
	if sheet.HasHeader(head[:s.Header.Start], isWide) {
		return false
	}
	// One row is not enough to tell it from an edge list whose first node is called as a column is.
	if len(s.Rows) == 1 {
		return labels == 1
	}
	return isHeader(s.Header, s.Rows[1]) && s.Rows[0].Text(0) != s.Rows[1].Text(0)
}

// isHeader accepts a row that has the label of the row below it.
func isHeader(row, below sheet.Row) bool {
	label := folded(below.Text(0))
	return label != "" && len(row.Cells) > 1 && slices.ContainsFunc(row.Cells[1:], func(c sheet.Cell) bool { return folded(c.Text) == label })
}

// folded lets a name differ between its row and its column in letter case, or in how an accent is stored.
func folded(label string) string { return strings.ToLower(norm.NFC.String(label)) }

func isOurs(header sheet.Row, column int) bool {
	return column > 0 && strings.HasPrefix(header.Text(column), formats.Prefix)
}

func labelColumns(header sheet.Row) (columns []int) {
	for column := 1; column < len(header.Cells); column++ {
		if header.Text(column) != "" && !isOurs(header, column) {
			columns = append(columns, column)
		}
	}
	return columns
}

const shapeAdvice = "a matrix has the stops' names in its first row and again in its first column"

func read(ctx context.Context, src formats.Source, _ formats.ReadOptions) (*formats.Document, error) {
	if unpack.IsZip(src.Data) {
		return readWorkbook(ctx, src)
	}
	data, encoding, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	const mostRows, room = limits.MatrixDimension + 1, 100 // for labels and annotations
	s, err := sheet.ReadAtMost(mostRows, mostRows*(mostRows+room), src.Name, data, isHeader)
	if errors.Is(err, sheet.ErrNoHeader) {
		return nil, fault.At(src.Name, 1, "%s; add them", shapeAdvice)
	} else if err != nil {
		return nil, err
	}
	t := &table{Sheet: s, name: src.Name}
	doc, err := t.document(ctx)
	if err != nil {
		return nil, err
	}
	doc.Annotate = func(a *formats.Annotations) ([]byte, error) {
		isOld := func(column int) bool { return isOurs(s.Header, column) }
		return encoding.Encode(s.Replace(data, isOld, t.columnsFor(a)), nil), nil
	}
	return doc, nil
}

// readWorkbook takes the one visible sheet that holds a matrix.
func readWorkbook(ctx context.Context, src formats.Source) (*formats.Document, error) {
	archive, err := unpack.OpenZip(src.Name, src.Data, limits.StopArchiveBytes)
	if err != nil {
		return nil, err
	}
	book, err := workbook.Open(src.Name, archive)
	if err != nil {
		return nil, err
	}
	var found *table
	for _, page := range book.Sheets {
		if page.Hidden {
			continue
		}
		rows, err := book.Rows(page, 2*limits.MatrixDimension)
		if err != nil {
			return nil, err
		}
		s, err := sheet.FromRows(book.Place(page), withoutMargin(rows), isHeader)
		switch {
		case err != nil:
		case found != nil:
			return nil, fault.At(src.Name, 0, "has a matrix on more than one sheet; hide all but one, or save that one as CSV")
		default:
			found = &table{Sheet: s, name: book.Place(page)}
		}
	}
	if found == nil {
		return nil, fault.At(src.Name, 0, "is a workbook without a matrix, and %s; a table of stops goes to Stops.List or graphtsp.FromPoints, and an edge list must be saved as CSV", shapeAdvice)
	}
	return found.document(ctx)
}

// withoutMargin drops the empty columns to the left of a table.
func withoutMargin(rows []sheet.Row) []sheet.Row {
	margin := limits.Columns
	for _, row := range rows {
		margin = min(margin, slices.IndexFunc(row.Cells, func(c sheet.Cell) bool { return c.Text != "" }))
	}
	for i := range rows {
		rows[i].Cells = rows[i].Cells[margin:]
	}
	return rows
}
