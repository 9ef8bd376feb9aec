package geopackage

import (
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/layer"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/gis/gpkg"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

// marksTable holds the annotations, so that the roads' own table stays as it is.
// A row names the layer, a feature's key or else null for the whole, an annotation, and its value in JSON.
const marksTable = formats.Prefix + "annotations"

// file is a GeoPackage that was read.
type file struct {
	src    formats.Source
	layer  *feature.Layer
	system gpkg.System
	marks  marks
	// annotated means that it has any table of ours, for this layer or another.
	annotated bool
}

type marks struct {
	layer     string
	top       feature.Fields
	byFeature map[int]feature.Fields
}

func ourTables() []string { return append(slices.Clone(gpkg.TourLayers), marksTable) }

func hasOurTables(db *gpkg.Database) bool { return slices.ContainsFunc(ourTables(), db.Has) }

func readMarks(db *gpkg.Database) (m marks) {
	if !db.Has(marksTable) {
		return m
	}
	m.byFeature = map[int]feature.Fields{}
	for _, row := range db.Layer(marksTable).Features {
		m.layer = row.Fields.Find("layer").Value.Text()
		field := feature.Field{Name: row.Fields.Text("name"), Value: layer.Value(row.Fields.Text("value"))}
		if key, err := strconv.Atoi(row.Fields.Text("feature")); err == nil {
			m.byFeature[key] = append(m.byFeature[key], field)
		} else {
			m.top = append(m.top, field)
		}
	}
	return m
}

func (f *file) store(n *layer.Network, doc *formats.Document) {
	// The nodes of a converted graph are in a table of their own, with keys that may be those of edges too.
	doc.Annotations = n.Annotations(f.marks.top, func(i int) feature.Fields {
		if i >= len(f.layer.Features) {
			return nil
		}
		return f.marks.byFeature[f.layer.Features[i].Number]
	})
	doc.Annotate = func(a *formats.Annotations) ([]byte, error) {
		if a == nil && !f.annotated {
			return f.src.Data, nil
		}
		return gpkg.Edit(f.src, func(db *gpkg.Database) error {
			for _, table := range ourTables() {
				db.Drop(table)
			}
			if a == nil {
				return nil
			}
			if a.Layers != nil {
				db.AddTour(a.Layers(), f.system)
			}
			db.Add(f.marksTable(n.Marks(a, false)), f.system)
			return nil
		})
	}
}

func (f *file) marksTable(top, byFeature *graph.Table) gpkg.Table {
	var table graph.Table
	layers, keys := table.Add("layer", graph.String), table.Add("feature", graph.Int)
	names, values := table.Add("name", graph.String), table.Add("value", graph.String)
	rows := 0
	for _, marks := range []*graph.Table{top, byFeature} {
		for _, column := range marks.Columns() {
			for i, value := range column.All() {
				layers.Set(rows, f.layer.Name)
				if marks == byFeature {
					keys.Set(rows, strconv.Itoa(f.layer.Features[i].Number))
				}
				names.Set(rows, column.Name)
				values.Set(rows, string(jsonscan.AppendValue(nil, column.Type, value)))
				rows++
			}
		}
	}
	return gpkg.Table{Name: marksTable, Rows: rows, Columns: gpkg.Columns(&table)}
}
