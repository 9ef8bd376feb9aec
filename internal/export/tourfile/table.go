package tourfile

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
)

// record sets the values of one row of a table.
type record struct {
	table *graph.Table
	row   int
}

func (r record) text(name, value string)   { r.table.Add(name, graph.String).Set(r.row, value) }
func (r record) number(name, value string) { r.table.Add(name, graph.Float).Set(r.row, value) }
func (r record) count(name string, n int) {
	r.table.Add(name, graph.Int).Set(r.row, strconv.Itoa(n))
}

// stop records which stop a row is about.
func (r record) stop(g *graph.Graph, s graph.Stop, order int) {
	r.count("order", order)
	r.text("id", s.ID)
	switch {
	case s.Asked != nil:
		r.number("snap_distance", measure(s.SnapDistance))
	case s.Node != graph.NoNode:
		r.text("node", g.ID(s.Node))
	}
}

// figures records a cost, with the distance and time if the graph tells them.
func (r record) figures(prefix string, it *itinerary.Itinerary, price float64, travel itinerary.Travel) {
	r.number(prefix+"cost", cost(price))
	if it.HasDistance {
		r.number(prefix+"distance", measure(travel.Distance))
	}
	if it.HasTime {
		r.number(prefix+"time", measure(travel.Seconds))
	}
}

func (r record) streets(leg *itinerary.Leg) {
	if names := leg.Streets(); len(names) > 0 {
		r.text("streets", strings.Join(names, " > "))
	}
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

// addFields carries the stop list's columns to the first rows of a table. A name
// that is in use, in any letter case, gets the prefix "stop_".
func addFields(table *graph.Table, stops []graph.Stop, reserved ...string) {
	taken := map[string]bool{}
	for _, c := range table.Columns() {
		taken[c.Name] = true
	}
	for _, name := range reserved {
		taken[name] = true
	}
	columns := map[string][]*graph.Column{} // a list may have several of one name
	for row, stop := range stops {
		seen := map[string]int{}
		for _, f := range stop.Fields {
			if seen[f.Name] == len(columns[f.Name]) {
				name := f.Name
				for taken[strings.ToLower(name)] {
					name = "stop_" + name
				}
				taken[strings.ToLower(name)] = true
				columns[f.Name] = append(columns[f.Name], table.Add(name, graph.String))
			}
			columns[f.Name][seen[f.Name]].Set(row, f.Value)
			seen[f.Name]++
		}
	}
}
