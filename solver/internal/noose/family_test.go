package noose

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

func TestOneStopAtATimeFindsTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	for trial := range 150 {
		in := sparseInstance(rng, kind(trial)%kinds, 2+rng.IntN(8), 3+8*rng.Float64())
		got := OverFamily(t.Context(), in, Family{Sets: OneAtATime(in.Groups()), MaxPaths: in.Groups() / 2}, plenty)
		if cost, want := priceOf(t, in, got.Order), optimum(t, in); !got.Closed || cost != want {
			t.Fatalf("trial %d: got %+v at cost %d, want %d", trial, got, cost, want)
		}
	}
}

// decomposes reports whether a set splits, down to single groups, into sets of
// the family that a tour covers with few enough paths.
func decomposes(in *instance.Instance, order []instance.Visit, f Family, set Set) bool {
	paths := 0
	for i, v := range order {
		if set>>in.Group[v]&1 > set>>in.Group[order[(i+1)%len(order)]]&1 {
			paths++
		}
	}
	if paths > f.MaxPaths || bits.OnesCount64(set) == 1 {
		return paths <= f.MaxPaths
	}
	for i, a := range f.Sets {
		for _, b := range f.Sets[:i] {
			if a&b == 0 && a|b == set && decomposes(in, order, f, a) && decomposes(in, order, f, b) {
				return true
			}
		}
	}
	return false
}

func bestThatDecomposes(in *instance.Instance, f Family, order []instance.Visit, used Set) graph.Cost {
	if len(order) == in.Groups() {
		if !decomposes(in, order, f, used) {
			return graph.NoCost
		}
		return in.Price(order)
	}
	best := graph.NoCost
	for v, g := range in.Group {
		if used>>g&1 == 0 && (g == 0 || used != 0) {
			best = min(best, bestThatDecomposes(in, f, append(order, instance.Visit(v)), used|1<<g))
		}
	}
	return best
}

func TestFamilyGivesTheBestTourThatItDecomposes(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 1))
	restricted := 0
	for trial := range 300 {
		in := sparseInstance(rng, kind(trial)%kinds, 4+rng.IntN(3), 100)
		f := Family{MaxPaths: 1 + rng.IntN(2)}
		for set := Set(1); set < 1<<in.Groups()-1; set++ {
			if bits.OnesCount64(set) == 1 || rng.IntN(5) == 0 {
				f.Sets = append(f.Sets, set)
			}
		}
		got, want := OverFamily(t.Context(), in, f, plenty), bestThatDecomposes(in, f, nil, 0)
		if cost := priceOf(t, in, got.Order); !got.Closed || cost != want || got.Width > f.MaxPaths {
			t.Fatalf("trial %d: got %+v at cost %d, want %d", trial, got, cost, want)
		}
		if want > optimum(t, in) && want < graph.NoCost {
			restricted++
		}
	}
	if restricted < 20 {
		t.Errorf("only %d families ruled out the optimum", restricted)
	}
}
