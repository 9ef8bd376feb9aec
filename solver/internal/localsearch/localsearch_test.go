package localsearch

import (
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/heldkarp"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

func randomInstance(rng *rand.Rand, stops, doubled int, symmetric bool) *instance.Instance {
	n := stops + doubled
	group, costs := make([]int32, n), make([]graph.Cost, n*n)
	for i := range costs {
		u, v := i/n, i%n
		if group[u], costs[i] = int32(u%stops), graph.Cost(rng.IntN(100)); symmetric && v < u {
			costs[i] = costs[v*n+u]
		}
	}
	return instance.New(group, costs)
}

func TestMovesKeepTrackOfTheCost(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		in := randomInstance(rng, 5+rng.IntN(40), trial%3/2*5, trial%3 == 0)
		s := New(in, uint64(trial))
		a, b := s.expand(s.Nearest()), s.expand(s.Nearest())
		before := a.cost
		if s.improve(t.Context(), a, 50); a.cost > before || a.cost != s.newTour(a.order).cost {
			t.Fatalf("trial %d: from %d to %d, and in truth %d", trial, before, a.cost, s.newTour(a.order).cost)
		}
		x := s.newCrossover()
		if x.pair(b, a); len(x.cycles) == 0 {
			continue
		}
		if extra, ok := x.makeChild(x.cycles[0]); ok {
			gained, _ := x.difference(nil, nil)
			x.adopt(gained, extra)
		}
		for v, place := range b.place {
			if b.order[place] != int32(v) || b.cost != s.newTour(b.order).cost {
				t.Fatalf("trial %d: the child %v is no tour of cost %d", trial, b.order, b.cost)
			}
		}
	}
}

func TestEvolutionMostlyFindsASmallOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	misses := 0
	for trial := range 60 {
		in := randomInstance(rng, 12, trial%3/2*4, trial%3 == 0)
		want, err := heldkarp.Solve(t.Context(), in)
		order := New(in, 1).Evolve(t.Context(), Evolution{Size: 20, Kicks: 5})
		if err != nil || !instance.IsTour(order, in.Group, in.Groups()) {
			t.Fatalf("trial %d: %v is no tour (%v)", trial, order, err)
		}
		if in.Price(order) != want.Cost {
			misses++
		}
	}
	if misses > 10 {
		t.Fatalf("it missed %d of 60", misses)
	}
}
