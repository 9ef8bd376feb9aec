package fields

import (
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// LineCosts add up along a line, so the pieces of a line share them. The usual costs come first.
var LineCosts = slices.Concat(usual.Costs, []string{"cost_s", "length_m", "time", "travel_time"})

// CostPair returns the first of the costs that has a field for the way back, with that field, or "" twice.
func (n Names) CostPair(costs ...string) [2]string {
	for _, cost := range costs {
		name := n.Find(sheet.Key(cost))
		if reverse := n.Reverse(name); reverse != "" {
			return [2]string{name, reverse}
		}
	}
	return [2]string{}
}

// CostLike lists the usual costs, and then the table's fields whose names suggest one, such as forward_cost or FT_Minutes.
func (n Names) CostLike() []string {
	names := slices.Clone(LineCosts)
	for _, name := range n.list {
		suggests := func(word string) bool { return strings.Contains(strings.ToLower(name), word) }
		if slices.ContainsFunc([]string{"cost", "time", "length", "dist", "minutes", "seconds", "duration"}, suggests) {
			names = append(names, name)
		}
	}
	return names
}

// OpenByCosts follows pgRouting, where a negative cost closes its direction. Any other fault in a cost is reported when it is used.
func OpenByCosts(along, against string) (open graph.Direction) {
	if !(number(along) < 0) {
		open |= graph.Forward
	}
	if !(number(against) < 0) {
		open |= graph.Backward
	}
	return open
}

func number(text string) float64 {
	value, _ := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return value
}

// Prohibitive reports whether a cost looks like a mark for "closed", such as 1000000, beside that for the other direction.
func Prohibitive(cost, other string) bool {
	const leastMark, ratio, surelyMark = 9999, 100, 999_999
	value := number(cost)
	if !(value >= leastMark) {
		return false
	}
	digits := strings.TrimRight(strconv.FormatFloat(value, 'f', -1, 64), "0")
	round := digits == "1" || strings.Trim(digits, "9") == ""
	return round && (value >= surelyMark || value >= ratio*number(other)) || value >= surelyMark && value >= ratio*ratio*number(other)
}
