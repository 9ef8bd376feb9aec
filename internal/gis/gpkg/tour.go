package gpkg

import (
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
)

// TourLayers are all the names that a tour's layers may have. Nobody changes it.
var TourLayers = []string{
	formats.Prefix + "route", formats.Prefix + "legs", formats.Prefix + "stops", formats.Prefix + "skipped",
}

// AddTour writes a tour's layers.
func (db *Database) AddTour(layers []formats.Layer, system System) {
	for _, l := range layers {
		table := Table{Name: formats.Prefix + l.Name, Rows: len(l.Shapes), Columns: Columns(l.Fields), Kind: feature.Points}
		if l.Lines {
			table.Kind = feature.Lines
		}
		table.Shape = func(row int) []feature.Vertex { return feature.Flat(l.Shapes[row]) }
		db.Add(table, system)
	}
}
