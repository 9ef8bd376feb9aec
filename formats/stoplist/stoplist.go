// Package stoplist reads lists of stops as people save them: CSV in any common dialect,
// a workbook, one node id a line, a GIS layer, KML, GPX, or an answer from Overpass.
//
// Each container only supplies a table of rows. What its columns mean is decided
// in columns.go, and table.go makes stops of the rows.
package stoplist

import (
	"bytes"
	"context"
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/foreign"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/gis"
	"github.com/graphtsp/graphtsp/internal/gis/jsonlayer"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
	"github.com/graphtsp/graphtsp/internal/syntax/workbook"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

// Stop is one entry of a list: a node of the graph, or a position.
type Stop struct {
	// ID is never empty. Two stops share one only if they name the same place.
	ID string
	// Node is a node's id, when At is nil.
	Node string
	At   *graph.Point
	// Fields are the entry's other columns.
	Fields []graph.Field
	// Line is where the entry stands in the file, or the number of its row or feature.
	Line int
}

// List is a stop list that was read.
type List struct {
	// Stops keep the file's order and its repeats. There is at least one.
	Stops []Stop
	// Degrees means that the file calls its positions longitude and latitude.
	// Otherwise they are in the graph's own coordinates.
	Degrees bool
	// CRS is a layer's name for its coordinate system, if it gives one.
	CRS      string
	Warnings []string
}

// Options tune the reading of a list. The zero value works.
type Options struct {
	// Layer names one sheet of a workbook, one layer of a GIS file or one folder of KML.
	Layer string
	// Columns give a meaning to columns whose names do not tell it, such as "lat": "Breite".
	// The meanings are id, node, lat, lon, x, y, latlon, lonlat, wkt, service, earliest and latest.
	Columns map[string]string
}

// Read recognises the kind of list by its content.
func Read(src formats.Source) (*List, error) { return ReadWith(context.Background(), src, Options{}) }

// ReadWith is Read with options.
func ReadWith(ctx context.Context, src formats.Source, opts Options) (*List, error) {
	chosen, err := choiceOf(opts.Columns)
	if err != nil {
		return nil, err
	}
	t, err := request{ctx, opts.Layer, chosen}.table(src)
	if err != nil {
		return nil, err
	}
	list, err := t.list(chosen)
	if err != nil {
		return nil, err
	}
	list.Warnings = append(text.Warnings(src), list.Warnings...)
	list.AssignIDs()
	return list, nil
}

// request is what a container has to know to find the table of stops in it.
type request struct {
	ctx    context.Context
	layer  string
	chosen choice
}

func (r request) table(src formats.Source) (*table, error) {
	switch {
	case gis.Detect(src.Data):
		return r.gisFile(src)
	case len(src.Data) > limits.StopListBytes:
		return nil, fault.At(src.Name, 0, "a stop list may have %d MiB, which is the limit; check that this is the right file", limits.StopListBytes>>20)
	case unpack.IsZip(src.Data):
		return r.archive(src)
	}
	if advice := foreign.Advice(src.Data); advice != "" && xmlscan.Root(src.Data) != "kml" {
		return nil, fault.At(src.Name, 0, "%s", advice)
	}
	var err error
	src.Data, err = text.Read(src)
	if err != nil {
		return nil, err
	}
	if at := bytes.IndexByte(src.Data, 0); at >= 0 {
		return nil, src.Errorf(at, "a zero byte stands here, so this is not text; %s", kindsAdvice)
	}
	src.Data = withoutFence(src.Data)
	isGeoJSON, _ := jsonlayer.Detect(src.Data)
	start, root := bytes.TrimSpace(src.Data), xmlscan.Root(src.Data)
	switch {
	case root == "kml":
		return r.kml(src)
	case r.layer != "":
		return nil, fault.At(src.Name, 0, "has no sheets or layers, so Options.Layer cannot choose %q", r.layer)
	case isGeoJSON:
		return r.geoJSON(formats.Source{Name: src.Name, Data: src.Data})
	case bytes.HasPrefix(start, []byte("{")):
		return readOverpass(src)
	case root == "osm":
		return readOSM(src)
	case bytes.HasPrefix(start, []byte("<")):
		return readGPX(src)
	}
	return r.csv(src)
}

func (r request) archive(src formats.Source) (*table, error) {
	archive, err := unpack.OpenZip(src.Name, src.Data, limits.StopArchiveBytes)
	if err != nil {
		return nil, err
	}
	if workbook.Is(archive) {
		return r.workbook(src.Name, archive)
	}
	// KMZ's own rule is that the first KML file is the document.
	for _, name := range archive.Names() {
		if strings.EqualFold(path.Ext(name), ".kml") {
			return r.kmz(src, archive, name)
		}
	}
	return nil, fault.At(src.Name, 0, "this archive holds no Excel workbook, KML or Shapefile; unpack it, or %s", kindsAdvice)
}

const kindsAdvice = "save the stops as CSV, .xlsx, GeoJSON, KML or GPX"

// withoutFence drops the code fence of text that was copied from a chat or a README. Lines keep their numbers.
func withoutFence(data []byte) []byte {
	fence := []byte("```")
	inner, closed := bytes.CutSuffix(bytes.TrimRight(data, " \t\r\n"), fence)
	if firstEnd := bytes.IndexAny(inner, "\r\n"); closed && firstEnd >= 0 && bytes.HasPrefix(inner, fence) {
		return inner[firstEnd:]
	}
	return data
}

// entry is a stop's id and place.
type entry struct {
	id, node string
	at       graph.Point
}

// AssignIDs names the stops that have no id, and tells apart those that share one but not their place.
// Read has done so; it is for a list that is built in memory.
func (l *List) AssignIDs() {
	inFile := map[string]bool{}
	for i := range l.Stops {
		s := &l.Stops[i]
		if s.ID == "" {
			s.ID = s.Node
		}
		if s.ID == "" {
			s.ID = "stop-" + strconv.Itoa(i+1)
		}
		inFile[s.ID] = true
	}
	assigned, places := map[entry]string{}, map[string]int{}
	var renamed []string
	for i, s := range l.Stops {
		key := entry{id: s.ID, node: s.Node}
		if s.At != nil {
			key.at = *s.At
		}
		if assigned[key] == "" {
			id := s.ID
			for places[s.ID]++; places[s.ID] > 1; places[s.ID]++ {
				id = fmt.Sprintf("%s (%d)", s.ID, places[s.ID])
				if !inFile[id] {
					renamed = append(renamed, id)
					break
				}
			}
			assigned[key] = id
		}
		l.Stops[i].ID = assigned[key]
	}
	if len(renamed) > 0 {
		l.Warnings = append(l.Warnings, fmt.Sprintf("stops that share an id but not a place are all visited; %d got a new id, such as %q", len(renamed), renamed[0]))
	}
}
