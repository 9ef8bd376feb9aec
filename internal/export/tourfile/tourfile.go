// Package tourfile writes a tour alone, without the rest of its graph: as
// GeoJSON, GPX, a CSV itinerary, DOT, or a TSPLIB tour.
package tourfile

import (
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// Options tune a tour file. The zero value works.
type Options struct {
	// Name is the tour's title in GPX, DOT and TSPLIB.
	Name string
	// Route adds a route of the stops alone to GPX, for devices that read no tracks.
	Route bool
	// Listed holds the stops' ids in the order in which they were given. A TSPLIB
	// tour numbers the stops by it, unless they are nodes with numbers of their own.
	Listed []string
}

// Format is one kind of tour file.
type Format struct {
	// Extensions are in lower case, with their dot.
	Extensions []string

	needs func(*graph.Graph) error
	write func(*graph.Graph, *graph.Tour, Options) *formats.Written
}

// Formats lists the kinds of tour file.
func Formats() []Format {
	return []Format{
		{[]string{".geojson"}, needPositions, writeGeoJSON},
		{[]string{".gpx"}, needDegrees, writeGPX},
		{[]string{".csv"}, nil, writeCSV},
		{[]string{".gv", ".dot"}, nil, writeDOT},
		{[]string{".tour"}, nil, writeTSPLIB},
	}
}

// ForExtension finds the kind of tour file that an extension such as ".gpx" stands for.
func ForExtension(extension string) (Format, bool) {
	for _, f := range Formats() {
		if slices.Contains(f.Extensions, strings.ToLower(extension)) {
			return f, true
		}
	}
	return Format{}, false
}

// Check returns the error that Write would give for any tour on g, so that it can come before the search.
func (f Format) Check(g *graph.Graph) error {
	if f.needs == nil {
		return nil
	}
	return f.needs(g)
}

// Write renders a tour on g.
func (f Format) Write(g *graph.Graph, tour *graph.Tour, opts Options) (*formats.Written, error) {
	if err := f.Check(g); err != nil {
		return nil, err
	}
	if opts.Name == "" {
		opts.Name = "tour"
	}
	return f.write(g, tour, opts), nil
}

func needPositions(g *graph.Graph) error {
	if !g.Placed() {
		return fault.New(fault.ErrUsage, "a GeoJSON or GPX tour needs coordinates on every node, which this graph lacks; write the tour as .csv or .gv")
	}
	return nil
}

func needDegrees(g *graph.Graph) error {
	if g.Placed() && g.Space != graph.Geographic {
		return fault.New(fault.ErrUsage, "GPX needs longitude and latitude, but this graph's coordinates are projected; write the tour as .geojson, or reproject the map to WGS 84")
	}
	return needPositions(g)
}

// position is where the user put a stop, or else where it lies on the graph.
func position(g *graph.Graph, s graph.Stop) (graph.Point, bool) {
	if s.Asked != nil {
		return *s.Asked, true
	}
	return g.StopPoint(s)
}

// coordinate keeps seven decimals: a centimetre, in degrees.
func coordinate(x float64) string { return numeral.Rounded(x, 7) }

// measure spells a distance or a time.
func measure(x float64) string { return numeral.Rounded(x, 3) }

// cost keeps the digits that a float64 is sure of, so that a sum shows no rounding noise.
func cost(x float64) string {
	if x != math.Trunc(x) {
		x = numeral.Significant(x, 15)
	}
	return numeral.Plain(x)
}
