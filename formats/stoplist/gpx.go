package stoplist

import (
	"fmt"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

type gpxReader struct {
	*xmlscan.Scanner
	lines lineCounter
}

// readGPX takes the waypoints, or the route points of a file that has none.
func readGPX(src formats.Source) (*List, error) {
	r := gpxReader{xmlscan.New(src), lineCounter{data: src.Data}}
	if r.Child(0) && r.Name != "gpx" {
		return nil, src.Errorf(r.Start, "this XML starts with <%s>, not <gpx>; save the stops as CSV, GeoJSON or GPX", r.Name)
	}
	var waypoints, routePoints []Stop
	routeLength := 0
	for r.Child(1) {
		switch r.Name {
		case "wpt":
			waypoints = keep(waypoints, r.point())
		case "rte":
			for r.Child(2) {
				if r.Name == "rtept" {
					routePoints, routeLength = keep(routePoints, r.point()), routeLength+1
				}
			}
		}
	}
	if err := r.Finish(); err != nil {
		return nil, err
	}
	list := &List{Degrees: true}
	switch {
	case len(waypoints)+len(routePoints) == 0:
		return nil, fault.At(src.Name, 0, "the file has no waypoints or route points; a track is not a list of stops")
	case len(waypoints) == 0:
		waypoints = routePoints
	case len(routePoints) > 0:
		list.Warnings = append(list.Warnings, fmt.Sprintf("%s: the waypoints are the stops; %d route points were ignored", src.Name, routeLength))
	}
	for _, stop := range waypoints {
		if err := list.add(src.Name, stop); err != nil {
			return nil, err
		}
	}
	return list, nil
}

func (r *gpxReader) point() Stop {
	stop := Stop{Line: r.lines.at(r.Start)}
	lon, _ := r.Attr("lon")
	lat, _ := r.Attr("lat")
	var err error
	if stop.At, err = position(strings.TrimSpace(lon), strings.TrimSpace(lat), "lon", "lat"); err != nil {
		r.Failf(r.Start, "%v", err)
	}
	for depth := r.Depth(); r.Child(depth); {
		name := r.Name
		if value, plain := r.Text(); plain {
			stop.Fields = append(stop.Fields, graph.Field{Name: name, Value: strings.TrimSpace(value)})
		}
	}
	stop.ID = stop.takeField("name")
	return stop
}
