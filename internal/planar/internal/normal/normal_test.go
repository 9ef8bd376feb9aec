package normal_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/normal"
	"github.com/graphtsp/graphtsp/internal/planar/planartest"
)

func TestDegreesAndTriangles(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		f := planartest.Instance(t, rng, 5, 2+rng.IntN(6)).Form
		if f.Genus() != 0 {
			t.Fatal("the normal form is not plane")
		}
		for v := range f.Terminal(0) {
			darts := slices.Collect(f.Around(v))
			if len(darts) != 3 || darts[0].Reversed() == darts[1].Reversed() && darts[1].Reversed() == darts[2].Reversed() {
				t.Fatalf("vertex %d has the darts %v", v, darts)
			}
		}
		for i := range f.Terminals() {
			out := f.Departure(i).Dart()
			if f.Tail(out) != f.Terminal(i) || f.Next(f.Next(out)) != out || len(slices.Collect(f.Boundary(out))) != 3 {
				t.Fatalf("terminal %d does not hang on a triangle", i)
			}
		}
	}
}

// hugeWeights is the paper's way: each arc of a street outweighs all earlier ones together, and cycle arcs weigh 1.
func hugeWeights(f *normal.Form) []*big.Int {
	g, weights := f.Input.Graph, make([]*big.Int, f.NumEdges())
	for arc := range graph.Edge(len(weights)) {
		from, _ := f.Port(f.Tail(arc.Dart()))
		to, _ := f.Port(f.Head(arc.Dart()))
		switch {
		case from == graph.NoDart || to != from.Rev():
			weights[arc] = big.NewInt(1)
		case g.Open(from):
			w := big.NewInt(int64(f.Input.Cost(from.Edge()))<<16 + 1)
			w.Lsh(w, uint(2*g.NumEdges()))
			weights[arc] = w.Lsh(w.SetBit(w, int(from), 1), 16)
		}
	}
	return weights
}

func TestLiftedPathsAreShortestUnderThePapersWeights(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 40 {
		f := planartest.Instance(t, rng, 4, 4).Form
		weights := hugeWeights(f)
		for _, p := range f.Pairs() {
			distance, via := map[graph.Node]*big.Int{f.Terminal(p.From): new(big.Int)}, map[graph.Node]graph.Edge{}
			for changed := true; changed; {
				changed = false
				for arc, w := range weights {
					tail, head := f.Tail(graph.Edge(arc).Dart()), f.Head(graph.Edge(arc).Dart())
					if w == nil || distance[tail] == nil {
						continue
					}
					if sum := new(big.Int).Add(distance[tail], w); distance[head] == nil || sum.Cmp(distance[head]) < 0 {
						distance[head], via[head], changed = sum, graph.Edge(arc), true
					}
				}
			}
			var want []graph.Edge
			for v := f.Terminal(p.To); v != f.Terminal(p.From); v = f.Tail(via[v].Dart()) {
				want = slices.Insert(want, 0, via[v])
			}
			if got := f.Lift(p); !slices.Equal(got, want) {
				t.Fatalf("%v: got %v, want %v", p, got, want)
			}
		}
	}
}

func TestCostsAreThoseOfTheWholeGraph(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 40 {
		f := planartest.Instance(t, rng, 5, 4).Form
		g := f.Input.Graph
		for _, p := range f.Pairs() {
			distance := slices.Repeat([]graph.Cost{graph.NoCost}, g.NumNodes())
			distance[f.Input.Stops[p.From]] = 0
			for i := range g.NumNodes() * 2 * g.NumEdges() {
				if d := graph.Dart(i % (2 * g.NumEdges())); g.Open(d) {
					distance[g.Head(d)] = min(distance[g.Head(d)], distance[g.Tail(d)]+f.Input.Cost(d.Edge()))
				}
			}
			if want := distance[f.Input.Stops[p.To]]; f.Cost(p) != want {
				t.Fatalf("%v costs %d, want %d", p, f.Cost(p), want)
			}
		}
	}
}

func TestOnlyTheShortestPathsNeedBePlanar(t *testing.T) {
	g, around := &graph.Graph{}, make([][]graph.Dart, 5)
	for i := range 5 {
		v, _ := g.AddNode(strconv.Itoa(i))
		for u := range v {
			d := g.AddEdge(u, v, graph.Both).Dart()
			around[u], around[v] = append(around[u], d), append(around[v], d.Rev())
		}
	}
	r, _ := embed.NewRotation(g, func(v graph.Node) []graph.Dart { return around[v] })
	in := normal.Input{Graph: g, Rotation: r, Cost: func(graph.Edge) graph.Cost { return 1 }, Stops: []graph.Node{0, 1, 2, 3}}
	if f, err := normal.New(t.Context(), in); err != nil || f.Genus() != 0 {
		t.Errorf("four nodes of K5: %v", err)
	}
	in.Stops = append(in.Stops, 4)
	_, err := normal.New(t.Context(), in)
	if notPlanar := (*normal.NotPlanarError)(nil); !errors.As(err, &notPlanar) || notPlanar.Kind != embed.K5 {
		t.Errorf("all of K5: %v", err)
	}
}
