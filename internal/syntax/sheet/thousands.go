package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/internal/fault"
)

// CheckThousands looks for a point that Numbers reads as a decimal point, though it may well group thousands, as it does
// where semicolons separate. "1.500" beside "800" is an error in a cost, and a warning in any other column.
// Beside its like, it is a warning in a cost.
func (s *Sheet) CheckThousands(warnings []string, column int, isCost bool) ([]string, error) {
	if s.Separator == ',' {
		return warnings, nil
	}
	var unsure []Row
	hasSmall := false
	for _, row := range s.Rows {
		switch point, comma := readings(row.Text(column)); {
		case point == "" && comma == "":
		case point == "" || comma == "" || strings.Contains(row.Text(column), ",") || point == comma && len(point) > len("999"):
			return warnings, nil
		case point != comma:
			unsure = append(unsure, row)
		case point != "0" && point[0] != '-':
			hasSmall = true
		}
	}
	// Between tabs, only a last zero is suspect: a program that writes 800 would write 1.5.
	first := slices.IndexFunc(unsure, func(row Row) bool { return s.Separator == ';' || hasSmall && strings.HasSuffix(row.Text(column), "0") })
	if first < 0 || !hasSmall && !isCost {
		return warnings, nil
	}
	row := unsure[first]
	_, grouped := readings(row.Text(column))
	doubt := fmt.Sprintf("%q in column %q could be %s or %s", row.Text(column), s.Header.Text(column), strings.TrimSuffix(strings.TrimRight(row.Text(column), "0"), "."), grouped)
	if hasSmall && isCost {
		return nil, fault.At(s.name, row.Line, "%s; write the column with no thousands mark, or all its values with decimals", doubt)
	}
	return append(warnings, fmt.Sprintf("%s:%d: %s; the point is read as a decimal point", s.name, row.Line, doubt)), nil
}
