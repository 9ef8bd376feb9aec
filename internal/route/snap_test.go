package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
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

func snapAll(t *testing.T, n *Network, stops ...graph.Stop) ([]graph.Stop, []string) {
	t.Helper()
	stops, warnings, err := n.Snap(stops, 0)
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
	n := networkOf(t, m.Graph, Options{})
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
		n := networkOf(t, m.Graph, Options{})
		stops, _ := snapAll(t, n, asked("west", 25, 1), asked("east", 75, 1))
		if _, cost := bestTour(t, n, planOf(t, n, Request{Stops: stops})); cost != test.want {
			t.Errorf("with the way back by %v the tour costs %v, want %v", test.back, cost, test.want)
		}
	}
}

func TestSnapAvoidsIslandsStubsAndFerries(t *testing.T) {
	m := placed(graph.Plane, xy(0, 0), xy(1000, 0), xy(2000, 0), xy(0, 40), xy(100, 240), xy(1000, 300), xy(2000, 300))
	m.addEdge(0, 1, graph.Both, 1, 0)
	m.addEdge(1, 2, graph.Both, 1, 2)
	island := m.addEdge(3, 4, graph.Both, 1, 4)
	m.addEdge(1, 5, graph.Forward, 1, 6)
	m.EdgeAttrs.Add("route", graph.String).Set(int(m.addEdge(2, 6, graph.Both, 1, 8)), "ferry")
	stops, warnings := snapAll(t, networkOf(t, m.Graph, Options{}),
		asked("by the island", 10, 45), asked("on the island", 50, 140), asked("on the stub", 1001, 30), asked("at sea", 2000, 200))
	if stops[0].Edge != 0 || stops[1].Edge != island || stops[2].Edge != 1 || stops[3].Node != 2 {
		t.Errorf("the stops are %+v", stops)
	}
	if len(warnings) != 1 || strings.Count(warnings[0], "further") != 2 || !strings.Contains(warnings[0], `"on the stub" (29 map units further)`) {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestAStopOffTheMapIsNotLeftOnAStub(t *testing.T) {
	m := placed(graph.Plane, xy(0, 0), xy(1000, 0), xy(1000, 200))
	m.addEdge(0, 1, graph.Both, 1, 0)
	m.addEdge(1, 2, graph.Forward, 1, 2)
	stops, warnings := snapAll(t, networkOf(t, m.Graph, Options{}), asked("off the map", 1000, 300), asked("at the end", 1000, 220))
	if stops[0].Node != 1 || stops[1].Node != 2 || len(warnings) != 1 {
		t.Errorf("the stops are %+v, with the warnings %q", stops, warnings)
	}
}

func TestFarStopsAreAllNamedWithHints(t *testing.T) {
	m := placed(graph.Geographic, xy(139.7, 35.6), xy(139.71, 35.6))
	m.addEdge(0, 1, graph.Both, 1, 0)
	_, _, err := networkOf(t, m.Graph, Options{}).Snap([]graph.Stop{
		asked("fine", 139.7, 35.6), asked("far", 139.7, 35.61), asked("swapped", 35.6, 139.705), asked("metres", 382000, 3940000), asked("nan", math.NaN(), 0),
	}, 0)
	wantError(t, err, fault.ErrInput, "500 m", `"far" is 1112 m away`+"\n", "lat and lon swapped", "reproject", `"nan"`)

	m = placed(graph.Plane, xy(325000, 673000), xy(326000, 673000))
	m.CRS = "EPSG:27700"
	m.addEdge(0, 1, graph.Both, 1, 0)
	_, _, err = networkOf(t, m.Graph, Options{}).Snap([]graph.Stop{asked("degrees", -3.2, 55.9), asked("swapped", 673000, 325500)}, 0)
	wantError(t, err, fault.ErrInput, "EPSG:27700", "x and y swapped")

	_, _, err = networkOf(t, sketch(t, "a - b 1"), Options{}).Snap([]graph.Stop{asked("a", 0, 0)}, 0)
	wantError(t, err, fault.ErrInput, "node id")
}

func TestSnapAcrossTheAntimeridian(t *testing.T) {
	m := placed(graph.Geographic, xy(179.999, -16.8), xy(-179.999, -16.8))
	m.addEdge(0, 1, graph.Both, 1, 0)
	stops, _ := snapAll(t, networkOf(t, m.Graph, Options{}), asked("east", -179.9995, -16.8001))
	if math.Abs(stops[0].Fraction-0.75) > 1e-6 || math.Abs(stops[0].SnapDistance-11.12) > 0.01 {
		t.Errorf("the stop is %+v", stops[0])
	}
}

func TestDirectGraphsSnapToNodes(t *testing.T) {
	m := placed(graph.Plane, xy(0, 0), xy(100, 0))
	m.Direct = true
	m.addEdge(0, 1, graph.Both, 1, 0)
	if stops, _ := snapAll(t, networkOf(t, m.Graph, Options{}), asked("a", 70, 40)); stops[0].Node != 1 || stops[0].SnapDistance != 50 {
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
	n := networkOf(t, junction().Graph, Options{})
	stops, unknown := n.Locate([]string{"110", "0110", "-160", "1", "x"})
	if !slices.Equal(unknown, []string{"0110", "x"}) || stops[0].Fraction != 0.9 || stops[1].Fraction != 0.4 || stops[2].Node != 1 {
		t.Errorf("found %+v, and not %q", stops, unknown)
	}
	for opts, want := range map[Options]float64{{}: 220, {UTurns: AtStops}: 400, {IgnoreTurns: true}: 200} {
		n := networkOf(t, junction().Graph, opts)
		if _, cost := bestTour(t, n, planOf(t, n, Request{Stops: stopsAt(t, n, "0", "2"), FixedStart: true, FixedEnd: true})); cost != want {
			t.Errorf("%+v: the way past the banned turn costs %v, want %v", opts, cost, want)
		}
	}
}
