package server

import (
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
)

// osrmService is one of OSRM's services.
type osrmService struct {
	answer func(*server, request, *osrmQuery) (any, error)
	// least and most limit the coordinates. With no most, the server's limit holds.
	least, most int
	// options are those beside the general ones.
	options []string
}

var (
	generalOptions = []string{"bearings", "radiuses", "approaches", "hints", "generate_hints", "exclude", "snapping", "skip_waypoints"}

	osrmServices = map[string]osrmService{
		"trip":    {(*server).trip, 2, 0, []string{"steps", "annotations", "geometries", "overview", "roundtrip", "source", "destination"}},
		"route":   {(*server).route, 2, 0, []string{"steps", "annotations", "geometries", "overview", "alternatives", "continue_straight", "waypoints"}},
		"table":   {(*server).table, 1, 0, []string{"sources", "destinations", "annotations", "fallback_speed", "fallback_coordinate", "scale_factor"}},
		"nearest": {(*server).nearest, 1, 1, []string{"number"}},
	}
)

// choices lists the values of each option that takes one word, the default first.
var choices = map[string][]string{
	"roundtrip":           {"true", "false"},
	"source":              {"any", "first"},
	"destination":         {"any", "last"},
	"steps":               {"false", "true"},
	"geometries":          {"polyline", "polyline6", "geojson"},
	"overview":            {"simplified", "full", "false", "by_legs"},
	"continue_straight":   {"default", "true", "false"},
	"fallback_coordinate": {"input", "snapped"},
	"generate_hints":      {"true", "false"},
	"skip_waypoints":      {"false", "true"},
	"snapping":            {"default", "any"},
}

// osrmQuery is a request to one of OSRM's services.
type osrmQuery struct {
	points  []graph.Point
	options map[string]string
}

// osrm answers every path that no other endpoint has.
func (s *server) osrm(r request) (any, error) {
	parts := append(strings.SplitN(strings.TrimPrefix(r.URL.Path, "/"), "/", 4), "", "", "")
	name, version, coordinates := parts[0], parts[1], parts[3]
	service, known := osrmServices[name]
	posted := r.Method == http.MethodPost
	switch {
	case !known && version == "" || !posted && r.Method != http.MethodGet && r.Method != http.MethodHead:
		return nil, refuse(http.StatusNotFound, "InvalidUrl", "this server has GET /trip/v1/..., POST /solve, OSRM's /route, /table and /nearest, GET /healthz and the page at /")
	case parts[2] == "" || posted != (coordinates == ""):
		return nil, invalid("InvalidUrl", "the URL is /SERVICE/v1/PROFILE/LON,LAT;LON,LAT..., or for a POST just /SERVICE/v1/PROFILE")
	case !known:
		return nil, invalid("InvalidService", "the OSRM services here are route, table, nearest and trip, not %.40q", name)
	case version != "v1":
		return nil, invalid("InvalidVersion", "the only version is v1, not %.40q", version)
	}
	q := &osrmQuery{options: map[string]string{}}
	set := func(option, value string) error { return q.set(service, option, value) }
	err := readURLOptions(r.URL.RawQuery, set)
	if posted && err == nil {
		coordinates, err = readBodyOptions(r.body, set)
	}
	if err != nil {
		return nil, err
	}
	if err := q.setPoints(strings.TrimSuffix(coordinates, ".json"), service, s.MaxStops); err != nil {
		return nil, err
	}
	if !s.placed || s.graph.Space != graph.Geographic {
		return nil, invalid("NotImplemented", "OSRM's services need a map in longitude and latitude; use POST /solve")
	}
	return service.answer(s, r, q)
}

// readURLOptions splits the query itself, since url.ParseQuery would refuse the semicolons in lists.
func readURLOptions(query string, set func(option, value string) error) error {
	for escaped := range strings.SplitSeq(query, "&") {
		pair, err := url.PathUnescape(escaped)
		if err != nil {
			return invalid("InvalidQuery", "the query has a broken %% escape")
		}
		if pair == "" {
			continue
		}
		option, value, _ := strings.Cut(pair, "=")
		if err := set(option, value); err != nil {
			return err
		}
	}
	return nil
}

func (q *osrmQuery) set(service osrmService, option, value string) error {
	words, isChoice := choices[option]
	switch {
	case !slices.Contains(generalOptions, option) && !slices.Contains(service.options, option):
		return invalid("InvalidQuery", "this service has no option %.40q", option)
	case isChoice && !slices.Contains(words, value):
		return invalid("InvalidQuery", "%s is one of %s", option, strings.Join(words, ", "))
	case option == "snapping" && value == "any":
		return invalid("NotImplemented", "graphtsp cannot honour snapping=any; leave it out")
	}
	q.options[option] = value
	return nil
}

// setPoints counts the coordinates before it decodes any.
func (q *osrmQuery) setPoints(text string, service osrmService, maxStops int) error {
	count := strings.Count(text, ";") + 1
	if strings.HasPrefix(text, "polyline") {
		count = polylinePoints(text)
	}
	if count > maxStops {
		return tooManyStops(count, maxStops)
	}
	points, ok := parsePoints(text)
	switch {
	case !ok:
		return invalid("InvalidQuery", "coordinates are LON,LAT;LON,LAT... or polyline(...) or polyline6(...)")
	case len(points) < service.least:
		return invalid("InvalidOptions", "this service needs %d or more coordinates", service.least)
	case service.most > 0 && len(points) > service.most:
		return invalid("InvalidOptions", "this service takes only %d coordinate", service.most)
	}
	for i, p := range points {
		if !geo.OnEarth(p) {
			return invalid("InvalidValue", "coordinate %d is no longitude and latitude", i)
		}
	}
	q.points = points
	return nil
}

func parsePoints(text string) ([]graph.Point, bool) {
	kind, rest, isPolyline := strings.Cut(text, "(")
	if isPolyline {
		scale, known := map[string]float64{"polyline": polyline5, "polyline6": polyline6}[kind]
		encoded, closed := strings.CutSuffix(rest, ")")
		if !known || !closed {
			return nil, false
		}
		return decodePolyline(encoded, scale)
	}
	var points []graph.Point
	for pair := range strings.SplitSeq(text, ";") {
		numbers, ok := parseNumbers(pair, 2)
		if !ok {
			return nil, false
		}
		points = append(points, graph.Point{X: numbers[0], Y: numbers[1]})
	}
	return points, true
}

// is reports whether an option has this word for its value, be it by default.
func (q *osrmQuery) is(option, word string) bool {
	if chosen, ok := q.options[option]; ok {
		return chosen == word
	}
	return choices[option][0] == word
}

// each returns an option's element for each coordinate, with "" for the default.
func (q *osrmQuery) each(option string) ([]string, error) {
	value := q.options[option]
	if value == "" {
		return make([]string, len(q.points)), nil
	}
	if count := strings.Count(value, ";") + 1; count != len(q.points) {
		return nil, invalid("InvalidOptions", "%s has %d elements for %d coordinates", option, count, len(q.points))
	}
	return strings.Split(value, ";"), nil
}

// indices returns the coordinates that an option picks, which are all by default.
func (q *osrmQuery) indices(option string) (picked []int, err error) {
	value, given := q.options[option]
	if !given || value == "all" {
		for i := range q.points {
			picked = append(picked, i)
		}
		return picked, nil
	}
	for element := range strings.SplitSeq(value, ";") {
		i, err := strconv.Atoi(element)
		if err != nil {
			return nil, invalid("InvalidQuery", "%s is a list of indices, such as 0;2", option)
		}
		if i < 0 || i >= len(q.points) || len(picked) == len(q.points) {
			return nil, invalid("InvalidOptions", "%s takes at most %d indices, each from 0 to %d", option, len(q.points), len(q.points)-1)
		}
		picked = append(picked, i)
	}
	return picked, nil
}

// annotations returns the kinds that are asked for, out of those known.
func (q *osrmQuery) annotations(known ...string) (kinds []string, err error) {
	switch value, given := q.options["annotations"]; {
	case !given || value == "false":
		return nil, nil
	case value == "true":
		return known, nil
	}
	for kind := range strings.SplitSeq(q.options["annotations"], ",") {
		if !slices.Contains(known, kind) {
			return nil, invalid("InvalidQuery", "annotations is true, false, or a list of %s", strings.Join(known, ", "))
		}
		if !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	return kinds, nil
}

// positive returns an option's number, or fallback if it is not given.
func (q *osrmQuery) positive(option string, fallback float64) (float64, error) {
	value, given := q.options[option]
	if !given {
		return fallback, nil
	}
	numbers, ok := parseNumbers(value, 1)
	switch {
	case !ok:
		return 0, invalid("InvalidQuery", "%s is a number", option)
	case numbers[0] < 1e-9 || numbers[0] > math.MaxInt32:
		return 0, invalid("InvalidOptions", "%s is a number above 0 and below 2 billion", option)
	}
	return numbers[0], nil
}
