package server

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats/stoplist"
)

// classes has the roads that each of OSRM's classes stands for.
var classes = map[string][]string{
	"toll": {"toll=yes"}, "motorway": {"highway=motorway", "highway=motorway_link"}, "ferry": {"route=ferry"}, "none": nil,
}

// osrmRequest restates the general options for the library. It calls each stop by its coordinate's index.
func (s *server) osrmRequest(q *osrmQuery) (req graphtsp.Request, err error) {
	req = graphtsp.Request{Travel: s.Travel, Stops: graphtsp.Stops{List: &stoplist.List{Degrees: true}, MaxSnap: s.MaxSnap}, Search: graphtsp.Search{Threads: 1}}
	approaches, err := s.approaches(q)
	if err != nil {
		return req, err
	}
	for i := range q.points {
		req.Stops.List.Stops = append(req.Stops.List.Stops, stoplist.Stop{ID: strconv.Itoa(i), At: &q.points[i]})
		setApproach(&req.Stops, strconv.Itoa(i), approaches[i])
	}
	// The library's bearing binds only the arrival, so the vehicle must not turn at the stop.
	headed := slices.ContainsFunc(approaches, func(a graphtsp.Approach) bool { return a.Range > 0 })
	switch {
	case q.is("continue_straight", "true") || headed && q.is("continue_straight", "default"):
		req.Travel.UTurns = graphtsp.UTurnsAtDeadEnds
	case q.is("continue_straight", "false") && s.Travel.UTurns == graphtsp.UTurnsAtDeadEnds:
		req.Travel.UTurns = graphtsp.UTurnsAtStops
	}
	var excluded []string
	for class := range strings.FieldsFuncSeq(q.options["exclude"], func(c rune) bool { return c == ',' }) {
		conditions, known := classes[class]
		if !known {
			return req, invalid("InvalidValue", "exclude takes toll, motorway and ferry, not %.40q", class)
		}
		excluded = slices.Compact(slices.Sorted(slices.Values(append(excluded, conditions...))))
	}
	req.Travel.Avoid = avoiding(req.Travel.Avoid, &graphtsp.Avoid{Where: excluded})
	return req, nil
}

// approaches reads the options that have an element for each coordinate.
func (s *server) approaches(q *osrmQuery) ([]graphtsp.Approach, error) {
	approaches := make([]graphtsp.Approach, len(q.points))
	for _, option := range []struct {
		name string
		read func(*graphtsp.Approach, string) error
	}{{"radiuses", readRadius}, {"bearings", readBearing}, {"approaches", s.readSide}, {"hints", nil}} {
		elements, err := q.each(option.name)
		for i := 0; err == nil && option.read != nil && i < len(elements); i++ {
			if elements[i] != "" {
				err = option.read(&approaches[i], elements[i])
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return approaches, nil
}

// tiny stands for 0 where the library takes that for no limit.
const tiny = 1e-9

func readRadius(a *graphtsp.Approach, element string) error {
	if element == "unlimited" {
		a.Radius = math.Inf(1)
		return nil
	}
	metres, ok := parseNumbers(element, 1)
	if !ok || metres[0] < 0 {
		return invalid("InvalidQuery", "a radius is metres, or unlimited")
	}
	a.Radius = max(metres[0], tiny)
	return nil
}

func readBearing(a *graphtsp.Approach, element string) error {
	numbers, ok := parseNumbers(element, 2)
	switch {
	case !ok:
		return invalid("InvalidQuery", "a bearing is VALUE,RANGE in degrees")
	case numbers[0] < 0 || numbers[0] > 360 || numbers[1] < 0 || numbers[1] > 180:
		return invalid("InvalidOptions", "a bearing lies between 0 and 360, and its range between 0 and 180")
	case numbers[1] < 180:
		a.Bearing, a.Range = numbers[0], numbers[1]+0.5 // OSRM compares whole degrees
	}
	return nil
}

func (s *server) readSide(a *graphtsp.Approach, element string) error {
	switch {
	case element == "unrestricted":
	case element != "curb" && element != "opposite":
		return invalid("InvalidQuery", "an approach is curb, opposite or unrestricted")
	case (element == "curb") == (s.DrivingSide == "right"):
		a.Curb = graphtsp.CurbRight
	default:
		a.Curb = graphtsp.CurbLeft
	}
	return nil
}

// osrmRefusal speaks of coordinates where the library's error names stops.
func osrmRefusal(err error, noWay string) error {
	refused := refusalOf(err, inFields)
	if refused.Code == "NoTrips" {
		refused.Code = noWay
	}
	if len(refused.Failed) == 0 {
		return refused
	}
	return ofCoordinates(refused.Code, refused.Failed)
}

func ofCoordinates(code string, failed []failedStop) error {
	var reasons []string
	for _, f := range failed {
		reasons = append(reasons, fmt.Sprintf("coordinate %s %s", f.ID, f.Reason))
	}
	return invalid(code, "%s", strings.Join(reasons, "; "))
}
