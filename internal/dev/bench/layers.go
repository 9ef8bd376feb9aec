package main

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
)

// layers writes a million streets as GeoJSON, has GDAL copy them, and asks for a trivial tour of each, to time the reading.
func (c *config) layers(ctx context.Context) ([]instance, error) {
	original := filepath.Join(c.scratch, "grid.geojson")
	if err := create(original, writeGeoJSON); err != nil {
		return nil, err
	}
	var all []instance
	for _, extension := range []string{"geojson", "gpkg", "shp"} {
		path := filepath.Join(c.scratch, "grid."+extension)
		all = append(all, instance{name: "million-streets-" + extension, group: extension, args: []string{path, "--stops", "1,2"}})
		if path == original {
			continue
		}
		if out, err := exec.CommandContext(ctx, "ogr2ogr", path, original).CombinedOutput(); err != nil {
			return nil, fmt.Errorf("ogr2ogr: %w\n%s", err, out)
		}
	}
	return all, nil
}

func writeGeoJSON(w io.Writer) {
	const side = 708
	const feature = `%s{"type": "Feature", "properties": {"name": "Street %d", "cost": %.1f, "oneway": "no"}, ` +
		`"geometry": {"type": "LineString", "coordinates": [[8.%03d, 47.%03d], [8.%03d, 47.%03d]]}}`
	separator := `{"type": "FeatureCollection", "features": [` + "\n"
	gridEdges(side, func(from, to int, length float64) {
		if from < to {
			printf(w, feature, separator, from/side, length, from%side, from/side, to%side, to/side)
			separator = ",\n"
		}
	})
	printf(w, "\n]}\n")
}
