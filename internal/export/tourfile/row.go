package tourfile

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
)

// row sets the values of one row of a table.
type row struct {
	*tour
	table *graph.Table
	index int
}

func (r row) text(name, value string)   { r.table.Add(name, graph.String).Set(r.index, value) }
func (r row) number(name, value string) { r.table.Add(name, graph.Float).Set(r.index, value) }
func (r row) count(name string, n int)  { r.table.Add(name, graph.Int).Set(r.index, strconv.Itoa(n)) }

// stop records which stop a row is about.
func (r row) stop(s graph.Stop) {
	r.count("order", r.index+1)
	r.text("id", s.ID)
	switch {
	case s.Asked != nil:
		r.number("snap_distance", measure(s.SnapDistance))
	case s.Node != graph.NoNode:
		r.text("node", r.Graph.ID(s.Node))
	}
}

func (r row) place(s graph.Stop) {
	x, y := "x", "y"
	if r.Graph.Space == graph.Geographic {
		x, y = "lon", "lat"
	}
	if p, ok := r.Position(s); ok {
		r.number(x, coordinate(p.X))
		r.number(y, coordinate(p.Y))
	}
}

// figures records a cost, with the distance and time if the graph tells them.
func (r row) figures(prefix string, price float64, travel itinerary.Travel) {
	r.number(prefix+"cost", cost(price))
	r.measures(prefix, travel)
}

func (r row) measures(prefix string, travel itinerary.Travel) {
	if r.HasDistance {
		r.number(prefix+"distance", measure(travel.Distance))
	}
	if r.HasTime {
		r.number(prefix+"time", measure(travel.Seconds))
	}
}

// way records the streets of a leg, and on a map its directions.
func (r row) way(leg int) {
	if names := r.Streets(&r.Legs[leg]); len(names) > 0 {
		r.text("streets", strings.Join(names, " > "))
	}
	if !r.Meter.ToScale || r.Graph.Direct {
		return
	}
	var sentences []string
	for _, instruction := range r.Instructions(leg) {
		sentences = append(sentences, instruction.Sentence())
	}
	r.text("directions", strings.Join(sentences, " > "))
}

// times records the schedule of the row's visit, if there is a clock.
func (r row) times() {
	if r.Clock == nil {
		return
	}
	t := r.Clock[r.index]
	r.text("arrive", timeOfDay(t.Arrive))
	r.number("wait", measure(t.Begin-t.Arrive))
	r.text("begin", timeOfDay(t.Begin))
	r.text("leave", timeOfDay(t.Leave))
	if t.Late > 0 {
		r.number("late", measure(t.Late))
	}
}

// timeOfDay spells seconds after midnight as spreadsheets read them. The hours go on past 24.
func timeOfDay(seconds float64) string {
	s := int(math.Round(seconds))
	return fmt.Sprintf("%02d:%02d:%02d", s/3600, s/60%60, s%60)
}

// running adds up legs.
type running struct {
	itinerary.Travel
	sum big.Float
}

// sumBits is wide enough that thousands of costs add up without a rounding that shows.
const sumBits = 128

func (r *running) add(leg *itinerary.Leg) {
	r.Distance += leg.Distance
	r.Seconds += leg.Seconds
	r.addCost(leg.Cost)
}

func (r *running) addCost(price float64) { r.sum.SetPrec(sumBits).Add(&r.sum, big.NewFloat(price)) }

func (r *running) cost() float64 {
	sum, _ := r.sum.Float64()
	return sum
}
