package route_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/check"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

func ruledGrid(r *rand.Rand) *town {
	m := grid(r, 3+r.IntN(3), r.IntN(30), smallCosts(r))
	m.addRules(r, r.IntN(10), 2+r.IntN(2))
	return m
}

func TestTurningPlacesMatchASearchOfAllWalks(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := ruledGrid(r)
		for range 3 {
			m.TurningPlaces = append(m.TurningPlaces, graph.Node(r.IntN(m.NumNodes())))
		}
		matchOracle(t, m, policy, randomRequest(r, m.randomStops(r, 2+r.IntN(2))))
	})
}

func TestStopsThatMustBeFacedMatchASearchOfAllWalks(t *testing.T) {
	forSeeds(t, 100, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := ruledGrid(r)
		n, facing := networkOf(t, m.Graph, metric.Options{UTurns: policy}), map[string]graph.Direction{}
		request := randomRequest(r, m.randomStops(r, 2+r.IntN(2)))
		sides := map[int]int{}
		for i := 0; i < len(request.Stops) && i < m.NumEdges(); i++ {
			e := graph.Edge((r.IntN(m.NumEdges()/3+1)*3 + i) % m.NumEdges())
			street := n.Side(e.Dart()).Edge()
			if n.Directions(street) == graph.Both && !slices.ContainsFunc(request.Stops, func(s graph.Stop) bool { return s.Node < 0 && n.Side(s.Edge.Dart()).Edge() == street }) {
				request.Stops[i] = graph.Stop{ID: request.Stops[i].ID, Node: graph.NoNode, Edge: e, Fraction: 0.25}
				sides[i] = r.IntN(2)
				facing[request.Stops[i].ID] = 1 << sides[i]
			}
		}
		request.Facing = func(s graph.Stop) graph.Direction { return facing[s.ID] }
		o := newOracle(m, policy, request.Stops)
		o.facing = sides
		want, exists := o.best(request)[1<<len(request.Stops)-1]
		matchTour(t, n, request, want, exists)
		matchTour(t, n.prepared(t, nil), request, want, exists)
	})
}

func TestAvoidedEdgesCostAsIfDeleted(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := ruledGrid(r)
		request, avoided := randomRequest(r, m.randomStops(r, 3)), digraph.NewSet[graph.Edge](m.NumEdges())
		for range min(3, m.NumEdges()) {
			avoided.Add(graph.Edge(r.IntN(m.NumEdges())))
		}
		n := networkOf(t, m.Graph, metric.Options{UTurns: policy, Avoided: avoided})
		// The oracle's map lacks the edges, and the rules that name them.
		deleted := *m
		deleted.Graph = &graph.Graph{Turns: slices.DeleteFunc(slices.Clone(m.Turns), func(rule graph.TurnRule) bool {
			return slices.ContainsFunc(rule.Darts, func(d graph.Dart) bool { return avoided.Has(d.Edge()) })
		})}
		for v := range graph.Node(m.NumNodes()) {
			deleted.AddNode(m.ID(v))
		}
		for e := range graph.Edge(m.NumEdges()) {
			deleted.AddEdge(m.Tail(e.Dart()), m.Head(e.Dart()), m.Direction(e))
		}
		for e := range avoided.All() {
			deleted.SetDirection(e, 0)
		}
		want, exists := newOracle(&deleted, policy, request.Stops).best(request)[0b111]
		matchTour(t, n, request, want, exists)
	})
}

// The open zones are those that the tour uses or that hold a stop. With them the tour must be the best, and without any other it must not exist.
func TestZonesOpenOnlyForTheirStops(t *testing.T) {
	opened := 0
	forSeeds(t, 100, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := ruledGrid(r)
		for d := range graph.Dart(2 * m.NumEdges()) {
			if m.Open(d) && (m.side[d]/2*7+r.IntN(2)*r.IntN(2)*r.IntN(2))%6 == 0 {
				m.NoThrough = append(m.NoThrough, d)
			}
		}
		n, request := networkOf(t, m.Graph, metric.Options{UTurns: policy}), randomRequest(r, m.randomStops(r, 2+r.IntN(2)))
		if r.IntN(2) == 0 {
			n.prepared(t, nil)
		}
		bestWith := func(open func(metric.Zone) bool) (float64, bool) {
			o := newOracle(m, policy, request.Stops)
			o.closed = map[graph.Dart]bool{}
			for _, d := range m.NoThrough {
				o.closed[d] = !open(n.Zone(d))
			}
			cost, exists := o.best(request)[1<<len(request.Stops)-1]
			return cost, exists
		}
		p, err := n.Plan(t.Context(), request)
		if _, exists := bestWith(func(metric.Zone) bool { return true }); exists != (err == nil) {
			t.Fatalf("a tour exists: %v, but the plan says %v", exists, err)
		} else if !exists {
			return
		}
		tour, got := bestTour(t, n, p)
		own, used := n.NewZones(), n.NewZones()
		for _, stop := range request.Stops {
			at, _ := n.SpotOf(stop)
			own.Add(n.ZoneOf(at))
		}
		for _, leg := range tour.Legs {
			for _, step := range leg.Steps {
				used.Add(n.Zone(step.Dart))
			}
		}
		if want, _ := bestWith(func(z metric.Zone) bool { return own.Has(z) || used.Has(z) }); got != want {
			t.Fatalf("cost %v, want %v", got, want)
		}
		for zone := range used.All() {
			if own.Has(zone) {
				continue
			}
			opened++
			if _, exists := bestWith(func(z metric.Zone) bool { return own.Has(z) || used.Has(z) && z != zone }); exists {
				t.Fatalf("zone %d is not needed", zone)
			}
		}
		if d, err := query.ThroughTraffic(n.Metric, request, tour); d != graph.NoDart || err != nil {
			t.Fatalf("the tour is said to pass through by dart %d, %v", d, err)
		}
	})
	if opened < 10 {
		t.Errorf("only %d zones were needed", opened)
	}
}

func TestAShortCutThroughAZoneIsNoticed(t *testing.T) {
	g := sketch(t, "a - b 1", "b - c 1", "a - c 9")
	n := networkOf(t, g, metric.Options{})
	request := query.Request{Stops: stopsAt(t, n, "a", "c")}
	tour, _ := bestTour(t, n, planOf(t, n, request))
	g.NoThrough = []graph.Dart{0, 1, 2, 3}
	n = networkOf(t, g, metric.Options{})
	if d, _ := query.ThroughTraffic(n.Metric, request, tour); d != 0 {
		t.Errorf("the short cut is by dart %d", d)
	}
	if _, cost := bestTour(t, n, planOf(t, n, request)); cost != 18 {
		t.Errorf("the tour costs %v, want 18", cost)
	}
}

// bestInOrder follows the walkers from each stop to the next.
func (o *oracle) bestInOrder(closed bool) float64 {
	onward := func(start walker, stops []point) map[walker]float64 {
		at := map[walker]float64{start: 0}
		for _, goal := range stops {
			next := map[walker]float64{}
			for w, before := range at {
				for p, cost := range o.explore(w) {
					if old, seen := next[p.walker]; p.at == goal && (!seen || before+cost < old) {
						next[p.walker] = before + cost
					}
				}
			}
			at = next
		}
		return at
	}
	least, start := math.Inf(1), walker{at: o.stops[0]}
	if !closed {
		for _, cost := range onward(start, o.stops[1:]) {
			least = min(least, cost)
		}
		return least
	}
	for w := range onward(start, o.stops[:1]) {
		if cost, returns := onward(w, slices.Concat(o.stops[1:], o.stops[:1]))[w]; returns {
			least = min(least, cost)
		}
	}
	return least
}

func TestKeepingTheOrderMatchesASearchOfAllWalks(t *testing.T) {
	forSeeds(t, 40, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := tangle(r)
		m.addRules(r, r.IntN(4), 2)
		request := query.Request{Stops: m.randomStops(r, 2+r.IntN(3)), Open: r.IntN(2) == 0, KeepOrder: true}
		want, n := newOracle(m, policy, request.Stops).bestInOrder(!request.Open), networkOf(t, m.Graph, metric.Options{UTurns: policy})
		p, err := n.Plan(t.Context(), request)
		var order []int32
		if err == nil {
			order, _, err = p.InOrder(t.Context())
		}
		if errors.Is(err, fault.ErrNoTour) && math.IsInf(want, 1) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		tour, err := p.Tour(order)
		if err != nil {
			t.Fatal(err)
		}
		got, err := check.Tour(n.Metric, tour, check.Options{})
		if _, bySearch := bestTour(t, n, p); err != nil || got != want || bySearch != want || orderOf(tour) != orderOf(&graph.Tour{Stops: request.Stops}) {
			t.Fatalf("%s costs %v and by the searches %v, want %v; %v", orderOf(tour), got, bySearch, want, err)
		}
	})
}

func TestShapesCloseWhatTheyCoverCrossOrFollow(t *testing.T) {
	m := placed(graph.Plane, xy(0, 0), xy(100, 0), xy(200, 0), xy(100, 100), xy(100, -100))
	for i, ends := range [][2]int{{0, 1}, {1, 2}, {1, 3}, {4, 1}} {
		m.addEdge(ends[0], ends[1], graph.Both, 1, 2*i)
	}
	square := func(x, y, side float64) []graph.Point {
		return []graph.Point{xy(x, y), xy(x+side, y), xy(x+side, y+side), xy(x, y+side)}
	}
	for name, test := range map[string]struct {
		area [][]graph.Point
		line []graph.Point
		want []graph.Edge
	}{
		"across":               {line: []graph.Point{xy(50, -5), xy(50, 5)}, want: []graph.Edge{0}},
		"along, past the ends": {line: []graph.Point{xy(-0.5, 0.3), xy(100.4, -0.3)}, want: []graph.Edge{0}},
		"along two":            {line: []graph.Point{xy(0, 0), xy(100, 0), xy(200, 0)}, want: []graph.Edge{0, 1}},
		"along a part":         {line: []graph.Point{xy(100, 20), xy(100, 40)}, want: []graph.Edge{2}},
		"beside":               {line: []graph.Point{xy(10, 5), xy(90, 5)}},
		"over the middle":      {area: [][]graph.Point{square(140, -10, 20)}, want: []graph.Edge{1}},
		"up to the junction":   {area: [][]graph.Point{{xy(100, 0), xy(150, -20), xy(150, 20)}}, want: []graph.Edge{1}},
		"over all":             {area: [][]graph.Point{square(-200, -200, 600)}, want: []graph.Edge{0, 1, 2, 3}},
		"with all in its hole": {area: [][]graph.Point{square(-300, -300, 800), square(-200, -200, 600)}},
	} {
		roads := topology.New(m.Graph)
		if got := append(roads.Through(test.area), roads.Met(test.line)...); !slices.Equal(got, test.want) {
			t.Errorf("%s closes %v, want %v", name, got, test.want)
		}
	}
}
