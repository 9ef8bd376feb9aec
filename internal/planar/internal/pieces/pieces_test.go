package pieces

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/internal/planar/internal/cactus"
	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/planartest"
)

func eachTour(t *testing.T, check func(*canonical.Instance, *cactus.Walk, []Piece)) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 120 {
		c := planartest.Instance(t, rng, 4+rng.IntN(6), 2+rng.IntN(8))
		w, _, err := cactus.Uncross(t.Context(), c, cactus.Lift(c, rng.Perm(c.Terminals())))
		if err != nil {
			t.Fatal(err)
		}
		check(c, w, Split(c, w))
	}
}

// Lemma 5.8 (b) and (c).
func TestPiecesAreFewAndDisjointOrTwisted(t *testing.T) {
	innerCrossings := 0
	eachTour(t, func(c *canonical.Instance, w *cactus.Walk, pieces []Piece) {
		if len(pieces) >= PerTerminal*c.Terminals() {
			t.Fatalf("%d pieces for %d terminals", len(pieces), c.Terminals())
		}
		var passed []canonical.Point
		for _, b := range pieces {
			passed = append(passed, b.From)
			for _, p := range w.Points {
				if p == b.From || p == b.To || !b.Holds(c, p) {
					continue
				}
				passed, innerCrossings = append(passed, p), innerCrossings+1
				if !slices.ContainsFunc(pieces, func(other Piece) bool { return Twisted(b, other) && other.Holds(c, p.Across()) }) {
					t.Fatalf("%v is crossed by a piece that is not twisted with it", b)
				}
			}
		}
		if !slices.Equal(passed, w.Points) {
			t.Fatal("the pieces do not make up the walk")
		}
	})
	if innerCrossings < 20 {
		t.Errorf("only %d crossings lay inside twisted pieces", innerCrossings)
	}
}

// Lemma 5.8 (a).
func TestPiecesAreCompatibleCandidates(t *testing.T) {
	eachTour(t, func(c *canonical.Instance, _ *cactus.Walk, pieces []Piece) {
		candidates := NewCandidates(c)
		for i, b := range pieces {
			if !candidates.Has(b) {
				t.Fatalf("%v is not a candidate", b)
			}
			if slices.ContainsFunc(pieces[:i], func(other Piece) bool { return !Compatible(c, b, other) }) {
				t.Fatalf("%v does not go with the rest of its tour", b)
			}
		}
	})
}

func TestCandidatesLeaveOutSomeSubpaths(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(2, 2)), 0
	for range 30 {
		c := planartest.Instance(t, rng, 8, 3)
		candidates := NewCandidates(c)
		for _, x := range c.Crossings(c.Pairs()...) {
			first, _ := c.Ends(x.Row.Path)
			if !candidates.Has(Piece{first, x.Points()[0]}) {
				refused++
			}
		}
	}
	if refused == 0 {
		t.Error("every subpath was a candidate")
	}
}
