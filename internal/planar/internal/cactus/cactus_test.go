package cactus

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/planartest"
)

// cactuslike applies Definition 5.1 to the walk in the full blow-up.
func cactuslike(b *canonical.BlowUp, order []int) bool {
	var walk []graph.Node
	for _, leg := range Legs(order) {
		for v := graph.Node(leg.From); v != graph.Node(leg.To); {
			walk = append(walk, v)
			for d := range b.Around(v) {
				if !d.Reversed() && b.Label[d.Edge()] == leg {
					v = b.Head(d)
					break
				}
			}
		}
	}
	for i, x := range walk {
		if first := slices.Index(walk, x); first < i {
			for _, v := range walk[first+1 : i] {
				if v == x || slices.Contains(walk[:first], v) || slices.Contains(walk[i:], v) {
					return false
				}
			}
		}
	}
	return true
}

func TestTheUncrossedOptimumIsCactuslikeAndCostsTheSame(t *testing.T) {
	rng, tangled := rand.New(rand.NewPCG(1, 1)), 0
	for range 150 {
		c := planartest.Instance(t, rng, 4, 2+rng.IntN(6))
		b, err := c.BlowUp()
		if err != nil {
			t.Fatal(err)
		}
		optimum := planartest.Optimum(c)
		w, steps, err := Uncross(t.Context(), c, Lift(c, optimum))
		if err != nil {
			t.Fatal(err)
		}
		if !cactuslike(b, w.Order) || cactuslike(b, optimum) != (steps == 0) {
			t.Fatalf("%v became %v in %d steps", optimum, w.Order, steps)
		}
		if planartest.Price(c, w.Order) != planartest.Price(c, optimum) {
			t.Fatalf("%v and %v differ in cost", optimum, w.Order)
		}
		tangled += min(steps, 1)
	}
	if tangled < 10 {
		t.Errorf("only %d optima needed uncrossing", tangled)
	}
}

func TestUncrossingAnyTourKeepsItsStopsAndAddsNoCost(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 60 {
		c := planartest.Instance(t, rng, 8, 2+rng.IntN(25))
		order := rng.Perm(c.Terminals())
		w, _, err := Uncross(t.Context(), c, Lift(c, order))
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(slices.Sorted(slices.Values(order)), slices.Sorted(slices.Values(w.Order))) ||
			planartest.Price(c, w.Order) > planartest.Price(c, order) {
			t.Fatalf("%v became %v", order, w.Order)
		}
	}
}
