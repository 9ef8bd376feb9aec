package solver

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

func TestCostsOfAllSizesGiveNoFalseBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for trial := range 300 {
		in := shape{top: 1, groups: trial%3 == 0}.instance(rng, 3+rng.IntN(7))
		for i, cost := range in.Costs {
			if cost < graph.NoCost {
				in.Costs[i] = graph.Cost(math.Pow(10, 17*rng.Float64()))
			}
		}
		if trial%2 == 0 {
			in = shortestLegs(in.Group, in.Costs)
		}
		want := optimumOf(t, in)
		res, err := Solve(t.Context(), problemOf(in), Options{Engine: BranchCut, Proof: true, Threads: 1})
		if err != nil || !res.Optimal || res.Lower > want || res.Cost-res.Lower > want>>25 {
			t.Fatalf("trial %d: cost %d, bound %d, resolution %d, %v; want %d", trial, res.Cost, res.Lower, res.Resolution, err, want)
		}
		checkResult(t, in, res)
	}
}

// shortestLegs lowers each leg to the cheapest path of legs.
func shortestLegs(group []int32, costs []graph.Cost) *instance.Instance {
	n := len(group)
	for via := range n {
		for u := range n {
			for v := range n {
				costs[u*n+v] = min(costs[u*n+v], costs[u*n+via]+costs[via*n+v])
			}
		}
	}
	return instance.New(group, costs)
}

func plainInstance(n int, cost func(u, v int) int) *instance.Instance {
	group, costs := make([]int32, n), make([]graph.Cost, n*n)
	for i := range costs {
		group[i/n], costs[i] = int32(i/n), graph.Cost(cost(min(i/n, i%n), max(i/n, i%n)))
	}
	return instance.New(group, costs)
}

func TestTiesCostTheBoundNothing(t *testing.T) {
	const n = 120
	star := func(u, _ int) int { return min(u+1, 2) }
	for name, c := range map[string]struct {
		cost func(u, v int) int
		want graph.Cost
	}{
		"star": {star, 2 * (n - 1)},
		"path": {func(u, v int) int { return v - u }, 2 * (n - 1)},
		"wheel": {func(u, v int) int {
			return min(star(u, v), v-u, n-1-(v-u)+n*(1-min(u, 1)))
		}, n},
		"binary tree": {func(u, v int) (steps int) {
			for ; u != v; steps++ {
				u, v = min(u, (v-1)/2), max(u, (v-1)/2)
			}
			return steps
		}, 2 * (n - 1)},
	} {
		for _, engine := range []Engine{BranchCut, Heuristic} {
			in := plainInstance(n, c.cost)
			res, err := Solve(t.Context(), problemOf(in), Options{Engine: engine, Proof: true, Threads: 1})
			if err != nil || res.Cost != c.want || res.Lower != c.want || res.Nodes > 1 {
				t.Fatalf("%s, %s: cost %d, bound %d, %d nodes, %v; want %d", name, engine, res.Cost, res.Lower, res.Nodes, err, c.want)
			}
			checkResult(t, in, res)
		}
	}
}

func TestHugeLegsDoNotBlurAProblemWithoutAMatrix(t *testing.T) {
	// A path with cheap legs to the next two stops. The nearest neighbour runs to its end and needs a huge leg back.
	const n = 410
	in := plainInstance(n, func(u, v int) int {
		if v-u > 2 {
			return 1e15
		}
		return 7 * (v - u)
	})
	res, err := Solve(t.Context(), problemOf(in), Options{Engine: Heuristic, MaxMemory: 1 << 22, Threads: 1})
	if want := graph.Cost(14 * (n - 1)); err != nil || res.Lower > want || res.Optimal && res.Cost != want {
		t.Fatalf("cost %d, bound %d, optimal %v, %v; want %d", res.Cost, res.Lower, res.Optimal, err, want)
	}
}

func TestHeldKarpRefusesBeforeItSearchesForLegs(t *testing.T) {
	for stops, maxMemory := range map[int]int64{22: 100e6, 24: 0, 5000: 0} {
		p := Problem{Group: make([]int32, stops), NewSearch: func() Search { panic("a search began") }}
		for v := range p.Group {
			p.Group[v] = int32(v)
		}
		if _, err := Solve(t.Context(), p, Options{Engine: HeldKarp, MaxMemory: maxMemory}); !errors.Is(err, fault.ErrUsage) {
			t.Errorf("%d stops: got %v", stops, err)
		}
	}
}
