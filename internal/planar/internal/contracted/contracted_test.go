package contracted

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/cactus"
	"github.com/graphtsp/graphtsp/internal/planar/internal/pieces"
	"github.com/graphtsp/graphtsp/internal/planar/internal/spherecut"
	"github.com/graphtsp/graphtsp/internal/planar/planartest"
)

func TestDIsATreeWhoseLeavesAreTheTerminals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		c := planartest.Instance(t, rng, 6, 2+rng.IntN(12))
		d := planartest.Must(New(c, planartest.Must(NewTree(c.Form)), nil))
		if len(d.Faces().Start) != 1 || d.NumEdges() != d.NumNodes()-1 {
			t.Fatal("D is not a tree")
		}
		for v := range graph.Node(d.NumNodes()) {
			if leaf := d.Next(d.First(v)) == d.First(v); leaf != (int(v) < c.Terminals()) || leaf && d.First(v).Edge() != graph.Edge(v) {
				t.Fatalf("vertex %d", v)
			}
		}
	}
}

// Claim 5.19, Claim 5.20 and Claim 5.21.
func TestNoosesOfTheContractedGraphCutOffGoodSections(t *testing.T) {
	rng, mostRuns := rand.New(rand.NewPCG(2, 2)), 0
	for range 60 {
		c := planartest.Instance(t, rng, 4+rng.IntN(6), 2+rng.IntN(20))
		k := c.Terminals()
		w, _, err := cactus.Uncross(t.Context(), c, cactus.Lift(c, rng.Perm(k)))
		if err != nil {
			t.Fatal(err)
		}
		tour := pieces.Split(c, w)
		h := planartest.Must(New(c, planartest.Must(NewTree(c.Form)), tour))
		branching := 0
		for v := range graph.Node(h.NumNodes()) {
			if len(slices.Collect(h.Around(v))) >= 3 {
				branching++
			}
		}
		if h.Genus() != 0 || branching >= 2*len(tour)+k {
			t.Fatalf("genus %d, and %d vertices of degree three or more for %d pieces", h.Genus(), branching, len(tour))
		}
		d := planartest.Must(spherecut.Decompose(t.Context(), h.Rotation))
		if 2*d.Width*d.Width > 9*branching {
			t.Fatalf("width %d with %d branching vertices", d.Width, branching)
		}
		sections := Sections(d, k)
		if root := slices.Sorted(slices.Values(sections[len(sections)-1])); len(slices.Compact(root)) != k {
			t.Fatalf("the root has the terminals %v", root)
		}
		for i, node := range d.Nodes[:len(d.Nodes)-1] {
			vertices := node.Vertices(h.Rotation)
			touched, runs := len(h.Touched(vertices)), Runs(w.Order, sections[i])
			if touched > 4*len(vertices) || runs > max(1, touched) {
				t.Fatalf("a noose of %d vertices touches %d pieces and cuts off %d runs", len(vertices), touched, runs)
			}
			mostRuns = max(mostRuns, runs)
		}
	}
	if mostRuns < 2 {
		t.Errorf("no section had more than %d runs", mostRuns)
	}
}
