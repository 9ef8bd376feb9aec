package server

import (
	"fmt"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
)

// osrmAnswer is spelled out apart from the server's own types, as a client would have it.
type osrmAnswer struct {
	Code, Message, Status string
	LowerBound            float64 `json:"lower_bound"`
	Waypoints             []struct {
		Index    int `json:"waypoint_index"`
		Location [2]float64
		Name     string
		Distance float64
	}
	Trips []struct {
		Distance, Duration, Weight float64
		Geometry                   any
		Legs                       []struct {
			Distance   float64
			Summary    string
			Geometry   any
			Annotation map[string][]float64
			Steps      []struct {
				Name     string
				Weight   float64
				Maneuver struct{ Type, Modifier string }
			}
		}
	}
}

func askTrip(t *testing.T, s *server, target string) (a osrmAnswer) {
	t.Helper()
	if ask(s, target, "", &a); a.Code != "Ok" {
		t.Fatalf("%s: %s: %s", target, a.Code, a.Message)
	}
	return a
}

func (a osrmAnswer) places() (places []int) {
	for _, w := range a.Waypoints {
		places = append(places, w.Index)
	}
	return places
}

func TestEndsOfATrip(t *testing.T) {
	// The stops lie at 0.2, 0.8 and 0.5 of the one-way side.
	const stops = "/trip/v1/driving/0.0002,0;0.0008,0;0.0005,0.json?"
	s := serverOf(t, block, Options{})
	for query, want := range map[string]string{
		"":                                 "[0 2 1] 3 legs, 4.0 sides",
		"destination=last":                 "[2 1 0] 3 legs, 4.0 sides",
		"source=first&destination=last":    "[0 1 2] 3 legs, 8.0 sides",
		"roundtrip=false":                  "[0 2 1] 2 legs, 0.6 sides",
		"roundtrip=false&source=first":     "[0 2 1] 2 legs, 0.6 sides",
		"roundtrip=false&destination=last": "[1 0 2] 2 legs, 3.7 sides",
		"roundtrip=false&source=first&destination=last&hints=a;b;c&bearings=;;&approaches=unrestricted%3B%3B": "[0 1 2] 2 legs, 4.3 sides",
	} {
		a := askTrip(t, s, stops+query)
		trip := a.Trips[0]
		if got := fmt.Sprintf("%v %d legs, %.1f sides", a.places(), len(trip.Legs), trip.Distance/side); got != want {
			t.Errorf("%s: got %s, want %s", query, got, want)
		}
		if a.Status != "optimal" || a.LowerBound != trip.Weight || trip.Duration <= 0 {
			t.Errorf("%s: %+v", query, a)
		}
	}
}

func TestCoordinatesAtOnePlace(t *testing.T) {
	s := serverOf(t, block, Options{})
	for stops, want := range map[string][]int{
		"0.0002,0;0.0002,0":          {0, 1},
		"0.0002,0;0.0008,0;0.0002,0": {0, 1, 2},
	} {
		for _, roundtrip := range []string{"true", "false"} {
			a := askTrip(t, s, "/trip/v1/driving/"+stops+"?source=first&destination=last&steps=true&annotations=true&roundtrip="+roundtrip)
			if !slices.Equal(a.places(), want) {
				t.Errorf("%s: %v", stops, a.places())
			}
		}
	}
}

func TestStepsAndAnnotations(t *testing.T) {
	a := askTrip(t, serverOf(t, block, Options{}),
		"/trip/v1/car/0.0008,-0.0001;0.0002,0?steps=true&annotations=nodes,distance&geometries=geojson&overview=by_legs")
	leg := a.Trips[0].Legs[0]
	for _, c := range [][2]string{
		{fmt.Sprint(a.Waypoints[0]), "{0 [0.0008 0] South 11.12}"},
		{fmt.Sprint(leg.Steps), "[{South 22.239 {depart }} {East 111.195 {new name left}} {Crescent 222.39 {new name left}} {South 22.239 {new name left}} {South 0 {arrive }}]"},
		{leg.Summary, "East, Crescent"},
		{fmt.Sprint(leg.Annotation), "map[distance:[22.239 111.195 111.195 111.195 22.239] nodes:[1 2 3 4 1 2]]"},
		{fmt.Sprint(a.Trips[0].Geometry, leg.Geometry), "<nil> map[coordinates:[[0.0008 0] [0.001 0] [0.001 0.001] [0 0.001] [0 0] [0.0002 0]] type:LineString]"},
	} {
		if c[0] != c[1] {
			t.Errorf("got  %s\nwant %s", c[0], c[1])
		}
	}
}

// The example is the one in Google's description of the format.
func TestPolyline(t *testing.T) {
	const encoded = "_p~iF~ps|U_ulLnnqC_mqNvxq`@"
	line := []graph.Point{{X: -120.2, Y: 38.5}, {X: -120.95, Y: 40.7}, {X: -126.453, Y: 43.252}}
	if got := encodePolyline(line, polyline5); got != encoded {
		t.Error(got)
	}
	if got, ok := parsePoints("polyline(" + encoded + ")"); !ok || !slices.Equal(got, line) {
		t.Error(got)
	}
}

func TestSimplifyKeepsCornersAndDeadEnds(t *testing.T) {
	line := []graph.Point{{}, {X: 1, Y: 1e-5}, {X: 3}, {X: 2}, {X: 2, Y: 1}, {X: 2, Y: 2}, {}}
	if got := fmt.Sprint(simplify(line)); got != "[{0 0} {3 0} {2 0} {2 2} {0 0}]" {
		t.Error(got)
	}
}
