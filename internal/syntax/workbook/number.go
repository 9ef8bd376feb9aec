package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

// numberFormat is as much of a cell's format as changes what its number means.
type numberFormat struct {
	// date and clock count days. Elapsed is a clock whose hours go on past 24.
	date, clock, elapsed bool
	// digits is the width to which a format such as 000 fills an id with zeros.
	digits int
}

func (b *Book) readStyles(part string) error {
	own := map[string]numberFormat{}
	decoration := regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
	return b.scan(part, func(s *xmlscan.Scanner) {
		for list := s.Name; s.Child(2); {
			id := attr(s, "numFmtId")
			format, isOwn := own[id]
			switch {
			case list == "numFmts":
				code := strings.ToLower(attr(s, "formatCode"))
				own[id] = ownFormat(code, decoration.ReplaceAllString(code, ""))
			case list == "cellXfs" && isOwn:
				b.styles = append(b.styles, format)
			case list == "cellXfs":
				b.styles = append(b.styles, builtInFormat(id))
			}
		}
	})
}

// builtInFormat follows part 1, section 18.8.30 of the standard. 27 to 36 and 50 to 58 are East Asian.
func builtInFormat(id string) numberFormat {
	switch n, _ := strconv.Atoi(id); {
	case 18 <= n && n <= 21, n == 32, n == 33, n == 45, n == 47:
		return numberFormat{clock: true}
	case n == 46:
		return numberFormat{clock: true, elapsed: true}
	case 14 <= n && n <= 22, 27 <= n && n <= 36, 50 <= n && n <= 58:
		return numberFormat{date: true}
	}
	return numberFormat{}
}

// ownFormat reads a format's code, of which bare is what is neither a literal nor in brackets.
func ownFormat(code, bare string) numberFormat {
	switch {
	case strings.Contains(code, "[h") || strings.Contains(code, "[m]") || strings.Contains(code, "[mm]") || strings.Contains(code, "[s"):
		return numberFormat{clock: true, elapsed: true}
	case strings.ContainsAny(bare, "yd"):
		return numberFormat{date: true}
	case strings.ContainsAny(bare, "hs"):
		return numberFormat{clock: true}
	case strings.Trim(code, "0") == "":
		const longestID = 30
		return numberFormat{digits: min(len(code), longestID)}
	}
	return numberFormat{}
}

func (b *Book) number(value string, style int) string {
	const day, lastDay, shownDigits = 24 * 60 * 60, 2958465, 15
	x, ok := numeral.Parse(value)
	var format numberFormat
	if 0 <= style && style < len(b.styles) && x >= 0 && x <= lastDay {
		format = b.styles[style]
	}
	seconds := int64(math.Round(x * day))
	switch {
	case !ok:
		return value
	case format.elapsed, format.clock && x < 2, format.date && x < 1:
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	case format.clock, format.date:
		moment := time.Unix(b.epoch().Unix()+seconds, 0).UTC()
		return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
	case strings.ContainsAny(value, ".eE"):
		value = numeral.Plain(numeral.Significant(x, shownDigits))
	}
	if x == math.Trunc(x) {
		value = strings.Repeat("0", max(0, format.digits-len(value))) + value
	}
	return value
}

// epoch is day 0. It is one day early for 1900, which Excel takes for a leap year.
func (b *Book) epoch() time.Time {
	if b.from1904 {
		return time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
}
