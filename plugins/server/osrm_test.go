package server

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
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
		Nodes    []int64
	}
	Durations, Distances [][]*float64
	Fallback             [][2]int `json:"fallback_speed_cells"`
	Trips, Routes        []struct {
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

func askOSRM(t *testing.T, s *server, target string) (a osrmAnswer) {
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
		a := askOSRM(t, s, stops+query)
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
			a := askOSRM(t, s, "/trip/v1/driving/"+stops+"?source=first&destination=last&steps=true&annotations=true&roundtrip="+roundtrip)
			if !slices.Equal(a.places(), want) {
				t.Errorf("%s: %v", stops, a.places())
			}
		}
	}
}

func TestStepsAndAnnotations(t *testing.T) {
	a := askOSRM(t, serverOf(t, block, Options{}),
		"/trip/v1/car/0.0008,-0.0001;0.0002,0?steps=true&annotations=nodes,distance&geometries=geojson&overview=by_legs")
	leg := a.Trips[0].Legs[0]
	for _, c := range [][2]string{
		{fmt.Sprint(a.Waypoints[0]), "{0 [0.0008 0] South 11.12 []}"},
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

func TestRoute(t *testing.T) {
	// The stop at 0.0011 lies east of the two-way side, so on the right of who goes north.
	s := serverOf(t, block, Options{})
	for query, want := range map[string]string{
		"0.0008,0;0.0002,0;0.0008,0?alternatives=true&hints=;;":         "[3.4 0.6]",
		"0.0008,0;0.0002,0;0.0008,0?waypoints=0;2&steps=true":           "[4.0]",
		"0,0.0005;0.001,0.0002":                                         "[1.7]",
		"0,0.0005;0.001,0.0002?exclude=toll":                            "[2.3]",
		"0,0.0005;0.001,0.0002?bearings=0,10;":                          "[2.3]",
		"0,0.0005;0.001,0.0002?bearings=;180,10":                        "[2.3]",
		"0,0.0005;0.0011,0.0002?approaches=;curb":                       "[1.7]",
		"0,0.0005;0.0011,0.0002?approaches=;opposite":                   "[2.3]",
		"0.001,0.0002;0.001,0.0005;0.001,0.0002":                        "[0.3 0.3]",
		"0.001,0.0002;0.001,0.0005;0.001,0.0002?continue_straight=true": "[0.3 3.7]",
	} {
		var sides []float64
		for _, leg := range askOSRM(t, s, "/route/v1/driving/"+query).Routes[0].Legs {
			sides = append(sides, leg.Distance/side)
		}
		if got := fmt.Sprintf("%.1f", sides); got != want {
			t.Errorf("%s: got %s, want %s", query, got, want)
		}
	}
}

func TestTheKerbIsOnTheDrivingSide(t *testing.T) {
	const clockwise = `<node id="21" lat="1" lon="1"/><node id="22" lat="1.001" lon="1"/><node id="23" lat="1.001" lon="1.001"/><node id="24" lat="1" lon="1.001"/>
<way id="9"><nd ref="21"/><nd ref="22"/><nd ref="23"/><nd ref="24"/><nd ref="21"/><tag k="highway" v="residential"/><tag k="junction" v="roundabout"/></way></osm>`
	var a struct {
		Routes []struct {
			Legs []struct {
				Steps []struct {
					Name, Ref, Mode string
					Side            string `json:"driving_side"`
					Maneuver        struct{ Modifier string }
				}
			}
		}
	}
	s := serverOf(t, strings.Replace(block, "</osm>", clockwise, 1), Options{})
	ask(s, "/route/v1/driving", `{"coordinates": [[0, 0.0005], [0.0011, 0.0002]], "approaches": [null, "curb"], "steps": true}`, &a)
	if got := fmt.Sprint(a.Routes[0].Legs[0].Steps); got != "[{Crescent  driving left {}} {East B 1 driving left {right}} {East B 1 driving left {left}}]" {
		t.Error(got)
	}
}

func TestTheTableAgreesWithRoutes(t *testing.T) {
	points := []string{"0.0008,0", "0.0002,0", "0.0011,0.0005", "0.0002,0", "0.0005,0.02"}
	for _, cost := range []string{"length", "time"} {
		s := serverOf(t, block, Options{Travel: graphtsp.Travel{Cost: cost}})
		target := "/table/v1/driving/" + strings.Join(points, ";") + "?sources=2;0&annotations=duration,distance"
		table := askOSRM(t, s, target)
		for i, from := range []int{2, 0} {
			for to := range 4 {
				route := askOSRM(t, s, "/route/v1/driving/"+points[from]+";"+points[to]).Routes[0]
				if math.Abs(*table.Durations[i][to]-route.Duration) > 0.02 || math.Abs(*table.Distances[i][to]-route.Distance) > 0.05 {
					t.Errorf("by %s from %d to %d: %v s and %v m, but the route has %+v", cost, from, to, *table.Durations[i][to], *table.Distances[i][to], route)
				}
			}
			if table.Durations[i][4] != nil || table.Distances[i][4] != nil {
				t.Errorf("by %s there is a way to the island", cost)
			}
		}
		guessed := askOSRM(t, s, target+"&destinations=4&fallback_speed=10&scale_factor=2")
		if got := fmt.Sprintf("%v %.0f m %.0f s", guessed.Fallback, *guessed.Distances[1][0], *guessed.Durations[1][0]); got != "[[0 0] [1 0]] 2224 m 445 s" {
			t.Error(got)
		}
	}
}

func TestNearest(t *testing.T) {
	s := serverOf(t, block, Options{})
	for query, want := range map[string]string{
		"number=3":      "[{0 [0.0002 0.001] Crescent 11.12 [3 4]} {0 [0.001 0.0009] East 88.956 [2 3]} {0 [0.0002 0] South 100.076 [1 2]}]",
		"bearings=0,10": "[{0 [0.001 0.0009] East 88.956 [2 3]}]",
	} {
		if got := fmt.Sprint(askOSRM(t, s, "/nearest/v1/driving/0.0002,0.0009.json?"+query).Waypoints); got != want {
			t.Errorf("%s: got %s", query, got)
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
	if got := fmt.Sprint(simplify(line, 0.003)); got != "[{0 0} {3 0} {2 0} {2 2} {0 0}]" {
		t.Error(got)
	}
}
