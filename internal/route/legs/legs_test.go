package legs

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// grid has missing and one-way streets, ties and arcs that cost nothing.
func grid(r *rand.Rand, width int) *Graph {
	var arcs []tailed
	for v := range vertex(width * width) {
		for _, w := range []vertex{v + 1, v + vertex(width)} {
			if int(w) >= width*width || w == v+1 && int(w)%width == 0 || r.IntN(8) == 0 {
				continue
			}
			arcs = append(arcs, tailed{v, Arc{w, r.Uint32N(9), graph.Cost(r.IntN(6))}})
			if r.IntN(8) > 0 {
				arcs = append(arcs, tailed{w, Arc{v, r.Uint32N(9), graph.Cost(r.IntN(6))}})
			}
		}
	}
	return digraph.Collect(width*width, func(add func(vertex, Arc)) {
		for _, a := range arcs {
			add(a.tail, a.Arc)
		}
	})
}

func bellmanFord(g *Graph, source vertex) []Arc {
	best := make([]Arc, g.Size())
	for v := range best {
		best[v].Cost = graph.NoCost
	}
	best[source].Cost = 0
	for queue := []vertex{source}; len(queue) > 0; queue = queue[1:] {
		for _, a := range g.Of(queue[0]) {
			if path := best[queue[0]].Then(a); path.Beats(best[a.Head]) {
				best[a.Head], queue = path, append(queue, a.Head)
			}
		}
	}
	return best
}

// matchLegs compares the legs between ends of g with those between the same in a smaller digraph.
func matchLegs(t *testing.T, g *Graph, ends []vertex, small *Graph, smallEnds []vertex) {
	t.Helper()
	var tree Tree
	for i, from := range ends {
		best := bellmanFord(g, from)
		tree.Restart(small.Size(), ArcsOf(small), smallEnds[i])
		for j, to := range ends {
			got, want := tree.Reach(smallEnds[j]), best[to]
			if got.Cost != want.Cost || got.Cost < graph.NoCost && got.Measure != want.Measure {
				t.Fatalf("from %d to %d: %+v, want %+v", from, to, got, want)
			}
		}
	}
}

func TestShrinkingKeepsTheLegs(t *testing.T) {
	const width = 270 // enough for several cells
	r := rand.New(rand.NewPCG(1, 1))
	g := grid(r, width)
	for _, span := range []int{6, 20, width} {
		var ends []vertex
		for range 4 {
			ends = append(ends, vertex(((width-span)/2+r.IntN(span))*width+(width-span)/2+r.IntN(span)))
		}
		if near, _ := vicinity(g.Size(), ArcsOf(g), ends, ends); (near != nil) != (span < width) {
			t.Errorf("stops within %d blocks have a vicinity: %v", span, near != nil)
		}
		small, p, err := Problem{Vertices: g.Size(), Arcs: ArcsOf(g), Sources: ends, Targets: ends}.Shrink(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		matchLegs(t, g, ends, small, p.Sources)
	}
}

func TestASpaceHasTheLegsOfTheJoinedDigraph(t *testing.T) {
	const ports, locals = 12, 16
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 2))
		g, local := grid(r, 25), grid(r, 4)
		h, err := NewHierarchy(t.Context(), g.Size(), ArcsOf(g))
		if err != nil {
			t.Fatal(err)
		}
		// The local arcs are short cuts across the map, and few, so that best paths change sides often.
		local = digraph.Collect(locals, func(add func(vertex, Arc)) {
			local.Each(func(tail vertex, a Arc) {
				if (tail+2*a.Head)%3 == 0 {
					add(tail, a)
				}
			})
		})
		var all, inJoined []vertex
		for v, place := range r.Perm(g.Size())[:locals] {
			if v >= ports {
				place = g.Size() + v - ports
			}
			all, inJoined = append(all, vertex(v)), append(inJoined, vertex(place))
		}
		joined := digraph.Collect(g.Size()+locals-ports, func(add func(vertex, Arc)) {
			g.Each(add)
			local.Each(func(tail vertex, a Arc) { add(inJoined[tail], Arc{inJoined[a.Head], a.Measure, a.Cost}) })
		})
		space := h.Space(local, func(v vertex) vertex {
			if v < ports {
				return inJoined[v]
			}
			return digraph.None
		}, 1)
		for _, from := range all {
			var want []Arc
			best := bellmanFord(joined, inJoined[from])
			for _, to := range all {
				if path := best[inJoined[to]]; path.Cost < graph.NoCost {
					want = append(want, Arc{to, path.Measure, path.Cost})
				}
			}
			if got := space.AppendLegs(nil, from, all); !slices.Equal(got, want) {
				t.Fatalf("seed %d, from %d: %v, want %v", seed, from, got, want)
			}
		}
	}
}
