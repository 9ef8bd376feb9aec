package solver

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar"
	"github.com/graphtsp/graphtsp/internal/planar/planartest"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// openTour has k groups. The last is the dummy stop, and the first has two visits.
func openTour(t *testing.T, k int) *instance.Instance {
	input := planartest.Input(t, rand.New(rand.NewPCG(1, 1)), 5, k)
	group := []int32{0}
	for g := range int32(k) {
		group = append(group, g)
	}
	in := instance.New(group, make([]graph.Cost, len(group)*len(group)))
	in.Drawing = func() (*instance.Drawing, error) {
		return &instance.Drawing{Graph: input.Graph, Cost: input.Cost, At: append(input.Stops, graph.NoNode)}, nil
	}
	return in
}

func TestFamiliesGrowWithTheLengthUntilComplete(t *testing.T) {
	const k = 12
	var before []uint64
	for length := 1; length <= k/2; length++ {
		f, err := nooseFamily(t.Context(), openTour(t, k), planar.Limits{Length: length})
		if err != nil {
			t.Fatal(err)
		}
		if f.Complete {
			return
		}
		for _, set := range before {
			if !slices.Contains(f.Sets, set) || !slices.Contains(f.Sets, 1<<k-1-set) {
				t.Fatalf("length %d lacks %b or its complement", length, set)
			}
		}
		if len(f.Sets) <= max(len(before), 2*k) {
			t.Fatalf("length %d has only %d sets", length, len(f.Sets))
		}
		before = f.Sets
	}
	t.Error("the family never became complete")
}

func TestTheTheoremsFamilyIsEverySetBelow1470Stops(t *testing.T) {
	if planar.TheoremLength(1470) < 1470/2 || planar.TheoremLength(1500) >= 1500/2 {
		t.Errorf("the lengths are %d and %d", planar.TheoremLength(1470), planar.TheoremLength(1500))
	}
	if f, err := nooseFamily(t.Context(), openTour(t, 70), planar.Limits{Guesses: -1}); err != nil || !f.Complete {
		t.Errorf("70 stops: complete is %v, error %v", f.Complete, err)
	}
}

func TestEnumerationEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if f, err := nooseFamily(ctx, openTour(t, 12), planar.Limits{Length: 1, Guesses: -1}); !errors.Is(err, context.Canceled) || f.Complete {
		t.Errorf("complete is %v, error %v", f.Complete, err)
	}
}

func TestAStateHasUpToFourPathsForEachVertexOfANoose(t *testing.T) {
	const k = 9
	rng := rand.New(rand.NewPCG(1, 1))
	input, in := planartest.Input(t, rng, 5, k), shape{top: 100, symmetric: true}.instance(rng, k)
	p := problemOf(in)
	p.Drawing = func() (*Drawing, error) { return &Drawing{Graph: input.Graph, Cost: input.Cost, At: input.Stops}, nil }
	res, err := Solve(t.Context(), p, Options{Nooses: Nooses{All: true, Length: 1, LimitGuesses: true}})
	if err != nil || res.Width != 4 {
		t.Errorf("the widest state has %d paths, %v", res.Width, err)
	}
}

func TestTheReportTellsTheFamilyFromTheSetsInUse(t *testing.T) {
	const k = 8
	rng := rand.New(rand.NewPCG(2, 2))
	input, in := planartest.Input(t, rng, 5, k), shape{top: 100}.instance(rng, k)
	for _, enumerate := range []bool{false, true} {
		p, stagesRan := problemOf(in), false
		cost := func(e graph.Edge) graph.Cost {
			stagesRan = true
			return input.Cost(e)
		}
		p.Drawing = func() (*Drawing, error) { return &Drawing{Graph: input.Graph, Cost: cost, At: input.Stops}, nil }
		res, err := Solve(t.Context(), p, Options{Nooses: Nooses{All: true, Enumerate: enumerate}})
		if err != nil || !res.Optimal || res.Cost != optimumOf(t, in) || res.FamilySets != 1<<k || res.Sets != k-2 || stagesRan != enumerate {
			t.Errorf("enumerate %v: %+v, stages %v, %v", enumerate, res, stagesRan, err)
		}
	}
}
