package springs

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// lattice keeps each edge of a grid with one chance, and adds each diagonal with another.
func lattice(rng *rand.Rand, side graph.Node, kept, diagonals float64) *embed.Rotation {
	g := &embed.EdgeList{Nodes: int(side * side)}
	add := func(u, v graph.Node, fits bool, chance float64) {
		if fits && rng.Float64() < chance {
			g.AddEdge(u, v)
		}
	}
	for v := range side * side {
		add(v-1, v, v%side > 0, kept)
		add(v-side, v, v >= side, kept)
		add(v-side-1, v, v%side > 0 && v >= side, diagonals)
	}
	r, _ := embed.Planar(g)
	return r
}

func TestAGridIsDrawnAsAGrid(t *testing.T) {
	r := lattice(rand.New(rand.NewPCG(1, 1)), 5, 1, 0)
	at, err := Even(r)
	for e := range graph.Edge(r.NumEdges()) {
		a, b := at[r.Tail(e.Dart())], at[r.Head(e.Dart())]
		across, along := min(math.Abs(a.X-b.X), math.Abs(a.Y-b.Y)), max(math.Abs(a.X-b.X), math.Abs(a.Y-b.Y))
		if err != nil || across > 0.15*usualEdge || along < usualEdge || along > 1.4*usualEdge {
			t.Fatalf("an edge runs from %v to %v: %v", a, b, err)
		}
	}
}

func TestEvenDrawingsKeepTheirRotation(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 30 {
		r := lattice(rng, graph.Node(1+trial%5), 0.4+0.6*rng.Float64(), rng.Float64())
		at, err := Even(r)
		if err != nil || !isPlane(r, at) || !areApart(at) {
			t.Fatalf("trial %d: %v has a crossing: %v", trial, at, err)
		}
		g := &graph.Graph{}
		for i, p := range at {
			v, _ := g.AddNode(strconv.Itoa(i))
			g.SetPoint(v, p)
		}
		for e := range graph.Edge(r.NumEdges()) {
			g.AddEdge(r.Tail(e.Dart()), r.Head(e.Dart()), graph.Both)
		}
		drawn, _ := embed.FromDrawing(g)
		for d := range graph.Dart(2 * r.NumEdges()) {
			if drawn.Next(d) != r.Next(d) {
				t.Fatalf("trial %d: the darts %v are drawn as %v", trial, slices.Collect(r.Around(r.Tail(d))), slices.Collect(drawn.Around(r.Tail(d))))
			}
		}
	}
}
