package tourfile

import (
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// csvColumns is the order of our own columns. Those without any value are left out.
var csvColumns = []string{"order", "id", "node", "lat", "lon", "x", "y", "snap_distance",
	"leg_cost", "total_cost", "leg_distance", "total_distance", "leg_time", "total_time", "streets"}

// writeCSV gives each stop a row with the leg that arrives there. A closed tour ends with its first stop again.
func writeCSV(g *graph.Graph, tour *graph.Tour, _ Options) *formats.Written {
	it, stops := itinerary.New(g, tour), tour.Stops
	if len(it.Legs) == len(stops) {
		stops = append(slices.Clip(stops), stops[0])
	}
	var table graph.Table
	for _, name := range csvColumns {
		table.Add(name, graph.String)
	}
	var total running
	for i, stop := range stops {
		r, leg := record{&table, i}, &itinerary.Leg{}
		if i > 0 {
			leg = &it.Legs[i-1]
		}
		total.add(leg)
		r.stop(g, stop, i+1)
		r.place(g, stop)
		r.figures("leg_", it, leg.Cost, leg.Travel)
		r.figures("total_", it, total.cost(), total.Travel)
		r.streets(leg)
	}
	addFields(&table, stops)
	return &formats.Written{Data: csvRows(&table, len(stops))}
}

func (r record) place(g *graph.Graph, s graph.Stop) {
	x, y := "x", "y"
	if g.Space == graph.Geographic {
		x, y = "lon", "lat"
	}
	if p, ok := position(g, s); ok {
		r.number(x, coordinate(p.X))
		r.number(y, coordinate(p.Y))
	}
}

func csvRows(table *graph.Table, rows int) []byte {
	columns := slices.DeleteFunc(slices.Clone(table.Columns()), func(c *graph.Column) bool { return c.Count() == 0 })
	values := make([]string, len(columns))
	for i, c := range columns {
		values[i] = c.Name
	}
	out := sheet.AppendRow(nil, values...)
	for row := range rows {
		for i, c := range columns {
			values[i], _ = c.Get(row)
		}
		out = sheet.AppendRow(out, values...)
	}
	return out
}
