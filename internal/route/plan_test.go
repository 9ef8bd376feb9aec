package route_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

func planOf(t testing.TB, n *network, request query.Request) *query.Plan {
	t.Helper()
	p, err := n.Plan(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func orderOf(tour *graph.Tour) string {
	var ids []string
	for _, stop := range tour.Stops {
		ids = append(ids, stop.ID)
	}
	return strings.Join(ids, " ")
}

func wantError(t *testing.T, err, kind error, parts ...string) {
	t.Helper()
	if !errors.Is(err, kind) {
		t.Fatalf("got %v, want %v", err, kind)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q does not say %q", err, part)
		}
	}
}

func TestUnreachableStopsAreNamedWithTheirReasons(t *testing.T) {
	n := networkOf(t, sketch(t, "depot > a 2", "a > depot 3", "a > quarry 1", "lookout > a 1", "island - jetty 1", "jetty - pier 1"), metric.Options{})
	request := query.Request{Stops: stopsAt(t, n, "depot", "a", "quarry", "lookout", "island", "jetty", "pier"), FixedStart: true}
	_, err := n.Plan(t.Context(), request)
	wantError(t, err, fault.ErrNoTour, `"quarry" cannot be left`, `"lookout" cannot be entered`, `"island" is cut off`, `"pier" is cut off`)

	request.SkipUnreachable = true
	for _, want := range []string{"depot a", "island"} {
		if tour, _ := bestTour(t, n, planOf(t, n, request)); !strings.HasPrefix(orderOf(tour), want) {
			t.Errorf("with a fixed start (%v) the tour is %s", request.FixedStart, orderOf(tour))
		}
		request.FixedStart = false
	}
}

func TestOpenToursCrossComponentsOneWay(t *testing.T) {
	n := networkOf(t, sketch(t, "s > a 1", "a > b 1", "b > t 1", "s > c 1", "c > t 1", "x > s 1"), metric.Options{})
	request := query.Request{Stops: stopsAt(t, n, "s", "c", "b", "a", "t"), FixedStart: true, FixedEnd: true}
	_, err := n.Plan(t.Context(), request)
	wantError(t, err, fault.ErrNoTour, `"c" `+string(query.NoOrder))
	request.SkipUnreachable = true
	if tour, cost := bestTour(t, n, planOf(t, n, request)); orderOf(tour) != "s a b t" || cost != 3 {
		t.Errorf("the tour is %s at %v", orderOf(tour), cost)
	}
	request.Stops = stopsAt(t, n, "a", "b", "x", "c")
	_, err = n.Plan(t.Context(), request)
	wantError(t, err, fault.ErrNoTour, `the end "c" cannot be reached from the start "a"`, `"b" cannot be left`, `"x" cannot be entered`)
}

func TestRepeatedStopsAreVisitedOnce(t *testing.T) {
	n := networkOf(t, sketch(t, "a > b 1", "b > c 2", "c > a 4"), metric.Options{})
	for _, test := range []struct {
		stops, want string
		request     query.Request
		cost        float64
	}{
		{"a c b c a", "a b c", query.Request{}, 7},
		{"a a c b c", "a b c", query.Request{FixedStart: true, FixedEnd: true}, 3},
		{"b a c b", "b c a", query.Request{FixedStart: true, FixedEnd: true}, 7},
		{"b a c b", "c a b", query.Request{FixedEnd: true}, 5},
		{"a a", "a", query.Request{FixedEnd: true}, 0},
	} {
		test.request.Stops = stopsAt(t, n, strings.Fields(test.stops)...)
		if tour, cost := bestTour(t, n, planOf(t, n, test.request)); orderOf(tour) != test.want || cost != test.cost {
			t.Errorf("%s gives %s at %v, want %s at %v", test.stops, orderOf(tour), cost, test.want, test.cost)
		}
	}
}

func TestStopsHaveFewVisits(t *testing.T) {
	g := sketch(t, "a - b 1", "b - c 1", "c - a 1", "c - alley 1", "a > d 1", "d > b 1")
	inside := func(e graph.Edge) graph.Stop {
		return graph.Stop{ID: fmt.Sprint(e), Node: graph.NoNode, Edge: e, Fraction: 0.5}
	}
	// On a two-way street, in a blind alley, on a one-way street, and again on the first.
	stops := []graph.Stop{inside(0), inside(3), inside(4), inside(0)}
	stops[3].ID = "next door"
	for policy, want := range map[route.UTurns][]int32{route.Anywhere: {0, 1, 2}, route.AtStops: {0, 1, 2}, route.AtDeadEnds: {0, 0, 1, 2}} {
		if p := planOf(t, networkOf(t, g, metric.Options{UTurns: policy}), query.Request{Stops: stops}); !slices.Equal(p.Group, want) {
			t.Errorf("%s: the visits' groups are %v, want %v", policy, p.Group, want)
		}
	}
}

func TestDirectLegsAreNotShortenedByPaths(t *testing.T) {
	g := sketch(t, "a - b 1", "b - c 1", "a - c 10", "a - x 0", "x - c 0")
	g.Direct = true
	n := networkOf(t, g, metric.Options{})
	stops := stopsAt(t, n, "a", "b", "c")
	if _, cost := bestTour(t, n, planOf(t, n, query.Request{Stops: stops})); cost != 12 {
		t.Errorf("the tour costs %v, want 12", cost)
	}
	matrix, err := n.Matrix(t.Context(), stopsAt(t, n, "a", "b", "x"))
	if want := [][]float64{{0, 1, 0}, {1, 0, math.Inf(1)}, {0, math.Inf(1), 0}}; err != nil || !reflect.DeepEqual(matrix, want) {
		t.Errorf("the matrix is %v, %v", matrix, err)
	}
}

func TestUndirectedOpensOneWayEdges(t *testing.T) {
	n := networkOf(t, sketch(t, "a > b 1", "c > b 2"), metric.Options{Undirected: true})
	if _, cost := bestTour(t, n, planOf(t, n, query.Request{Stops: stopsAt(t, n, "a", "c")})); cost != 6 {
		t.Errorf("the tour costs %v, want 6", cost)
	}
}

func TestScaleIsExactWhereDigitsFit(t *testing.T) {
	for _, test := range []struct {
		edges   []string
		cost    float64
		rounded bool
	}{
		{[]string{"a > b 1e9", "b > a 0.0002", "b > a 0.0001"}, 1000000000.0001, false},
		{[]string{"a > b 1.1e-9", "b > a 1.2e-9"}, 2.3e-9, false},
		{[]string{"a > b 0.1", "b > a 0.2"}, 0.3, false},
		{[]string{"a > b 3e250", "b > a 4e250"}, 7e250, true},
		{[]string{"a > b 1234.567890123456", "b > a 0.1234567890123456"}, 1234.6913469124683456, true},
	} {
		n := networkOf(t, sketch(t, test.edges...), metric.Options{})
		p := planOf(t, n, query.Request{Stops: stopsAt(t, n, "a", "b")})
		if _, cost := bestTour(t, n, p); cost != test.cost || p.Rounded != test.rounded {
			t.Errorf("%v cost %v, rounded: %v", test.edges, cost, p.Rounded)
		}
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	g := sketch(t, "a - b 1", "b - c 1")
	_, err := metric.New(topology.New(g), exact.UnitCosts(g), metric.Options{UTurns: "sometimes"})
	wantError(t, err, fault.ErrUsage, "UTurns", "sometimes")
	n := networkOf(t, g, metric.Options{UTurns: route.AtDeadEnds})
	for _, stops := range [][]graph.Stop{nil, {{Node: 3}}, {{Node: graph.NoNode, Edge: 2}}, {{Node: graph.NoNode, Fraction: 1.5}}} {
		_, err = n.Plan(t.Context(), query.Request{Stops: stops})
		wantError(t, err, fault.ErrInput)
	}
	_, err = n.Sample(4, 0)
	wantError(t, err, fault.ErrUsage, "3 nodes")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = n.Matrix(ended, stopsAt(t, n, "a", "c"))
	wantError(t, err, context.Canceled)
	p := planOf(t, n, query.Request{Stops: stopsAt(t, n, "a", "c"), FixedStart: true, FixedEnd: true})
	for _, order := range [][]int32{nil, {0, 1}, {0, 1, 1}, {0, 1, 3}, {0, 2, 1}} {
		if _, err = p.Tour(order); err == nil {
			t.Errorf("%v is taken for a tour", order)
		}
	}
}

func TestAHubWithTooManyTurnsIsRefused(t *testing.T) {
	spokes := make([]string, 5000)
	for i := range spokes {
		spokes[i] = fmt.Sprint("hub - ", i, " 1")
	}
	n := networkOf(t, sketch(t, spokes...), metric.Options{UTurns: route.AtDeadEnds})
	_, err := n.Plan(t.Context(), query.Request{Stops: stopsAt(t, n, "1", "2")})
	wantError(t, err, fault.ErrInput, "Travel.UTurns anywhere")
}

func city(t testing.TB, width int, policy route.UTurns) *network {
	r := rand.New(rand.NewPCG(1, 1))
	m := grid(r, width, 20, func() float64 { return float64(50 + r.IntN(100)) })
	m.addRules(r, width*width/100, 3)
	return networkOf(t, m.Graph, metric.Options{UTurns: policy})
}

func samplePlan(t testing.TB, n *network, stops int) *query.Plan {
	sample, err := n.Sample(stops, 7)
	if err != nil {
		t.Fatal(err)
	}
	return planOf(t, n, query.Request{Stops: sample})
}

func TestSampleHoldsAcrossPolicies(t *testing.T) {
	loose, _ := city(t, 30, route.Anywhere).Sample(10, 1)
	strict, _ := city(t, 30, route.AtStops).Sample(10, 1)
	other, _ := city(t, 30, route.AtStops).Sample(10, 2)
	if len(loose) != 10 || !reflect.DeepEqual(loose, strict) || reflect.DeepEqual(strict, other) {
		t.Errorf("the samples are %v and %v, and with another seed %v", loose, strict, other)
	}
}

func TestGoroutinesShareANetworkAndAgree(t *testing.T) {
	n := city(t, 30, route.AtStops)
	var tours [4]*graph.Tour
	var workers sync.WaitGroup
	for i := range tours {
		workers.Go(func() {
			p := samplePlan(t, n, 6)
			order, _ := bestOrder(t, p)
			tours[i], _ = p.Tour(order)
		})
	}
	workers.Wait()
	for _, tour := range tours {
		if tour == nil || !reflect.DeepEqual(tour, tours[0]) {
			t.Fatalf("%+v differs from %+v", tour, tours[0])
		}
	}
}

func TestSearchesDoNotAllocate(t *testing.T) {
	search := samplePlan(t, city(t, 30, route.AtStops), 50).NewSearch()
	all := func(int32, graph.Cost) bool { return true }
	if allocations := testing.AllocsPerRun(10, func() { search(3, all) }); allocations > 0 {
		t.Errorf("a search allocates %v times", allocations)
	}
}

// BenchmarkLegs plans a tour and finds all its legs, on one thread.
func BenchmarkLegs(b *testing.B) {
	for _, policy := range policies {
		n := city(b, 120, policy)
		for _, stops := range []int{25, 100, 1000} {
			b.Run(fmt.Sprint(policy, "/", stops), func(b *testing.B) {
				for b.Loop() {
					p := samplePlan(b, n, stops)
					search := p.NewSearch()
					for from := range int32(len(p.Group)) {
						search(from, func(int32, graph.Cost) bool { return true })
					}
				}
			})
		}
	}
}
