package server

import (
	"bytes"
	"cmp"
	"path"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// mostExpansion is how many times the limit of a body a compressed file may grow to.
const mostExpansion = 8

// upload takes the body for a file, which the query names.
func (s *server) upload(r request) (formats.Source, error) {
	query := r.URL.Query()
	name := path.Base(cmp.Or(query.Get("name"), "the file"))
	data, err := unpack.ReadAtMost(r.Context(), name, bytes.NewReader(r.body), mostExpansion*int(s.MaxBody))
	return formats.Source{Name: name, Data: data, Encoding: query.Get("encoding")}, err
}

// listedStop is a stop of a list, with its position in the map's coordinates.
type listedStop struct {
	ID       string      `json:"id"`
	Node     string      `json:"node,omitempty"`
	Position *[2]float64 `json:"position,omitempty"`
	Fields   fields      `json:"fields"`
}

// readList answers POST /stops?name=FILE&layer=NAME&columns=id=A,lat=B&encoding=NAME.
func (s *server) readList(r request) (any, error) {
	src, err := s.upload(r)
	if err != nil {
		return nil, unreadable(err, r.wording)
	}
	opts := stoplist.Options{Layer: r.URL.Query().Get("layer"), Columns: map[string]string{}}
	for pair := range strings.FieldsFuncSeq(r.URL.Query().Get("columns"), func(c rune) bool { return c == ',' }) {
		meaning, column, _ := strings.Cut(pair, "=")
		opts.Columns[strings.TrimSpace(meaning)] = strings.TrimSpace(column)
	}
	list, err := stoplist.ReadWith(r.Context(), src, opts)
	if err != nil {
		return nil, unreadable(err, r.wording)
	}
	if len(list.Stops) > s.MaxStops {
		return nil, tooManyStops(len(list.Stops), s.MaxStops)
	}
	carry, err := s.carrier(list.CRS, list.Degrees)
	if err != nil {
		return nil, unreadable(err, r.wording)
	}
	stops := make([]listedStop, len(list.Stops))
	for i, stop := range list.Stops {
		stops[i] = listedStop{ID: stop.ID, Node: stop.Node, Position: s.nodePosition(stop.Node), Fields: stop.Fields}
		if stop.At == nil {
			continue
		}
		p := carry(*stop.At)
		if !numeral.Finite(p.X + p.Y) {
			return nil, invalid("InvalidValue", "%s:%d: the stop %q lies outside the map's coordinate system", src.Name, stop.Line, stop.ID)
		}
		stops[i].Node, stops[i].Position = "", &[2]float64{p.X, p.Y}
	}
	return map[string]any{"stops": stops, "warnings": r.wording.all(list.Warnings)}, nil
}

// carrier returns the way to the map's coordinates from those of a file, which are the map's own unless it says otherwise.
func (s *server) carrier(system string, degrees bool) (crs.Carry, error) {
	if !crs.OnEarth(s.graph) || system == "" && !degrees {
		return func(p graph.Point) graph.Point { return p }, nil
	}
	return crs.Into(s.graph, system)
}

func unreadable(err error, words wording) error {
	return invalid("InvalidValue", "%s", words.respell(err.Error()))
}

// readShapes answers POST /shapes?name=FILE with the areas and lines of a layer, in the map's coordinates.
func (s *server) readShapes(r request) (any, error) {
	src, err := s.upload(r)
	if err != nil {
		return nil, unreadable(err, r.wording)
	}
	shapes, err := s.m.ReadAvoid(r.Context(), src)
	if err != nil {
		return nil, unreadable(err, r.wording)
	}
	return shapes, nil
}
