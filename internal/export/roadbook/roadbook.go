// Package roadbook puts a tour into words and rounded figures, the same for the
// command's summary, the tour files and the pages.
package roadbook

import (
	"fmt"
	"math"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/directions"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/export/units"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// Caption is what is known of a tour beyond its walk.
type Caption struct {
	// Title names the tour. It may be empty.
	Title string
	Units units.System
	// Cost and LowerBound are in the unit of the attribute CostName.
	Cost, LowerBound float64
	CostName         string
	// Optimal says that the tour is proved to be the shortest.
	Optimal bool
	// Skipped are the ids of stops that could not be reached.
	Skipped []string
	// Unreached are those stops themselves.
	Unreached []graph.Stop
}

// Book is a tour for people.
type Book struct {
	*itinerary.Itinerary
	Caption
	Graph *graph.Graph
	// Directions gives the steps of each leg.
	Directions func() [][]directions.Step
	// WGS84 carries a point of the graph to longitude and latitude. It is nil if the graph is no map of the Earth.
	WGS84 func(graph.Point) graph.Point
	// MetresPerUnit is the size of the itinerary's unit of distance, or 0 if that is not known.
	MetresPerUnit float64
	Index         Streets
}

// Streets is an index of a graph's streets.
type Streets interface {
	// StreetsWithin visits one edge of each street that meets a box, and perhaps of others.
	StreetsWithin(geo.Box, func(graph.Edge))
}

// New asks the guide and the index, which are those of the itinerary's graph, only when directions or streets are needed.
func New(it *itinerary.Itinerary, guide *directions.Guide, streets Streets, caption Caption) *Book {
	b := &Book{Itinerary: it, Caption: caption, Graph: it.Meter.Graph, Index: streets}
	b.Directions = sync.OnceValue(func() [][]directions.Step { return guide.Directions(it) })
	if carry, err := crs.ToWGS84(b.Graph); err == nil {
		b.WGS84 = carry
		b.MetresPerUnit = b.metresPerUnit()
	}
	return b
}

// metresPerUnit holds the itinerary's distance against the length of its line on the Earth.
func (b *Book) metresPerUnit() float64 {
	var onEarth float64
	for i := 1; i < len(b.Line); i++ {
		onEarth += graph.Geographic.Distance(b.WGS84(b.Line[i-1]), b.WGS84(b.Line[i]))
	}
	ratio := onEarth / b.Itinerary.Distance
	switch {
	case onEarth == 0 || math.Abs(ratio-1) < 0.01:
		return 1
	case b.Meter.MeasuresShapes() && numeral.Finite(ratio):
		return ratio
	case ratio > 0.4 && ratio < 1: // metres, along roads that are drawn straighter than they are
		return 1
	}
	return 0
}

// Position is where the user put a stop, or else where it lies on the graph.
func (b *Book) Position(s graph.Stop) (graph.Point, bool) {
	if s.Asked != nil {
		return *s.Asked, true
	}
	return b.Graph.StopPoint(s)
}

// Verdict says what is proved of the tour.
func (b *Book) Verdict() string {
	if b.Optimal {
		return "proved optimal"
	}
	text := "not proved optimal: lower bound " + b.Price(b.LowerBound)
	if b.LowerBound < b.Cost {
		const hundredths = 100
		text += fmt.Sprintf(", gap %g%%", math.Ceil((b.Cost-b.LowerBound)/b.Cost*100*hundredths)/hundredths)
	}
	return text
}

// Summary is the tour in one line.
func (b *Book) Summary() string {
	text := units.Count(len(b.Tour.Stops), "stop") + ", " + b.Totals() + ", " + b.Verdict()
	if c := b.Tour.Coverage; c != nil {
		text = fmt.Sprintf("%s, %s, of which %s deadhead, %s", units.Count(c.Streets, "street"), b.Totals(), b.Price(c.Deadhead), b.Verdict())
	}
	if len(b.Skipped) > 0 {
		text += fmt.Sprintf("; %d skipped", len(b.Skipped))
	}
	return text
}
