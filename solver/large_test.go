package solver

import (
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/graphical"
	"github.com/graphtsp/graphtsp/solver/internal/streets"
	"github.com/graphtsp/graphtsp/solver/internal/streettest"
)

func TestTheSimplexBoundOverDirectLegsIsTrueAndMostlyTight(t *testing.T) {
	rng, tight, trials := rand.New(rand.NewPCG(1, 1)), 0, 0
	for _, kind := range append([]streettest.Kind{{Name: "free", OneWay: 0.5, Most: 1}}, streettest.Kinds...) {
		for trial := range 30 {
			m := kind.New(rng, 3, 4, 2+rng.IntN(7))
			legs := streets.New(&m.Streets).DirectLegs(streets.Stops{Group: m.Group, Starts: m.Starts, Ends: m.Ends})
			var lower graph.Cost
			want := m.Optimum()
			graphical.Bound(t.Context(), legs, 2*want, func(bound graph.Cost) { lower = bound })
			if lower > want {
				t.Fatalf("%s %d: the bound is %d, and the optimum %d", kind.Name, trial, lower, want)
			}
			trials++
			if lower == want {
				tight++
			}
		}
	}
	if 10*tight < 9*trials {
		t.Errorf("%d of %d bounds are tight", tight, trials)
	}
}

func TestALargeTourOnStreetsComesCloseToItsBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i, kind := range []streettest.Kind{streettest.Kinds[2], streettest.Kinds[8]} {
		p, in := problemOn(kind.New(rng, 14, 14, 130))
		r := &run{Problem: p, Options: Options{Threads: 1 + i%2, Gap: 0.04}, groups: in.Groups()}
		r.streets, r.early = p.reducedStreets, nearestNeighbour(t.Context(), p, r.groups)
		var res Result
		f, err := r.withoutMatrix(t.Context(), &res)
		if err != nil || in.Price(f.Order) != res.Cost || f.Lower > res.Cost || float64(f.Lower) < 0.96*float64(res.Cost) {
			t.Errorf("%s: cost %d, bound %d, %v", kind.Name, res.Cost, f.Lower, err)
		}
	}
}
