package regions

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/localsearch"
	"github.com/graphtsp/graphtsp/solver/internal/streettest"
)

func exactly(ctx context.Context, in *instance.Instance, first []instance.Visit) []instance.Visit {
	return branchcut.Solve(ctx, in, branchcut.Options{Settings: instance.Settings{First: first}}).Order
}

// nearOf lists no legs, so each is searched for.
func nearOf(in *instance.Instance) *instance.Near {
	search := streettest.SearchOf(in)
	return &instance.Near{
		Group: in.Group, Legs: make([][]instance.Leg, in.Visits()), Radius: slices.Repeat([]graph.Cost{1}, in.Visits()),
		NewSearch: func() instance.Search { return search },
	}
}

func TestRegionsShortenATourTheSameWayEachTime(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, kind := range streettest.Kinds[:8] {
		in := kind.New(rng, 11, 11, 70).Instance()
		first := localsearch.New(in, 1).Nearest()
		told := in.Price(first)
		opts := Options{Size: 12, Threads: 3, Solve: exactly, Improved: func(cost graph.Cost) { told = cost }}
		order, cost := Improve(t.Context(), nearOf(in), first, opts)
		if !instance.IsTour(order, in.Group, in.Groups()) || in.Price(order) != cost || told != cost || cost >= in.Price(first) {
			t.Errorf("%s: from %d to %d, told of %d: %v", kind.Name, in.Price(first), cost, told, order)
		}
		if again, _ := Improve(t.Context(), nearOf(in), first, opts); !slices.Equal(again, order) {
			t.Errorf("%s: a second run differs", kind.Name)
		}
	}
}

func TestOneRegionOfAllStopsGivesTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, kind := range streettest.Kinds {
		m := kind.New(rng, 4, 4, 9)
		in := m.Instance()
		first := branchcut.Solve(t.Context(), in, branchcut.Options{}).Order
		rest := first[slices.IndexFunc(first, func(v int32) bool { return in.Group[v] == 0 })+1:]
		if !kind.Open {
			slices.Reverse(rest)
		}
		_, cost := Improve(t.Context(), nearOf(in), first, Options{Size: in.Visits(), Solve: exactly, Improved: func(graph.Cost) {}})
		if cost != m.Optimum() {
			t.Errorf("%s: %d, want %d", kind.Name, cost, m.Optimum())
		}
	}
}
