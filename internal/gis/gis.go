// Package gis reads a layer of features from any kind of GIS file. The packages
// below it have one kind each, the model that they share, and coordinate systems.
package gis

import (
	"context"
	"errors"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/gis/csvlayer"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/gis/gpkg"
	"github.com/graphtsp/graphtsp/internal/gis/jsonlayer"
	"github.com/graphtsp/graphtsp/internal/gis/shp"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// Options pick one layer of a file that may have several.
type Options = feature.Choice

// Detect recognises the kinds that are not text: a GeoPackage, and a Shapefile alone or zipped.
func Detect(data []byte) bool { return gpkg.Detect(data) || shp.Detect(data) }

// Read reads a layer of a GeoPackage or a Shapefile, or GeoJSON, or a table with well-known text.
func Read(ctx context.Context, src formats.Source, opts Options) (*feature.Layer, error) {
	switch isJSON, _ := jsonlayer.Detect(src.Data); {
	case gpkg.Detect(src.Data):
		return gpkg.Read(ctx, src, opts)
	case shp.Detect(src.Data):
		return shp.Read(ctx, src, opts)
	case isJSON:
		file, err := jsonlayer.Read(ctx, src)
		if err != nil {
			return nil, err
		}
		return &file.Layer, nil
	}
	var err error
	src.Data, err = text.Read(src)
	if err != nil {
		return nil, err
	}
	table, err := csvlayer.Table(src)
	if errors.Is(err, sheet.ErrNoHeader) {
		return nil, fault.At(src.Name, 0, "is no GeoJSON, GeoPackage, Shapefile or table with well-known text; rewrite it with: ogr2ogr OUT.gpkg IN")
	} else if err != nil {
		return nil, err
	}
	return csvlayer.Read(ctx, src, table)
}
