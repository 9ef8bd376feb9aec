package tourfile

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/syntax/xmltext"
)

// What many GPS devices can hold.
const (
	deviceTrackPoints = 10_000
	deviceRoutePoints = 50
)

const gpxHead = `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="graphtsp" xmlns="http://www.topografix.com/GPX/1/1">
  <metadata><name>%s</name></metadata>
`

// writeGPX writes the stops as waypoints and the walk as one track.
func writeGPX(g *graph.Graph, tour *graph.Tour, opts Options) *formats.Written {
	w, name := &formats.Written{}, xmltext.Escape(opts.Name)
	out := fmt.Appendf(nil, gpxHead, name)
	for i := range tour.Stops {
		out = appendStop(append(out, "  "...), "wpt", g, tour, i)
	}
	if opts.Route {
		out = fmt.Appendf(out, "  <rte>\n    <name>%s</name>\n", name)
		for i := range len(tour.Legs) + 1 {
			out = appendStop(append(out, "    "...), "rtept", g, tour, i%len(tour.Stops))
		}
		out = append(out, "  </rte>\n"...)
		w.Warnings = warnAbove(w.Warnings, "route", len(tour.Legs)+1, deviceRoutePoints)
	}
	line := itinerary.New(g, tour).Line
	out = fmt.Appendf(out, "  <trk>\n    <name>%s</name>\n    <trkseg>\n", name)
	for _, p := range line {
		out = fmt.Appendf(out, "      <trkpt %s/>\n", latLon(p))
	}
	w.Data = append(out, "    </trkseg>\n  </trk>\n</gpx>\n"...)
	w.Warnings = warnAbove(w.Warnings, "track", len(line), deviceTrackPoints)
	return w
}

// appendStop puts the visit number first in the name, padded so that a device's list sorts by it.
func appendStop(out []byte, element string, g *graph.Graph, tour *graph.Tour, i int) []byte {
	stop, digits := tour.Stops[i], max(2, len(strconv.Itoa(len(tour.Stops))))
	p, _ := position(g, stop)
	out = fmt.Appendf(out, "<%s %s><name>%0*d %s</name>", element, latLon(p), digits, i+1, xmltext.Escape(stop.ID))
	var notes []string
	for _, f := range stop.Fields {
		if f.Value != "" {
			notes = append(notes, f.Name+": "+f.Value)
		}
	}
	if len(notes) > 0 {
		out = fmt.Appendf(out, "<desc>%s</desc>", xmltext.Escape(strings.Join(notes, "; ")))
	}
	return fmt.Appendf(out, "</%s>\n", element)
}

func latLon(p graph.Point) string {
	return `lat="` + coordinate(p.Y) + `" lon="` + coordinate(p.X) + `"`
}

func warnAbove(warnings []string, what string, points, limit int) []string {
	if points <= limit {
		return warnings
	}
	return append(warnings, fmt.Sprintf("the GPX %s has %d points, and some devices read only the first %d", what, points, limit))
}
