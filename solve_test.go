package graphtsp_test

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

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver"
)

func load(t testing.TB, content string) *graphtsp.Map {
	t.Helper()
	m, err := graphtsp.Load(t.Context(), "input", strings.NewReader(content), graphtsp.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// randomDOT returns a graph with ties, zero costs, loops and parallel edges, and its distances after Floyd and Warshall.
func randomDOT(random *rand.Rand, nodes, edges int) (string, [][]float64) {
	text, distance := "digraph {\n", make([][]float64, nodes)
	for v := range distance {
		text += fmt.Sprintln(v)
		distance[v] = slices.Repeat([]float64{math.Inf(1)}, nodes)
		distance[v][v] = 0
	}
	for range edges {
		from, to, cost, dir := random.IntN(nodes), random.IntN(nodes), float64(random.IntN(8))/4, "forward"
		if distance[from][to] = min(distance[from][to], cost); random.IntN(3) == 0 {
			distance[to][from], dir = min(distance[to][from], cost), "both"
		}
		text += fmt.Sprintf("%d -> %d [cost=%v, dir=%s]\n", from, to, cost, dir)
	}
	for via := range distance {
		for _, row := range distance {
			for to := range row {
				row[to] = min(row[to], row[via]+distance[via][to])
			}
		}
	}
	return text + "}\n", distance
}

// cheapest tries every order of the first few nodes that a request allows.
func cheapest(distance [][]float64, req graphtsp.Request, order []int) float64 {
	best := math.Inf(1)
	for next := range req.Stops.Nodes {
		if !slices.Contains(order, next) {
			best = min(best, cheapest(distance, req, append(order, next)))
		}
	}
	if len(order) < len(req.Stops.Nodes) {
		return best
	}
	first, last, cost := order[0], order[len(order)-1], 0.0
	if req.Start != "" && req.Start != fmt.Sprint(first) || req.End != "" && req.End != fmt.Sprint(last) {
		return best
	}
	if !req.Open && req.End == "" {
		cost = distance[last][first]
	}
	for i := range order[1:] {
		cost += distance[order[i]][order[i+1]]
	}
	return cost
}

func TestToursAgreeWithExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	engines := []solver.Engine{solver.Auto, solver.HeldKarp, solver.BranchCut, solver.Planar}
	for i := range 400 {
		text, distance := randomDOT(random, 8, 10+random.IntN(16))
		req := graphtsp.Request{
			Stops: graphtsp.Stops{Nodes: strings.Fields("0 1 2 3 4 5")[:3+random.IntN(4)]},
			Start: []string{"", "1"}[random.IntN(2)], End: []string{"", "", "2"}[random.IntN(3)], Open: random.IntN(2) == 0,
			Search: graphtsp.Search{Engine: engines[i%len(engines)]},
		}
		m, want := load(t, text), cheapest(distance, req, nil)
		if req.Search.Engine == solver.Planar && !m.Info().Planar {
			continue
		}
		solution, err := m.Solve(t.Context(), req)
		if math.IsInf(want, 1) && errors.Is(err, graphtsp.ErrNoTour) {
			continue
		}
		if err != nil || solution.Report.Cost != want || solution.Report.Status != graphtsp.Optimal {
			t.Fatalf("want %v, got %+v, %v\n%+v\n%s", want, solution, err, req, text)
		}
		file, err := solution.Annotated(t.Context(), graphtsp.WriteOptions{Format: []string{"dot", "graphml", "csv"}[i%3]})
		if err != nil {
			t.Fatal(err)
		}
		if verdict, err := load(t, string(file.Data)).Verify(t.Context(), graphtsp.VerifyOptions{}); err != nil || *verdict.Cost != want {
			t.Fatalf("verdict %+v, %v\n%s", verdict, err, file.Data)
		}
	}
}

func TestMatrixAgreesWithFloydAndWarshall(t *testing.T) {
	text, distance := randomDOT(rand.New(rand.NewPCG(4, 5)), 30, 50)
	matrix, err := load(t, text).Matrix(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{All: true}})
	if err != nil {
		t.Fatal(err)
	}
	for from, row := range distance {
		for to, want := range row {
			if got := matrix.Cost(from, to); got != want {
				t.Errorf("from %d to %d: %v, want %v", from, to, got, want)
			}
		}
	}
}

func TestConcurrentSolvesShareOneMap(t *testing.T) {
	text, _ := randomDOT(rand.New(rand.NewPCG(6, 7)), 60, 300)
	annotated := func(m *graphtsp.Map, seed uint64) string {
		req := graphtsp.Request{Stops: graphtsp.Stops{Random: 20}, Travel: graphtsp.Travel{UnitCost: seed%2 == 0}, Search: graphtsp.Search{Seed: seed}}
		solution, err := m.Solve(t.Context(), req)
		if err != nil {
			t.Error(err)
			return ""
		}
		file, err := solution.Annotated(t.Context(), graphtsp.WriteOptions{Format: []string{"", "graphml", "json"}[seed%3]})
		if err != nil {
			t.Error(err)
			return ""
		}
		return string(file.Data)
	}
	shared := load(t, text)
	var all sync.WaitGroup
	for seed := range uint64(9) {
		alone := load(t, text)
		all.Go(func() {
			if annotated(shared, seed) != annotated(alone, seed) {
				t.Errorf("seed %d gives another file on a shared map", seed)
			}
		})
	}
	all.Wait()
}

func TestAnEndedContextIsALimit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := graphtsp.Load(ctx, "input", strings.NewReader("graph {}"), graphtsp.LoadOptions{})
	if !errors.Is(err, graphtsp.ErrLimit) || !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestAGraphFromMemoryNeedsAFormatToBeWritten(t *testing.T) {
	g := &graph.Graph{}
	a, _ := g.AddNode("a")
	b, _ := g.AddNode("b")
	g.EdgeAttrs.Add("cost", graph.Float).Set(int(g.AddEdge(a, b, graph.Both)), "1.5")
	solution, err := graphtsp.FromGraph(g).Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{All: true}})
	if err != nil || solution.Report.Cost != 3 {
		t.Fatalf("%+v, %v", solution, err)
	}
	if _, err := solution.Annotated(t.Context(), graphtsp.WriteOptions{}); !errors.Is(err, graphtsp.ErrUsage) {
		t.Error(err)
	}
	if file, err := solution.Annotated(t.Context(), graphtsp.WriteOptions{Format: "dot"}); err != nil || !strings.Contains(string(file.Data), `tsp_steps="[1, 2]"`) {
		t.Errorf("%+v, %v", file, err)
	}
}

func TestAnInterruptedSearchStillWritesItsTour(t *testing.T) {
	m, err := graphtsp.LoadFile(t.Context(), "samples/wilmington.osm.pbf", graphtsp.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	solution, err := m.Solve(ctx, graphtsp.Request{Stops: graphtsp.Stops{Random: 250}, Search: graphtsp.Search{Progress: func(cost, _ float64) {
		if !math.IsInf(cost, 1) {
			interrupt()
		}
	}}})
	if err != nil {
		t.Fatal(err)
	}
	if r := solution.Report; r.Status != graphtsp.Feasible || r.LowerBound >= r.Cost || r.Gap != (r.Cost-r.LowerBound)/r.Cost {
		t.Errorf("%s, cost %v, bound %v, gap %v", r.Status, r.Cost, r.LowerBound, r.Gap)
	}
	file, err := solution.Annotated(ctx, graphtsp.WriteOptions{})
	if err == nil {
		_, err = load(t, string(file.Data)).Verify(t.Context(), graphtsp.VerifyOptions{})
	}
	if err != nil {
		t.Error(err)
	}
}

func TestAnInterruptionKeepsEveryGroup(t *testing.T) {
	text, _ := randomDOT(rand.New(rand.NewPCG(6, 7)), 60, 300)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	req := graphtsp.Request{Stops: graphtsp.Stops{Random: 30}, Search: graphtsp.Search{Progress: func(cost, _ float64) {
		if !math.IsInf(cost, 1) {
			interrupt()
		}
	}}}
	solutions, err := load(t, text).SolveGroups(ctx, []graphtsp.Group{{Value: "mon", Request: req}, {Value: "tue", Request: req}})
	if err != nil || ctx.Err() == nil || solutions[1].Report.Group != "tue" || len(solutions[1].Report.Order) != 30 {
		t.Errorf("%v, %v", solutions, err)
	}
}

func TestABriefReportLacksOnlyTheWalkAndTheLegs(t *testing.T) {
	text, _ := randomDOT(rand.New(rand.NewPCG(6, 7)), 60, 300)
	m := load(t, text)
	var reports [2]graphtsp.Report
	for i, brief := range []bool{false, true} {
		solution, err := m.Solve(t.Context(), graphtsp.Request{Stops: graphtsp.Stops{Random: 8}, Brief: brief})
		if err != nil {
			t.Fatal(err)
		}
		solution.Report.Seconds = 0
		reports[i] = solution.Report
	}
	want := reports[0]
	want.Walk, want.Legs, want.Measures = graphtsp.Walk{}, nil, graphtsp.Measures{}
	if len(reports[0].Legs) != 8 || !reflect.DeepEqual(reports[1], want) {
		t.Errorf("the report is %+v, and the brief one %+v", reports[0], reports[1])
	}
}
