package graphtsp

import (
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/dimacs"
	"github.com/graphtsp/graphtsp/formats/dot"
	"github.com/graphtsp/graphtsp/formats/edgelist"
	"github.com/graphtsp/graphtsp/formats/geojson"
	"github.com/graphtsp/graphtsp/formats/geopackage"
	"github.com/graphtsp/graphtsp/formats/graphml"
	"github.com/graphtsp/graphtsp/formats/matrix"
	"github.com/graphtsp/graphtsp/formats/nodelink"
	"github.com/graphtsp/graphtsp/formats/osm"
	"github.com/graphtsp/graphtsp/formats/shapefile"
	"github.com/graphtsp/graphtsp/formats/tsplib"
)

// Formats returns the built-in formats, those that are surest of their content first.
func Formats() formats.Registry {
	return formats.Registry{
		osm.PBF(),
		geopackage.Format(),
		shapefile.Format(),
		osm.XML(),
		osm.JSON(),
		geojson.Format(),
		geojson.Sequence(),
		graphml.Format(),
		nodelink.Format(),
		dot.Format(),
		tsplib.Format(),
		dimacs.Format(),
		matrix.Format(),
		edgelist.Format(),
	}
}
