package route_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/query"
)

var effort = flag.Uint64("effort", 1, "how many times the usual number of random maps to try")

var policies = []route.UTurns{route.Anywhere, route.AtStops, route.AtDeadEnds}

// forSeeds runs a property for each U-turn policy, and names the seed that fails.
func forSeeds(t *testing.T, seeds uint64, property func(t *testing.T, r *rand.Rand, policy route.UTurns)) {
	for _, policy := range policies {
		t.Run(string(policy), func(t *testing.T) {
			seed := uint64(0)
			defer func() {
				if t.Failed() {
					t.Log("seed", seed)
				}
			}()
			for ; seed < seeds**effort; seed++ {
				property(t, rand.New(rand.NewPCG(seed, 1)), policy)
			}
		})
	}
}

func randomRequest(r *rand.Rand, stops []graph.Stop) query.Request {
	request := query.Request{Stops: stops, Open: r.IntN(2) == 0, FixedStart: r.IntN(2) == 0}
	request.FixedEnd = request.Open && len(stops) > 1 && r.IntN(2) == 0
	return request
}

func matchOracle(t *testing.T, m *town, policy route.UTurns, request query.Request) {
	t.Helper()
	want, exists := newOracle(m, policy, request.Stops).best(request)[1<<len(request.Stops)-1]
	n := networkOf(t, m.Graph, metric.Options{UTurns: policy})
	matchTour(t, n, request, want, exists)
	matchTour(t, n.prepared(t, nil), request, want, exists)
}

func matchTour(t *testing.T, n *network, request query.Request, want float64, exists bool) {
	t.Helper()
	p, err := n.Plan(t.Context(), request)
	if !exists && errors.Is(err, fault.ErrNoTour) {
		return
	}
	if err != nil || !exists {
		t.Fatalf("a tour exists: %v, but Plan says %v", exists, err)
	}
	tour, got := bestTour(t, n, p)
	if tour == nil || got != want || len(tour.Stops) != len(request.Stops) {
		t.Fatalf("cost %v, want %v, of %+v for %+v", got, want, tour, request)
	}
	last := len(tour.Stops) - 1
	if (request.FixedStart || !request.Open) && tour.Stops[0].ID != "s0" || request.FixedEnd && tour.Stops[last].ID != request.Stops[last].ID {
		t.Fatalf("the tour %+v does not have the ends of %+v", tour.Stops, request)
	}
}

func TestToursMatchASearchOfAllWalks(t *testing.T) {
	forSeeds(t, 400, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := tangle(r)
		m.addRules(r, r.IntN(6), 2+r.IntN(3)*r.IntN(2))
		matchOracle(t, m, policy, randomRequest(r, m.randomStops(r, 1+r.IntN(4))))
	})
}

// Grids are large enough that most junctions are left unexpanded.
func TestToursOnGridsMatchASearchOfAllWalks(t *testing.T) {
	forSeeds(t, 80, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := grid(r, 4+r.IntN(3), r.IntN(30), smallCosts(r))
		m.addRules(r, r.IntN(16), 2+r.IntN(2)*r.IntN(2))
		matchOracle(t, m, policy, randomRequest(r, m.randomStops(r, 2+r.IntN(2))))
	})
}

func TestEdgesPricedOutOfUseBlurNoOthers(t *testing.T) {
	const closed = 1e40
	forSeeds(t, 150, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := grid(r, 4, 10, func() float64 { return []float64{closed, 0, 1, 2, 3, 5, 8, 13}[r.IntN(8)] })
		m.addRules(r, r.IntN(6), 2)
		request := randomRequest(r, m.randomStops(r, 3))
		want, exists := newOracle(m, policy, request.Stops).best(request)[0b111]
		n := networkOf(t, m.Graph, metric.Options{UTurns: policy})
		p, err := n.Plan(t.Context(), request)
		if !exists || want >= closed/8 {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		_, rough := bestTour(t, n, p)
		p, err = p.Rescaled(t.Context(), p.ScaleFor(rough))
		if err != nil {
			t.Fatal(err)
		}
		if _, got := bestTour(t, n, p); got != want {
			t.Fatalf("cost %v, want %v", got, want)
		}
	})
}

func TestSkippingKeepsAsManyStopsAsAnyWalk(t *testing.T) {
	forSeeds(t, 300, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := grid(r, 3, 40+r.IntN(60), smallCosts(r))
		m.addRules(r, r.IntN(5), 3)
		request := randomRequest(r, m.randomStops(r, 2+r.IntN(4)))
		request.SkipUnreachable = true
		most := 0
		for met := range newOracle(m, policy, request.Stops).best(request) {
			most = max(most, bits.OnesCount(uint(met)))
		}
		n := networkOf(t, m.Graph, metric.Options{UTurns: policy})
		p, err := n.Plan(t.Context(), request)
		if most == 0 && errors.Is(err, fault.ErrNoTour) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		tour, _ := bestTour(t, n, p)
		if tour == nil || len(tour.Stops) != most || most+len(p.Skipped) != len(request.Stops) {
			t.Fatalf("the tour %+v skips %v, but a walk has %d stops", tour, p.Skipped, most)
		}
	})
}

func TestMatrixMatchesASearchOfAllWalks(t *testing.T) {
	forSeeds(t, 30, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := grid(r, 5, 20, smallCosts(r))
		m.addRules(r, 12, 3)
		stops := m.randomStops(r, 3)
		n, o := networkOf(t, m.Graph, metric.Options{UTurns: policy}), newOracle(m, policy, stops)
		if r.IntN(2) == 0 {
			n.prepared(t, nil)
		}
		matrix, err := n.Matrix(t.Context(), stops)
		if err != nil {
			t.Fatal(err)
		}
		for i, row := range matrix {
			for j, got := range row {
				if want := o.distance(i, j); got != want {
					t.Fatalf("from %d to %d costs %v, want %v", i, j, got, want)
				}
			}
		}
	})
}

func floydWarshall(m *town) [][]float64 {
	distance := make([][]float64, m.NumNodes())
	for v, exits := range m.exits() {
		distance[v] = slices.Repeat([]float64{math.Inf(1)}, m.NumNodes())
		distance[v][v] = 0
		for _, d := range exits {
			distance[v][m.Head(d)] = min(distance[v][m.Head(d)], m.cost[d.Edge()])
		}
	}
	for via := range distance {
		for _, row := range distance {
			for to := range row {
				row[to] = min(row[to], row[via]+distance[via][to])
			}
		}
	}
	return distance
}

func TestLegsAndPathsMatchFloydWarshall(t *testing.T) {
	for seed := range 40 * *effort {
		r := rand.New(rand.NewPCG(seed, 2))
		m := grid(r, 12, r.IntN(40), smallCosts(r))
		n := networkOf(t, m.Graph, metric.Options{})
		stops, err := n.Sample(2+r.IntN(25), seed)
		if err != nil {
			t.Fatal(err)
		}
		p, err := n.Plan(t.Context(), query.Request{Stops: stops})
		if err != nil {
			t.Fatalf("seed %d: a sample has no tour: %v", seed, err)
		}
		want, at := floydWarshall(m), p.At()
		for from, legs := range legCosts(t, p) {
			if len(legs) != len(stops)-1 {
				t.Fatalf("seed %d: %d legs for %d stops", seed, len(legs), len(stops))
			}
			for to, cost := range legs {
				length, err := followPath(m, at[from], at[to], p.Paths(int32(from), []int32{0, to})[1])
				if want := want[at[from]][at[to]]; err != nil || float64(cost) != want || length != want {
					t.Fatalf("seed %d: the leg costs %d and its path %v (%v), want %v", seed, cost, length, err, want)
				}
			}
		}
	}
}

func TestPathsOfStopsInsideEdgesJoinTheirNodes(t *testing.T) {
	forSeeds(t, 100, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := tangle(r)
		m.addRules(r, 2, 3)
		p, err := networkOf(t, m.Graph, metric.Options{UTurns: policy}).Plan(t.Context(), query.Request{Stops: m.randomStops(r, 5), SkipUnreachable: true})
		if err != nil {
			t.Fatal(err)
		}
		at := p.At()
		for from, legs := range legCosts(t, p) {
			for to := range legs {
				if _, err := followPath(m, at[from], at[to], p.Paths(int32(from), []int32{to})[0]); err != nil {
					t.Fatal(err)
				}
			}
		}
	})
}

func followPath(m *town, at, goal graph.Node, path []graph.Dart) (length float64, err error) {
	for _, d := range path {
		if m.Tail(d) != at || !m.Open(d) {
			return 0, fmt.Errorf("dart %d of %v does not leave node %d", d, path, at)
		}
		at, length = m.Head(d), length+m.cost[d.Edge()]
	}
	if at != goal {
		return 0, fmt.Errorf("%v ends at node %d, not %d", path, at, goal)
	}
	return length, nil
}
