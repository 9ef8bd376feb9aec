package stoplist

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/gis/jsonlayer"
)

// gisFile reads a layer of a GeoPackage or a Shapefile. Its features' numbers stand in for lines.
func (r request) gisFile(src formats.Source) (*table, error) {
	layer, err := gis.Read(r.ctx, src, gis.Options{Layer: r.layer, Want: feature.Points | feature.Polygons, Option: "Options.Layer"})
	if err != nil {
		return nil, err
	}
	first := 0
	if len(layer.Features) > 0 && layer.Features[0].Number == 0 {
		first = 1
	}
	return layerTable(fmt.Sprintf("%s[%s]", src.Name, layer.Name), layer, func(f *feature.Feature) int { return first + f.Number }), nil
}

func (r request) geoJSON(src formats.Source) (*table, error) {
	file, err := jsonlayer.ReadAtMost(r.ctx, src, mostRows)
	if err != nil {
		return nil, err
	}
	lines := lineCounter{data: file.Text}
	return layerTable(src.Name, &file.Layer, func(f *feature.Feature) int { return lines.at(f.Offset) }), nil
}

func layerTable(name string, layer *feature.Layer, line func(*feature.Feature) int) *table {
	t := &table{name: name, crs: layer.CRS, degrees: layer.CRS == "" || crs.IsGeographic(layer.CRS), warnings: layer.Warnings}
	// Without a system, numbers out of range can only be meant for a projected map.
	tooLarge := func(p graph.Point) bool { return math.Abs(p.X) > 180 || math.Abs(p.Y) > 180 }
	for _, f := range layer.Features[:min(len(layer.Features), mostRows+1)] {
		r := row{line: line(f), shape: f.Shape}
		for _, field := range f.Fields {
			r.fields = append(r.fields, graph.Field{Name: field.Name, Value: field.Value.Text()})
		}
		t.rows = append(t.rows, r)
		if layer.CRS == "" && slices.ContainsFunc(placesIn(f.Shape), tooLarge) {
			t.degrees = false
		}
	}
	return t
}
