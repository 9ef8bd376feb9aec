package route_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/route/snap"
)

func placed(space graph.Space, points ...graph.Point) *town {
	m := newTown(len(points))
	m.Space = space
	for v, p := range points {
		m.SetPoint(graph.Node(v), p)
	}
	return m
}

func xy(x, y float64) graph.Point { return graph.Point{X: x, Y: y} }

func asked(id string, x, y float64) graph.Stop {
	return graph.Stop{ID: id, Asked: &graph.Point{X: x, Y: y}}
}

func snapAll(t *testing.T, n *network, stops ...graph.Stop) ([]graph.Stop, string) {
	t.Helper()
	stops, warnings, err := n.Snap(stops)
	if err != nil {
		t.Fatal(err)
	}
	return stops, warnings
}

// pointAlong walks so far along a line.
func pointAlong(space graph.Space, line []graph.Point, fraction float64) graph.Point {
	left := fraction * space.Length(line)
	for i, a := range line[:len(line)-1] {
		b := line[i+1]
		length := space.Distance(a, b)
		if left <= length {
			return xy(a.X+(b.X-a.X)*left/length, a.Y+(b.Y-a.Y)*left/length)
		}
		left -= length
	}
	return line[len(line)-1]
}

func TestSnapMatchesAScanOfAllEdges(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	anywhere := func() graph.Point { return xy(24.9+r.Float64()/100, 60.1+r.Float64()/200) }
	points := make([]graph.Point, 80)
	for i := range points {
		points[i] = anywhere()
	}
	m := placed(graph.Geographic, points...)
	for v := 1; v < len(points); v++ {
		m.addEdge(v, r.IntN(v), graph.Both, 1, 2*v, anywhere())
	}
	n := networkOf(t, m.Graph, metric.Options{})
	for range 30 {
		p := xy(24.898+r.Float64()/70, 60.099+r.Float64()/140)
		want := math.Inf(1)
		for e := range graph.Edge(m.NumEdges()) {
			line := m.AppendLine(nil, e.Dart())
			for i := range line[1:] {
				distance := func(f float64) float64 { return m.Space.Distance(p, pointAlong(m.Space, line[i:i+2], f)) }
				low, high := 0.0, 1.0
				for third := 1.0 / 3; third > 1e-6; third = (high - low) / 3 {
					if distance(low+third) < distance(high-third) {
						high -= third
					} else {
						low += third
					}
				}
				want = min(want, distance(low))
			}
		}
		stops, _ := snapAll(t, n, graph.Stop{Asked: &p})
		foot, _ := m.Point(max(stops[0].Node, 0))
		if stops[0].Node == graph.NoNode {
			foot = pointAlong(m.Space, m.AppendLine(nil, stops[0].Edge.Dart()), stops[0].Fraction)
		}
		if got := stops[0].SnapDistance; math.Abs(got-want) > 0.01 || math.Abs(m.Space.Distance(p, foot)-want) > 0.05 {
			t.Fatalf("%v snaps to %v, said to be %v m away; the nearest is %v m", p, foot, got, want)
		}
	}
}

func TestTwinEdgesAreOneStreet(t *testing.T) {
	for _, test := range []struct {
		back graph.Point
		want float64
	}{{xy(50, 0), 100}, {xy(50, -30), 200}} {
		m := placed(graph.Plane, xy(0, 0), xy(100, 0))
		m.addEdge(0, 1, graph.Forward, 100, 0, xy(50, 0))
		m.addEdge(1, 0, graph.Forward, 100, 1, test.back)
		n := networkOf(t, m.Graph, metric.Options{})
		stops, _ := snapAll(t, n, asked("west", 25, 1), asked("east", 75, 1))
		if _, cost := bestTour(t, n, planOf(t, n, query.Request{Stops: stops})); cost != test.want {
			t.Errorf("with the way back by %v the tour costs %v, want %v", test.back, cost, test.want)
		}
	}
}

func TestSnapPassesOverIslandsStubsAndFerries(t *testing.T) {
	m := placed(graph.Plane, xy(0, 0), xy(1000, 0), xy(2000, 0), xy(0, 40), xy(100, 900), xy(1000, 300), xy(2000, 300))
	m.addEdge(0, 1, graph.Both, 1, 0)
	m.addEdge(1, 2, graph.Both, 1, 2)
	island := m.addEdge(3, 4, graph.Both, 1, 4)
	m.addEdge(1, 5, graph.Forward, 1, 6)
	m.EdgeAttrs.Add("route", graph.String).Set(int(m.addEdge(2, 6, graph.Both, 1, 8)), "ferry")
	stops, warning := snapAll(t, networkOf(t, m.Graph, metric.Options{}),
		asked("by the island", 10, 145), asked("on the island", 90, 800), asked("on the stub", 1001, 230), asked("at sea", 2000, 200))
	if stops[0].Edge != 0 || stops[1].Edge != island || stops[2].Edge != 1 || stops[3].Node != 2 {
		t.Errorf("the stops are %+v", stops)
	}
	if stops[2].Moved != 229 || stops[2].PassedOver != "cut-off" || !strings.Contains(warning, "2 stops") || !strings.Contains(warning, `"on the stub" is served 229`) {
		t.Errorf("the warning is %q, for %+v", warning, stops)
	}
}

func TestNoStopLiesOnAMotorwayOrInATunnel(t *testing.T) {
	for _, test := range []struct {
		attribute, value string
		away             float64
		passedOver       string
	}{
		{"highway", "motorway_link", 200, "motorway"}, {"HIGHWAY", "['trunk', 'motorway']", 200, "motorway"}, {"motorroad", "yes", 200, "motorway"},
		{"fclass", "motorway", 200, "motorway"}, {"tunnel", "T", 200, "tunnel"}, {"tunnel", "avalanche_protector", 200, "tunnel"}, {"bridge", "viaduct", 40, "bridge"},
		{"highway", "trunk", 40, ""}, {"tunnel", "building_passage", 40, ""}, {"tunnel", "F", 40, ""}, {"motorroad", "no", 40, ""}, {"bridge", "yes", 200, ""},
	} {
		m := placed(graph.Plane, xy(0, 0), xy(1000, 0))
		m.addEdge(0, 1, graph.Both, 1, 0)
		m.EdgeAttrs.Add(test.attribute, graph.String).Set(int(m.addEdge(0, 1, graph.Both, 1, 2, xy(0, test.away), xy(1000, test.away))), test.value)
		stops, warning := snapAll(t, networkOf(t, m.Graph, metric.Options{}), asked("house", 500, test.away))
		if moved := test.passedOver != ""; stops[0].PassedOver != test.passedOver || (stops[0].Edge == 0) != moved || (warning != "") != moved {
			t.Errorf("%+v gives %+v and %q", test, stops[0], warning)
		}
	}
}

func TestAStreetBehindABannedTurnIsPassedOver(t *testing.T) {
	m := placed(graph.Plane, xy(0, 0), xy(100, 0), xy(100, 100), xy(0, -100))
	from := m.addEdge(0, 1, graph.Forward, 1, 0)
	m.addEdge(1, 3, graph.Forward, 1, 2)
	m.addEdge(3, 0, graph.Forward, 1, 4)
	behind := m.addEdge(1, 2, graph.Both, 1, 6)
	m.Turns = []graph.TurnRule{{Darts: []graph.Dart{from.Dart(), behind.Dart()}}}
	for _, bare := range []bool{true, false} {
		stops, _ := snapAll(t, networkOf(t, m.Graph, metric.Options{UTurns: route.AtStops, Bare: bare}), asked("depot", 10, -5), asked("house", 95, 60))
		if (stops[1].Edge == behind) != bare {
			t.Errorf("without the ban (%v) the stop is %+v", bare, stops[1])
		}
	}
}

func TestTheStartDecidesWhichStreetsAreUsable(t *testing.T) {
	m := placed(graph.Plane, xy(0, 0), xy(100, 0), xy(200, 0), xy(0, 60), xy(200, 60))
	m.addEdge(0, 1, graph.Both, 1, 0)
	m.addEdge(1, 2, graph.Both, 1, 2)
	lane := m.addEdge(3, 4, graph.Both, 1, 4)
	n := networkOf(t, m.Graph, metric.Options{})
	stops := append(stopsAt(t, n, "3"), asked("a", 50, 5), asked("b", 150, 5))
	if _, err := snap.Snap(n.Metric, stops, snap.Options{Start: &stops[0]}); err != nil || stops[1].Edge != lane || stops[2].Edge != lane {
		t.Errorf("from a node of the lane the stops are %+v, %v", stops, err)
	}
	stops = []graph.Stop{asked("depot", 20, 55), asked("a", 50, 5), asked("b", 150, 5)}
	if _, err := snap.Snap(n.Metric, stops, snap.Options{Start: &stops[0]}); err != nil || stops[0].Edge != 0 || stops[2].Edge != 1 {
		t.Errorf("from a position by the lane the stops are %+v, %v", stops, err)
	}
}

func TestFarStopsAreAllNamedWithHints(t *testing.T) {
	m := placed(graph.Geographic, xy(139.7, 35.6), xy(139.71, 35.6))
	m.addEdge(0, 1, graph.Both, 1, 0)
	_, _, err := networkOf(t, m.Graph, metric.Options{}).Snap([]graph.Stop{
		asked("fine", 139.7, 35.6), asked("far", 139.7, 35.61), asked("swapped", 35.6, 139.705), asked("metres", 382000, 3940000), asked("nan", math.NaN(), 0),
	})
	wantError(t, err, fault.ErrInput, "500 m", `"far" is 1112 m away`+"\n", "lat and lon swapped", "reproject", `"nan"`)

	m = placed(graph.Plane, xy(325000, 673000), xy(326000, 673000))
	m.CRS = "EPSG:27700"
	m.addEdge(0, 1, graph.Both, 1, 0)
	_, _, err = networkOf(t, m.Graph, metric.Options{}).Snap([]graph.Stop{asked("degrees", -3.2, 55.9), asked("swapped", 673000, 325500)})
	wantError(t, err, fault.ErrInput, "EPSG:27700", "x and y swapped")

	_, _, err = networkOf(t, sketch(t, "a - b 1"), metric.Options{}).Snap([]graph.Stop{asked("a", 0, 0)})
	wantError(t, err, fault.ErrInput, "node id")
}

func TestSnapAcrossTheAntimeridian(t *testing.T) {
	m := placed(graph.Geographic, xy(179.999, -16.8), xy(-179.999, -16.8))
	m.addEdge(0, 1, graph.Both, 1, 0)
	stops, _ := snapAll(t, networkOf(t, m.Graph, metric.Options{}), asked("east", -179.9995, -16.8001))
	if math.Abs(stops[0].Fraction-0.75) > 1e-6 || math.Abs(stops[0].SnapDistance-11.12) > 0.01 {
		t.Errorf("the stop is %+v", stops[0])
	}
}

func TestDirectGraphsSnapToNodes(t *testing.T) {
	m := placed(graph.Plane, xy(0, 0), xy(100, 0))
	m.Direct = true
	m.addEdge(0, 1, graph.Both, 1, 0)
	if stops, _ := snapAll(t, networkOf(t, m.Graph, metric.Options{}), asked("a", 70, 40)); stops[0].Node != 1 || stops[0].SnapDistance != 50 {
		t.Errorf("the stop is %+v", stops[0])
	}
}

// junction bans the turn from node 0 to node 2. Straight on, the road has bends 10 and 60 units past it.
func junction() *town {
	m := placed(graph.Plane, xy(0, 0), xy(100, 0), xy(100, 100), xy(200, 0))
	from, to := m.addEdge(0, 1, graph.Both, 100, 0), m.addEdge(1, 2, graph.Both, 100, 2)
	m.addEdge(3, 1, graph.Both, 100, 4, xy(160, 0), xy(110, 0))
	m.BendIDs = func(e graph.Edge) []int64 { return []int64{-160, 110}[:len(m.bends[e])] }
	m.Turns = []graph.TurnRule{{ID: "relation 7", Darts: []graph.Dart{from.Dart(), to.Dart()}}}
	return m
}

func TestBendsAreNodesOfTheMap(t *testing.T) {
	n := networkOf(t, junction().Graph, metric.Options{})
	stops, unknown := n.Locate([]string{"110", "0110", "-160", "1", "x"})
	if !slices.Equal(unknown, []string{"0110", "x"}) || stops[0].Fraction != 0.9 || stops[1].Fraction != 0.4 || stops[2].Node != 1 {
		t.Errorf("found %+v, and not %q", stops, unknown)
	}
	for want, opts := range map[float64]metric.Options{220: {}, 400: {UTurns: route.AtStops}, 200: {Bare: true}} {
		n := networkOf(t, junction().Graph, opts)
		if _, cost := bestTour(t, n, planOf(t, n, query.Request{Stops: stopsAt(t, n, "0", "2"), FixedStart: true, FixedEnd: true})); cost != want {
			t.Errorf("%+v: the way past the banned turn costs %v, want %v", opts, cost, want)
		}
	}
}
