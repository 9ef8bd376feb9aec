package heldkarp

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

func randomInstance(rng *rand.Rand, groups, extraVisits int, missing float64) *instance.Instance {
	group := make([]int32, groups+extraVisits)
	for v, place := range rng.Perm(len(group)) {
		if group[place] = int32(v); v >= groups {
			group[place] = rng.Int32N(int32(groups))
		}
	}
	costs := make([]graph.Cost, len(group)*len(group))
	for i := range costs {
		if costs[i] = graph.Cost(rng.IntN(20)); rng.Float64() < missing {
			costs[i] = graph.NoCost
		}
	}
	return instance.New(group, costs)
}

func exhaustive(in *instance.Instance, order []instance.Visit, used int) graph.Cost {
	if len(order) == in.Groups() {
		return in.Price(order)
	}
	best := graph.NoCost
	for v, g := range in.Group {
		if used&(1<<g) == 0 && (g == 0 || used != 0) {
			best = min(best, exhaustive(in, append(order, instance.Visit(v)), used|1<<g))
		}
	}
	return best
}

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 600 {
		in := randomInstance(rng, 2+rng.IntN(6), rng.IntN(3)*rng.IntN(5), rng.Float64()*0.7)
		want := exhaustive(in, nil, 0)
		got, err := Solve(t.Context(), in)
		if err != nil || got.Cost != want || got.Lower != want || (got.Order == nil) != (want == graph.NoCost) {
			t.Fatalf("trial %d: got %+v, %v; want cost %d", trial, got, err, want)
		}
		if got.Order == nil {
			continue
		}
		seen := 0
		for _, v := range got.Order {
			seen |= 1 << in.Group[v]
		}
		if seen != 1<<in.Groups()-1 || len(got.Order) != in.Groups() || in.Price(got.Order) != want {
			t.Fatalf("trial %d: %v is no tour of cost %d", trial, got.Order, want)
		}
	}
}

func TestOneStopCostsNothing(t *testing.T) {
	got, err := Solve(t.Context(), randomInstance(rand.New(rand.NewPCG(1, 2)), 1, 1, 0))
	if err != nil || len(got.Order) != 1 || got.Cost != 0 {
		t.Fatalf("got %+v, %v", got, err)
	}
}

func TestRefusesBeyondItsMemory(t *testing.T) {
	for _, groups := range []int{24, 64, 100} {
		_, err := Solve(t.Context(), randomInstance(rand.New(rand.NewPCG(1, 2)), groups, 0, 0))
		if !errors.Is(err, fault.ErrUsage) {
			t.Errorf("%d stops: got %v", groups, err)
		}
	}
}

func TestProvesNothingWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	got, err := Solve(ctx, randomInstance(rand.New(rand.NewPCG(1, 2)), 12, 0, 0))
	if err != nil || got.Order != nil || got.Lower != 0 || got.ClosedBy != "" {
		t.Fatalf("got %+v, %v", got, err)
	}
}

func BenchmarkSixteenStops(b *testing.B) {
	in := randomInstance(rand.New(rand.NewPCG(1, 2)), 16, 0, 0)
	for b.Loop() {
		if _, err := Solve(b.Context(), in); err != nil {
			b.Fatal(err)
		}
	}
}
