// Package geopackage reads a layer of lines in a GeoPackage as a road network,
// adds a tour to the file as new layers, and writes any graph as a GeoPackage.
package geopackage

import (
	"context"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/layer"
	"github.com/graphtsp/graphtsp/internal/gis/gpkg"
)

// Format returns the GeoPackage format.
func Format() formats.Format {
	return formats.Format{Name: "gpkg", Extensions: []string{".gpkg"}, Detect: gpkg.Detect, Read: read, Write: write}
}

func read(ctx context.Context, src formats.Source, opts formats.ReadOptions) (*formats.Document, error) {
	f := &file{src: src}
	var source layer.Source
	var origin *origin
	err := gpkg.View(ctx, src, func(db *gpkg.Database) error {
		marks, choice := readMarks(db), layer.Choice(opts)
		if choice.Layer == "" && db.Has(marks.layer) {
			choice.Layer = marks.layer
		}
		name, err := db.Choose(choice)
		if err != nil {
			return err
		}
		f.layer, f.system, f.annotated = db.Layer(name), db.SystemOf(name), hasOurTables(db)
		if marks.layer == name {
			f.marks = marks
		}
		source, origin = layer.Source{Layer: f.layer, Store: f.store}, readOrigin(db, name)
		origin.complete(db, &source)
		return nil
	})
	if err != nil {
		return nil, err
	}
	doc, err := layer.Read(ctx, source, opts)
	if err == nil {
		origin.restoreTypes(doc.Graph)
	}
	return doc, err
}
