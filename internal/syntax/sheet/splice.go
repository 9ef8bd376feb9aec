package sheet

import "github.com/graphtsp/graphtsp/internal/syntax/splice"

// Column is a name, and a value for each row of a Sheet.
type Column struct {
	Name  string
	Value func(row int) string
}

// Replace returns the sheet's text with new columns in place of the old ones, and every other byte kept.
// They go after the last column that every row has, so that taking them out again needs no padding to undo.
func (s *Sheet) Replace(text []byte, isOld func(column int) bool, columns []Column) []byte {
	last := len(s.Header.Cells) - 1
	for _, row := range s.Rows {
		last = min(last, len(row.Cells)-1)
	}
	for last > 0 && isOld(last) {
		last--
	}
	var edits splice.Edits
	edit := func(row Row, value func(Column) string) {
		cut(&edits, row, isOld)
		var added []byte
		for _, c := range columns {
			added = append(append(added, s.Separator), Quote(Defuse(value(c)))...)
		}
		edits.Insert(row.Cells[last].End, string(added))
	}
	edit(s.Header, func(c Column) string { return c.Name })
	for i, row := range s.Rows {
		edit(row, func(c Column) string { return c.Value(i) })
	}
	return edits.Apply(text)
}

// cut removes each old cell with the separator before it, or at the row's start the one after.
func cut(edits *splice.Edits, row Row, isOld func(column int) bool) {
	leading := true
	for column, cell := range row.Cells {
		switch {
		case !isOld(column):
			leading = false
		case leading:
			edits.Delete(cell.Start, cell.End+1)
		default:
			edits.Delete(cell.Start-1, cell.End)
		}
	}
}
