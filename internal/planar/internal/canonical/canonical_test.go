package canonical_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/internal/normal"
	"github.com/graphtsp/graphtsp/internal/planar/planartest"
)

func eachBlowUp(t *testing.T, check func(*canonical.Instance, *canonical.BlowUp)) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		c := planartest.Instance(t, rng, 4, 2+rng.IntN(5))
		b, err := c.BlowUp()
		if err != nil {
			t.Fatal(err)
		}
		check(c, b)
	}
}

// follow returns the arcs that carry p's label, as a path from its source.
func follow(t *testing.T, b *canonical.BlowUp, p normal.Pair) []graph.Dart {
	var path []graph.Dart
	for v := graph.Node(p.From); v != graph.Node(p.To); v = b.Head(path[len(path)-1]) {
		out := slices.DeleteFunc(slices.Collect(b.Around(v)), func(d graph.Dart) bool { return d.Reversed() || b.Label[d.Edge()] != p })
		if len(out) != 1 {
			t.Fatalf("path %v leaves vertex %d by %v", p, v, out)
		}
		path = append(path, out[0])
	}
	return path
}

// others returns the path whose arcs alternate with those of d's path at d's tail, if there is one.
func others(t *testing.T, b *canonical.BlowUp, d graph.Dart) normal.Pair {
	var labels []normal.Pair
	for at := b.Next(d); at != d; at = b.Next(at) {
		if label := b.Label[at.Edge()]; label != (normal.Pair{}) {
			labels = append(labels, label)
		}
	}
	own := b.Label[d.Edge()]
	if len(labels) == 1 {
		return normal.Pair{}
	}
	if len(labels) != 3 || labels[1] != own || labels[0] != labels[2] || labels[0].From == own.From || labels[0].To == own.To {
		t.Fatalf("path %v meets %v", own, labels)
	}
	return labels[0]
}

// Definition 5.2 (A) to (C). An arc has one label, so paths that follow their labels are edge-disjoint.
func TestPathsAreEdgeDisjointAndCrossTransversally(t *testing.T) {
	eachBlowUp(t, func(c *canonical.Instance, b *canonical.BlowUp) {
		if b.Genus() != 0 {
			t.Fatal("the blow-up is not plane")
		}
		gridOf := func(v graph.Node) graph.Node {
			return graph.Node(slices.IndexFunc(b.Grids, func(g canonical.Grid) bool { return v >= g.First && v < g.At(g.Size, 0) }))
		}
		for _, p := range c.Pairs() {
			var projection, want []graph.Node
			for _, d := range follow(t, b, p)[1:] {
				others(t, b, d)
				projection = append(projection, gridOf(b.Tail(d)))
			}
			for _, arc := range c.Path(p)[1:] {
				want = append(want, c.Tail(arc.Dart()))
			}
			if !slices.Equal(slices.Compact(projection), want) {
				t.Fatalf("path %v does not project onto the shortest path", p)
			}
		}
	})
}

// Lemma 5.5: the orders alone tell which paths a path crosses, and in what order.
func TestOrdersPredictTheCrossingsOfTheGrids(t *testing.T) {
	total := 0
	eachBlowUp(t, func(c *canonical.Instance, b *canonical.BlowUp) {
		points := map[normal.Pair][]canonical.Point{}
		for _, x := range c.Crossings(c.Pairs()...) {
			total++
			for _, p := range x.Points() {
				points[p.Path] = append(points[p.Path], p)
			}
		}
		for _, p := range c.Pairs() {
			var got, want []normal.Pair
			for _, at := range slices.SortedFunc(slices.Values(points[p]), c.ComparePoints) {
				got = append(got, at.Other.Path)
			}
			for _, d := range follow(t, b, p)[1:] {
				if other := others(t, b, d); other != (normal.Pair{}) {
					want = append(want, other)
				}
			}
			if !slices.Equal(got, want) {
				t.Fatalf("path %v crosses %v, but its orders say %v", p, want, got)
			}
		}
	})
	if total < 500 {
		t.Errorf("only %d crossings were seen", total)
	}
}

// Lemma 5.6: two paths cross once for each shared stretch that they leave with sides swapped, which no other lanes could avoid.
func TestPathsCrossOnlyWhereTheyMust(t *testing.T) {
	rng, twisting := rand.New(rand.NewPCG(2, 2)), 0
	for range 40 {
		c := planartest.Instance(t, rng, 6, 5)
		for i, p := range c.Pairs() {
			for _, q := range c.Pairs()[:i] {
				crossings := c.Crossings(q, p)
				if want := forcedCrossings(c, c.Path(p), c.Path(q)); len(crossings) != want {
					t.Fatalf("%v and %v cross %d times, want %d", p, q, len(crossings), want)
				}
				var onQ []int
				for _, x := range crossings {
					onQ = append(onQ, map[normal.Pair]int{x.Row.Path: -x.Row.Step, x.Column.Path: -x.Column.Step}[q])
				}
				if !slices.IsSorted(onQ) {
					t.Fatalf("%v and %v do not pass their crossings in opposite orders", p, q)
				}
				twisting += len(crossings) / 3
			}
		}
	}
	if twisting == 0 {
		t.Error("no two paths crossed three times")
	}
}

func forcedCrossings(c *canonical.Instance, p, q []graph.Edge) (count int) {
	enteredLeft, entered := false, false
	for i := 1; i < len(p); i++ {
		in, out := p[i-1].Dart().Rev(), p[i].Dart()
		switch before, after := slices.Contains(q, p[i-1]), slices.Contains(q, p[i]); {
		case after && !before:
			enteredLeft, entered = c.Next(out) == in, true
		case before && !after && entered && enteredLeft == (c.Next(in) == out):
			count++
		}
	}
	return count
}
