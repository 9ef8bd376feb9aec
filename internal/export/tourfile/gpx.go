package tourfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/export/roadbook"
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

// writeGPX writes the stops as waypoints, and the walk as one track with an instruction at each turn.
func writeGPX(t *tour) (*formats.Written, error) {
	w, name, entries := &formats.Written{}, xmltext.Escape(t.Name), t.Entries()
	out := fmt.Appendf(nil, gpxHead, name)
	for _, e := range entries[:len(t.Tour.Stops)] {
		out = t.appendWaypoint(append(out, "  "...), "wpt", e)
	}
	if t.Route {
		out = fmt.Appendf(out, "  <rte>\n    <name>%s</name>\n", name)
		for _, e := range entries {
			out = t.appendWaypoint(append(out, "    "...), "rtept", e)
		}
		out = append(out, "  </rte>\n"...)
		w.Warnings = warnAbove(w.Warnings, "route", len(entries), deviceRoutePoints)
	}
	line, notes := track(entries)
	out = fmt.Appendf(out, "  <trk>\n    <name>%s</name>\n    <trkseg>\n", name)
	for i, p := range line {
		if notes[i] == nil {
			out = fmt.Appendf(out, "      <trkpt %s/>\n", t.latLon(p))
		} else {
			out = fmt.Appendf(out, "      <trkpt %s><desc>%s</desc></trkpt>\n", t.latLon(p), xmltext.Escape(strings.Join(notes[i], ". ")))
		}
	}
	w.Data = append(out, "    </trkseg>\n  </trk>\n</gpx>\n"...)
	w.Warnings = warnAbove(w.Warnings, "track", len(line), deviceTrackPoints)
	return w, nil
}

// track returns the walk's line, and the instructions by the index of their point.
func track(entries []roadbook.Entry) ([]graph.Point, map[int][]string) {
	var walk itinerary.Travel
	notes := map[int][]string{}
	for _, e := range entries {
		for _, instruction := range e.Instructions {
			at := max(len(walk.Line)-1, 0)
			notes[at] = append(notes[at], instruction.Sentence())
			walk.Add(instruction.Travel)
		}
	}
	return walk.Line, notes
}

// appendWaypoint puts the visit number first in the name, padded so that a device's list sorts by it.
func (t *tour) appendWaypoint(out []byte, element string, e roadbook.Entry) []byte {
	digits := max(2, len(strconv.Itoa(len(t.Tour.Stops))))
	p, _ := t.Position(e.Stop)
	out = fmt.Appendf(out, "<%s %s><name>%0*d %s</name>", element, t.latLon(p), digits, e.Number, xmltext.Escape(e.ID))
	var notes []string
	for _, f := range e.Fields {
		notes = append(notes, f.Name+": "+f.Value)
	}
	if e.Times != "" {
		notes = slices.Insert(notes, 0, e.Times)
	}
	if len(notes) > 0 {
		out = fmt.Appendf(out, "<desc>%s</desc>", xmltext.Escape(strings.Join(notes, "; ")))
	}
	return fmt.Appendf(out, "</%s>\n", element)
}

func (t *tour) latLon(p graph.Point) string {
	p = t.WGS84(p)
	return `lat="` + coordinate(p.Y) + `" lon="` + coordinate(p.X) + `"`
}

func warnAbove(warnings []string, what string, points, limit int) []string {
	if points <= limit {
		return warnings
	}
	return append(warnings, fmt.Sprintf("the GPX %s has %d points, and some devices read only the first %d", what, points, limit))
}
