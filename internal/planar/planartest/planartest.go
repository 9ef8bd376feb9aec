// Package planartest makes random planar instances for the tests of the stages.
package planartest

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/internal/normal"
)

// Input returns k stops, which may share a node, in a strongly connected plane
// digraph on a grid. Most edges are one-way, and ties and zero costs are common.
// One in three is a long strip, where paths twist round each other.
func Input(t testing.TB, rng *rand.Rand, side, k int) normal.Input {
	t.Helper()
	width, height := side, side
	if rng.IntN(3) == 0 {
		width, height = side*side/2, 2
	}
	g := grid(rng, width, height)
	r, err := embed.FromDrawing(g)
	if err != nil {
		t.Fatal(err)
	}
	costs, dearest := make([]graph.Cost, g.NumEdges()), []int{1, 3, 100}[rng.IntN(3)]
	for e := range costs {
		costs[e] = graph.Cost(rng.IntN(dearest + 1))
	}
	in := normal.Input{Graph: g, Rotation: r, Cost: func(e graph.Edge) graph.Cost { return costs[e] }}
	for range k {
		in.Stops = append(in.Stops, graph.Node(rng.IntN(g.NumNodes())))
	}
	return in
}

// grid closes each square with a directed cycle, so that each node reaches every other.
func grid(rng *rand.Rand, width, height int) *graph.Graph {
	g := &graph.Graph{Geometry: graph.Geometry{Space: graph.Plane}}
	for i := range width * height {
		v, _ := g.AddNode(strconv.Itoa(i))
		g.SetPoint(v, graph.Point{X: float64(i % width), Y: float64(i / width)})
	}
	has := map[[2]graph.Node]bool{}
	for i := range width * (height - 1) {
		if i%width == width-1 {
			continue
		}
		v, up := graph.Node(i), graph.Node(width)
		square := []graph.Node{v, v + 1, v + up + 1, v + up}
		if (i%width+i/width)%2 == 0 != (rng.IntN(5) == 0) {
			square[1], square[3] = square[3], square[1]
		}
		for j, tail := range square {
			if arc := [2]graph.Node{tail, square[(j+1)%4]}; !has[arc] {
				has[arc] = true
				g.AddEdge(arc[0], arc[1], graph.Forward)
			}
		}
		if j := rng.IntN(12); j < 4 {
			g.AddEdge(square[j], square[(j+2)%4], graph.Direction(1+rng.IntN(3)))
		}
	}
	return g
}

// Instance returns the canonical instance of an Input.
func Instance(t testing.TB, rng *rand.Rand, side, k int) *canonical.Instance {
	t.Helper()
	form, err := normal.New(t.Context(), Input(t, rng, side, k))
	if err != nil {
		t.Fatal(err)
	}
	return canonical.New(form)
}

// Price returns the cost of a cyclic order.
func Price(c *canonical.Instance, order []int) graph.Cost {
	var total graph.Cost
	for i, t := range order {
		total += c.Cost(normal.Pair{From: t, To: order[(i+1)%len(order)]})
	}
	return total
}

// Optimum finds a cheapest order by exhaustive search.
func Optimum(c *canonical.Instance) []int {
	order := make([]int, c.Terminals())
	for t := range order {
		order[t] = t
	}
	best, least := make([]int, len(order)), graph.NoCost
	var extend func(fixed int, cost graph.Cost)
	extend = func(fixed int, cost graph.Cost) {
		if fixed == len(order) && Price(c, order) < least {
			least = Price(c, order)
			copy(best, order)
		}
		for i := fixed; i < len(order) && cost < least; i++ {
			order[fixed], order[i] = order[i], order[fixed]
			extend(fixed+1, cost+c.Cost(normal.Pair{From: order[fixed-1], To: order[fixed]}))
			order[fixed], order[i] = order[i], order[fixed]
		}
	}
	extend(1, 0)
	return best
}

// Must returns the value of a call that cannot fail on these instances.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
