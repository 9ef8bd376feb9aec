// Package osm reads OpenStreetMap XML, PBF and JSON as the road network of a car, a truck, a
// bicycle or a walker, and annotates them with one route relation.
//
// The graph has one edge for each direction in which a stretch of a way may be
// travelled, with its length in metres and its time in seconds. Nodes that only
// give a way its shape become the edge's bends.
package osm

import (
	"context"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/geo"
)

// XML returns the OpenStreetMap XML format.
func XML() formats.Format {
	return format("osm", ".osm", detectXML, parseXML)
}

// PBF returns the OpenStreetMap PBF format.
func PBF() formats.Format {
	f := format("pbf", ".pbf", unpack.IsPBF, parsePBF)
	f.Read = readPBF
	return f
}

// JSON returns OpenStreetMap's JSON format, which Overpass and the editing API write.
func JSON() formats.Format {
	return format("overpass", ".osm.json", detectJSON, parseJSON)
}

func format(name, extension string, detect func([]byte) bool, parse parser) formats.Format {
	return formats.Format{
		Name: name, Extensions: []string{extension}, Detect: detect,
		Read: reader(parse, false), ReadEarlier: reader(parse, true), Strip: stripper(parse),
	}
}

type parser func(context.Context, formats.Source, wayFilter) (*extract, error)

func reader(parse parser, earlier bool) func(context.Context, formats.Source, formats.ReadOptions) (*formats.Document, error) {
	return func(ctx context.Context, src formats.Source, opts formats.ReadOptions) (*formats.Document, error) {
		profile, err := roadrules.New(opts.OSM)
		if err != nil {
			return nil, err
		}
		if earlier {
			profile = profile.AsInRelease1()
		}
		if err := checkBox(opts.OSM.BBox); err != nil {
			return nil, err
		}
		file, err := parse(ctx, src, mayBeRoad)
		if err != nil {
			return nil, err
		}
		if len(file.ways.headers) == 0 {
			return nil, errNoWays(src)
		}
		file.parseAgain = func(keeps wayFilter) (*extract, error) { return parse(ctx, src, keeps) }
		doc, err := document(ctx, file, profile, opts.OSM)
		if err != nil {
			return nil, err
		}
		doc.Places = func(ctx context.Context) ([]formats.Place, error) { return readPlaces(ctx, src, parse) }
		return doc, nil
	}
}

func errNoWays(src formats.Source) error {
	return fault.At(src.Name, 0, "the file holds no ways, so no roads; it may be cut short, so download or export it again")
}

func checkBox(box *[4]float64) error {
	if box != nil && (!geo.OnEarth(graph.Point{X: box[0], Y: box[1]}) || !geo.OnEarth(graph.Point{X: box[2], Y: box[3]}) || box[0] >= box[2] || box[1] >= box[3]) {
		return fault.New(fault.ErrUsage, "the bounding box %v is not west, south, east, north in degrees", *box)
	}
	return nil
}

func document(ctx context.Context, file *extract, profile *roadrules.Profile, opts formats.OSMOptions) (*formats.Document, error) {
	counts := map[string]int{"ways": len(file.ways.headers), "relations": file.relationCount}
	if profile.Corrected() {
		if err := file.addSquares(profile); err != nil {
			return nil, err
		}
	}
	net, err := newOpenRoads(file, profile, opts.BBox)
	if err != nil {
		return nil, err
	}
	counts["osm_nodes"] = file.nodeCount // which PBF knows only once the nodes are loaded
	// Restrictions are resolved even when they are not wanted, so that edges keep their numbers.
	turns, ignored := net.restrictions(newest(file.relations, profile.Corrected()))
	built, err := net.build(ctx)
	if err != nil {
		return nil, err
	}
	m := built.roadMap
	warnings := net.warnings.List()
	if !opts.IgnoreTurnRestrictions {
		m.graph.Turns = built.turnRules(turns)
		warnings = append(warnings, ignored...)
	}
	if m.graph.NumEdges() == 0 {
		warnings = append(warnings, "no road is open to the "+profile.Name+" profile; check the profile and any bounding box")
	}
	id, rewrite, inParts := freshID(file.highestRelation), file.rewrite, file.rewriteInParts
	doc := &formats.Document{
		Graph:       m.graph,
		Costs:       []string{lengthAttr},
		Counts:      counts,
		Extras:      []string{"everything but the roads of the " + profile.Name + " profile"},
		Warnings:    warnings,
		Annotations: m.annotations(file.ours),
		Stretch:     m.stretch,
		Corrections: m.corrections,
		Annotate:    func(a *formats.Annotations) ([]byte, error) { return rewrite(m.relation(id, a)) },
	}
	if inParts != nil {
		doc.AnnotateInParts = func(a *formats.Annotations) ([][]byte, error) { return inParts(m.relation(id, a)) }
	}
	return doc, nil
}
