package roadbook

import (
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/export/units"
)

// Distance spells one of the itinerary's distances. It is "" if the graph tells none.
func (b *Book) Distance(x float64) string {
	switch {
	case !b.HasDistance:
		return ""
	case b.MetresPerUnit == 0:
		return units.Amount(x)
	}
	return b.Units.Distance(x * b.MetresPerUnit)
}

// costIs reports whether the cost is the itinerary's own figure under one of these names.
func (b *Book) costIs(names []string, figure float64) bool {
	return b.Meter.ToScale && slices.Contains(names, b.CostName) && math.Abs(b.Cost-figure) <= 0.01*figure
}

func (b *Book) costIsDistance() bool {
	return b.HasDistance && b.MetresPerUnit > 0 && b.costIs(itinerary.LengthNames, b.Itinerary.Distance)
}

func (b *Book) costIsTime() bool { return b.HasTime && b.costIs(itinerary.TimeNames, b.Seconds) }

// Price spells a cost, with its unit if that is known.
func (b *Book) Price(cost float64) string {
	switch {
	case b.costIsDistance():
		return b.Distance(cost)
	case b.costIsTime():
		return units.Duration(cost)
	}
	return units.Amount(cost)
}

// Figure is a named value for people.
type Figure struct{ Name, Value string }

// Figures gives the cost of a part of the tour and then, on a map, its length and time.
func (b *Book) Figures(cost float64, travel itinerary.Travel) []Figure {
	figures := []Figure{{b.CostName, b.Price(cost)}}
	switch {
	case b.costIsDistance():
		figures[0].Name = "length"
	case b.costIsTime():
		figures[0].Name = "time"
	case b.CostName == "":
		figures[0].Name = "cost"
	}
	if b.HasDistance && b.MetresPerUnit > 0 && !b.costIsDistance() {
		figures = append(figures, Figure{"distance", b.Distance(travel.Distance)})
	}
	if b.HasTime && b.Meter.ToScale && !b.costIsTime() {
		figures = append(figures, Figure{"time", units.Duration(travel.Seconds)})
	}
	return figures
}

// Totals words the whole tour's figures, such as "length 23.9 km, time 39 min".
func (b *Book) Totals() string {
	var parts []string
	for _, f := range b.Figures(b.Cost, b.Travel) {
		parts = append(parts, f.Name+" "+f.Value)
	}
	if b.Clock != nil {
		parts = append(parts, b.Hours())
	}
	return strings.Join(parts, ", ")
}

// Hours words the working day, such as "08:00 to 11:20 with 5 min of waiting". It is "" without a clock.
func (b *Book) Hours() string {
	if b.Clock == nil {
		return ""
	}
	waiting, lateness, late := 0.0, 0.0, 0
	for _, t := range b.Clock {
		waiting, lateness = waiting+t.Begin-t.Arrive, lateness+t.Late
		if t.Late > 0 {
			late++
		}
	}
	words := units.Clock(b.Clock[0].Arrive) + " to " + units.Clock(b.Clock[len(b.Clock)-1].Leave)
	if waiting >= 0.5 {
		words += " with " + units.Duration(waiting) + " of waiting"
	}
	if late > 0 {
		words += ", " + units.Count(late, "stop") + " late by " + units.Duration(lateness) + " in all"
	}
	return words
}

// brief leaves out the names that a unit makes plain, as in "1.2 km, 3 min".
func (b *Book) brief(cost float64, travel itinerary.Travel) string {
	var parts []string
	for i, f := range b.Figures(cost, travel) {
		if i == 0 && !b.costIsDistance() && !b.costIsTime() {
			f.Value = f.Name + " " + f.Value
		}
		parts = append(parts, f.Value)
	}
	return strings.Join(parts, ", ")
}
