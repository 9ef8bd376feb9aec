package solver

import (
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/noose"
)

// Small budgets make the program run below branches, whose rows hold for one node only.
func TestTheFinisherLosesNoOptimum(t *testing.T) {
	belowBranches := 0
	for _, s := range shapes {
		rng := rand.New(rand.NewPCG(7, 1))
		for trial := range 8 {
			in := s.instance(rng, 20+rng.IntN(25))
			want := branchcut.Solve(t.Context(), in, branchcut.Options{})
			for _, states := range []int64{1500, 1 << 18} {
				got := branchcut.Solve(t.Context(), in, branchcut.Options{Finisher: noose.NewFinisher(in), FinisherStates: states})
				if got.Cost != want.Cost || got.Lower != want.Lower {
					t.Fatalf("%s, trial %d, %d states: cost %d, bound %d; want %d", s.name, trial, states, got.Cost, got.Lower, want.Cost)
				}
				if got.States > 0 && got.ClosedBy == instance.ByBranching {
					belowBranches++
				}
			}
		}
	}
	if belowBranches == 0 {
		t.Error("the program never ran below a branch")
	}
}
