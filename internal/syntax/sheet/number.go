package sheet

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// notation is one way to write numbers: its decimal mark, and the mark that may group thousands.
type notation struct {
	syntax func() *regexp.Regexp
	plain  *strings.Replacer
}

func newNotation(point, group string) notation {
	whole := `(\d+|[1-9]\d{0,2}([` + group + ` ']\d{3})+)`
	return notation{
		syntax: pattern.Lazy(`^[+-]?(` + whole + `([` + point + `]\d*)?|[` + point + `]\d+)([eE][+-]?\d+)?$`),
		plain:  strings.NewReplacer(group, "", " ", "", "'", "", point, "."),
	}
}

var decimalPoint, decimalComma = newNotation(".", ","), newNotation(",", ".")

// read returns a number in plain form, or "".
func (n notation) read(value string) string {
	if !n.syntax().MatchString(value) {
		return ""
	}
	return n.plain.Replace(value)
}

// Numbers returns a column's values, one for each of Rows, with each number in
// plain form: "1 234,5" becomes "1234.5". Other values stay as they are.
//
// A value such as "1,234" or "1.234" is read as the column's other values are
// written. If they do not tell, a point is a decimal point, and a comma is a
// decimal comma between semicolons and an error elsewhere.
func (s *Sheet) Numbers(column int) ([]string, error) {
	values := make([]string, len(s.Rows))
	var unsure []int
	var points, commas bool
	for i, row := range s.Rows {
		values[i] = row.Text(column)
		point, comma := readings(values[i])
		switch {
		case point == "" && comma == "":
		case comma == "" || comma == point:
			values[i], points = point, points || comma == ""
		case point == "":
			values[i], commas = comma, true
		default:
			unsure = append(unsure, i)
		}
	}
	for _, i := range unsure {
		point, comma := readings(values[i])
		hasComma := strings.Contains(tidy(values[i]), ",")
		switch {
		case !commas && (points || !hasComma):
			values[i] = point
		case !points && hasComma && (commas || s.Separator == ';'):
			values[i] = comma
		default:
			return nil, fault.At(s.name, s.Rows[i].Line, "%q in column %q could be %s or %s; write the column with one decimal mark and no thousands mark",
				values[i], s.Header.Text(column), point, comma)
		}
	}
	return values, nil
}

// readings returns what a value means with a decimal point and with a decimal comma; "" is no number.
func readings(value string) (point, comma string) {
	if isPlain(value) {
		switch mark := strings.IndexByte(value, '.'); {
		case mark < 0:
			return value, value
		case len(value)-mark != len(".000"):
			return value, ""
		}
	}
	value = tidy(value)
	return decimalPoint.read(value), decimalComma.read(value)
}

// isPlain reports whether a value is a decimal number that needs no tidying.
func isPlain(value string) bool {
	if strings.Trim(value, "0123456789.+-eE") != "" {
		return false
	}
	_, err := strconv.ParseFloat(value, 64)
	return err == nil && !strings.ContainsAny(value, "_xX")
}

// tidy undoes what word processors and input methods do to a number.
func tidy(value string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '−' || r == '–':
			return '-'
		case r == '’':
			return '\''
		case unicode.IsSpace(r):
			return ' '
		}
		return narrow(r)
	}, value))
}
