package gonum_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/yaricom/goGraphML/graphml"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/plugins/gonum"
)

const nodes = 12

func cheapest(lines graph.WeightedLines) float64 {
	least := math.Inf(1)
	for _, line := range graph.WeightedLinesOf(lines) {
		least = min(least, line.Weight())
	}
	return least
}

// randomGraphs returns a ring with chords in each of gonum's weighted types.
func randomGraphs(r *rand.Rand) []graph.Graph {
	directed, undirected := multi.NewWeightedDirectedGraph(), multi.NewWeightedUndirectedGraph()
	directed.EdgeWeightFunc, undirected.EdgeWeightFunc = cheapest, cheapest
	simples := []interface{ SetWeightedEdge(graph.WeightedEdge) }{
		simple.NewWeightedDirectedGraph(0, math.Inf(1)), simple.NewWeightedUndirectedGraph(0, math.Inf(1)),
		simple.NewDirectedMatrix(nodes, math.Inf(1), 0, math.Inf(1)),
	}
	for i := range 4 * nodes {
		u, v, weight := multi.Node(i%nodes), multi.Node((i+1+min(i/nodes, 1)*r.IntN(3))%nodes), float64(r.IntN(40))/4
		directed.SetWeightedLine(directed.NewWeightedLine(u, v, weight))
		undirected.SetWeightedLine(undirected.NewWeightedLine(u, v, weight))
		for _, g := range simples {
			g.SetWeightedEdge(simple.WeightedEdge{F: u, T: v, W: weight})
		}
	}
	return []graph.Graph{directed, undirected, simples[0].(graph.Graph), simples[1].(graph.Graph), simples[2].(graph.Graph)}
}

// exhaustive tries every order over gonum's own shortest paths.
func exhaustive(paths path.AllShortest, stops []graph.Node) float64 {
	least := math.Inf(1)
	for _, order := range combin.Permutations(len(stops), len(stops)) {
		var cost float64
		for i, at := range order {
			cost += paths.Weight(stops[at].ID(), stops[order[(i+1)%len(order)]].ID())
		}
		least = min(least, cost)
	}
	return least
}

func checkTour(t *testing.T, tour *gonum.Tour, stops []graph.Node, want float64) {
	var sum float64
	for i, link := range tour.Links {
		sum += link.(interface{ Weight() float64 }).Weight()
		ends := []int64{link.From().ID(), link.To().ID()}
		if !slices.Contains(ends, tour.Walk[i].ID()) || !slices.Contains(ends, tour.Walk[i+1].ID()) {
			t.Errorf("link %d is %v in the walk %v", i, link, tour.Walk)
		}
	}
	missed := slices.ContainsFunc(stops, func(stop graph.Node) bool { return !slices.Contains(tour.Walk, stop) })
	if missed || !tour.Optimal || tour.Cost != want || sum != want {
		t.Errorf("through %v: got %+v with links of %v, want %v", stops, tour, sum, want)
	}
}

func TestConcurrentToursMatchExhaustiveSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, g := range slices.Concat(randomGraphs(r), randomGraphs(r)) {
		m, err := gonum.Load(g, gonum.Options{})
		if err != nil {
			t.Fatal(err)
		}
		paths, _ := path.FloydWarshall(g)
		var solves sync.WaitGroup
		for count := 1; count <= 6; count++ {
			var stops []graph.Node
			for _, id := range r.Perm(nodes)[:count] {
				stops = append(stops, g.Node(int64(id)))
			}
			solves.Go(func() {
				if tour, err := m.Solve(t.Context(), gonum.Request{Stops: stops}); err != nil {
					t.Errorf("%T: %v", g, err)
				} else {
					checkTour(t, tour, stops, exhaustive(paths, stops))
				}
			})
		}
		solves.Wait()
	}
}

func TestCostsAreNeverGuessed(t *testing.T) {
	g := simple.NewUndirectedGraph()
	g.SetEdge(g.NewEdge(simple.Node(1), simple.Node(2)))
	if _, err := gonum.Solve(t.Context(), g); !errors.Is(err, graphtsp.ErrInput) || !strings.Contains(err.Error(), "no Weight") {
		t.Errorf("without weights: %v", err)
	}
	m, err := gonum.Load(g, gonum.Options{UnitCost: true})
	if err != nil {
		t.Fatal(err)
	}
	if tour, err := m.Solve(t.Context(), gonum.Request{}); err != nil || tour.Cost != 2 {
		t.Errorf("with unit costs: %+v, %v", tour, err)
	}
}

func TestStopsThatCannotBeVisited(t *testing.T) {
	g := simple.NewWeightedUndirectedGraph(0, 0)
	g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(1), simple.Node(2), 1))
	g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(2), simple.Node(3), math.Inf(1)))
	m, err := gonum.Load(g, gonum.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := m.Solve(t.Context(), gonum.Request{}); !errors.Is(err, graphtsp.ErrNoTour) {
		t.Errorf("behind an infinite weight: %v", err)
	}
	if _, err := m.Solve(t.Context(), gonum.Request{End: simple.Node(9)}); !errors.Is(err, graphtsp.ErrInput) {
		t.Errorf("unknown node: %v", err)
	}
	if tour, err := m.Solve(t.Context(), gonum.Request{SkipUnreachable: true}); err != nil || !slices.Equal(tour.Skipped, []graph.Node{simple.Node(3)}) {
		t.Errorf("skipping: %+v, %v", tour, err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestABuiltDocumentKeepsItsOwnData(t *testing.T) {
	doc := graphml.NewGraphML("towns")
	g := must(doc.AddGraph("", graphml.EdgeDirectionUndirected, nil))
	a, b := must(g.AddNode(map[string]any{"name": "A & B"}, "")), must(g.AddNode(map[string]any{"name": "C"}, ""))
	must(g.AddEdge(a, b, map[string]any{"length": 2.5}, graphml.EdgeDirectionDefault, ""))
	annotated, report, err := gonum.SolveGraphML(t.Context(), doc, graphtsp.Request{Start: b.ID, End: a.ID})
	if err != nil {
		t.Fatal(err)
	}
	got := must(annotated.Graphs[0].Nodes[0].GetAttributes())
	if report.Cost != 2.5 || got["name"] != "A & B" || got["tsp_stop"] == nil || annotated.Description != "towns" {
		t.Errorf("cost %v, node %v", report.Cost, got)
	}
	if len(must(a.GetAttributes())) != 1 {
		t.Error("the caller's document changed")
	}
}
