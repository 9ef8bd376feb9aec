// Package picture draws a tour, as SVG or as one HTML page that needs no network.
package picture

import (
	"fmt"
	"math"
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// Caption is what a picture says about its tour.
type Caption struct {
	// Title names the tour, such as by its map. It may be empty.
	Title string
	// Cost and LowerBound are in the unit of CostName, such as "length".
	Cost, LowerBound float64
	CostName         string
	// Optimal says that the tour is proved to be the shortest.
	Optimal bool
	// Skipped are the ids of stops that could not be reached.
	Skipped []string
}

func (c Caption) title() string {
	if c.Title == "" {
		return "Tour"
	}
	return c.Title
}

func (c Caption) costName() string {
	if c.CostName == "" {
		return "cost"
	}
	return c.CostName
}

func (c Caption) verdict() string {
	switch {
	case c.Optimal:
		return "proved optimal"
	case c.Cost <= 0 || c.LowerBound >= c.Cost:
		return "not proved optimal"
	}
	const hundredths = 100
	percent := math.Ceil((c.Cost-c.LowerBound)/c.Cost*100*hundredths) / hundredths
	return fmt.Sprintf("not proved optimal: gap %g%%", percent)
}

func (c Caption) summary(tour *graph.Tour) string {
	text := fmt.Sprintf("%s, %s %s, %s", countStops(tour), c.costName(), amount(c.Cost), c.verdict())
	if !c.Optimal {
		text += ", lower bound " + amount(c.LowerBound)
	}
	if len(c.Skipped) > 0 {
		text += fmt.Sprintf("; %d skipped", len(c.Skipped))
	}
	return text
}

func countStops(tour *graph.Tour) string {
	if len(tour.Stops) == 1 {
		return "1 stop"
	}
	return fmt.Sprintf("%d stops", len(tour.Stops))
}

// amount spells a cost with three decimals at most, or with six digits if it is small.
func amount(x float64) string { return rounded(x, 3) }

// roughAmount spells a cost for the itinerary, where a large one needs only one decimal.
func roughAmount(x float64) string {
	if x >= 100 {
		return rounded(x, 1)
	}
	return amount(x)
}

func rounded(x float64, decimals int) string {
	if math.Abs(x) < 1 {
		return strconv.FormatFloat(x, 'g', 6, 64)
	}
	return numeral.Rounded(x, decimals)
}
