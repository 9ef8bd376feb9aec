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
		f, err := nooseFamily(t.Context(), openTour(t, k), length, 0)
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
	if f, err := nooseFamily(t.Context(), openTour(t, 70), 0, -1); err != nil || !f.Complete {
		t.Errorf("70 stops: complete is %v, error %v", f.Complete, err)
	}
}

func TestEnumerationEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if f, err := nooseFamily(ctx, openTour(t, 12), 1, -1); !errors.Is(err, context.Canceled) || f.Complete {
		t.Errorf("complete is %v, error %v", f.Complete, err)
	}
}
