// Package units spells distances and times for people: with a unit, and no more digits than they can use.
package units

import (
	"fmt"
	"math"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// System is a family of units of length. The zero value is Metric.
type System string

// The systems.
const (
	Metric   System = "metric"
	Imperial System = "imperial"
)

// The imperial units, in metres.
const (
	Foot = 0.3048
	Mile = 5280 * Foot
)

// Validate refuses what names no system.
func (s System) Validate() error {
	if s != "" && s != Metric && s != Imperial {
		return fault.New(fault.ErrUsage, "TourOptions.Units is metric or imperial, not %q", s)
	}
	return nil
}

// Distance spells a length, such as "35 m", "1.2 km", "450 ft" or "0.3 mi".
func (s System) Distance(metres float64) string {
	short, shortName, long, longName := metres, " m", metres/1000, " km"
	if s == Imperial {
		short, shortName, long, longName = metres/Foot, " ft", metres/Mile, " mi"
	}
	switch {
	case short > 0 && short < 10:
		return numeral.Plain(max(math.Round(short), 1)) + shortName
	case short < 100:
		return numeral.Plain(math.Round(short/5)*5) + shortName
	case short < 995:
		return numeral.Plain(math.Round(short/10)*10) + shortName
	case long < 1000:
		return numeral.Rounded(long, 1) + longName
	}
	return numeral.Plain(math.Round(long)) + longName
}

// Duration spells a time that passes, such as "40 s", "12 min" or "2 h 05 min".
func Duration(seconds float64) string {
	minutes := math.Round(seconds / 60)
	switch {
	case seconds < 59.5:
		return fmt.Sprintf("%.0f s", seconds)
	case minutes < 60:
		return fmt.Sprintf("%.0f min", minutes)
	}
	return fmt.Sprintf("%.0f h %02.0f min", math.Floor(minutes/60), math.Mod(minutes, 60))
}

// Clock spells seconds after midnight as a clock shows them, such as "08:05", or "00:20 (+1 day)".
func Clock(seconds float64) string {
	const day = 24 * 60
	minutes := int(math.Round(seconds)) / 60
	text := fmt.Sprintf("%02d:%02d", minutes%day/60, minutes%60)
	if minutes < day {
		return text
	}
	return text + " (+" + Count(minutes/day, "day") + ")"
}

// Count words a number of things, such as "1 stop" or "2 stops".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// Amount spells a figure whose unit is not known: with three decimals at most, or with six digits if it is small.
func Amount(x float64) string {
	if math.Abs(x) < 1 || math.Abs(x) >= 1e21 {
		return fmt.Sprintf("%.6g", x)
	}
	return numeral.Rounded(x, 3)
}
