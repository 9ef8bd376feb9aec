package embed

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
)

func TestBoundedFacesRunCounterClockwise(t *testing.T) {
	// A triangle 0, 1, 2, counter-clockwise, with a spike from 0 into it.
	g := drawn([]graph.Point{{}, {X: 4}, {Y: 4}, {X: 1, Y: 1}}, []graph.Node{0, 1, 1, 2, 2, 0, 0, 3}, nil)
	r, err := FromDrawing(g)
	if err != nil {
		t.Fatal(err)
	}
	if got := slices.Collect(r.Around(0)); !slices.Equal(got, []graph.Dart{0, 6, 5}) {
		t.Errorf("darts around the origin: %v", got)
	}
	if got := slices.Collect(r.Boundary(0)); !slices.Equal(got, []graph.Dart{0, 2, 4, 6, 7}) {
		t.Errorf("inner face: %v", got)
	}
}

func TestGenusAndRegions(t *testing.T) {
	twoLoops := &EdgeList{Nodes: 4, Tails: []graph.Node{0, 0, 0, 0, 1, 2}}
	for genus, order := range [][]graph.Dart{{0, 1, 2, 3}, {0, 2, 1, 3}} {
		r, err := NewRotation(twoLoops, func(v graph.Node) []graph.Dart { return [][]graph.Dart{order, {4}, {5}, nil}[v] })
		if err != nil || r.Genus() != genus || r.Regions() != 3 {
			t.Errorf("%v: genus %d, %d regions, error %v", order, r.Genus(), r.Regions(), err)
		}
	}
}

func TestNewRotationNamesTheFault(t *testing.T) {
	g := &EdgeList{Nodes: 2, Tails: []graph.Node{0, 1, 0, 1}}
	for problem, order := range map[string][]graph.Dart{
		"does not exist": {0, 4}, "belongs to another node": {0, 1}, "is listed twice": {0, 0}, "is missing": {0},
	} {
		_, err := NewRotation(g, func(v graph.Node) []graph.Dart { return [][]graph.Dart{order, {1, 3}}[v] })
		if bad := (*OrderError)(nil); !errors.As(err, &bad) || bad.Problem != problem || bad.Node != 0 {
			t.Errorf("%v: got %v, want %q", order, err, problem)
		}
	}
}

func TestDualOfTheDualIsTheGraphReversed(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 100 {
		r, _ := Planar(shuffled(rng, lattice(rng, 5, 0.6)))
		dual := r.Dual()
		checkPlanar(t, dual, dual)
		again := dual.Dual()
		for d := range graph.Dart(2 * r.NumEdges()) {
			if again.Next(d.Rev()) != r.Next(d).Rev() {
				t.Fatalf("dart %d", d)
			}
		}
	}
}
