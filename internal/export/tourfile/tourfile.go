// Package tourfile writes a tour alone, without the rest of its graph: for maps,
// devices, spreadsheets and other solvers, and as directions or a picture.
package tourfile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/roadbook"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/render/picture"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// Options tune a tour file. The zero value works.
type Options struct {
	// Name is the tour's name in files for programs. People get the book's title.
	Name string
	// Route adds a route of the stops alone to GPX, for devices that read no tracks.
	Route bool
	// Listed holds the stops' ids in the order in which they were given. A TSPLIB
	// tour numbers the stops by it, unless they are nodes with numbers of their own.
	Listed []string
}

// tour is what a file is written from.
type tour struct {
	*roadbook.Book
	Options
}

// Format is one kind of tour file.
type Format struct {
	// Extensions are in lower case, with their dot.
	Extensions []string
	// Purpose tells a user what the kind is good for.
	Purpose string

	needs func(*graph.Graph) error
	write func(*tour) (*formats.Written, error)
}

// Formats lists the kinds of tour file.
func Formats() []Format {
	return []Format{
		{[]string{".html"}, "Page for the driver", nil, writeHTML},
		{[]string{".txt"}, "Directions as text", nil, writeText},
		{[]string{".csv"}, "Table of stops", nil, writeCSV},
		{[]string{".xlsx"}, "Workbook for Excel", nil, writeXLSX},
		{[]string{".gpx"}, "Track for a GPS device", needEarth, writeGPX},
		{[]string{".kml"}, "Map for Google Earth", needEarth, writeKML},
		{[]string{".geojson"}, "Layer for a GIS", needPositions, writeGeoJSON},
		{[]string{".gpkg"}, "Layers for a GIS", needPositions, writeGeoPackage},
		{[]string{".svg"}, "Picture", nil, writeSVG},
		{[]string{".gv", ".dot"}, "Diagram for Graphviz", nil, writeDOT},
		{[]string{".tour"}, "Order for TSPLIB solvers", nil, writeTSPLIB},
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

// Extensions words the choice of kinds, as in ".html, .txt or .csv".
func Extensions() string {
	var all []string
	for _, f := range Formats() {
		all = append(all, f.Extensions[0])
	}
	return strings.Join(all[:len(all)-1], ", ") + " or " + all[len(all)-1]
}

// Check returns the error that keeps any tour on g from being written, so that it can come before the search.
func (f Format) Check(g *graph.Graph) error {
	if f.needs == nil {
		return nil
	}
	return f.needs(g)
}

// Write renders a tour on a graph that passes Check.
func (f Format) Write(book *roadbook.Book, opts Options) (*formats.Written, error) {
	opts.Name = cmp.Or(opts.Name, "tour")
	return f.write(&tour{book, opts})
}

func writeHTML(t *tour) (*formats.Written, error) {
	data, err := picture.HTML(t.Book)
	return &formats.Written{Data: data}, err
}

func writeSVG(t *tour) (*formats.Written, error) {
	return &formats.Written{Data: picture.SVG(t.Book)}, nil
}

func needPositions(g *graph.Graph) error {
	if !g.Placed() {
		return fault.New(fault.ErrUsage, "a tour for a map needs coordinates on every node, which this graph lacks; write the tour as .csv or .gv")
	}
	return nil
}

// needEarth passes the graphs whose books have WGS84.
func needEarth(g *graph.Graph) error {
	if err := needPositions(g); err != nil {
		return err
	}
	if _, err := crs.ToWGS84(g); err != nil {
		return fault.New(fault.ErrUsage, "this kind of tour file needs longitude and latitude, while .geojson does not: %v", err)
	}
	return nil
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
