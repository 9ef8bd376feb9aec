package server

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"time"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
)

// solveQuery is the body of POST /solve.
type solveQuery struct {
	Stops           []stopQuery `json:"stops"`
	Start           id          `json:"start"`
	End             id          `json:"end"`
	SkipUnreachable bool        `json:"skip_unreachable"`
	TimeLimit       float64     `json:"time_limit"`
	Gap             float64     `json:"gap"`
	Geometry        bool        `json:"geometry"`
}

// id is a string, or a number with its digits as they are written.
type id string

func (i *id) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, (*string)(i))
	}
	return json.Unmarshal(data, (*json.Number)(i))
}

// stopQuery is an object, or a bare node id.
type stopQuery struct {
	ID, Node       id
	Lat, Lon, X, Y *float64
}

func (s *stopQuery) UnmarshalJSON(data []byte) error {
	if data[0] != '{' {
		return s.Node.UnmarshalJSON(data)
	}
	type fields stopQuery
	return decodeStrictly(data, (*fields)(s))
}

// decodeStrictly refuses a field that it does not know, since a misspelt option would be ignored in silence.
func decodeStrictly(data []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return err
	}
	if _, err := decoder.Token(); err != io.EOF {
		return errors.New("more follows the first value")
	}
	return nil
}

// solveAnswer is the command's report, with what a map needs to draw it.
type solveAnswer struct {
	graphtsp.Report
	Unit     string `json:"unit,omitempty"`
	Geometry any    `json:"geometry,omitempty"`
}

func (s *server) solveJSON(r *http.Request) (any, error) {
	body, err := io.ReadAll(r.Body)
	if tooLarge := (*http.MaxBytesError)(nil); errors.As(err, &tooLarge) {
		return nil, refuse(http.StatusRequestEntityTooLarge, "TooBig", "the body is larger than this server's limit of %d bytes", s.MaxBody)
	}
	var q solveQuery
	if err := cmp.Or(err, decodeStrictly(body, &q)); err != nil {
		return nil, invalid("InvalidQuery", `the body is JSON such as {"stops": [{"lat": 39.74, "lon": -75.55}, "node id"]}: %v`, err)
	}
	req, err := s.requestOf(&q)
	if err != nil {
		return nil, err
	}
	limit := s.TimeLimit
	if q.TimeLimit > 0 && q.TimeLimit < limit.Seconds() {
		limit = time.Duration(q.TimeLimit * float64(time.Second))
	}
	return s.gate.pass(r.Context(), func() (any, error) {
		solution, err := s.solve(r.Context(), req, limit)
		if err != nil {
			return nil, err
		}
		answer := &solveAnswer{Report: solution.Report, Unit: unitOf(&solution.Report)}
		if q.Geometry {
			answer.Geometry = lineString(itinerary.New(solution.Graph(), solution.Tour).Line)
		}
		return answer, nil
	})
}

func (s *server) requestOf(q *solveQuery) (req graphtsp.Request, err error) {
	switch {
	case len(q.Stops) == 0:
		return req, invalid("InvalidOptions", "stops is missing or empty")
	case len(q.Stops) > s.MaxStops:
		return req, tooManyStops(len(q.Stops), s.MaxStops)
	case q.TimeLimit < 0 || q.Gap < 0 || q.Gap > 1:
		return req, invalid("InvalidOptions", "time_limit is seconds, and gap a fraction from 0 to 1")
	case q.Geometry && !s.m.Graph().Placed():
		return req, invalid("InvalidOptions", "this graph has no coordinates, so there is no geometry")
	}
	list, err := listOf(q.Stops)
	if err != nil {
		return req, err
	}
	req = graphtsp.Request{Start: string(q.Start), End: string(q.End), SkipUnreachable: q.SkipUnreachable}
	req.Stops, req.Search.Gap = graphtsp.Stops{List: list, MaxSnap: s.MaxSnap}, q.Gap
	if req.End == "any" && !s.isID("any", list) {
		req.End, req.Open = "", true
	}
	return req, nil
}

func (s *server) isID(text string, list *stoplist.List) bool {
	_, known := s.m.Graph().Lookup(text)
	for _, stop := range list.Stops {
		known = known || stop.ID == text
	}
	return known
}

func listOf(stops []stopQuery) (*stoplist.List, error) {
	list := &stoplist.List{}
	for i, q := range stops {
		stop := stoplist.Stop{ID: string(q.ID), Node: string(q.Node)}
		switch {
		case q.Node != "":
		case q.Lon != nil && q.Lat != nil:
			stop.At, list.Degrees = &graph.Point{X: *q.Lon, Y: *q.Lat}, true
		case q.X != nil && q.Y != nil:
			stop.At = &graph.Point{X: *q.X, Y: *q.Y}
		default:
			return nil, invalid("InvalidValue", "stop %d needs a node, or lat and lon, or x and y", i+1)
		}
		list.Stops = append(list.Stops, stop)
	}
	list.AssignIDs()
	return list, nil
}

// unitOf names the cost's unit on an OpenStreetMap map. Other inputs have their own.
func unitOf(r *graphtsp.Report) string {
	if r.Rules.Profile == "" {
		return ""
	}
	return map[string]string{"length": "m", "time": "s"}[r.CostAttribute]
}

func lineString(line []graph.Point) any {
	return map[string]any{"type": "LineString", "coordinates": positions(drawable(line))}
}

// drawable doubles a lone point, since a line has two at least.
func drawable(line []graph.Point) []graph.Point {
	if len(line) == 1 {
		return []graph.Point{line[0], line[0]}
	}
	return line
}
