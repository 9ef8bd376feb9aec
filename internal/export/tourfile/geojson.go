package tourfile

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// writeGeoJSON writes a line for each leg, then a point for each stop, in WGS 84 if the map can be carried there.
func writeGeoJSON(t *tour) (*formats.Written, error) {
	carry, member := t.WGS84, ""
	if carry == nil {
		carry, member = func(p graph.Point) graph.Point { return p }, crsMember(t.Graph)
	}
	var features [][]byte
	add := func(tb *table, kind string) {
		for row, shape := range tb.shapes {
			const feature = `{"type": "Feature", "properties": {"kind": %q%s}, "geometry": %s}`
			features = append(features, fmt.Appendf(nil, feature, kind, jsonscan.AppendMembers(nil, &tb.Table, row), jsonGeometry(shape, carry)))
		}
	}
	add(t.legs(), "leg")
	add(t.passes(), "pass")
	add(t.uncovered(), "uncovered")
	add(t.stops(geoJSONProperties...), "stop")
	const collection = `{"type": "FeatureCollection", %s"features": [` + "\n%s\n]}\n"
	return &formats.Written{Data: fmt.Appendf(nil, collection, member, bytes.Join(features, []byte(",\n")))}, nil
}

// geoJSONProperties are ours, on legs or on stops. A GIS shows both in one table.
var geoJSONProperties = []string{"kind", "from", "to", "cost", "distance", "time", "streets", "directions", "node", "snap_distance"}

func jsonGeometry(shape []graph.Point, carry func(graph.Point) graph.Point) string {
	positions := make([]string, len(shape))
	for i, p := range shape {
		p = carry(p)
		positions[i] = "[" + coordinate(p.X) + ", " + coordinate(p.Y) + "]"
	}
	if len(shape) == 1 {
		return `{"type": "Point", "coordinates": ` + positions[0] + "}"
	}
	return `{"type": "LineString", "coordinates": [` + strings.Join(positions, ", ") + "]}"
}

var epsgCode = pattern.Lazy(`(?i)^epsg:(\d+)$`)

// crsMember names a projected system, without which readers would take the numbers for degrees.
func crsMember(g *graph.Graph) string {
	if g.Space == graph.Geographic || g.CRS == "" {
		return ""
	}
	name := epsgCode().ReplaceAllString(g.CRS, "urn:ogc:def:crs:EPSG::$1")
	return fmt.Sprintf(`"crs": {"type": "name", "properties": {"name": %s}}, `, jsonscan.AppendString(nil, name))
}
