// Package shapefile reads a Shapefile of lines, also from a zip archive, as a road network.
// A Shapefile has no room for a tour, so it is neither annotated nor written.
package shapefile

import (
	"context"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/layer"
	"github.com/graphtsp/graphtsp/internal/gis/shp"
)

// Format returns the Shapefile format.
func Format() formats.Format {
	return formats.Format{Name: "shapefile", Extensions: []string{".shp", ".shp.zip", ".shz", ".dbf"}, Detect: shp.Detect, Read: read}
}

func read(ctx context.Context, src formats.Source, opts formats.ReadOptions) (*formats.Document, error) {
	l, err := shp.Read(ctx, src, layer.Choice(opts))
	if err != nil {
		return nil, err
	}
	return layer.Read(ctx, layer.Source{Layer: l}, opts)
}
