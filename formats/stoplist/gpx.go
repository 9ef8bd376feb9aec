package stoplist

import (
	"fmt"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

type xmlReader struct {
	*xmlscan.Scanner
	lines lineCounter
}

func newXMLReader(src formats.Source) *xmlReader {
	return &xmlReader{xmlscan.New(src), lineCounter{data: src.Data}}
}

// readGPX takes the waypoints, or the route points of a file that has none.
func readGPX(src formats.Source) (*table, error) {
	r := newXMLReader(src)
	if r.Child(0) && r.Name != "gpx" {
		return nil, src.Errorf(r.Start, "this XML starts with <%s>, not <gpx> or <kml>; %s", r.Name, kindsAdvice)
	}
	t := &table{name: src.Name, degrees: true}
	var routePoints []row
	routeLength := 0
	for r.Child(1) {
		switch r.Name {
		case "wpt":
			t.rows = keep(t.rows, r.waypoint())
		case "rte":
			for r.Child(2) {
				if r.Name == "rtept" {
					routePoints, routeLength = keep(routePoints, r.waypoint()), routeLength+1
				}
			}
		}
	}
	if err := r.Finish(); err != nil {
		return nil, err
	}
	switch {
	case len(t.rows)+len(routePoints) == 0:
		return nil, fault.At(src.Name, 0, "the file has no waypoints or route points; a track is not a list of stops")
	case len(t.rows) == 0:
		t.rows = routePoints
	case len(routePoints) > 0:
		t.warnings = append(t.warnings, fmt.Sprintf("%s: the waypoints are the stops; %d route points were ignored", src.Name, routeLength))
	}
	return t, nil
}

func (r *xmlReader) waypoint() row {
	point := row{line: r.lines.at(r.Start), shape: pointAt(r.latLon())}
	for depth := r.Depth(); r.Child(depth); {
		name := r.Name
		value, plain := r.Text()
		switch {
		case name == "name":
			point.title = strings.TrimSpace(value)
		case plain:
			point.fields = append(point.fields, graph.Field{Name: name, Value: strings.TrimSpace(value)})
		}
	}
	return point
}

// latLon reads the attributes lat and lon.
func (r *xmlReader) latLon() graph.Point {
	north := r.coordinate("lat")
	return graph.Point{X: r.coordinate("lon"), Y: north}
}

func (r *xmlReader) coordinate(name string) float64 {
	value, _ := r.Attr(name)
	number, ok := numeral.Parse(strings.TrimSpace(value))
	if !ok {
		r.Failf(r.Start, "%s is %.60q, which is not a number; give the stop's position in decimals, or remove the stop", name, value)
	}
	return number
}
