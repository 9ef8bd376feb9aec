package tourfile

import (
	"strconv"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/roadbook"
	"github.com/graphtsp/graphtsp/internal/gis/gpkg"
)

// Layers gives a tour as a GIS shows it: the whole route, the legs, the stops, any skipped stops, and how it covers any streets.
func Layers(book *roadbook.Book) (layers []formats.Layer) {
	t := &tour{Book: book}
	add := func(tb *table, lines bool) {
		layers = append(layers, formats.Layer{Name: tb.name, Fields: &tb.Table, Shapes: tb.shapes, Lines: lines})
	}
	add(t.route(), true)
	add(t.legs(), true)
	add(t.stops(), false)
	if len(t.Unreached) > 0 {
		add(t.skipped(), false)
	}
	for _, tb := range []*table{t.passes(), t.uncovered()} {
		if tb.rows() > 0 {
			add(tb, true)
		}
	}
	return layers
}

// route has one line, for the whole walk.
func (t *tour) route() *table {
	tb := &table{name: "route"}
	r := t.addRow(tb, t.Line)
	r.count("stops", len(t.Tour.Stops))
	r.figures("", t.Cost, t.Travel)
	r.number("lower_bound", cost(t.LowerBound))
	tb.Add("optimal", graph.Bool).Set(0, strconv.FormatBool(t.Optimal))
	r.text("cost_attribute", t.CostName)
	return tb
}

// skipped has a point for each stop that could not be reached.
func (t *tour) skipped() *table {
	tb := &table{name: "skipped"}
	for _, stop := range t.Unreached {
		t.addStopRow(tb, stop).text("id", stop.ID)
	}
	addFields(tb, t.Unreached)
	return tb
}

func writeGeoPackage(t *tour) (*formats.Written, error) {
	data, err := gpkg.Edit(formats.Source{}, func(db *gpkg.Database) error {
		db.AddTour(Layers(t.Book), db.AddSystem(t.Graph))
		return nil
	})
	return &formats.Written{Data: data}, err
}
