package streetprogram

import (
	"context"
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/streets"
	"github.com/graphtsp/graphtsp/solver/internal/streettest"
)

var sweep = flag.Int("sweep", 1, "try so many times as many maps")

var ample = Budget{Work: 1 << 27, States: 1 << 22}

func solve(ctx context.Context, m *streettest.Map, budget Budget) Result {
	return Solve(ctx, streets.New(&m.Streets), streets.Stops{Group: m.Group, Starts: m.Starts, Ends: m.Ends}, budget)
}

func check(t *testing.T, trial int, in *instance.Instance, got Result, want graph.Cost) {
	t.Helper()
	if got.Cost != want || !instance.IsTour(got.Order, in.Group, in.Groups()) || in.Price(got.Order) != want {
		t.Errorf("trial %d: %+v; want a tour of cost %d", trial, got, want)
	}
}

// Each best tour of the kind "loops" takes one edge five times.
func TestAgreesWithExhaustiveSearch(t *testing.T) {
	for _, kind := range streettest.Kinds {
		t.Run(kind.Name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 1))
			for trial := range 200 * *sweep {
				m := kind.New(rng, 1+rng.IntN(4), 2+rng.IntN(3), 2+rng.IntN(7))
				got := solve(t.Context(), m, ample)
				check(t, trial, m.Instance(), got, m.Optimum())
				if !got.Planar && kind.Bridges == 0 {
					t.Errorf("trial %d: the decomposition of a planar map is not by nooses", trial)
				}
			}
		})
	}
}

func TestAgreesWithBranchAndCut(t *testing.T) {
	for _, kind := range streettest.Kinds {
		t.Run(kind.Name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(2, 2))
			trials, givenUp := 5**sweep, 0
			for trial := range trials {
				m := kind.New(rng, 3+rng.IntN(2), 6+rng.IntN(6), 10+rng.IntN(20))
				in, got := m.Instance(), solve(t.Context(), m, ample)
				if got.Order == nil {
					givenUp++
					continue
				}
				check(t, trial, in, got, branchcut.Solve(t.Context(), in, branchcut.Options{}).Cost)
			}
			if 100*givenUp > trials {
				t.Errorf("it gave up on %d of %d", givenUp, trials)
			}
		})
	}
}

func TestAnEdgeMayBeTakenAsOftenAsThereAreStops(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, loops := range []int{7, 8, 9, 12} {
		m := streettest.Kind{Least: 1, Most: 30, Loops: loops}.New(rng, 1, 2, 2)
		// The map is one street, and then the edge that all loops begin with.
		want := m.Arcs[0].Cost + m.Arcs[1].Cost + graph.Cost(loops)*m.Arcs[2].Cost
		for _, a := range m.Arcs[3:] {
			want += a.Cost
		}
		check(t, loops, m.Instance(), solve(t.Context(), m, ample), want)
	}
}

func TestOneWayStreetsThatCostNothingNeverMislead(t *testing.T) {
	rng, solved := rand.New(rand.NewPCG(5, 5)), 0
	for trial := range 100 {
		m := streettest.Kind{OneWay: 0.6, Most: 5}.New(rng, 3, 4, 7)
		if got := solve(t.Context(), m, ample); got.Order != nil {
			check(t, trial, m.Instance(), got, m.Optimum())
			solved++
		}
	}
	if solved < 30 {
		t.Errorf("only %d were solved", solved)
	}
}

func TestGivesUpWithoutATour(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	narrow, wide := streettest.Kinds[2].New(rng, 5, 20, 60), streettest.Kinds[2].New(rng, 25, 25, 60)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for name, got := range map[string]Result{
		"too wide":   solve(t.Context(), wide, ample),
		"few states": solve(t.Context(), narrow, Budget{Work: ample.Work, States: 1000}),
		"no time":    solve(ended, narrow, ample),
	} {
		if got.Order != nil {
			t.Errorf("%s: there is a tour", name)
		}
	}
}
