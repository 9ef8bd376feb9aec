package graphtsp_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/solver"
)

// planarTown is a random planar digraph without coordinates, with ties and zero costs.
type planarTown struct {
	*graphtsp.Map
	distance [][]float64
}

// newPlanarTown thins out a triangulated grid, but for one two-way road that winds through all of it.
func newPlanarTown(t *testing.T, rng *rand.Rand, side, dearest int) planarTown {
	t.Helper()
	var dot strings.Builder
	distance := make([][]float64, side*side)
	for u := range distance {
		distance[u] = slices.Repeat([]float64{math.Inf(1)}, side*side)
	}
	street := func(u, v int, always bool) {
		for range 2 {
			if u, v = v, u; always || rng.IntN(3) == 0 {
				distance[u][v] = float64(rng.IntN(dearest + 1))
				fmt.Fprintf(&dot, "%d -> %d [cost=%v]\n", u, v, distance[u][v])
			}
		}
	}
	for u := range distance {
		x, y := u%side, u/side
		if x+1 < side {
			street(u, u+1, true)
		}
		if y+1 < side {
			street(u, u+side, x == y%2*(side-1))
		}
		if x+1 < side && y+1 < side {
			street(u, u+side+1, false)
		}
	}
	for via := range distance {
		for _, from := range distance {
			for to := range from {
				from[to] = min(from[to], from[via]+distance[via][to])
			}
		}
	}
	m, err := graphtsp.Load(t.Context(), "town.gv", strings.NewReader("digraph {\n"+dot.String()+"}"), graphtsp.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return planarTown{m, distance}
}

// exhaustive tries each order of the stops from place on, unless it already costs as much as best.
func (p planarTown) exhaustive(stops []int, place int, cost, best float64) float64 {
	if home := cost + p.distance[stops[place-1]][stops[0]]; place == len(stops) || home >= best {
		return min(best, home)
	}
	for i := place; i < len(stops); i++ {
		stops[place], stops[i] = stops[i], stops[place]
		best = p.exhaustive(stops, place+1, cost+p.distance[stops[place-1]][stops[place]], best)
		stops[place], stops[i] = stops[i], stops[place]
	}
	return best
}

func (p planarTown) solve(t *testing.T, stops []int, search graphtsp.Search) graphtsp.Report {
	t.Helper()
	req := graphtsp.Request{Search: search}
	for _, stop := range stops {
		req.Stops.Nodes = append(req.Stops.Nodes, strconv.Itoa(stop))
	}
	solution, err := p.Solve(t.Context(), req)
	if err != nil {
		t.Fatalf("stops %v, %+v: %v", stops, search, err)
	}
	return solution.Report
}

func TestBothPlanarModesAgreeWithExhaustiveSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 66 {
		town := newPlanarTown(t, rng, 4+rng.IntN(3), 1+rng.IntN(5))
		stops := rng.Perm(len(town.distance))[:2+trial%11]
		want := town.exhaustive(stops, 1, 0, math.Inf(1))
		for _, all := range []bool{false, true} {
			got := town.solve(t, stops, graphtsp.Search{Engine: solver.Planar, Nooses: solver.Nooses{All: all}})
			if got.Cost != want || got.Status != graphtsp.Optimal || all && (got.ClosedBy != "dynamic-program" || got.Planar.FamilySets != 1<<len(stops)) {
				t.Fatalf("trial %d, as published %v: %s at %v by %s; want %v", trial, all, got.Status, got.Cost, got.ClosedBy, want)
			}
		}
	}
}

func TestShortNoosesGiveATourAndNoProof(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for trial := range 12 {
		town := newPlanarTown(t, rng, 6, 9)
		stops := rng.Perm(len(town.distance))[:8+trial%2]
		want := town.exhaustive(stops, 1, 0, math.Inf(1))
		got := town.solve(t, stops, graphtsp.Search{Nooses: solver.Nooses{All: true, Length: 1 + trial%2, LimitGuesses: true}})
		if got.Cost < want || got.LowerBound > want || got.ClosedBy == "dynamic-program" || got.Planar.FamilySets >= 1<<len(stops) {
			t.Fatalf("trial %d: %v with bound %v by %q, %+v; the optimum is %v", trial, got.Cost, got.LowerBound, got.ClosedBy, got.Planar, want)
		}
	}
}

// Bounds alone close small instances, and the streets alone narrow ones, so these are larger, and the judge is a search that writes a proof.
func TestTheNooseProgramClosesWhatBoundsLeave(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	byNooses := 0
	for trial := range 12 {
		town := newPlanarTown(t, rng, 18, 9)
		stops := rng.Perm(len(town.distance))[:70]
		want := town.solve(t, stops, graphtsp.Search{Engine: solver.BranchCut, Proof: true})
		got := town.solve(t, stops, graphtsp.Search{Engine: solver.Planar})
		if got.Cost != want.Cost || got.Status != graphtsp.Optimal {
			t.Fatalf("trial %d: %s at %v, want %v", trial, got.Status, got.Cost, want.Cost)
		}
		if got.ClosedBy == "dynamic-program" && got.Planar.Decomposition == "nooses" {
			byNooses++
		}
	}
	if byNooses < 2 {
		t.Errorf("the program over nooses closed %d instances", byNooses)
	}
}
