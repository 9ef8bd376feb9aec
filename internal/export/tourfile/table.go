package tourfile

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
)

// table is one view of a tour, from which every file with rows or features is written.
type table struct {
	graph.Table
	name string
	// shapes has an entry for each row, in the graph's coordinates: one point, a line, or nothing if the graph has no positions.
	shapes [][]graph.Point
}

func (tb *table) rows() int { return len(tb.shapes) }

// filled lists the columns that have any value.
func (tb *table) filled() []*graph.Column {
	return slices.DeleteFunc(slices.Clone(tb.Columns()), func(c *graph.Column) bool { return c.Count() == 0 })
}

func (t *tour) addRow(tb *table, shape []graph.Point) row {
	tb.shapes = append(tb.shapes, shape)
	return row{t, &tb.Table, tb.rows() - 1}
}

func (t *tour) addStopRow(tb *table, stop graph.Stop) row {
	p, placed := t.Position(stop)
	if !placed {
		return t.addRow(tb, nil)
	}
	return t.addRow(tb, []graph.Point{p})
}

// visits is the table for a spreadsheet: each stop with the leg that arrives there. A closed tour ends with its first stop again.
func (t *tour) visits() *table {
	tb := &table{name: "visits"}
	// These may first get a value in a later row, and still keep their places.
	tb.Add("order", graph.Int)
	tb.Add("id", graph.String)
	tb.Add("node", graph.String)
	for _, name := range []string{"lat", "lon", "x", "y", "snap_distance", "leg_cost", "total_cost", "leg_distance", "total_distance", "leg_time", "total_time"} {
		tb.Add(name, graph.Float)
	}
	tb.Add("streets", graph.String)
	var total running
	for i, stop := range t.Visits() {
		r, leg := t.addStopRow(tb, stop), &itinerary.Leg{}
		if i > 0 {
			leg = &t.Legs[i-1]
			r.way(i - 1)
		}
		total.add(leg)
		r.stop(stop)
		r.place(stop)
		r.figures("leg_", leg.Cost, leg.Travel)
		r.figures("total_", total.cost(), total.Travel)
		r.times()
	}
	addFields(tb, t.Visits())
	return tb
}

// stops has a point for each stop. The list's own columns keep clear of the reserved names.
func (t *tour) stops(reserved ...string) *table {
	tb := &table{name: "stops"}
	var total running
	for i, stop := range t.Tour.Stops {
		if i > 0 {
			total.add(&t.Legs[i-1])
		}
		r := t.addStopRow(tb, stop)
		r.stop(stop)
		r.figures("total_", total.cost(), total.Travel)
		r.times()
	}
	addFields(tb, t.Tour.Stops, reserved...)
	return tb
}

// legs has a line for each leg.
func (t *tour) legs() *table {
	tb := &table{name: "legs"}
	for i, leg := range t.Legs {
		r := t.addRow(tb, leg.Line)
		r.count("order", i+1)
		r.text("from", leg.From.ID)
		r.text("to", leg.To.ID)
		r.figures("", leg.Cost, leg.Travel)
		r.way(i)
	}
	return tb
}

// addFields carries the stop list's columns to the first rows of a table. A name
// that is in use, in any letter case, gets the prefix "stop_".
func addFields(tb *table, stops []graph.Stop, reserved ...string) {
	taken := map[string]bool{}
	for _, c := range tb.Columns() {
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
				columns[f.Name] = append(columns[f.Name], tb.Add(name, graph.String))
			}
			columns[f.Name][seen[f.Name]].Set(row, f.Value)
			seen[f.Name]++
		}
	}
}
