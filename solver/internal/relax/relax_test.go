package relax

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/heldkarp"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// randomInstance is nearly symmetric, which leaves the LP a gap.
func randomInstance(rng *rand.Rand, stops int, groups, symmetric bool) *instance.Instance {
	var group []int32
	var places [][2]int
	for g := range int32(stops) {
		place := [2]int{rng.IntN(100), rng.IntN(100)}
		for first := true; first || groups && rng.IntN(3) == 0; first = false {
			group, places = append(group, g), append(places, place)
		}
	}
	n := len(group)
	costs := make([]graph.Cost, n*n)
	for i := range costs {
		p, q := places[i/n], places[i%n]
		costs[i] = graph.Cost(max(p[0]-q[0], q[0]-p[0]) + max(p[1]-q[1], q[1]-p[1]) + rng.IntN(20))
		if symmetric && i%n < i/n {
			costs[i] = costs[i%n*n+i/n]
		}
	}
	return instance.New(group, costs)
}

// eachSolved gives small instances with their best tours, and a root that keeps the tours up to a little above that.
func eachSolved(t *testing.T, trials int, check func(r *Relaxation, best instance.Outcome)) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range trials {
		in := randomInstance(rng, 6+rng.IntN(6), trial%3 == 1, trial%3 == 2)
		best, err := heldkarp.Solve(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		r := New(NewModel(in))
		r.Upper = best.Cost + 1 + graph.Cost(trial%20)
		r.Start(nil, uint64(trial))
		check(r, best)
	}
}

func TestBoundsRiseTowardsTheOptimumAndNeverPassIt(t *testing.T) {
	raisedByParity := 0
	eachSolved(t, 150, func(r *Relaxation, best instance.Outcome) {
		r.BoundByCheapestLegs()
		cheapest := r.Lower
		r.CuttingLoop(t.Context(), Effort{})
		subtours := r.Lower
		r.CuttingLoop(t.Context(), Effort{Rounds: 20})
		if cheapest > subtours || 10*subtours < 9*best.Cost || r.Lower > best.Cost {
			t.Fatalf("the bounds are %d, %d and %d; the optimum is %d", cheapest, subtours, r.Lower, best.Cost)
		}
		if r.Lower > subtours {
			raisedByParity++
		}
	})
	if raisedByParity == 0 {
		t.Error("no {0,½}-cut raised a bound")
	}
}

func TestReducedCostFixingKeepsTheBestTour(t *testing.T) {
	legs, kept := 0, 0
	eachSolved(t, 150, func(r *Relaxation, best instance.Outcome) {
		legs += len(r.open.heads)
		r.CuttingLoop(t.Context(), Effort{Rounds: 5})
		r.FixByReducedCost()
		kept += len(r.open.heads)
		for i, from := range best.Order {
			to := best.Order[(i+1)%len(best.Order)]
			if r.Symmetric {
				from, to = min(from, to), max(from, to)
			}
			if !slices.Contains(r.open.from(from), to) {
				t.Fatalf("the leg from %d to %d of the best tour was fixed at 0", from, to)
			}
		}
	})
	if 2*kept > legs {
		t.Errorf("%d of %d legs were kept", kept, legs)
	}
}

func TestOneHalfOfEachBranchHoldsTheBestTour(t *testing.T) {
	branches := 0
	eachSolved(t, 150, func(r *Relaxation, best instance.Outcome) {
		r.CuttingLoop(t.Context(), Effort{})
		if !r.fractional() {
			return
		}
		branch, ok := r.ChooseBranch(t.Context(), nil)
		if !ok {
			t.Fatal("a fractional point gave no branch")
		}
		branches++
		state, other, least := r.Save(), New(r.Model), graph.NoCost
		for _, half := range branch.Halves {
			other.Load(state, half, r.Upper, 1)
			other.CuttingLoop(t.Context(), Effort{})
			least = min(least, other.Lower)
		}
		if least < r.Lower || least > best.Cost {
			t.Fatalf("the halves give %d, the root %d and the best tour %d", least, r.Lower, best.Cost)
		}
	})
	if branches < 10 {
		t.Errorf("only %d points were fractional", branches)
	}
}
