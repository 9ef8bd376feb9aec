package server

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/graphtsp/graphtsp"
)

// block is a square on the equator with sides of 111.195 m. Its south side is one-way, eastward, with a toll and a low bridge.
const block = `<osm version="0.6">
<node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="0.001"/><node id="3" lat="0.001" lon="0.001"/><node id="4" lat="0.001" lon="0"/>
<node id="7" lat="0.0005" lon="0.0011"><tag k="addr:street" v="East"/><tag k="addr:housenumber" v="7"/></node>
<node id="8" lat="0.02" lon="0"/><node id="9" lat="0.02" lon="0.001"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/><tag k="oneway" v="yes"/><tag k="name" v="South"/><tag k="maxheight" v="3"/><tag k="toll" v="yes"/></way>
<way id="2"><nd ref="2"/><nd ref="3"/><tag k="highway" v="residential"/><tag k="name" v="East"/><tag k="ref" v="B 1"/></way>
<way id="3"><nd ref="3"/><nd ref="4"/><nd ref="1"/><tag k="highway" v="residential"/><tag k="name" v="Crescent"/></way>
<way id="4"><nd ref="8"/><nd ref="9"/><tag k="highway" v="residential"/></way>
</osm>`

const side = 111.195

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func serverOf(t testing.TB, file string, opts Options) *server {
	m := must(graphtsp.Load(t.Context(), "map", strings.NewReader(file), graphtsp.LoadOptions{}))
	return must(newServer(t.Context(), m, opts))
}

// ask sends a GET, or a POST if there is a body, and decodes the answer.
func ask(s *server, target, body string, answer any) int {
	method := map[bool]string{true: http.MethodGet, false: http.MethodPost}[body == ""]
	w := httptest.NewRecorder()
	s.handler().ServeHTTP(w, httptest.NewRequest(method, target, strings.NewReader(body)))
	if err := json.Unmarshal(w.Body.Bytes(), answer); err != nil {
		panic(fmt.Sprintf("%s: %v in %q", target, err, w.Body))
	}
	return w.Code
}

func outcome(s *server, target, body string) string {
	var answer struct{ Code, Message string }
	status := ask(s, target, body, &answer)
	return fmt.Sprint(status, " ", answer.Code, " ", answer.Message)
}

func TestAGraphWithoutCoordinates(t *testing.T) {
	s := serverOf(t, "graph { a -- b [cost=2] }", Options{})
	var report graphtsp.Report
	if ask(s, "/solve", `{"stops": ["a", "b"]}`, &report); report.Cost != 4 {
		t.Errorf("cost %v", report.Cost)
	}
	if got := outcome(s, "/trip/v1/driving/0,0;1,1", ""); !strings.HasPrefix(got, "400 NotImplemented") {
		t.Error(got)
	}
	var view roadView
	if status := ask(s, "/roads", "", &view); status != http.StatusOK || len(view.Lines) != 0 {
		t.Errorf("%d: %+v", status, view)
	}
}

func TestAWrongCostFailsAtTheStart(t *testing.T) {
	m := serverOf(t, block, Options{}).m
	if _, err := New(t.Context(), m, Options{Travel: graphtsp.Travel{Cost: "toll"}}); err == nil || !strings.Contains(err.Error(), "toll") {
		t.Error(err)
	}
}

const twoStops = "/trip/v1/driving/0.0005,0;0.001,0.0005"

var refusals = []struct{ target, body, want string }{
	{"/nowhere", "", "404 InvalidUrl"},
	{"/solve", "", "404 InvalidUrl this server has GET /trip/v1/..., POST /solve"},
	{"/trip/v1/driving", "", "400 InvalidUrl"},
	{"/match/v1/driving/0,0;1,1", "", "400 InvalidService"},
	{"/trip/v2/driving/0,0;1,1", "", "400 InvalidVersion"},
	{"/trip/v1/driving/0,0;1", "", "400 InvalidQuery"},
	{"/trip/v1/driving/0,0;NaN,0", "", "400 InvalidQuery"},
	{"/trip/v1/driving/polyline(_)", "", "400 InvalidQuery"},
	{"/trip/v1/driving/0,0", "", "400 InvalidOptions"},
	{"/trip/v1/driving/0,0;0,91", "", "400 InvalidValue"},
	{"/trip/v1/driving/0,0;1,1", "", "400 NoSegment"},
	{"/trip/v1/driving/0,0;0,0.02", "", "400 NoTrips"},
	{"/trip/v1/driving/0,0;0,0;0,0;0,0", "", "400 TooBig 4 stops are more than this server's limit of 3"},
	{"/trip/v1/driving/0,0;0.0005,-0.001?radiuses=unlimited;100", "", "400 NoSegment coordinate 1 is 111"},
	{twoStops + "?radiuses=5", "", "400 InvalidOptions"},
	{twoStops + "?steps=yes", "", "400 InvalidQuery"},
	{twoStops + "?colour=red", "", "400 InvalidQuery"},
	{twoStops + "?annotations=height", "", "400 InvalidQuery"},
	{twoStops + "?bearings=;90,10&radiuses=;20", "", "400 NoSegment coordinate 1"},
	{twoStops + "?bearings=;400,10", "", "400 InvalidOptions"},
	{twoStops + "?approaches=kerb;", "", "400 InvalidQuery"},
	{twoStops + "?exclude=hills", "", "400 InvalidValue"},
	{twoStops + "?snapping=any", "", "400 NotImplemented"},
	{twoStops + "?sources=0", "", "400 InvalidQuery"},
	{"/route/v1/driving/0,0;0,0.02", "", "400 NoRoute"},
	{"/route/v1/driving/0,0;0,0.02;0,0", "", "400 NoRoute coordinate 1"},
	{"/route/v1/driving/0,0;0,0;0,0?waypoints=0;1", "", "400 InvalidValue"},
	{"/route/v1/driving", `{"coordinates": [[0, 0], [0, 0]], "colour": 1}`, "400 InvalidQuery"},
	{"/route/v1/driving", `{"coordinates": [[0, 0]`, "400 InvalidQuery"},
	{"/table/v1/driving/0,0;0,0?sources=2", "", "400 InvalidOptions"},
	{"/table/v1/driving/0,0?scale_factor=0", "", "400 InvalidOptions"},
	{"/nearest/v1/driving/0,0;0,0", "", "400 InvalidOptions"},
	{"/nearest/v1/driving/0,0?number=101", "", "400 TooBig"},
	{"/nearest/v1/driving/1,1?radiuses=10", "", "400 NoSegment"},
	{"/stops?name=a.csv", "id,lat,lon\na,x,y", "400 InvalidValue a.csv"},
	{"/shapes", "{}", "400 InvalidValue"},
	{"/solve", `{"stops": [1], "service": 60}`, "400 InvalidOptions"},
	{"/solve", `{"stops": [1], "depart": "soon"}`, "400 InvalidOptions depart cannot be"},
	{"/solve", `{"stops": [1, {"node": 3, "latest": "8:00"}], "depart": "8:00", "skip_failed": true}`, "400 NoTrips no tour keeps every window"},
	{"/solve", `{"stops": "all"}`, "400 TooBig"},
	{"/solve", `{"stops": [1], "random_stops": 3}`, "400 TooBig"},
	{"/solve", `{"stops": [1], "files": [".doc"]}`, "400 InvalidOptions"},
	{"/solve", `{"stops": [1], "engine": "steam"}`, "400 InvalidOptions engine is one of"},
	{"/solve", `{"stops": [{"lat": 1, "lon": 1}]}`, "400 NoSegment stops must lie within 500 m of a road where one may stop (max_snap sets"},
	{"/solve?wording=page", `{"stops": [{"lat": 1, "lon": 1}]}`, "400 NoSegment stops must lie within 500 m of a road where one may stop (“Metres to the road” sets"},
	{"/solve", "{", "400 InvalidQuery"},
	{"/solve", `{"stops": [1]} {}`, "400 InvalidQuery"},
	{"/solve", `{"stops": [{"latitude": 0}]}`, "400 InvalidQuery"},
	{"/solve", `{"stops": [{"lat": 0}]}`, "400 InvalidValue"},
	{"/solve", `{"stops": [null]}`, "400 InvalidValue"},
	{"/solve", `{}`, "400 InvalidOptions"},
	{"/solve", `{"stops": [1, 77]}`, `400 NoSegment the graph has no node "77"`},
	{"/solve", `{"stops": [1, 2, 3, 4]}`, "400 TooBig"},
	{"/solve", strings.Repeat(" ", 101), "413 TooBig"},
}

func TestRefusals(t *testing.T) {
	s := serverOf(t, block, Options{MaxStops: 3, MaxBody: 100})
	for _, c := range refusals {
		if got := outcome(s, c.target, c.body); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s %s: got %s, want %s", c.target, c.body, got, c.want)
		}
	}
}

// stall makes each search wait for the end of its context, and tells when one starts and ends.
func stall(s *server) (started, ended chan struct{}) {
	started, ended = make(chan struct{}, 1), make(chan struct{}, 1)
	s.search = func(_ *graphtsp.Map, ctx context.Context, _ graphtsp.Request) (*graphtsp.Solution, error) {
		started <- struct{}{}
		<-ctx.Done()
		ended <- struct{}{}
		return nil, graphtsp.ErrLimit
	}
	return started, ended
}

func TestTheTimeLimitEndsASolve(t *testing.T) {
	for limit, body := range map[time.Duration]string{
		time.Millisecond: `{"stops": [1], "time_limit": 1e30}`,
		time.Hour:        `{"stops": [1], "time_limit": 0.001}`,
	} {
		s := serverOf(t, block, Options{TimeLimit: limit})
		stall(s)
		if got := outcome(s, "/solve", body); !strings.HasPrefix(got, "503 TimeLimit") {
			t.Error(got)
		}
	}
}

func TestAFullServerRefusesUntilAClientLeaves(t *testing.T) {
	s := serverOf(t, block, Options{TimeLimit: time.Hour})
	s.gate = newGate(1, 0)
	started, ended := stall(s)
	host := httptest.NewServer(s.handler())
	defer host.Close()
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	go func() {
		if response, err := host.Client().Do(must(http.NewRequestWithContext(ctx, http.MethodPost, host.URL+"/solve", strings.NewReader(`{"stops": [1]}`)))); err == nil {
			_ = response.Body.Close()
		}
	}()
	<-started
	if got := outcome(s, twoStops, ""); !strings.HasPrefix(got, "503 TooBusy") {
		t.Error(got)
	}
	if got := outcome(s, "/healthz", ""); !strings.HasPrefix(got, "200") {
		t.Error(got)
	}
	leave()
	<-ended
}

func TestAWaitingRequestGivesUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, began := newGate(1, 1), time.Now()
		err := g.pass(t.Context(), func() error {
			return g.pass(t.Context(), func() error { return nil })
		})
		if err == nil || time.Since(began) != maxWait || len(g.present)+len(g.working) != 0 {
			t.Errorf("%v after %v, with %d present", err, time.Since(began), len(g.present))
		}
	})
}

func TestRoads(t *testing.T) {
	s := serverOf(t, block, Options{})
	for target, want := range map[string]int{"/roads": 4, "/roads?box=-1,0.01,1,1": 1} {
		var view roadView
		if ask(s, target, "", &view); len(view.Lines) != want || view.Extent != [4]float64{0, 0, 0.001, 0.02} {
			t.Errorf("%s: %+v", target, view)
		}
	}
}

func TestOtherOriginsNeedPermission(t *testing.T) {
	for _, origin := range []string{"", "*"} {
		w := httptest.NewRecorder()
		serverOf(t, block, Options{AllowOrigin: origin}).handler().ServeHTTP(w, httptest.NewRequest(http.MethodGet, twoStops, nil))
		if got := w.Header().Get("Access-Control-Allow-Origin"); got != origin {
			t.Errorf("got %q, want %q", got, origin)
		}
	}
}

func FuzzRequests(f *testing.F) {
	f.Add(twoStops+"?steps=true&annotations=true&source=first&destination=last", "")
	f.Add("/solve", `{"stops": [1, {"x": 0.0005, "y": 0}], "geometry": true}`)
	f.Add("/table/v1/car", `{"coordinates": [[0, 0], [0, 0.02]], "fallback_speed": 5, "bearings": [null, [90, 20]]}`)
	f.Add("/route/v1/car/0,0;0.0005,0;0,0?waypoints=0;2&steps=true&approaches=curb;;", "")
	f.Add("/solve", `{"stops": [1], "avoid": {"areas": [[], [[]]]}, "streets": {"areas": [[], [[]]], "edges": [-1, 99]}, "files": [".html"]}`)
	f.Add("/solve", `{"streets": "all", "skip_failed": true, "geometry": true, "directions": true, "depart": 0, "proof": true}`)
	f.Add("/search?q=east+7&near=0,0", "")
	f.Add("/solve", `{"stops": [1, 3], "avoid": {"areas": [[[[0, 0], [0, 1], [1, 1]]]], "lines": [[]]}, "skip_failed": true, "directions": true}`)
	for _, c := range refusals {
		f.Add(c.target, c.body)
	}
	handler := serverOf(f, block, Options{}).handler()
	f.Fuzz(func(t *testing.T, target, body string) {
		r, w := httptest.NewRequest(http.MethodGet, "/", nil), httptest.NewRecorder()
		if r.URL.Path, r.URL.RawQuery, _ = strings.Cut(target, "?"); body != "" {
			r.Method, r.Body = http.MethodPost, io.NopCloser(strings.NewReader(body))
		}
		if handler.ServeHTTP(w, r); w.Code == http.StatusInternalServerError {
			t.Error(w.Body)
		}
	})
}

// A cost with its own reverse_ property opens a second edge on each line, so the tour is not on the loaded graph.
func TestToursAreDrawnOnTheGraphOfTheirCost(t *testing.T) {
	line := func(coordinates string) string {
		return `{"type": "Feature", "properties": {"oneway": "yes", "toll": 1, "reverse_toll": 1}, "geometry": {"type": "LineString", "coordinates": ` + coordinates + `}}`
	}
	layer := `{"type": "FeatureCollection", "features": [` + line("[[0, 0], [0.001, 0]]") + ", " + line("[[0.001, 0], [0.001, 0.001]]") + "]}"
	s := serverOf(t, layer, Options{Travel: graphtsp.Travel{Cost: "toll"}})
	const want = "[[0 0] [0.001 0] [0.001 0.001] [0.001 0] [0 0]]"
	type drawn struct {
		Geometry struct{ Coordinates [][2]float64 }
	}
	var solved drawn
	ask(s, "/solve", `{"stops": [1, 3], "geometry": true}`, &solved)
	var trip struct{ Trips []drawn }
	ask(s, "/trip/v1/driving/0,0;0.001,0.001?geometries=geojson&overview=full", "", &trip)
	for _, got := range []drawn{solved, trip.Trips[0]} {
		if fmt.Sprint(got.Geometry.Coordinates) != want {
			t.Errorf("got %v, want %s", got.Geometry.Coordinates, want)
		}
	}
}

func TestThePageCreditsAGraphMadeFromOpenStreetMap(t *testing.T) {
	var view roadView
	ask(serverOf(t, "graph { a [lon=0, lat=0]; b [lon=1, lat=0]; a -- b [cost=1, osmid=7] }", Options{}), "/roads", "", &view)
	if !strings.Contains(view.Credit, "OpenStreetMap") {
		t.Errorf("the credit is %q", view.Credit)
	}
}
