package server

import (
	"math"
	"net/url"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
)

// tripQuery is a request to OSRM's trip service.
type tripQuery struct {
	points []graph.Point
	// radiuses has an entry for each point, or none. 0 leaves the choice to the server.
	radiuses    []float64
	annotations []string
	choices     map[string]string
}

// tripChoices lists the values of each option that takes one word, the default first.
var tripChoices = map[string][]string{
	"roundtrip":      {"true", "false"},
	"source":         {"any", "first"},
	"destination":    {"any", "last"},
	"steps":          {"false", "true"},
	"geometries":     {"polyline", "polyline6", "geojson"},
	"overview":       {"simplified", "full", "false", "by_legs"},
	"generate_hints": {"true", "false"},
	"skip_waypoints": {"false", "true"},
	"snapping":       {"default", "any"},
}

var annotationKinds = []string{"nodes", "distance", "duration", "datasources", "weight", "speed"}

// is reports whether an option has this value, be it by default.
func (q *tripQuery) is(option, value string) bool {
	if chosen, ok := q.choices[option]; ok {
		return chosen == value
	}
	return tripChoices[option][0] == value
}

// parseTrip reads /trip/v1/PROFILE/COORDINATES?OPTIONS.
func parseTrip(u *url.URL, maxStops int) (*tripQuery, error) {
	parts := strings.SplitN(strings.TrimPrefix(u.Path, "/"), "/", 4)
	switch {
	case len(parts) < 4 || parts[3] == "":
		return nil, invalid("InvalidUrl", "the URL is /trip/v1/PROFILE/LON,LAT;LON,LAT...")
	case parts[0] != "trip":
		return nil, invalid("InvalidService", "the only OSRM service here is trip, not %.40q", parts[0])
	case parts[1] != "v1":
		return nil, invalid("InvalidVersion", "the only version is v1, not %.40q", parts[1])
	}
	q := &tripQuery{choices: map[string]string{}}
	if err := q.setPoints(strings.TrimSuffix(parts[3], ".json"), maxStops); err != nil {
		return nil, err
	}
	// url.ParseQuery would refuse the semicolons in lists.
	for pair := range strings.SplitSeq(u.RawQuery, "&") {
		pair, err := url.PathUnescape(pair)
		if err != nil {
			return nil, invalid("InvalidQuery", "the query has a broken %% escape")
		}
		if name, value, _ := strings.Cut(pair, "="); pair != "" {
			if err := q.setOption(name, value); err != nil {
				return nil, err
			}
		}
	}
	if q.is("snapping", "any") {
		return nil, notHonoured("snapping=any")
	}
	return q, nil
}

func (q *tripQuery) setPoints(text string, maxStops int) error {
	var ok bool
	switch q.points, ok = parsePoints(text); {
	case !ok:
		return invalid("InvalidQuery", "coordinates are LON,LAT;LON,LAT... or polyline(...) or polyline6(...)")
	case len(q.points) < 2:
		return invalid("InvalidOptions", "a trip needs at least two coordinates")
	case len(q.points) > maxStops:
		return tooManyStops(len(q.points), maxStops)
	}
	for i, p := range q.points {
		if !geo.OnEarth(p) {
			return invalid("InvalidValue", "coordinate %d is no longitude and latitude", i)
		}
	}
	return nil
}

func parsePoints(text string) ([]graph.Point, bool) {
	if kind, encoded, ok := strings.Cut(text, "("); ok {
		scale, known := map[string]float64{"polyline": polyline5, "polyline6": polyline6}[kind]
		if encoded, closed := strings.CutSuffix(encoded, ")"); known && closed {
			return decodePolyline(encoded, scale)
		}
		return nil, false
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

func (q *tripQuery) setOption(name, value string) error {
	switch name {
	case "annotations":
		return q.setAnnotations(value)
	case "radiuses", "bearings", "approaches", "hints":
		return q.setList(name, value)
	case "exclude":
		return notHonoured(name)
	}
	values, known := tripChoices[name]
	switch {
	case !known:
		return invalid("InvalidQuery", "there is no option %.40q", name)
	case !slices.Contains(values, value):
		return invalid("InvalidQuery", "%s is one of %s", name, strings.Join(values, ", "))
	}
	q.choices[name] = value
	return nil
}

func (q *tripQuery) setAnnotations(value string) error {
	switch value {
	case "true":
		q.annotations = annotationKinds
	case "false":
		q.annotations = nil
	default:
		q.annotations = strings.Split(value, ",")
	}
	for _, kind := range q.annotations {
		if !slices.Contains(annotationKinds, kind) {
			return invalid("InvalidQuery", "annotations is true, false, or a list of %s", strings.Join(annotationKinds, ", "))
		}
	}
	return nil
}

// setList reads an option that has an element for each coordinate.
func (q *tripQuery) setList(name, value string) error {
	elements := strings.Split(value, ";")
	if value != "" && len(elements) != len(q.points) {
		return invalid("InvalidOptions", "%s has %d elements for %d coordinates", name, len(elements), len(q.points))
	}
	for i, element := range elements {
		switch {
		case element == "" || name == "hints" || (name == "approaches" && element == "unrestricted"):
		case name == "radiuses":
			if err := q.setRadius(i, element); err != nil {
				return err
			}
		default:
			return notHonoured(name)
		}
	}
	return nil
}

func (q *tripQuery) setRadius(i int, text string) error {
	if q.radiuses == nil {
		q.radiuses = make([]float64, len(q.points))
	}
	if text == "unlimited" {
		q.radiuses[i] = math.MaxFloat64
		return nil
	}
	metres, ok := parseNumbers(text, 1)
	if !ok || metres[0] < 0 {
		return invalid("InvalidQuery", "a radius is metres, or unlimited")
	}
	q.radiuses[i] = max(metres[0], math.SmallestNonzeroFloat64)
	return nil
}

func notHonoured(option string) error {
	return invalid("NotImplemented", "graphtsp cannot honour %s; leave it out", option)
}
