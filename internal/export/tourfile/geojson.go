package tourfile

import (
	"bytes"
	"fmt"
	"regexp"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

// writeGeoJSON writes a line for each leg, then a point for each stop.
func writeGeoJSON(g *graph.Graph, tour *graph.Tour, _ Options) *formats.Written {
	it := itinerary.New(g, tour)
	legs, stops := legProperties(it), stopProperties(g, tour, it)
	var features [][]byte
	for i, leg := range it.Legs {
		points := make([][]byte, len(leg.Line))
		for j, p := range leg.Line {
			points[j] = jsonPosition(p)
		}
		features = append(features, feature(legs, i, "LineString", fmt.Appendf(nil, "[%s]", bytes.Join(points, []byte(", ")))))
	}
	for i, stop := range tour.Stops {
		p, _ := position(g, stop)
		features = append(features, feature(stops, i, "Point", jsonPosition(p)))
	}
	const collection = `{"type": "FeatureCollection", %s"features": [` + "\n%s\n]}\n"
	return &formats.Written{Data: fmt.Appendf(nil, collection, crsMember(g), bytes.Join(features, []byte(",\n")))}
}

func legProperties(it *itinerary.Itinerary) *graph.Table {
	table := &graph.Table{}
	for i := range it.Legs {
		r, leg := record{table, i}, &it.Legs[i]
		r.text("kind", "leg")
		r.count("order", i+1)
		r.text("from", leg.From.ID)
		r.text("to", leg.To.ID)
		r.figures("", it, leg.Cost, leg.Travel)
		r.streets(leg)
	}
	return table
}

// geoJSONProperties are ours, on legs or on stops. A GIS shows both in one table.
var geoJSONProperties = []string{"from", "to", "cost", "distance", "time", "streets", "node", "snap_distance"}

func stopProperties(g *graph.Graph, tour *graph.Tour, it *itinerary.Itinerary) *graph.Table {
	table := &graph.Table{}
	var total running
	for i, stop := range tour.Stops {
		if i > 0 {
			total.add(&it.Legs[i-1])
		}
		r := record{table, i}
		r.text("kind", "stop")
		r.stop(g, stop, i+1)
		r.figures("total_", it, total.cost(), total.Travel)
	}
	addFields(table, tour.Stops, geoJSONProperties...)
	return table
}

func feature(properties *graph.Table, row int, kind string, coordinates []byte) []byte {
	members := bytes.TrimPrefix(jsonscan.AppendMembers(nil, properties, row), []byte(", "))
	return fmt.Appendf(nil, `{"type": "Feature", "properties": {%s}, "geometry": {"type": %q, "coordinates": %s}}`, members, kind, coordinates)
}

func jsonPosition(p graph.Point) []byte {
	return []byte("[" + coordinate(p.X) + ", " + coordinate(p.Y) + "]")
}

var epsgCode = regexp.MustCompile(`(?i)^epsg:(\d+)$`)

// crsMember names a projected system, without which readers would take the numbers for degrees.
func crsMember(g *graph.Graph) string {
	if g.Space == graph.Geographic || g.CRS == "" {
		return ""
	}
	name := epsgCode.ReplaceAllString(g.CRS, "urn:ogc:def:crs:EPSG::$1")
	return fmt.Sprintf(`"crs": {"type": "name", "properties": {"name": %s}}, `, jsonscan.AppendString(nil, name))
}
